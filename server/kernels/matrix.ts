// Layout and arithmetic of difference-bound matrices. Entry (i, j) bounds clock i minus clock j.
// A bound is 2c for "< c" and 2c + 1 for "<= c". Rows are padded with UNBOUNDED to whole vectors.
// Clock 0 always reads zero. A matrix is canonical if no sum of entries along a path is tighter than the direct entry.

/** Imported from the host. It throws: a finite bound has left the range in which sums are exact. */
export declare function overflow(): void;

export const UNBOUNDED: i32 = 0x3fffffff;
export const AT_MOST_ZERO: i32 = 1;

export let dimension: i32 = 0;
export let rowBytes: usize = 0;
export let zoneBytes: usize = 0;

export function configure(clocks: i32): void {
    dimension = clocks;
    rowBytes = (<usize>((clocks + 3) & ~3)) << 2;
    zoneBytes = rowBytes * <usize>clocks;
}

export function rowOf(zone: usize, i: i32): usize {
    return zone + <usize>i * rowBytes;
}

export function word(array: usize, index: i32): i32 {
    return load<i32>(array + ((<usize>index) << 2));
}

export function setWord(array: usize, index: i32, value: i32): void {
    store<i32>(array + ((<usize>index) << 2), value);
}

export function entry(zone: usize, i: i32, j: i32): i32 {
    return word(rowOf(zone, i), j);
}

export function setEntry(zone: usize, i: i32, j: i32, bound: i32): void {
    setWord(rowOf(zone, i), j, bound);
}

/** The sum of two finite bounds. It cannot wrap, but may be too large to store. */
export function sum(a: i32, b: i32): i32 {
    return a + b - ((a | b) & 1);
}

/** Gives the bound back, or reports an overflow if an entry cannot hold it. */
export function storable(bound: i32): i32 {
    if (bound >= UNBOUNDED || bound <= -UNBOUNDED) {
        overflow();
    }
    return bound;
}

/** Lowers each entry of `row` to the finite bound `first` plus the entry of `via`. */
export function relaxRow(row: usize, first: i32, via: usize): void {
    const unbounded = i32x4.splat(UNBOUNDED);
    const firsts = i32x4.splat(first);
    let lost = i32x4.splat(0);
    for (let lane: usize = 0; lane < rowBytes; lane += 16) {
        const second = v128.load(via + lane);
        const finite = i32x4.ne(second, unbounded);
        const total = i32x4.sub(i32x4.add(firsts, second), v128.and(v128.or(firsts, second), i32x4.splat(1)));
        const lowered = i32x4.min_s(v128.load(row + lane), v128.bitselect(total, unbounded, finite));
        lost = v128.or(lost, v128.and(finite, i32x4.ge_s(i32x4.abs(lowered), unbounded)));
        v128.store(row + lane, lowered);
    }
    if (v128.any_true(lost)) {
        overflow();
    }
}

export function copyBytes(target: usize, source: usize, bytes: usize): void {
    for (let lane: usize = 0; lane < bytes; lane += 16) {
        v128.store(target + lane, v128.load(source + lane));
    }
}

/** Drops all bounds on clock `i` minus another clock. */
export function clearRow(zone: usize, i: i32): void {
    const row = rowOf(zone, i);
    for (let lane: usize = 0; lane < rowBytes; lane += 16) {
        v128.store(row + lane, i32x4.splat(UNBOUNDED));
    }
    setWord(row, i, AT_MOST_ZERO);
}
