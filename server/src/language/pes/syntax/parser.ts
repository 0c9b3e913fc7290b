import { createParser, type AstNode, type LangiumCoreServices, type ParseResult } from 'langium';
import { MAX_FILE_BYTES, MAX_TOKENS } from '../../../model/limits.js';
import { FILE_TOO_LARGE } from '../../common/encoding.js';
import type { PesFile } from '../generated/ast.js';
import { LineMap } from '../../common/line-map.js';
import { at, problem, type Problem, type TextRange } from '../../common/problems.js';
import { contextAt } from './context.js';
import { ExtentParser } from '../../common/extent-parser.js';
import { readForeignQueries } from './foreign-queries.js';
import type { PesLexer } from './lexer.js';
import { findTooDeep } from './nesting.js';
import { tooDeep } from '../../logic/too-deep.js';
import { insertedTokens, withoutBrokenItem } from './recovery.js';
import { scan, type Scan, type Token } from './scanner.js';
import { explainFailure, type Failure } from './syntax-errors.js';
import { classifyWords } from './words.js';

/** A text as the parser saw it. If it has problems, the tree lacks the broken parts, but the tokens do not. */
export interface Syntax extends Scan, ParseResult<PesFile> {
    readonly lines: LineMap;
}

/** From this length on, transitions bypass the tree, which would take 600 bytes for each of theirs. */
export const DEFER_FROM_LENGTH = 4096;
const MAX_SYNTAX_ERRORS = 20;
/** Each error costs another parse, so a long text gets fewer of them reported at once. */
const MAX_REPARSED_TOKENS = 200_000;

export function createPesParser(services: LangiumCoreServices): PesParser {
    const parser = createParser(services.Grammar, new PesParser(services), services.parser.Lexer.definition);
    parser.finalize();
    return parser;
}

/** Parses with the grammar, and after each error explains it, mends or drops the broken part, and parses again. */
export class PesParser extends ExtentParser {
    override parse<T extends AstNode = AstNode>(text: string): ParseResult<T> {
        return this.parseText(text, text.length >= DEFER_FROM_LENGTH) as ParseResult<AstNode> as ParseResult<T>;
    }

    parseText(text: string, defers: boolean): Syntax {
        if (text.length > MAX_FILE_BYTES) {
            return { ...this.parseText('', false), problems: [problem('limit-exceeded', at(0), FILE_TOO_LARGE)] };
        }
        const scanned = scan(text, { offset: 0, end: text.length }, defers);
        const tokens = classifyWords(
            text,
            readForeignQueries(text, scanned.tokens, scanned.problems),
            scanned.problems
        );
        return this.parseTokens({ ...scanned, tokens }, new LineMap(text));
    }

    /** A deferred transition as a file of its own. */
    parseTransition(lines: LineMap, range: TextRange): Syntax {
        const scanned = scan(lines.text, range, false);
        const tokens = [
            ...insertedTokens(['TRANSITIONS', ':'], range.offset),
            ...classifyWords(lines.text, scanned.tokens, scanned.problems, 'TRANSITIONS')
        ];
        return this.parseTokens({ ...scanned, tokens }, lines);
    }

    private parseTokens(scanned: Scan, lines: LineMap): Syntax {
        const { problems } = scanned;
        const lexer = this.lexer as PesLexer;
        let tokens = scanned.tokens;
        const tooDeepAt = findTooDeep(tokens);
        if (tooDeepAt < 0 && tokens.length > MAX_TOKENS) {
            problems.push(
                problem(
                    'limit-exceeded',
                    tokens[MAX_TOKENS],
                    'Apart from its transitions, the file has more than 1,000,000 names, numbers and symbols, which is the limit.'
                )
            );
            tokens = [];
        } else if (tooDeepAt >= 0) {
            problems.push(tooDeep(tokens[tooDeepAt]));
            tokens = tokens.slice(0, contextAt(tokens, tooDeepAt).sectionStart);
        }
        const rounds = Math.min(MAX_SYNTAX_ERRORS, 1 + MAX_REPARSED_TOKENS / (tokens.length + 1));
        for (let round = 0; ; round++) {
            lexer.feed(tokens, lines);
            const result = this.parseWithinStack<PesFile>(lines.text);
            if ('code' in result) {
                problems.push(result);
                const deepest = tokens.findLastIndex(({ offset }) => offset <= result.offset);
                tokens = tokens.slice(0, contextAt(tokens, deepest).sectionStart);
                continue;
            }
            const [error] = result.parserErrors;
            if (!error) {
                // The lexer would otherwise keep the tokens alive.
                lexer.feed([], new LineMap(''));
                return { ...result, ...scanned, lines };
            }
            const index = lexer.indexOf(error.token);
            const failure: Failure = {
                ...contextAt(tokens, index),
                tokens,
                index,
                expected: error.message || undefined
            };
            tokens = round < rounds ? recover(failure, lines, problems) : tokens.slice(0, failure.sectionStart);
        }
    }
}

/** Reports a failure, unless it follows from an earlier problem in the same item, and returns the tokens to go on with. */
function recover(failure: Failure, lines: LineMap, problems: Problem[]): Token[] {
    const { tokens, index, itemStart, sectionStart, sectionEnd } = failure;
    const from = tokens[itemStart]?.offset ?? 0;
    const to = tokens[index]?.end ?? Infinity;
    // A stray character may have hidden the whole line before this one.
    const reach = Math.min(from, lines.startOf(Math.max(1, lines.lineAt(Math.min(to, lines.text.length)) - 1)));
    const isEcho = problems.some(
        earlier => earlier.offset <= to && earlier.offset >= (earlier.code === 'unexpected-character' ? reach : from)
    );
    const explanation = explainFailure(failure, lines);
    if (!isEcho) {
        problems.push(explanation.problem);
    }
    if (explanation.missing) {
        return tokens.toSpliced(index, 0, ...insertedTokens(explanation.missing, tokens[index - 1].end));
    }
    const mended = withoutBrokenItem(failure);
    const madeProgress =
        mended.length !== tokens.length || mended.some((token, place) => token.kind !== tokens[place].kind);
    return madeProgress ? mended : tokens.toSpliced(sectionStart, sectionEnd - sectionStart);
}
