// Abstraction by LU bounds. `limits` holds a row of lower bounds L, a row of upper bounds U (-1 where a clock has
// none), then the count and the numbers of the clocks that have an L. Clock 0 has both, and comes first.
import { AT_MOST_ZERO, UNBOUNDED, clearRow, copyBytes, dimension, entry, rowBytes, rowOf, setEntry, setWord, word } from './matrix';
import { close } from './sets';

/** A packed zone is a link to the next of its list, a word for its owner, and the rows of the clocks that have an L. */
const HEADER_BYTES: usize = 16;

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

/** Whether a finite bound exceeds `magnitude`. */
export function exceeds(zone: usize, magnitude: i32): bool {
    let found = i32x4.splat(0);
    for (let lane = zone; lane < rowOf(zone, dimension); lane += 16) {
        const bounds = v128.load(lane);
        found = v128.or(found, v128.and(i32x4.ne(bounds, i32x4.splat(UNBOUNDED)), i32x4.gt_s(i32x4.abs(bounds), i32x4.splat(magnitude))));
    }
    return v128.any_true(found);
}

/** Forgets upper bounds of clocks without an L and lower bounds of clocks without a U, which keeps a matrix canonical. */
export function pack(packed: usize, zone: usize, limits: usize): void {
    const kept = limits + 2 * rowBytes;
    for (let index = 0; index < word(kept, 0); index++) {
        const clock = word(kept, index + 1);
        const from = rowOf(zone, clock);
        const to = rowOf(packed + HEADER_BYTES, index);
        const upper = i32x4.splat(word(from, 0));
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const unlimited = i32x4.lt_s(v128.load(limits + rowBytes + lane), i32x4.splat(0));
            v128.store(to + lane, v128.bitselect(upper, v128.load(from + lane), unlimited));
        }
        setWord(to, clock, AT_MOST_ZERO);
    }
}

export function unpack(zone: usize, packed: usize, limits: usize): void {
    let row = packed + HEADER_BYTES;
    for (let i = 0; i < dimension; i++) {
        if (word(limits, i) < 0) {
            clearRow(zone, i);
        } else {
            copyBytes(rowOf(zone, i), row, rowBytes);
            row += rowBytes;
        }
    }
}

/** Whether `inner` lies in aLU(`outer`), by the test of Herbreteau, Srivathsan and Walukiewicz. Both are packed. */
@inline
function simulates(outer: usize, inner: usize, limits: usize): bool {
    const kept = limits + 2 * rowBytes;
    let row: usize = HEADER_BYTES;
    for (let index = 0; index < word(kept, 0); index++, row += rowBytes) {
        let escapes = i32x4.splat(0);
        const lower = i32x4.splat(2 * word(limits, word(kept, index + 1)));
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const outerBound = v128.load(outer + row + lane);
            const innerLower = v128.load(inner + HEADER_BYTES + lane);
            const withinUpper = i32x4.gt_s(i32x4.add(innerLower, i32x4.shl(v128.load(limits + rowBytes + lane), 1)), i32x4.splat(0));
            const tighter = i32x4.lt_s(outerBound, v128.load(inner + row + lane));
            const observable = i32x4.lt_s(i32x4.sub(v128.andnot(outerBound, i32x4.splat(1)), lower), innerLower);
            escapes = v128.or(escapes, v128.and(withinUpper, v128.and(tighter, observable)));
        }
        if (v128.any_true(escapes)) {
            return false;
        }
    }
    return true;
}

/** Whether a member of the list that `packed` links to simulates it. */
export function isCovered(packed: usize, limits: usize): bool {
    for (let member = load<usize>(packed); member != 0; member = load<usize>(member)) {
        if (simulates(member, packed, limits)) {
            return true;
        }
    }
    return false;
}

/** Unlinks the members that `packed` simulates from the list that it heads, and returns them as a list. */
export function evictCovered(packed: usize, limits: usize): usize {
    let evicted: usize = 0;
    let previous = packed;
    for (let member = load<usize>(packed); member != 0; member = load<usize>(previous)) {
        if (simulates(packed, member, limits)) {
            store<usize>(previous, load<usize>(member));
            store<usize>(member, evicted);
            evicted = member;
        } else {
            previous = member;
        }
    }
    return evicted;
}
