import {
    ANY_INTEGER,
    atomsOf,
    isFixed,
    subexpressions,
    type ClockTest,
    type Expression,
    type Guard,
    type Operator,
    type Range
} from '../model/expression.js';
import { MAX_CONSTANT } from '../model/limits.js';
import { exactly, isWithin, rangeOfOperation } from './intervals.js';

// What can fail at run time, judged without running it. "False" is a promise, and "true" only means "perhaps".

/** Whether some operands from these ranges may leave the operation without a result. */
export function operationMayFail(left: Range, op: Operator, right: Range): boolean {
    if (op === '**' || op === '<<' || op === '>>') {
        return true;
    }
    if ((op === '/' || op === '%') && right.min <= 0) {
        return true;
    }
    return !isWithin(rangeOfOperation(left, op, right), ANY_INTEGER);
}

/** Whether a value of the range is too large to compare a clock with. */
export function clockBoundMayFail(bound: Range): boolean {
    return !isWithin(bound, { min: -MAX_CONSTANT, max: MAX_CONSTANT });
}

/** Whether leaving it out could hide an error or a side effect. It assumes nothing about the values of variables. */
export function mayFailOrAct(expression: Expression): boolean {
    switch (expression.kind) {
        case 'number':
            return false;
        case 'read':
            return !isFixed(expression.place);
        case 'not':
        case 'and':
        case 'or':
        case 'conditional':
            return subexpressions(expression).some(mayFailOrAct);
        case 'binary': {
            const { left, op, right } = expression;
            return operationMayFail(ANY_INTEGER, op, ANY_INTEGER) || mayFailOrAct(left) || mayFailOrAct(right);
        }
        default:
            return true;
    }
}

/** Whether the guard may lack a value in some state, reachable or not. */
export function guardMayFail(guard: Guard): boolean {
    return atomsOf(guard).some(atom => (atom.kind === 'data' ? mayFailOrAct(atom.expression) : clockTestMayFail(atom)));
}

function clockTestMayFail({ clock, minus, bound }: ClockTest): boolean {
    const hasFixedClocks = isFixed(clock) && (!minus || isFixed(minus));
    return !hasFixedClocks || bound.kind !== 'number' || clockBoundMayFail(exactly(bound.value));
}
