// Static LU bounds: for each control state and clock, the largest constants that the clock can still be compared with
// before its next reset, from below (L) and from above (U). The smaller they are, the more zones are merged.
//
// For a graph of locations, they are the least solution of
//
//     L(l, x) >= c          if `x > c`, `x >= c` or `x == c` is in the invariant of l, or in a guard that leaves l
//     L(l, x) >= L(l', x)   if an edge from l to l' does not set x
//     L(l, y) >= L(l', x)   if an edge from l to l' copies y to x
//
// and likewise for U, with `<` and `<=`. This is the analysis of Behrmann, Bouyer, Fleury and Larsen, "Static guard
// analysis in timed automata verification" (TACAS 2003), with L and U kept apart as in Behrmann, Bouyer, Larsen and
// Pelánek, "Lower and upper bounds in zone-based abstractions of timed automata" (STTT 2006).
import { ZERO_CLOCK, type ClockConstraint, type ClockCopy } from '../../model/automaton.js';
import type { ValueClasses } from '../state-class-cache.js';

/** Stands for minus infinity: the clock is not compared from this side. */
export const NO_BOUND = -1;

/** L of each clock at the index 2 * clock, and U after it. Such an index is called a slot. */
export type LuBounds = Int32Array;

/** The LU bounds of all states, for one query. */
export interface LuAnalysis {
    /**
     * Writes the bounds of a discrete state into `bounds`. The state is the control values and then the number of a
     * goal.
     */
    at(state: ArrayLike<number>, bounds: LuBounds): LuBounds;
    /** Given if the bounds depend only on these classes of values, so that the caller may cache them. */
    readonly valueClasses?: readonly ValueClasses[];
}

/**
 * The graph that the equations are solved on. Its vertices are the values of one coordinate of a state: the location of
 * a process, a variable, or the goal. Each has a row of bounds, and the steps that lead into it.
 */
export interface BoundsGraph {
    readonly rows: LuBounds[];
    readonly stepsInto: { readonly from: number; readonly copies: readonly ClockCopy[] }[][];
}

export function noBounds(dimension: number): LuBounds {
    return new Int32Array(2 * dimension).fill(NO_BOUND);
}

export function emptyGraph(size: number, dimension: number): BoundsGraph {
    return {
        rows: Array.from({ length: size }, () => noBounds(dimension)),
        stepsInto: Array.from({ length: size }, () => [])
    };
}

/**
 * Raises the bounds to cover the constraints, whose constants are counted in `unit`s. A difference of clocks bounds
 * both of them from both sides.
 */
export function coverConstraints(row: LuBounds, constraints: readonly ClockConstraint[], unit: number): void {
    for (const { clock, minus, op, bound } of constraints) {
        const isDifference = minus !== ZERO_CLOCK;
        const constant = (isDifference ? Math.abs(bound) : bound) / unit;
        if (isDifference || (op !== '<' && op !== '<=')) {
            row[2 * clock] = Math.max(row[2 * clock], constant);
        }
        if (isDifference || (op !== '>' && op !== '>=')) {
            row[2 * clock + 1] = Math.max(row[2 * clock + 1], constant);
        }
        if (isDifference) {
            coverConstraints(row, [{ clock: minus, minus: ZERO_CLOCK, op: '==', bound: Math.abs(bound) }], unit);
        }
    }
}

/** For each slot, the largest bound in any of the rows. */
export function highestOf(rows: readonly LuBounds[], dimension: number): LuBounds {
    return noBounds(dimension).map((_, slot) => rows.reduce((most, row) => Math.max(most, row[slot]), NO_BOUND));
}

/** Solves the equations: carries bounds backward over all steps until none rises. Changes the rows, and gives them. */
export function propagateBackward({ rows, stepsInto }: BoundsGraph): LuBounds[] {
    const pending = new Set([...rows.keys()].reverse());
    for (const to of pending) {
        pending.delete(to);
        for (const { from, copies } of stepsInto[to]) {
            if (coverBounds(rows[from], rows[to], copies)) {
                pending.add(from);
            }
        }
    }
    return rows;
}

/** Raises the bounds before an update to cover those after it, and says whether any rose. */
export function coverBounds(before: LuBounds, after: LuBounds, copies: readonly ClockCopy[]): boolean {
    let rose = false;
    for (let slot = 2; slot < after.length; slot++) {
        if (after[slot] !== NO_BOUND) {
            let source = slot >> 1;
            for (const copy of copies) {
                source = copy.clock === slot >> 1 ? copy.source : source;
            }
            const sourceSlot = 2 * source + (slot & 1);
            if (source !== ZERO_CLOCK && after[slot] > before[sourceSlot]) {
                before[sourceSlot] = after[slot];
                rose = true;
            }
        }
    }
    return rose;
}
