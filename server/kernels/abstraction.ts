// Abstraction by LU bounds. `limits` holds a row of lower bounds L, a row of upper bounds U (-1 where a clock has
// none), then the count and the numbers of the clocks that have an L. Clock 0 has both, and comes first.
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
    setWord,
    word
} from './matrix';
import { close } from './sets';

/** Extra+LU of Behrmann, Bouyer, Larsen and Pelánek. Takes and leaves a canonical matrix. */
export function extrapolate(zone: usize, limits: usize): void {
    const uppers = limits + rowBytes;
    let changed = false;
    // Row 0 goes last: the others are judged by the lower bounds as they were.
    for (let i = dimension - 1; i >= 0; i--) {
        const lower = word(limits, i);
        const beyondLower = -(entry(zone, 0, i) >> 1) > lower;
        for (let j = 0; j < dimension; j++) {
            const bound = entry(zone, i, j);
            if (i == j || bound == UNBOUNDED) {
                continue;
            }
            const upper = word(uppers, j);
            const beyondUpper = -(entry(zone, 0, j) >> 1) > upper;
            let widened = bound;
            if (i == 0) {
                widened = beyondUpper ? min(AT_MOST_ZERO, -2 * upper) : bound;
            } else if (beyondLower || beyondUpper || bound >> 1 > lower) {
                widened = UNBOUNDED;
            }
            if (widened != bound) {
                setEntry(zone, i, j, widened);
                changed = true;
            }
        }
    }
    if (changed) {
        close(zone);
    }
}

/** Makes a zone include an `earlier` one, and drops each bound that has grown since. Takes and leaves a canonical matrix. */
export function widen(zone: usize, earlier: usize): void {
    for (let i = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++) {
            const bound = entry(earlier, i, j);
            setEntry(zone, i, j, entry(zone, i, j) <= bound ? bound : i == 0 ? AT_MOST_ZERO : UNBOUNDED);
        }
    }
    close(zone);
}

/** Whether a finite bound exceeds `magnitude`. */
export function exceeds(zone: usize, magnitude: i32): bool {
    let found = i32x4.splat(0);
    for (let lane = zone; lane < rowOf(zone, dimension); lane += 16) {
        const bounds = v128.load(lane);
        found = v128.or(
            found,
            v128.and(i32x4.ne(bounds, i32x4.splat(UNBOUNDED)), i32x4.gt_s(i32x4.abs(bounds), i32x4.splat(magnitude)))
        );
    }
    return v128.any_true(found);
}

/**
 * Keeps only the rows of the clocks that have an L, and forgets the lower bounds of those without a U.
 * Both keep a matrix canonical.
 */
export function pack(packed: usize, zone: usize, limits: usize): void {
    const kept = limits + 2 * rowBytes;
    for (let index = 0; index < word(kept, 0); index++) {
        const clock = word(kept, index + 1);
        const from = rowOf(zone, clock);
        const to = rowOf(packed, index);
        const upper = i32x4.splat(word(from, 0));
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const unlimited = i32x4.lt_s(v128.load(limits + rowBytes + lane), i32x4.splat(0));
            v128.store(to + lane, v128.bitselect(upper, v128.load(from + lane), unlimited));
        }
        setWord(to, clock, AT_MOST_ZERO);
    }
}

export function unpack(zone: usize, packed: usize, limits: usize): void {
    let row = packed;
    for (let i = 0; i < dimension; i++) {
        if (word(limits, i) < 0) {
            clearRow(zone, i);
        } else {
            copyBytes(rowOf(zone, i), row, rowBytes);
            row += rowBytes;
        }
    }
}
