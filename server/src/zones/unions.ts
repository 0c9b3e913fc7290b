// Set operations on unions of zones, which the literature also calls federations.
import { opposite } from './bounds.js';
import type { Zone } from './kernels.js';
import type { ZonePool } from './zone-pool.js';

/** A set of clock values as zones that may overlap. Results are drafts or members of the arguments, which never change. */
export type Union = readonly Zone[];

export const EMPTY: Union = [];

/** A longer list is taken in halves. Neighbours in it tend to lie close together, so a half's hull rules out most pairs. */
export const MANY: number = 32;

export function halvesOf<T>(list: readonly T[]): [T[], T[]] {
    return [list.slice(0, list.length >> 1), list.slice(list.length >> 1)];
}

/** Counts a pass over the union as work. A short one costs no more than the drafts made with it, and is left out. */
function countPass(pool: ZonePool, union: Union): void {
    if (union.length > MANY) {
        pool.countComparisons(union.length);
    }
}

/** The zones that may meet `other`, and those that do not. */
function splitByNearness(pool: ZonePool, union: Union, other: Union): { near: Zone[]; far: Zone[] } {
    countPass(pool, union);
    const around = hull(pool, other);
    const parts = { near: [] as Zone[], far: [] as Zone[] };
    union.forEach(zone => (pool.kernels.separated(zone, around, 0) ? parts.far : parts.near).push(zone));
    return parts;
}

/** Adds a zone in place, and keeps it so that no member includes another. The empty zone, 0, adds nothing. */
export function addZone(pool: ZonePool, union: Zone[], zone: Zone): void {
    if (zone === 0) {
        return;
    }
    countPass(pool, union);
    let kept = 0;
    for (const member of union) {
        if (pool.kernels.includes(member, zone)) {
            // No member was dropped before this one, or this one would have included it.
            return;
        }
        if (!pool.kernels.includes(zone, member)) {
            union[kept++] = member;
        }
    }
    union.length = kept;
    union.push(zone);
}

export function unite(pool: ZonePool, a: Union, b: Union): Union {
    if (a.length === 0 || b.length === 0) {
        return a.length === 0 ? b : a;
    }
    const { near, far } = a.length > MANY ? splitByNearness(pool, a, b) : { near: [...a], far: EMPTY };
    if (near.length === 0) {
        return [...a, ...b];
    }
    b.forEach(zone => addZone(pool, near, zone));
    return far.concat(near);
}

export function intersect(pool: ZonePool, a: Union, b: Union): Union {
    if (Math.max(a.length, b.length) > MANY && Math.min(a.length, b.length) > 0) {
        const [longer, other] = a.length > b.length ? [a, b] : [b, a];
        const [first, second] = halvesOf(longer).map(half =>
            intersect(pool, half, splitByNearness(pool, other, half).near)
        );
        return unite(pool, first, second);
    }
    const result: Zone[] = [];
    for (const left of a) {
        for (const right of b) {
            addZone(pool, result, pool.intersect(left, right));
        }
    }
    return result;
}

/** Adds disjoint pieces that make up `zone` without `removed`: one for each bound of `removed` that cuts the rest. */
function subtractZone(pool: ZonePool, zone: Zone, removed: Zone, pieces: Zone[]): void {
    const { kernels } = pool;
    if (kernels.includes(removed, zone)) {
        return;
    }
    if (kernels.separated(zone, removed, 0)) {
        pieces.push(zone);
        return;
    }
    const rest = pool.draftOf(zone);
    for (let cut = kernels.findCut(rest, removed); cut >= 0; cut = kernels.findCut(rest, removed)) {
        const i = cut >> 16;
        const j = cut & 0xffff;
        const bound = pool.boundOf(removed, i, j);
        const piece = pool.draftOf(rest);
        if (kernels.constrain(piece, j, i, opposite(bound))) {
            pieces.push(piece);
        }
        if (!kernels.constrain(rest, i, j, bound)) {
            return;
        }
    }
}

export function subtract(pool: ZonePool, from: Union, removed: Union): Union {
    if (removed.length > MANY && from.length > 0) {
        let remaining = from;
        for (const half of halvesOf(removed)) {
            const { near, far } = splitByNearness(pool, remaining, half);
            remaining = far.concat(subtract(pool, near, half));
        }
        return remaining;
    }
    let rest = from;
    for (let index = 0; index < removed.length && rest.length > 0; index++) {
        countPass(pool, rest);
        const pieces: Zone[] = [];
        for (const zone of rest) {
            subtractZone(pool, zone, removed[index], pieces);
        }
        rest = pieces;
    }
    return rest;
}

export function includes(pool: ZonePool, outer: Union, inner: Union): boolean {
    return inner.every(zone => {
        countPass(pool, outer);
        if (outer.some(member => pool.kernels.includes(member, zone))) {
            return true;
        }
        const mark = pool.draftCount;
        const covered = outer.length > 1 && subtract(pool, [zone], outer).length === 0;
        pool.discardDrafts(mark);
        return covered;
    });
}

/** The smallest zone around a union that is not empty. */
export function hull(pool: ZonePool, union: Union): Zone {
    if (union.length === 1) {
        return union[0];
    }
    const result = pool.draftOf(union[0]);
    union.forEach(zone => pool.kernels.hull(result, result, zone));
    return result;
}

/** The same set in fewer zones: all of them, or any two, become their hull if that adds no point. */
export function merge(pool: ZonePool, union: Union): Union {
    if (union.length < 2) {
        return union;
    }
    const whole = hull(pool, union);
    if (includes(pool, union, [whole])) {
        return [whole];
    }
    if (union.length === 2) {
        return union;
    }
    const merged: Zone[] = [];
    for (let zone of union) {
        countPass(pool, merged);
        for (let index = 0; index < merged.length; index++) {
            if (!pool.kernels.separated(zone, merged[index], 2)) {
                const pair = [zone, merged[index]];
                const both = hull(pool, pair);
                if (includes(pool, pair, [both])) {
                    zone = both;
                    merged.splice(index, 1);
                    // The larger zone may now merge with one that was passed over.
                    index = -1;
                }
            }
        }
        addZone(pool, merged, zone);
    }
    return merged;
}

/** The points of `domain` from which a delay leads into the union. */
export function past(pool: ZonePool, union: Union, domain: Zone): Union {
    const result: Zone[] = [];
    for (const zone of union) {
        if (zone === domain) {
            return [domain];
        }
        const earlier = pool.draftOf(zone);
        pool.kernels.past(earlier);
        addZone(pool, result, pool.intersect(earlier, domain));
    }
    return result;
}

/**
 * The timed predecessors: the points of `domain` from which a delay leads into `goal` without touching `avoided`, at
 * either end or on the way. Both lie in the domain.
 *
 * This is Pred_t of Cassez, David, Fleury, Larsen and Lime, "Efficient on-the-fly algorithms for the analysis of timed
 * games" (CONCUR 2005). For convex zones G and B, and then for unions of them:
 *
 *     Pred_t(G, B) = (past(G) \ past(B)) ∪ past((G ∩ past(B)) \ B)
 *     Pred_t(∪i Gi, ∪j Bj) = ∪i ∩j Pred_t(Gi, Bj)
 *
 * In the first line, either no delay ever leads into B, or G is reached while B still lies ahead.
 */
export function until(pool: ZonePool, goal: Union, avoided: Union, domain: Zone): Union {
    const beforeAvoided = avoided.map(zone => past(pool, [zone], domain));
    let result = EMPTY;
    for (const target of goal) {
        const beforeTarget = past(pool, [target], domain);
        let safe = beforeTarget;
        for (let index = 0; index < avoided.length && safe.length > 0; index++) {
            const neverMet = subtract(pool, beforeTarget, beforeAvoided[index]);
            const metLater = subtract(pool, intersect(pool, [target], beforeAvoided[index]), [avoided[index]]);
            safe = intersect(pool, safe, unite(pool, neverMet, past(pool, metLater, domain)));
        }
        result = unite(pool, result, safe);
    }
    return result;
}
