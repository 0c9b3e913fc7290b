// Clock constraints as entries of a difference-bound matrix, encoded as in server/kernels/matrix.ts.
import type { ClockConstraint } from '../model/automaton.js';

export const UNBOUNDED = 0x3fffffff;
export const AT_MOST_ZERO = 1;

/** A bound on clock `i` minus clock `j`: 2c for "< c", 2c + 1 for "<= c". */
export type DifferenceBound = readonly [i: number, j: number, bound: number];

export function constantOf(bound: number): number {
    return bound >> 1;
}

export function isStrict(bound: number): boolean {
    return (bound & 1) === 0;
}

/** The bound on the sum of two differences. Either may be unbounded. */
export function sumOfBounds(a: number, b: number): number {
    return a === UNBOUNDED || b === UNBOUNDED ? UNBOUNDED : a + b - ((a | b) & 1);
}

/** The bound on j - i that holds exactly where this one on i - j fails. */
export function opposite(bound: number): number {
    return 1 - bound;
}

/** The bounds whose conjunction is the constraint, with constants counted in `unit`s. `!=` is no conjunction. */
function differenceBounds({ clock, minus, op, bound }: ClockConstraint, unit: number): DifferenceBound[] {
    const doubled = (2 * bound) / unit;
    switch (op) {
        case '<':
            return [[clock, minus, doubled]];
        case '<=':
            return [[clock, minus, doubled + 1]];
        case '>':
            return [[minus, clock, -doubled]];
        case '>=':
            return [[minus, clock, 1 - doubled]];
        case '==':
            return [
                [clock, minus, doubled + 1],
                [minus, clock, 1 - doubled]
            ];
        case '!=':
            throw new Error('A constraint with != is not convex.');
    }
}

/** The bounds of a conjunction of constraints, with constants counted in `unit`s. */
export function boundsOfAll(constraints: readonly ClockConstraint[], unit: number): DifferenceBound[] {
    // A network has a new invariant in most states, and `flatMap` would then be much of the work.
    const bounds: DifferenceBound[] = [];
    for (const constraint of constraints) {
        for (const bound of differenceBounds(constraint, unit)) {
            bounds.push(bound);
        }
    }
    return bounds;
}

/** Whether some clock values meet all constraints. Bellman and Ford's algorithm, so that no constant is too large. */
export function isSatisfiable(constraints: readonly ClockConstraint[]): boolean {
    const clocks = [...new Set([0, ...constraints.flatMap(({ clock, minus }) => [clock, minus])])];
    const bounds = [...boundsOfAll(constraints, 1), ...clocks.map((clock): DifferenceBound => [0, clock, 1])];
    // A strict bound is less by a step so small that a cycle of them stays within one time unit.
    const weight = (bound: number): number => constantOf(bound) * (clocks.length + 1) - Number(isStrict(bound));
    const distance = new Map(clocks.map(clock => [clock, 0]));
    for (let round = 0; round <= clocks.length; round++) {
        let changed = false;
        for (const [i, j, bound] of bounds) {
            const through = distance.get(j)! + weight(bound);
            if (through < distance.get(i)!) {
                distance.set(i, through);
                changed = true;
            }
        }
        if (!changed) {
            return true;
        }
    }
    return false;
}
