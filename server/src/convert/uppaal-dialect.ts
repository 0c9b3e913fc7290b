// Networks here may do a few things that UPPAAL's may not. What has an exact equivalent is rewritten, and the rest refused.

import { AstUtils } from 'langium';
import { at, type TextEdit } from '../language/common/problems.js';
import * as ast from '../language/network/generated/ast.js';
import { Phrases, type Phrase } from '../language/network/lowering/phrases.js';
import { rangeOfNode } from '../language/network/ranges.js';
import { kindOf, sitesIn } from '../language/network/sites.js';
import type { NetworkToken } from '../language/network/syntax/tokens.js';
import type { Instance } from '../language/network/values.js';
import { commasOf, parseText } from './network-text.js';
import type { Notes } from './portable-model.js';
import { asLines, edited } from './text-blocks.js';

export function inUppaalDialect(network: string): string {
    const { tree, tokens, problems, origin } = parseText(network);
    if (problems.length > 0) {
        return network;
    }
    const nodes = AstUtils.streamAst(tree).toArray();
    const phrases = new Phrases(origin);
    const invariants = nodes.filter(ast.isLocation).flatMap(({ invariant }) => invariant?.expressions ?? []);
    const invariantPhrases = invariants.map(invariant => phrases.of(invariant));
    return edited(network, [
        ...nodes.filter(ast.isReturn).flatMap(statement => missingEndEdits(statement, tokens)),
        ...nodes.filter(ast.isEvaluation).flatMap(statement => commaEdits(statement, tokens)),
        ...nodes.filter(ast.isBlock).flatMap(lateDeclarationEdits),
        ...invariantPhrases.flatMap(phrase => equalityEdits(network, phrase)),
        ...orderEdits(network, tree)
    ]);
}

/** In an invariant, `x == 3` becomes `(x <= 3 && x >= 3)`. */
function equalityEdits(network: string, phrase: Phrase): TextEdit[] {
    const within = (...parts: Phrase[]): TextEdit[] => parts.flatMap(part => equalityEdits(network, part));
    switch (phrase.kind) {
        case 'group':
            return within(phrase.inner);
        case 'and':
        case 'or':
            return within(...phrase.operands);
        case 'implies':
            return within(phrase.right);
        case 'quantified':
            return within(phrase.body);
        case 'binary': {
            const givesRate = phrase.left.kind === 'postfix';
            if (phrase.op !== '==' || givesRate || !(isClockValue(phrase.left) || isClockValue(phrase.right))) {
                return [];
            }
            const [left, right] = [phrase.left, phrase.right].map(({ span }) => network.slice(span.offset, span.end));
            const { offset, end } = phrase.span;
            return [{ offset, end, text: `(${left} <= ${right} && ${left} >= ${right})` }];
        }
        default:
            return [];
    }
}

/** A clock's rate, as in `x' == 0`, is none. */
function isClockValue(phrase: Phrase): boolean {
    switch (phrase.kind) {
        case 'name':
        case 'member': {
            const { ref } = phrase.node.declaration;
            return ref !== undefined && kindOf(ref) === 'clock';
        }
        case 'index':
            return isClockValue(phrase.receiver);
        case 'group':
            return isClockValue(phrase.inner);
        case 'binary':
            return ['+', '-'].includes(phrase.op) && (isClockValue(phrase.left) || isClockValue(phrase.right));
        default:
            return false;
    }
}

/** Here, a `return` needs no `;` before a closing brace. */
function missingEndEdits(statement: ast.Return, tokens: readonly NetworkToken[]): TextEdit[] {
    const { offset } = rangeOfNode(statement);
    const last = tokens.findIndex(token => token.offset > offset && (token.text === ';' || token.text === '}'));
    return tokens[last].text === '}' ? [{ ...at(tokens[last - 1].end), text: ';' }] : [];
}

/** `a = 1, b = 2;` becomes `{ a = 1; b = 2; }`. */
function commaEdits(statement: ast.Evaluation, tokens: readonly NetworkToken[]): TextEdit[] {
    const commas = statement.expressions ? commasOf(statement.expressions, tokens) : [];
    const { offset, end } = rangeOfNode(statement);
    const semicolons = commas.map(comma => ({ ...comma, text: ';' }));
    return commas.length > 0 ? [{ ...at(offset), text: '{ ' }, ...semicolons, { ...at(end), text: ' }' }] : [];
}

/** UPPAAL declares locals only at the start of a block, so a later one opens a block of its own. */
function lateDeclarationEdits(block: ast.Block): TextEdit[] {
    const late = block.statements.filter(
        (statement, index) =>
            index > 0 && ast.isDeclaration(statement) && !ast.isDeclaration(block.statements[index - 1])
    );
    return late.flatMap(declaration => [
        { ...at(rangeOfNode(declaration).offset), text: '{ ' },
        { ...at(rangeOfNode(block).end - 1), text: '} ' }
    ]);
}

/** In XML, the instantiations follow the templates, and the system line comes last. */
function orderEdits(network: string, { items }: ast.Network): TextEdit[] {
    const lastTemplate = items.findLastIndex(ast.isTemplate);
    const moveAfter = (moved: readonly ast.Item[], anchor: ast.Item): TextEdit[] => {
        const ranges = moved.map(rangeOfNode);
        const text = asLines(...ranges.map(({ offset, end }) => network.slice(offset, end)));
        const removals = ranges.map(({ offset, end }) => ({ offset, end, text: '' }));
        return moved.length > 0 ? [...removals, { ...at(rangeOfNode(anchor).end), text: `\n${text}` }] : [];
    };
    return [
        ...moveAfter(items.slice(0, lastTemplate).filter(ast.isInstantiation), items[lastTemplate]),
        ...moveAfter(items.slice(0, -1).filter(ast.isSystem), items.at(-1)!)
    ];
}

export function refuseWhatUppaalLacks({ tree, origin }: Instance, notes: Notes): void {
    const phrases = new Phrases(origin);
    for (const node of tree ? AstUtils.streamAst(tree) : []) {
        if (ast.isJump(node)) {
            notes.refuse(
                origin,
                rangeOfNode(node),
                `UPPAAL has no '${node.word}'. Use the loop's condition, or 'return'.`
            );
        } else if (ast.isExpressionList(node) && ['guard', 'invariant'].includes(node.$containerProperty!)) {
            const clocks = sitesIn(node).filter(({ declaration }) => declaration && kindOf(declaration) === 'clock');
            const testsClock = ({ span }: Phrase): boolean =>
                clocks.some(({ offset }) => span.offset <= offset && offset < span.end);
            for (const { phrase, what } of node.expressions.flatMap(part =>
                unconvexParts(phrases.of(part), testsClock)
            )) {
                const advice = "Compare clocks directly, join the comparisons with '&&', and give each case an edge.";
                notes.refuse(origin, phrase.span, `UPPAAL's guards and invariants cannot state ${what}. ${advice}`);
            }
        }
    }
}

/** Where a condition has clocks other than in a conjunction of comparisons. */
function unconvexParts(phrase: Phrase, testsClock: (phrase: Phrase) => boolean): { phrase: Phrase; what: string }[] {
    const within = (parts: readonly Phrase[]): { phrase: Phrase; what: string }[] =>
        parts.flatMap(part => unconvexParts(part, testsClock));
    if (!testsClock(phrase)) {
        return [];
    }
    const choice = [{ phrase, what: 'a choice between conditions on clocks' }];
    const negation = [{ phrase, what: 'a negated condition on clocks' }];
    switch (phrase.kind) {
        case 'group':
            return within([phrase.inner]);
        case 'and':
            return within(phrase.operands);
        case 'or':
            return phrase.operands.filter(testsClock).length > 1 ? choice : within(phrase.operands);
        case 'not':
            return negation;
        case 'implies':
            return testsClock(phrase.left) ? negation : within([phrase.right]);
        case 'quantified':
            return phrase.node.quantifier === 'exists' ? choice : within([phrase.body]);
        case 'conditional':
            return choice;
        case 'binary':
            return ['!=', 'xor'].includes(phrase.op) ? [{ phrase, what: `'${phrase.op}' on clocks` }] : [];
        default:
            return [];
    }
}
