// Turns a condition on a network's state into a formula. Where it can, it uses the plain tests and clock constraints
// that flat automata have too.

import { ZERO_CLOCK } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import { isFixed, variableOf, type Expression, type Guard } from '../../../model/expression.js';
import type { Formula } from '../../../model/formula.js';
import type { Span } from '../../../model/span.js';
import { foldedJunction } from '../../logic/folding.js';
import { isComparison } from './folding.js';

export function formulaOfGuard(guard: Guard, span: Span): Formula {
    if (guard.kind === 'data') {
        return testsOf(guard.expression, span) ?? { ...guard, span };
    }
    if (guard.kind !== 'clockTest') {
        return foldedJunction(
            guard.kind,
            guard.operands.map(operand => formulaOfGuard(operand, span)),
            span
        );
    }
    const { clock, minus, op, bound } = guard;
    return isFixed(clock) && (!minus || isFixed(minus)) && bound.kind === 'number'
        ? {
              kind: 'constraint',
              constraint: { clock: clock.offset, minus: minus?.offset ?? ZERO_CLOCK, op, bound: bound.value },
              span
          }
        : guard;
}

/** The expression as comparisons of variables with constants, if it is no more than that. */
function testsOf(expression: Expression, span: Span): Formula | undefined {
    if (expression.kind === 'and' || expression.kind === 'or') {
        const operands = expression.operands.map(operand => testsOf(operand, span));
        return operands.every(operand => operand !== undefined) ? { kind: expression.kind, operands, span } : undefined;
    }
    if (expression.kind !== 'binary') {
        const variable = variableOf(expression);
        return variable === undefined ? undefined : { kind: 'test', variable, op: '==', value: 1, span };
    }
    const { left, op, right } = expression;
    if (!isComparison(op)) {
        return undefined;
    }
    const [subject, limit] = left.kind === 'number' ? [right, left] : [left, right];
    const variable = variableOf(subject);
    return variable !== undefined && limit.kind === 'number'
        ? { kind: 'test', variable, op: subject === left ? op : MIRRORED[op], value: limit.value, span }
        : undefined;
}
