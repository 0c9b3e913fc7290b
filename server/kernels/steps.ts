// Zones moved by delays and updates, forward and backward. All take and leave canonical, non-empty matrices.
import {
    AT_MOST_ZERO,
    UNBOUNDED,
    clearRow,
    copyBytes,
    dimension,
    entry,
    rowBytes,
    rowOf,
    setEntry,
    storable,
    sum,
    word
} from './matrix';
import { closeThrough, setUniverse } from './sets';

/** Lets time pass within `invariant`, a list of bounds that the zone already meets. Only upper bounds change. */
export function delay(zone: usize, invariant: usize): void {
    for (let i = 1; i < dimension; i++) {
        setEntry(zone, i, 0, UNBOUNDED);
    }
    const end = invariant + <usize>load<i32>(invariant) * 12;
    for (let next = invariant; next < end; next += 12) {
        const clock = word(next, 1);
        // A bound that the earlier ones imply changes nothing.
        if (clock == 0 || word(next, 2) != 0 || entry(zone, clock, 0) <= word(next, 3)) {
            continue;
        }
        for (let i = 1; i < dimension; i++) {
            const lead = entry(zone, i, clock);
            if (lead != UNBOUNDED) {
                const upper = sum(lead, word(next, 3));
                if (upper < entry(zone, i, 0) || entry(zone, i, 0) == UNBOUNDED) {
                    setEntry(zone, i, 0, storable(upper));
                }
            }
        }
    }
}

/** Adds every point from which a delay leads into the zone. */
export function past(zone: usize): void {
    for (let j = 1; j < dimension; j++) {
        let lower = AT_MOST_ZERO;
        for (let i = 1; i < dimension; i++) {
            lower = min(lower, entry(zone, i, j));
        }
        setEntry(zone, 0, j, lower);
    }
}

export function reset(zone: usize, clock: i32): void {
    assign(zone, clock, 0);
}

/** Gives `clock` the value of the clock `source`. */
export function assign(zone: usize, clock: i32, source: i32): void {
    for (let i = 0; i < dimension; i++) {
        setEntry(zone, i, clock, entry(zone, i, source));
    }
    copyBytes(rowOf(zone, clock), rowOf(zone, source), rowBytes);
}

/** Adds `amount` to a clock. If that is negative, so may the clock be afterwards. */
export function shift(zone: usize, clock: i32, amount: i32): void {
    for (let i = 0; i < dimension; i++) {
        const above = entry(zone, clock, i);
        const below = entry(zone, i, clock);
        if (i != clock && above != UNBOUNDED) {
            setEntry(zone, clock, i, storable(above + 2 * amount));
        }
        if (i != clock && below != UNBOUNDED) {
            setEntry(zone, i, clock, storable(below - 2 * amount));
        }
    }
}

/** The zone after each clock i has taken the value of clock `sources[i]`. */
export function image(target: usize, source: usize, sources: usize): void {
    for (let i = 0; i < dimension; i++) {
        clearRow(target, i);
        const row = rowOf(source, word(sources, i));
        for (let j = 0; j < dimension; j++) {
            setEntry(target, i, j, word(row, word(sources, j)));
        }
    }
}

/** The points whose `image` lies in `source`; false if there is none. */
export function preimage(target: usize, source: usize, sources: usize): bool {
    setUniverse(target);
    for (let i = 0; i < dimension; i++) {
        const from = word(sources, i);
        for (let j = 0; j < dimension; j++) {
            const to = word(sources, j);
            setEntry(target, from, to, min(entry(target, from, to), entry(source, i, j)));
        }
        if (entry(target, from, from) < AT_MOST_ZERO) {
            return false;
        }
    }
    // A path can only have become shorter through a clock that stands for several.
    for (let i = 1; i < dimension; i++) {
        const from = word(sources, i);
        if (from != 0 && from != i && isShared(sources, i) && !closeThrough(target, from)) {
            return false;
        }
    }
    return closeThrough(target, 0);
}

/** Whether another clock takes its value from the same source as this one. */
function isShared(sources: usize, clock: i32): bool {
    for (let other = 1; other < dimension; other++) {
        if (other != clock && word(sources, other) == word(sources, clock)) {
            return true;
        }
    }
    return false;
}

/** A number that grows with the clock's value and does not depend on how the clocks are numbered. */
export function clockRank(zone: usize, clock: i32): f64 {
    let rank: i64 = 0;
    for (let other = 0; other < dimension; other++) {
        rank += <i64>entry(zone, clock, other) - <i64>entry(zone, other, clock);
    }
    return <f64>rank;
}
