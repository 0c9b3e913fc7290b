// Writes zones with few constraints, for people to read.

import { GAME_TIME, type StrategyConstraint, type StrategyZones } from '../../concrete/strategy.js';
import type { StateSpace } from '../../checker/space/state-space.js';
import { constantOf, isStrict, type DifferenceBound } from '../../zones/bounds.js';
import type { Zone } from '../../zones/kernels.js';
import { includes, merge, type Union } from '../../zones/unions.js';
import type { ZonePool } from '../../zones/zone-pool.js';

/** Constraints that pick the union out of `context`, a zone around it. */
export function shortZones(space: StateSpace, union: Union, context: Zone): StrategyZones {
    const { pool } = space;
    const mark = pool.draftCount;
    const written: DifferenceBound[][] = [];
    const covered: Zone[] = [];
    for (const zone of merge(pool, union)) {
        if (!includes(pool, covered, [zone])) {
            const bounds = neededBounds(pool, zone, union, context);
            written.push(bounds);
            covered.push(restricted(pool, context, bounds));
        }
    }
    pool.discardDrafts(mark);
    return written.map(bounds => constraintsOf(space, bounds));
}

/** Drops each bound without which the zone stays within the union. Differences of clocks go first. */
function neededBounds(pool: ZonePool, zone: Zone, union: Union, context: Zone): DifferenceBound[] {
    let bounds: DifferenceBound[] = [];
    for (let i = 0; i < pool.dimension; i++) {
        for (let j = 0; j < pool.dimension; j++) {
            if (pool.boundOf(zone, i, j) < pool.boundOf(context, i, j)) {
                bounds.push([i, j, pool.boundOf(zone, i, j)]);
            }
        }
    }
    const isDifference = ([i, j]: DifferenceBound): number => Number(i !== 0 && j !== 0);
    for (const bound of bounds.toReversed().sort((a, b) => isDifference(b) - isDifference(a))) {
        const mark = pool.draftCount;
        const others = bounds.filter(other => other !== bound);
        if (includes(pool, union, [restricted(pool, context, others)])) {
            bounds = others;
        }
        pool.discardDrafts(mark);
    }
    return bounds;
}

function restricted(pool: ZonePool, context: Zone, bounds: readonly DifferenceBound[]): Zone {
    const zone = pool.draftOf(context);
    bounds.forEach(([i, j, bound]) => pool.kernels.constrain(zone, i, j, bound));
    return zone;
}

function constraintsOf({ query, unit }: StateSpace, bounds: readonly DifferenceBound[]): StrategyConstraint[] {
    const nameOf = (clock: number): string => query.model.clocks[clock] ?? GAME_TIME;
    return bounds.flatMap(([i, j, bound]): StrategyConstraint[] => {
        const value = constantOf(bound) * unit;
        const isEquality =
            !isStrict(bound) && bounds.some(([k, l, other]) => k === j && l === i && other === 2 - bound);
        if (i === 0) {
            return isEquality ? [] : [{ clock: nameOf(j), op: isStrict(bound) ? '>' : '>=', bound: 0 - value }];
        }
        if (isEquality && j > i) {
            return [];
        }
        if (j !== 0 && value < 0 && !isEquality) {
            return [{ clock: nameOf(j), minus: nameOf(i), op: isStrict(bound) ? '>' : '>=', bound: -value }];
        }
        const upper = isStrict(bound) ? '<' : '<=';
        return [
            { clock: nameOf(i), ...(j !== 0 && { minus: nameOf(j) }), op: isEquality ? '==' : upper, bound: value }
        ];
    });
}
