// Decides whether a stored zone makes a new one needless, by the aLU test of Herbreteau, Srivathsan and Walukiewicz,
// "Better abstractions for timed automata" (LICS 2012).
//
// aLU(Z') is the set of points that some point of Z' simulates under the LU bounds. It need not be convex, and is never
// built. With Z(i, j) the bound on clock i minus clock j, a zone Z is NOT within aLU(Z') exactly if there are two
// clocks x and y, of which one may be the zero clock, such that
//
//     Z(0, x) >= (<=, -U(x))   and   Z'(y, x) < Z(y, x)   and   Z'(y, x) + (<, -L(y)) < Z(0, x).
//
// `lu` points to the LU bounds, as abstraction.ts lays them out. If it is 0, all zones are whole matrices, and the test
// is plain inclusion.
//
// The zones of one discrete state are kept in a list of entries. An entry has two signatures, which are sets of matrix
// positions folded into 96 bits. A zone can simulate another only if it has all that the other needs, and this refutes
// most pairs without a look at their matrices.
//   words 0-2  has: the positions whose bound is looser than "<= 0" (in row 0: is "<= 0")
//   word 3     the address of the zone
//   words 4-6  needs: the positions where that is so in every zone that simulates this one
//   word 7     the tag, a number by which the caller knows the zone
import { AT_MOST_ZERO, copyBytes, dimension, rowBytes, rowOf, setWord, word } from './matrix';
import { includes } from './sets';

const ENTRY_BYTES: usize = 32;
const SIGNATURE_LANES = i32x4(-1, -1, -1, 0);

/**
 * The three conditions above, for one clock y and four clocks x at once. `outerBounds` holds Z'(y, x), `inner` is Z,
 * `row` and `lane` are the byte offsets of y's row and of the first x, and `lower` is L(y).
 */
function escapes(outerBounds: v128, inner: usize, row: usize, lane: usize, lower: i32, uppers: usize): v128 {
    const innerLower = v128.load(inner + lane);
    const withinUpper = i32x4.gt_s(i32x4.add(innerLower, i32x4.shl(v128.load(uppers + lane), 1)), i32x4.splat(0));
    const tighter = i32x4.lt_s(outerBounds, v128.load(inner + row + lane));
    const observable = i32x4.lt_s(
        i32x4.sub(v128.andnot(outerBounds, i32x4.splat(1)), i32x4.splat(2 * lower)),
        innerLower
    );
    return v128.and(withinUpper, v128.and(tighter, observable));
}

/**
 * Whether `inner` lies in aLU(`outer`), where `outer` is packed. It stays true as entries of `outer` rise and those of
 * `inner` fall, canonical or not. Most new zones turn out to be covered, so to save packing them, `inner` may be a
 * whole matrix: say so with `isWhole`.
 */
export function simulates(outer: usize, inner: usize, lu: usize, isWhole: bool): bool {
    if (lu == 0) {
        return includes(outer, inner);
    }
    const kept = lu + 2 * rowBytes;
    for (let index = 0, row: usize = 0; index < word(kept, 0); index++, row += rowBytes) {
        const clock = word(kept, index + 1);
        const innerRow = isWhole ? rowOf(0, clock) : row;
        const lower = word(lu, clock);
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const outerBounds = v128.load(outer + row + lane);
            if (v128.any_true(escapes(outerBounds, inner, innerRow, lane, lower, lu + rowBytes))) {
                return false;
            }
        }
    }
    return true;
}

/** Fills in the entry for a zone, with its signatures. The entry of a whole matrix is fit only for `findCovering`. */
export function sign(entry: usize, zone: usize, lu: usize, isWhole: bool, tag: i32): void {
    v128.store(entry, i32x4.splat(0));
    v128.store(entry, i32x4.splat(0), 16);
    const kept = lu + 2 * rowBytes;
    const rows = lu == 0 ? dimension : word(kept, 0);
    let bit = 0;
    for (let index = 0; index < rows; index++) {
        const clock = lu == 0 ? index : word(kept, index + 1);
        const row = rowOf(0, isWhole ? clock : index);
        const lower = lu == 0 ? 0 : word(lu, clock);
        // Row 0 never exceeds "at most 0", so it is asked whether it reaches that.
        const threshold = i32x4.splat(index == 0 ? AT_MOST_ZERO - 1 : AT_MOST_ZERO);
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const place = bit >> 5;
            const above = i32x4.gt_s(v128.load(zone + row + lane), threshold);
            const needed = lu == 0 ? above : escapes(threshold, zone, row, lane, lower, lu + rowBytes);
            setWord(entry, place, word(entry, place) | (i32x4.bitmask(above) << bit));
            setWord(entry, 4 + place, word(entry, 4 + place) | (i32x4.bitmask(needed) << bit));
            bit = bit == 92 ? 0 : bit + 4;
        }
    }
    setWord(entry, 3, <i32>zone);
    setWord(entry, 7, tag);
}

/**
 * The tag of one of the `count` entries of the list that simulates the whole matrix of `entry`, or -1. The newest are
 * tried first, since they are the likeliest.
 */
export function findCovering(entry: usize, list: usize, count: i32, lu: usize): i32 {
    const needed = v128.and(v128.load(entry, 16), SIGNATURE_LANES);
    for (let member = list + <usize>count * ENTRY_BYTES; member > list;) {
        member -= ENTRY_BYTES;
        if (
            !v128.any_true(v128.andnot(needed, v128.load(member))) &&
            simulates(<usize>word(member, 3), <usize>word(entry, 3), lu, true)
        ) {
            return word(member, 7);
        }
    }
    return -1;
}

/** Lowers each entry of `low` to that of `least`, and raises each of `high` to that of `most`. */
export function stretch(low: usize, high: usize, least: usize, most: usize, bytes: usize): void {
    for (let lane: usize = 0; lane < bytes; lane += 16) {
        v128.store(low + lane, i32x4.min_s(v128.load(low + lane), v128.load(least + lane)));
        v128.store(high + lane, i32x4.max_s(v128.load(high + lane), v128.load(most + lane)));
    }
}

/** Moves the entries that `entry` simulates to the end of the list, and returns the number of the others. */
export function evictCovered(entry: usize, list: usize, count: i32, lu: usize): i32 {
    const lacking = v128.andnot(SIGNATURE_LANES, v128.load(entry));
    let end = list + <usize>count * ENTRY_BYTES;
    for (let member = end; member > list;) {
        member -= ENTRY_BYTES;
        if (
            !v128.any_true(v128.and(lacking, v128.load(member, 16))) &&
            simulates(<usize>word(entry, 3), <usize>word(member, 3), lu, false)
        ) {
            end -= ENTRY_BYTES;
            const first = v128.load(member);
            const second = v128.load(member, 16);
            copyBytes(member, end, ENTRY_BYTES);
            v128.store(end, first);
            v128.store(end, second, 16);
        }
    }
    return <i32>((end - list) / ENTRY_BYTES);
}
