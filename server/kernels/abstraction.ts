// Makes zones coarser, so that a search meets finitely many, and packs them for storage.
//
// L(x) is the largest constant c in a test x > c or x >= c that clock x can still meet, and U(x) the largest in a test
// x < c or x <= c. The parameter `lu` points to these LU bounds, laid out as
//   - a row of L by clock, and a row of U, with -1 where a clock has no such bound;
//   - the number of clocks that have an L, and then those clocks in rising order.
// The zero clock has L = U = 0.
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

/**
 * The extrapolation Extra+LU of Behrmann, Bouyer, Larsen and Pelánek, "Lower and upper bounds in zone-based
 * abstractions of timed automata" (STTT 2006). With c(i, j) the constant of the bound on clock i minus clock j, that
 * bound becomes
 *
 *     unbounded    if i != 0, and c(i, j) > L(i) or -c(0, i) > L(i) or -c(0, j) > U(j)
 *     < -U(j)      if i == 0 and -c(0, j) > U(j); or <= 0 if j has no U, since no clock is negative
 *
 * and otherwise stays. Each point that this adds is simulated by a point of the zone, so it reaches no new location.
 * Takes and leaves a canonical matrix.
 */
export function extrapolate(zone: usize, lu: usize): void {
    const uppers = lu + rowBytes;
    let changed = false;
    // Row 0 goes last: the others are judged by the lower bounds as they were.
    for (let i = dimension - 1; i >= 0; i--) {
        const lower = word(lu, i);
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
            const loosest = i == 0 ? AT_MOST_ZERO : UNBOUNDED;
            setEntry(zone, i, j, entry(zone, i, j) <= bound ? bound : loosest);
        }
    }
    close(zone);
}

/** Whether some finite entry, as it is encoded, has an absolute value above `magnitude`. */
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
 * Copies a zone without what the aLU test never reads. Only the rows of the clocks that have an L are kept, and a clock
 * that has no U loses its lower bounds. Both changes keep a matrix canonical.
 */
export function pack(packed: usize, zone: usize, lu: usize): void {
    const kept = lu + 2 * rowBytes;
    for (let index = 0; index < word(kept, 0); index++) {
        const clock = word(kept, index + 1);
        const from = rowOf(zone, clock);
        const to = rowOf(packed, index);
        const upper = i32x4.splat(word(from, 0));
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const hasNoUpper = i32x4.lt_s(v128.load(lu + rowBytes + lane), i32x4.splat(0));
            v128.store(to + lane, v128.bitselect(upper, v128.load(from + lane), hasNoUpper));
        }
        setWord(to, clock, AT_MOST_ZERO);
    }
}

/** Makes a whole matrix of a packed one. The rows that `pack` left out become unbounded. */
export function unpack(zone: usize, packed: usize, lu: usize): void {
    let row = packed;
    for (let i = 0; i < dimension; i++) {
        if (word(lu, i) < 0) {
            clearRow(zone, i);
        } else {
            copyBytes(rowOf(zone, i), row, rowBytes);
            row += rowBytes;
        }
    }
}
