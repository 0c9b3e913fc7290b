// The ranges of a sweep, which checks a property for each value of a constant, and the summary of its outcomes.

import { MAX_CONSTANT } from '../model/limits.js';

/** The whole numbers from `from` to `to`, both included. */
export interface SweepRange {
    readonly from: number;
    readonly to: number;
}

/** Neighbouring values with the same outcome. */
export interface Stretch extends SweepRange {
    readonly outcome: string;
}

const MAX_SWEEP_VALUES = 10_000;

/** Reads `FROM..TO`. Gives a sentence if that is no range that can be swept. */
export function parseRange(text: string): SweepRange | string {
    const [, from, to] = /^\s*(-?\d+)\s*\.\.\s*(-?\d+)\s*$/.exec(text) ?? [];
    const range = { from: Number(from), to: Number(to) };
    return from === undefined
        ? 'A range is two whole numbers with .. between them, such as 1..30.'
        : (faultOfRange(range) ?? range);
}

export function faultOfRange({ from, to }: SweepRange): string | undefined {
    if (![from, to].every(end => Number.isInteger(end) && Math.abs(end) <= MAX_CONSTANT)) {
        return 'The ends of a range are whole numbers of a magnitude up to 100,000,000.';
    }
    if (from > to) {
        return `The range ${from}..${to} is empty. Did you mean ${to}..${from}?`;
    }
    const size = to - from + 1;
    return size > MAX_SWEEP_VALUES
        ? `The range ${from}..${to} has ${size} values, but the limit is 10,000.`
        : undefined;
}

export function valuesOf({ from, to }: SweepRange): number[] {
    return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

/** `outcomes` are those of `from` and the values after it. One that is undefined belongs to no stretch. */
export function stretchesOf(from: number, outcomes: readonly (string | undefined)[]): Stretch[] {
    const stretches: Stretch[] = [];
    outcomes.forEach((outcome, index) => {
        if (outcome !== undefined) {
            const start = outcome === outcomes[index - 1] ? stretches.pop()!.from : from + index;
            stretches.push({ from: start, to: from + index, outcome });
        }
    });
    return stretches;
}

export function describeRange({ from, to }: SweepRange): string {
    return from === to ? `${from}` : `${from}..${to}`;
}

/** As in `CB 1..9 invalid, 10..30 valid`. Estimates and the values of `sup` and `inf` would run together, so they get a line each. */
export function describeStretches(constant: string, stretches: readonly Stretch[]): string {
    if (stretches.some(({ outcome }) => /^(sup|inf|≈) /.test(outcome))) {
        return stretches.map(stretch => `${constant} ${describeRange(stretch)}: ${stretch.outcome}`).join('\n');
    }
    return `${constant} ${stretches.map(stretch => `${describeRange(stretch)} ${stretch.outcome}`).join(', ')}`;
}
