import { ZERO_CLOCK, type ClockConstraint, type ClockCopy } from '../../model/automaton.js';
import type { ValueClasses } from '../state-class-cache.js';

export const NO_BOUND = -1;

/** For each clock, at 2 * clock its lower limit L and after that its upper limit U. */
export type LuBounds = Int32Array;

/**
 * The largest constants that a clock can still be compared with, from below (L) and from above (U), before its next
 * reset (Behrmann, Bouyer, Fleury and Larsen, "Static Guard Analysis").
 */
export interface LuAnalysis {
    /** Writes the limits at a location, which is the control values and then the number of a goal. */
    at(location: ArrayLike<number>, limits: LuBounds): LuBounds;
    /** Given if the limits depend on nothing else. */
    readonly valueClasses?: readonly ValueClasses[];
}

/** The system seen through one coordinate of a location: limits by value, and the steps into each value. */
export interface Projection {
    readonly rows: LuBounds[];
    readonly stepsInto: { readonly from: number; readonly copies: readonly ClockCopy[] }[][];
}

export function emptyRow(dimension: number): LuBounds {
    return new Int32Array(2 * dimension).fill(NO_BOUND);
}

export function emptyProjection(size: number, dimension: number): Projection {
    return {
        rows: Array.from({ length: size }, () => emptyRow(dimension)),
        stepsInto: Array.from({ length: size }, () => [])
    };
}

/** Raises the limits to cover the constraints, whose constants are counted in `unit`s. */
export function raise(row: LuBounds, constraints: readonly ClockConstraint[], unit: number): void {
    for (const { clock, minus, op, bound } of constraints) {
        const isDifference = minus !== ZERO_CLOCK;
        const limit = (isDifference ? Math.abs(bound) : bound) / unit;
        if (isDifference || (op !== '<' && op !== '<=')) {
            row[2 * clock] = Math.max(row[2 * clock], limit);
        }
        if (isDifference || (op !== '>' && op !== '>=')) {
            row[2 * clock + 1] = Math.max(row[2 * clock + 1], limit);
        }
        if (isDifference) {
            raise(row, [{ clock: minus, minus: ZERO_CLOCK, op: '==', bound: Math.abs(bound) }], unit);
        }
    }
}

/** Carries limits backward over all steps until none rises. */
export function settle({ rows, stepsInto }: Projection): LuBounds[] {
    const pending = new Set([...rows.keys()].reverse());
    for (const to of pending) {
        pending.delete(to);
        for (const { from, copies } of stepsInto[to]) {
            if (raiseTo(rows[from], rows[to], copies)) {
                pending.add(from);
            }
        }
    }
    return rows;
}

/** Raises the limits before an update to cover those after it, and says whether any rose. */
export function raiseTo(before: LuBounds, after: LuBounds, copies: readonly ClockCopy[]): boolean {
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
