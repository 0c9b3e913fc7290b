// Zones as sets (Bengtsson and Yi, "Timed Automata: Semantics, Algorithms and Tools", 2004).
// Unless it says otherwise, a function takes and leaves canonical, non-empty matrices.
// One that returns false has found its result empty, and leaves that matrix undefined.
import {
    AT_MOST_ZERO,
    UNBOUNDED,
    clearRow,
    copyBytes,
    dimension,
    entry,
    relaxRow,
    rowOf,
    setEntry,
    storable,
    sum,
    word,
    zoneBytes
} from './matrix';

export function copy(target: usize, source: usize): void {
    copyBytes(target, source, zoneBytes);
}

export function setUniverse(zone: usize): void {
    for (let i = 0; i < dimension; i++) {
        clearRow(zone, i);
        setEntry(zone, 0, i, AT_MOST_ZERO);
    }
}

/** One round of Floyd and Warshall's algorithm, on any matrix. */
export function closeThrough(zone: usize, pivot: i32): bool {
    const via = rowOf(zone, pivot);
    for (let i = 0; i < dimension; i++) {
        const first = entry(zone, i, pivot);
        if (i != pivot && first != UNBOUNDED) {
            relaxRow(rowOf(zone, i), first, via);
            if (entry(zone, i, i) < AT_MOST_ZERO) {
                return false;
            }
        }
    }
    return true;
}

/** Makes any matrix canonical. */
export function close(zone: usize): bool {
    for (let pivot = 0; pivot < dimension; pivot++) {
        if (!closeThrough(zone, pivot)) {
            return false;
        }
    }
    return true;
}

function contradicts(zone: usize, i: i32, j: i32, bound: i32): bool {
    const opposite = entry(zone, j, i);
    return opposite != UNBOUNDED && sum(opposite, bound) < AT_MOST_ZERO;
}

/** Adds one finite bound in quadratic time. */
export function constrain(zone: usize, i: i32, j: i32, bound: i32): bool {
    if (bound >= entry(zone, i, j)) {
        return true;
    }
    if (contradicts(zone, i, j, bound)) {
        return false;
    }
    const via = rowOf(zone, j);
    for (let k = 0; k < dimension; k++) {
        const first = entry(zone, k, i);
        if (first != UNBOUNDED) {
            const direct = entry(zone, k, j);
            const detour = sum(first, bound);
            if (detour < direct || direct == UNBOUNDED) {
                relaxRow(rowOf(zone, k), storable(detour), via);
            }
        }
    }
    return true;
}

/** `target` = `source` within `bounds`, which is a count followed by (i, j, bound) triples. The two may be one zone. */
export function restrict(target: usize, source: usize, bounds: usize): bool {
    const end = bounds + <usize>load<i32>(bounds) * 12;
    let firstCut = end;
    for (let next = bounds; next < end; next += 12) {
        if (word(next, 3) < entry(source, word(next, 1), word(next, 2))) {
            if (contradicts(source, word(next, 1), word(next, 2), word(next, 3))) {
                return false;
            }
            firstCut = min(firstCut, next);
        }
    }
    if (target != source) {
        copy(target, source);
    }
    for (let next = firstCut; next < end; next += 12) {
        if (!constrain(target, word(next, 1), word(next, 2), word(next, 3))) {
            return false;
        }
    }
    return true;
}

export function satisfies(zone: usize, bounds: usize): bool {
    const end = bounds + <usize>load<i32>(bounds) * 12;
    for (let next = bounds; next < end; next += 12) {
        if (entry(zone, word(next, 1), word(next, 2)) > word(next, 3)) {
            return false;
        }
    }
    return true;
}

export function includes(outer: usize, inner: usize): bool {
    for (let lane: usize = 0; lane < zoneBytes; lane += 16) {
        if (v128.any_true(i32x4.gt_s(v128.load(inner + lane), v128.load(outer + lane)))) {
            return false;
        }
    }
    return true;
}

/**
 * Whether some bound of `a`, loosened by `slack`, contradicts `b`. With a slack of 0, true proves that the zones are
 * disjoint. A slack of 2 is one time unit, and true then proves that they do not even touch.
 */
export function separated(a: usize, b: usize, slack: i32): bool {
    for (let i = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++) {
            const bound = entry(a, i, j);
            if (bound != UNBOUNDED && contradicts(b, i, j, bound + slack)) {
                return true;
            }
        }
    }
    return false;
}

export function intersect(target: usize, a: usize, b: usize): bool {
    if (separated(a, b, 0)) {
        return false;
    }
    copy(target, a);
    for (let cut = findCut(target, b); cut >= 0; cut = findCut(target, b)) {
        if (!constrain(target, cut >> 16, cut & 0xffff, entry(b, cut >> 16, cut & 0xffff))) {
            return false;
        }
    }
    return true;
}

/**
 * A bound of `other` that `zone` does not meet, as i << 16 | j, or -1.
 * Bounds on one clock come first: most bounds on differences follow from them.
 */
export function findCut(zone: usize, other: usize): i32 {
    for (let i = 1; i < dimension; i++) {
        if (entry(other, i, 0) < entry(zone, i, 0)) {
            return i << 16;
        }
    }
    for (let lane: usize = 0; lane < zoneBytes; lane += 16) {
        const tighter = i32x4.bitmask(i32x4.lt_s(v128.load(other + lane), v128.load(zone + lane)));
        if (tighter != 0) {
            const index = <i32>(lane >> 2) + ctz(tighter);
            const stride = (dimension + 3) & ~3;
            return ((index / stride) << 16) | (index % stride);
        }
    }
    return -1;
}

/** The smallest zone around both. */
export function hull(target: usize, a: usize, b: usize): void {
    for (let lane: usize = 0; lane < zoneBytes; lane += 16) {
        v128.store(target + lane, i32x4.max_s(v128.load(a + lane), v128.load(b + lane)));
    }
}

/** Shrinks a zone to the hull of its points with whole coordinates. */
export function keepWholePoints(zone: usize): bool {
    for (let i = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++) {
            const bound = entry(zone, i, j);
            setEntry(zone, i, j, (bound - 1) | 1);
        }
    }
    return close(zone);
}
