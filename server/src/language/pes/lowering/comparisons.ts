import { ZERO_CLOCK, type Comparison } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import type { Formula } from '../../../model/formula.js';
import * as ast from '../generated/ast.js';
import { quote, replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';
import type { Lowering } from './lowering.js';
import { integerOf, withoutParentheses } from './numbers.js';

export function comparisonOperator(lowering: Lowering, node: ast.Comparison | ast.Shorthand): Comparison {
    if (node.op !== '=') {
        return node.op!;
    }
    const range = rangeOf(node, 'op');
    lowering.report(
        'assignment-in-test',
        range,
        "'=' assigns a value. To compare, write '=='.",
        replaceWith(range, '==')
    );
    return '==';
}

/** A control test or a clock constraint, or undefined after an error. */
export function lowerComparison(lowering: Lowering, node: ast.Comparison): Formula | undefined {
    const written = comparisonOperator(lowering, node);
    const [left, right] = [node.left, node.right].map(withoutParentheses);
    const isVariable = (side: ast.Expression): boolean =>
        ast.isName(side) && ['clock', 'control'].includes(lowering.peek(side)?.kind ?? '');
    const hasVariable = (side: ast.Expression): boolean =>
        isVariable(side) || (ast.isArithmetic(side) && side.operands.some(isVariable));
    if (isVariable(left) && isVariable(right)) {
        return reportTwoVariables(lowering, node, left as ast.Name, right as ast.Name);
    }
    // `5 >= x` is read as `x <= 5`. An unknown name on the left is more likely a variable than a constant.
    const isLeftUnknown = ast.isName(left) && !lowering.peek(left);
    const isMirrored = hasVariable(right) && !hasVariable(left) && !isLeftUnknown;
    const [subject, limit] = isMirrored ? [right, left] : [left, right];
    const op = isMirrored ? MIRRORED[written] : written;
    const span = lowering.spanOf(node);

    if (ast.isArithmetic(subject) && subject.operators.join() === '-' && subject.operands.every(ast.isName)) {
        const advise = (): string => 'Only two clocks can be subtracted.';
        const clock = lowering.resolve(subject.operands[0], ['clock'], advise);
        const minus = clock && lowering.resolve(subject.operands[1], ['clock'], advise);
        const bound = integerOf(lowering, limit);
        return minus && bound !== undefined
            ? { kind: 'constraint', constraint: { clock: clock.index, minus: minus.index, op, bound }, span }
            : undefined;
    }
    if (!ast.isName(subject)) {
        return lowering.report(
            'bad-comparison',
            subject,
            'One side of a comparison must be a clock, a difference of two clocks or a control variable, with nothing added: x <= 5, x - y < 3 or p == 1.'
        );
    }
    const symbol = lowering.resolve(
        subject,
        ['clock', 'control'],
        () => 'A comparison needs a clock or a control variable on one side.'
    );
    const value = integerOf(lowering, limit);
    if (!symbol || value === undefined) {
        return undefined;
    }
    if (symbol.kind === 'clock') {
        return { kind: 'constraint', constraint: { clock: symbol.index, minus: ZERO_CLOCK, op, bound: value }, span };
    }
    lowering.recordValue(
        { variable: symbol.index, value, op, range: span },
        ast.isName(limit) ? lowering.peek(limit) : undefined
    );
    return { kind: 'test', variable: symbol.index, op, value, span };
}

function reportTwoVariables(lowering: Lowering, node: ast.Comparison, left: ast.Name, right: ast.Name): undefined {
    const [a, b] = [left, right].map(name => lowering.peek(name)!);
    if (a.kind === 'clock' && b.kind === 'clock') {
        const difference = `${a.name} - ${b.name} ${node.op} 0`;
        return lowering.report(
            'bad-comparison',
            node,
            `Two clocks are compared through their difference: ${difference}.`,
            replaceWith(rangeOf(node), difference)
        );
    }
    return lowering.report(
        'bad-comparison',
        node,
        `${quote(a.name)} can be compared with a number or a constant, but not with the variable ${quote(b.name)}.`
    );
}
