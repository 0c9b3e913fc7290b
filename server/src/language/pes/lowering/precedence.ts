// The grammar reads `a && b || c -> d` as one flat chain. This module groups it: `&&` first, then `||`, then `->`.

import type { Span } from '../../../model/span.js';
import { rangeOf } from '../../common/node-range.js';
import { replaceWith } from '../../common/problems.js';
import type { WrittenFormula } from '../../logic/written-formula.js';
import * as ast from '../generated/ast.js';
import type { Lowering } from './lowering.js';

/** Neighbouring operands of a chain that belong together, and so have no node of their own in the tree. */
export interface Subchain {
    readonly $type: 'Subchain';
    readonly operator: WrittenFormula<FormulaNode>;
    readonly span: Span;
}

export type FormulaNode = ast.Expression | Subchain;

/** The places of the first and the last of some neighbouring operands. */
type Stretch = readonly [first: number, last: number];

/** The chain's loosest operator, with its operands grouped. */
export function applyPrecedence(lowering: Lowering, chain: ast.Chain): WrittenFormula<FormulaNode> {
    const { operands, operators } = chain;
    const join = (kind: 'and' | 'or', parts: FormulaNode[], [first, last]: Stretch): FormulaNode => {
        if (parts.length === 1) {
            return parts[0];
        }
        const span = { ...lowering.spanOf(operands[first]), end: rangeOf(operands[last]).end };
        return { $type: 'Subchain', operator: { kind, operands: parts }, span };
    };
    const conjunction = (stretch: Stretch): FormulaNode =>
        join('and', operands.slice(stretch[0], stretch[1] + 1), stretch);
    const disjunction = (stretch: Stretch): FormulaNode => {
        const disjuncts = split(stretch, place => operators[place] !== '&&');
        return join('or', disjuncts.map(conjunction), stretch);
    };

    const premises = split([0, operands.length - 1], place => operators[place] === '->').map(disjunction);
    const conclusion = premises.pop()!;
    if (premises.length === 0) {
        return { kind: 'group', inner: conclusion };
    }
    // a -> (b -> c) is (a && b) -> c, which keeps a long chain flat.
    const premise = join('and', premises, [0, operators.lastIndexOf('->')]);
    return { kind: 'implies', operator: '->', premise, conclusion };
}

function split([first, last]: Stretch, endsAfter: (place: number) => boolean): Stretch[] {
    const parts: Stretch[] = [];
    let start = first;
    for (let place = first; place <= last; place++) {
        if (place === last || endsAfter(place)) {
            parts.push([start, place]);
            start = place + 1;
        }
    }
    return parts;
}

export function warnOfBraces(lowering: Lowering, { operands, operators }: ast.Chain): void {
    operands.forEach((operand, index) => {
        if (
            ast.isGroup(operand) &&
            operand.bracket === '{' &&
            operators[index - 1] === '&&' &&
            operators[index] === '||'
        ) {
            lowering.report(
                'brace-precedence',
                operand,
                'a && {b} || c means (a && b) || c here, but TimeSolver reads it as a && (b || c). Add parentheses to say which you mean.',
                replaceWith(
                    rangeOf(operand),
                    `(${lowering.textOf(operand).slice(1, -1)})`,
                    'Use parentheses, and keep the meaning (a && b) || c'
                )
            );
        }
    });
}
