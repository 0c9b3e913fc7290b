// Parses a piece of text as one rule of the grammar: it lexes, gives the tokens their kinds by context, sets aside what
// the grammar leaves out, and explains the first syntax error.
import type { AstNode } from 'langium';
import { MAX_NESTING, MAX_TOKENS } from '../../../model/limits.js';
import { at, problem, type Problem, type TextRange } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import type { Origin, Piece } from '../source.js';
import { refuseQuery, withoutExtras } from './refusals.js';
import { networkServices } from './services.js';
import { classifyGame } from './game-words.js';
import { explainHabit } from './habits.js';
import { classifyStatistic } from './statistical-words.js';
import { explainFailure } from './syntax-errors.js';
import { lex, type Lexed, type NetworkToken } from './tokens.js';
import { classifyDemands, classifyFormula, classifyNetwork, classifyQuery } from './words.js';

/** A bracket or a block takes two rules. */
const MAX_RULE_DEPTH = 2 * MAX_NESTING + 10;

/** The rules of the grammar that a text can be read as. */
interface Fragments {
    Network: ast.Network;
    Braced: ast.Network;
    DeclarationList: ast.DeclarationList;
    ParameterList: ast.ParameterList;
    SelectList: ast.SelectList;
    ExpressionList: ast.ExpressionList;
    Sync: ast.Sync;
    Rate: ast.Rate;
    Expression: ast.Expression;
    Query: ast.Query;
    Formula: ast.Formula;
    DemandList: ast.DemandList;
}

export type Rule = keyof Fragments;

/** After a syntax error, any part of the tree may be missing. There is none for a text of only blanks and comments. */
export interface Parsed<T extends AstNode> extends Lexed {
    readonly origin: Origin;
    readonly tree: T | undefined;
    /** The texts of `query { … }` blocks. */
    readonly queries: Piece[];
    /** The names of external functions. */
    readonly imported: string[];
}

export interface NetworkSyntax extends Parsed<ast.Network> {
    readonly tree: ast.Network;
}

/** A whole network. In a .pes file it `isBraced`. */
export function parseNetwork(piece: Piece, isBraced: boolean = false): NetworkSyntax {
    const parsed = parseFragment(piece, isBraced ? 'Braced' : 'Network');
    return { ...parsed, tree: parsed.tree ?? { $type: 'Network', items: [] } };
}

export function parseFragment<R extends Rule>(piece: Piece, rule: R): Parsed<Fragments[R]> {
    const lexed = lex(networkServices().lexer, piece);
    const { tokens, problems } = lexed;
    const result = { ...lexed, origin: piece.origin, tree: undefined, queries: [], imported: [] };
    if (tokens.length > MAX_TOKENS) {
        const message = 'This has more than 1,000,000 names, numbers and symbols, which is the limit.';
        return { ...result, problems: [problem('limit-exceeded', tokens[MAX_TOKENS], message)] };
    }
    const isProperty = rule === 'Query' || rule === 'Formula' || rule === 'DemandList';
    if (isProperty) {
        classifyFormula(tokens, rule !== 'Query', problems);
        classifyDemands(tokens, rule === 'DemandList');
    } else {
        classifyNetwork(tokens, rule === 'ParameterList');
    }
    if (rule === 'Rate' && tokens[0]?.kind === 'LABEL') {
        // In `n : 2`, the colon divides.
        tokens[0].kind = 'ID';
    }
    if (rule === 'Query' && tokens.length > 0) {
        classifyQuery(tokens);
        classifyStatistic(tokens);
        classifyGame(tokens);
        const refusal = refuseQuery(tokens);
        if (refusal) {
            return { ...result, problems: [refusal] };
        }
    }
    const read = isProperty ? tokens : withoutExtras(tokens, piece, problems, result);
    return read.length > 0
        ? { ...result, tree: parseTokens<Fragments[R]>(read, piece.origin, rule, problems) }
        : result;
}

function parseTokens<T extends AstNode>(
    tokens: readonly NetworkToken[],
    origin: Origin,
    rule: Rule,
    problems: Problem[]
): T | undefined {
    const { parser } = networkServices();
    const result = parser.parseTokens<T>(tokens, origin, rule);
    const isTooDeep = parser.deepest.depth > MAX_RULE_DEPTH;
    if (isTooDeep || 'code' in result) {
        problems.push('code' in result && !isTooDeep ? result : nestedTooDeeply(at(parser.deepest.offset)));
        return undefined;
    }
    const [error] = result.parserErrors;
    // Only the first error is told: the parser goes on by guessing, and a stray character has its own message.
    if (error && problems.every(({ code }) => code === 'unsupported')) {
        const found = tokens.findIndex(token => token.offset === error.token.startOffset);
        const rules = error.context.ruleStack.map(name => name.replace(/\W/g, ''));
        const failure = {
            tokens,
            index: found < 0 ? tokens.length : found,
            expected: error.message || undefined,
            rules,
            fragment: rule
        };
        problems.push(explainHabit(failure) ?? explainFailure(failure, origin.lines));
    }
    return result.value;
}

export function nestedTooDeeply(range: TextRange): Problem {
    return problem('limit-exceeded', range, `This is nested more than ${MAX_NESTING} levels deep, which is the limit.`);
}
