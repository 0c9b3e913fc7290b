// aLU subsumption among the packed zones of one location (Herbreteau, Srivathsan and Walukiewicz).
// With `limits` 0, the zones are whole matrices, and subsumption is plain inclusion.
// A shelf is a row of entries. Each has two signatures of 96 bits, which refute most subsumptions without a look at the zones:
//   words 0-2: the matrix entries that are above 0     word 3: the address of the packed zone
//   words 4-6: those that are so in any zone that simulates this one     word 7: a number for the caller
import { AT_MOST_ZERO, copyBytes, dimension, rowBytes, rowOf, setWord, word } from './matrix';
import { includes } from './sets';

const ENTRY_BYTES: usize = 32;
const SIGNATURE_LANES = i32x4(-1, -1, -1, 0);

/** Where `outerBounds`, one vector of a row whose clock has the limit `lower`, lets a point of `inner` escape. */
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
 * Whether `inner` lies in aLU(`outer`). It stays true as entries of `outer` rise and those of `inner` fall, canonical or not.
 * Most new zones turn out to be covered, so `inner` need not be packed if it `isWhole`.
 */
export function simulates(outer: usize, inner: usize, limits: usize, isWhole: bool): bool {
    if (limits == 0) {
        return includes(outer, inner);
    }
    const kept = limits + 2 * rowBytes;
    for (let index = 0, row: usize = 0; index < word(kept, 0); index++, row += rowBytes) {
        const clock = word(kept, index + 1);
        const innerRow = isWhole ? rowOf(0, clock) : row;
        const lower = word(limits, clock);
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            if (
                v128.any_true(escapes(v128.load(outer + row + lane), inner, innerRow, lane, lower, limits + rowBytes))
            ) {
                return false;
            }
        }
    }
    return true;
}

/** Fills in an entry for a zone. That of one that `isWhole` serves only `findCovering`. */
export function sign(entry: usize, zone: usize, limits: usize, isWhole: bool, tag: i32): void {
    v128.store(entry, i32x4.splat(0));
    v128.store(entry, i32x4.splat(0), 16);
    const kept = limits + 2 * rowBytes;
    const rows = limits == 0 ? dimension : word(kept, 0);
    let bit = 0;
    for (let index = 0; index < rows; index++) {
        const clock = limits == 0 ? index : word(kept, index + 1);
        const row = rowOf(0, isWhole ? clock : index);
        const lower = limits == 0 ? 0 : word(limits, clock);
        // Row 0 never exceeds "at most 0", so it is asked whether it reaches that.
        const threshold = i32x4.splat(index == 0 ? AT_MOST_ZERO - 1 : AT_MOST_ZERO);
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            const place = bit >> 5;
            const above = i32x4.gt_s(v128.load(zone + row + lane), threshold);
            const needed = limits == 0 ? above : escapes(threshold, zone, row, lane, lower, limits + rowBytes);
            setWord(entry, place, word(entry, place) | (i32x4.bitmask(above) << bit));
            setWord(entry, 4 + place, word(entry, 4 + place) | (i32x4.bitmask(needed) << bit));
            bit = bit == 92 ? 0 : bit + 4;
        }
    }
    setWord(entry, 3, <i32>zone);
    setWord(entry, 7, tag);
}

/** The tag of one of the `count` entries of the shelf that simulates the whole zone of `entry`, or -1. The newest are the likeliest. */
export function findCovering(entry: usize, shelf: usize, count: i32, limits: usize): i32 {
    const needed = v128.and(v128.load(entry, 16), SIGNATURE_LANES);
    for (let member = shelf + <usize>count * ENTRY_BYTES; member > shelf;) {
        member -= ENTRY_BYTES;
        if (
            !v128.any_true(v128.andnot(needed, v128.load(member))) &&
            simulates(<usize>word(member, 3), <usize>word(entry, 3), limits, true)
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

/** Moves the entries that `entry` simulates to the end of the shelf, and returns the number of the others. */
export function evictCovered(entry: usize, shelf: usize, count: i32, limits: usize): i32 {
    const lacking = v128.andnot(SIGNATURE_LANES, v128.load(entry));
    let end = shelf + <usize>count * ENTRY_BYTES;
    for (let member = end; member > shelf;) {
        member -= ENTRY_BYTES;
        if (
            !v128.any_true(v128.and(lacking, v128.load(member, 16))) &&
            simulates(<usize>word(entry, 3), <usize>word(member, 3), limits, false)
        ) {
            end -= ENTRY_BYTES;
            const first = v128.load(member);
            const second = v128.load(member, 16);
            copyBytes(member, end, ENTRY_BYTES);
            v128.store(end, first);
            v128.store(end, second, 16);
        }
    }
    return <i32>((end - shelf) / ENTRY_BYTES);
}
