import type { Operator, Range } from '../model/expression.js';

const MONOTONE: Partial<Record<Operator, (a: number, b: number) => number>> = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => Math.trunc(a / b),
    min: Math.min,
    max: Math.max
};

/** The range of an operation whose extremes lie at its operands' extremes, else undefined. It may exceed 32 bits. */
export function cornerRange(left: Range, op: Operator, right: Range): Range | undefined {
    const apply = MONOTONE[op];
    if (!apply || (op === '/' && right.min <= 0)) {
        return undefined;
    }
    const corners = [left.min, left.max].flatMap(a => [apply(a, right.min), apply(a, right.max)]);
    return { min: Math.min(...corners), max: Math.max(...corners) };
}
