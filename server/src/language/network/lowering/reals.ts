// Makes expressions on real numbers, with their constant parts computed.
import { compare } from '../../../model/conditions.js';
import { allExpressions, type Expression, type Guard, type Operator, type Place } from '../../../model/expression.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import {
    isPureFunction,
    isRandomFunction,
    PURE_FUNCTIONS,
    type RealOperation
} from '../../../model/real-operations.js';
import { givesReal, resultOf } from '../../../model/reals.js';
import type { Span } from '../../../model/span.js';
import type { TimeValue } from '../values.js';
import type { Build } from './build.js';
import { binary, isComparison, junction, numeral, ZERO } from './folding.js';

const OF_REALS: Readonly<Partial<Record<Operator, RealOperation>>> = {
    '+': '+',
    '-': '-',
    '*': '*',
    '/': '/',
    '**': 'pow',
    min: 'fmin',
    max: 'fmax'
};

export function realNumeral(value: number): Expression {
    return { kind: 'number', value, isReal: true };
}

export function isReal(build: Build, expression: Expression): boolean {
    return givesReal(expression, build.layout.routines);
}

/** What would fail stays, to fail if a run gets there. */
export function math(op: RealOperation, operands: readonly Expression[], span: Span): Expression {
    const values = operands.flatMap(operand => (operand.kind === 'number' ? [operand.value] : []));
    const value = values.length === operands.length ? calculateReal(op, values) : NaN;
    if (resultOf(op) === 'double') {
        return Number.isNaN(value) ? { kind: 'math', op, operands, span } : realNumeral(value);
    }
    return (value | 0) === value ? numeral(value | 0) : { kind: 'math', op, operands, span };
}

/** NaN if there is no one result. */
function calculateReal(op: RealOperation, values: readonly number[]): number {
    const [left, right] = values;
    switch (op) {
        case '+':
            return left + right;
        case '-':
            return left - right;
        case '*':
            return left * right;
        case '/':
            return left / right;
    }
    if (isComparison(op)) {
        return Number(compare(left, op, right));
    }
    return isPureFunction(op) ? PURE_FUNCTIONS[op].apply(...values) : NaN;
}

/** On integers if both operands are, and else on real numbers. */
export function arithmetic(build: Build, left: Expression, op: Operator, right: Expression, span: Span): Expression {
    if (!isReal(build, left) && !isReal(build, right)) {
        return binary(left, op, right, span);
    }
    if ((op === '+' || op === '-') && right === ZERO) {
        return left;
    }
    if (op === '+' && left === ZERO) {
        return right;
    }
    const operation = isComparison(op) ? op : OF_REALS[op];
    if (!operation) {
        const advice = op === '%' ? 'Write fmod(a, b).' : 'Make an integer of it with fint(…).';
        return build.fail(
            'type-mismatch',
            span,
            `'${op}' takes integers, but here it gets a double or a clock. ${advice}`
        );
    }
    return math(operation, [left, right], span);
}

/** The same value, which from here on divides as a double does. */
export function widened(build: Build, expression: Expression, span: Span): Expression {
    return isReal(build, expression) ? expression : math('*', [expression, realNumeral(1)], span);
}

/** A constant such as 2.0 as an integer, which an exact check can compare a clock with. */
export function wholeIfPossible(expression: Expression): Expression {
    const isWhole =
        expression.kind === 'number' &&
        Number.isInteger(expression.value) &&
        Math.abs(expression.value) <= MAX_CONSTANT;
    return isWhole && expression.isReal ? numeral(expression.value + 0) : expression;
}

export function valueOfTime(build: Build, { clock, minus, offset }: Omit<TimeValue, 'kind'>, span: Span): Expression {
    const read = (place: Place): Expression => ({ kind: 'read', place, isReal: true });
    const sum = clock ? arithmetic(build, read(clock), '+', offset, span) : offset;
    return minus ? math('-', [sum, read(minus)], span) : sum;
}

/** A condition on clocks as 0 or 1. */
export function valueOfGuard(build: Build, guard: Guard): Expression {
    if (guard.kind === 'clockTest') {
        const { clock, minus, op, bound, span } = guard;
        return math(op, [valueOfTime(build, { clock, minus, offset: ZERO }, span), bound], span);
    }
    return guard.kind === 'data'
        ? guard.expression
        : junction(
              guard.kind,
              guard.operands.map(operand => valueOfGuard(build, operand))
          );
}

export function variesAtRandom(build: Build, expression: Expression): boolean {
    return [...allExpressions([expression], build.layout.routines)].some(
        part => part.kind === 'math' && isRandomFunction(part.op)
    );
}

export function readsClock(build: Build, expression: Expression): boolean {
    return [...allExpressions([expression], build.layout.routines)].some(
        part => part.kind === 'read' && part.place.space === 'clock'
    );
}
