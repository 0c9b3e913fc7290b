import { ANY_INTEGER, type Operator, type Range } from '../model/expression.js';

// Interval arithmetic for the integer operators of model/arithmetic.ts.

export const TRUTH: Range = { min: 0, max: 1 };

const MONOTONE: Partial<Record<Operator, (a: number, b: number) => number>> = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => Math.trunc(a / b),
    min: Math.min,
    max: Math.max
};

export function exactly(value: number): Range {
    return { min: value, max: value };
}

export function isWithin(inner: Range, outer: Range): boolean {
    return inner.min >= outer.min && inner.max <= outer.max;
}

/** The least range around all of them. Of none, that of 0: such an expression always fails, so any value will do. */
export function hull(ranges: readonly Range[]): Range {
    return ranges.reduce(
        (a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }),
        ranges[0] ?? exactly(0)
    );
}

/** Moves each end to the nearest value of `within`. */
export function clamp({ min, max }: Range, within: Range): Range {
    const inside = (value: number): number => Math.max(within.min, Math.min(within.max, value));
    return { min: inside(min), max: inside(max) };
}

/** Holds every result of the operation on operands from these ranges. Where it may overflow, this exceeds 32 bits. */
export function rangeOfOperation(left: Range, op: Operator, right: Range): Range {
    const apply = MONOTONE[op];
    if (apply && (op !== '/' || right.min > 0)) {
        // The extremes of the result lie at the extremes of the operands.
        const corners = [left.min, left.max].flatMap(a => [apply(a, right.min), apply(a, right.max)]);
        return { min: Math.min(...corners), max: Math.max(...corners) };
    }
    switch (op) {
        case '/':
            return { min: -magnitudeOf(left), max: magnitudeOf(left) };
        case '%': {
            // A remainder has the sign of the dividend, is no larger than it, and is smaller than the divisor.
            const most = Math.max(0, Math.min(magnitudeOf(left), magnitudeOf(right) - 1));
            return { min: left.min < 0 ? -most : 0, max: most };
        }
        case '**':
        case '<<':
        case '>>':
        case '&':
        case '|':
        case '^':
            return ANY_INTEGER;
        default:
            return TRUTH;
    }
}

function magnitudeOf({ min, max }: Range): number {
    return Math.max(-min, max);
}
