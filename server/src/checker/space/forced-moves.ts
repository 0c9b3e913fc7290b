// Where the environment of a game is forced to move: some process stops time, can take part in an uncontrollable
// action, and can take part in no controllable one.

import { isUncontrollable } from '../../system/action-sets.js';
import { Successors } from '../../system/successors.js';
import type { TimeKeeper } from '../../system/system.js';
import { boundsOfAll, constantOf, isStrict, opposite } from '../../zones/bounds.js';
import type { Zone } from '../../zones/kernels.js';
import { addZone, EMPTY, intersect, subtract, unite, type Union } from '../../zones/unions.js';
import type { StateSpace } from './state-space.js';
import { IDENTITY } from './symmetry.js';

interface EnabledAction {
    readonly edges: readonly number[];
    readonly zone: Zone;
}

export class ForcedMoves {
    private readonly successors: Successors;

    constructor(private readonly space: StateSpace) {
        this.successors = new Successors(space.discreteStates.width);
    }

    /** The part of the domain in which it is. With `nearStrictBounds`, the last time unit before `x < k` counts too. */
    select(values: Int32Array, domain: Zone, nearStrictBounds: boolean): Union {
        const { pool, system, query } = this.space;
        const isEnvironments = ({ edges }: EnabledAction): boolean =>
            edges.some(edge => isUncontrollable(query.model, edge));
        let enabled: EnabledAction[] | undefined;
        let forced = EMPTY;
        for (const keeper of system.timeKeepersAt(values)) {
            const stopped = this.whereTimeStops(keeper, domain, nearStrictBounds);
            if (stopped.length === 0) {
                continue;
            }
            enabled ??= this.enabledActions(values, domain);
            const own = enabled.filter(({ edges }) => edges.some(keeper.hasEdge));
            const uncontrollable = own.filter(isEnvironments).map(({ zone }) => zone);
            const controllable = own.filter(action => !isEnvironments(action)).map(({ zone }) => zone);
            forced = unite(pool, forced, subtract(pool, intersect(pool, stopped, uncontrollable), controllable));
        }
        return forced;
    }

    private whereTimeStops({ isUrgent, invariant }: TimeKeeper, domain: Zone, nearStrictBounds: boolean): Union {
        if (isUrgent) {
            return [domain];
        }
        const { pool, unit } = this.space;
        const stopped: Zone[] = [];
        for (const [clock, minus, bound] of boundsOfAll(invariant, unit)) {
            if (clock === 0 || minus !== 0 || (isStrict(bound) && !nearStrictBounds)) {
                continue;
            }
            // The next tighter bound is `x < k` for `x <= k`, and `x <= k - 1` for `x < k`.
            const tighter = 2 * constantOf(bound) - Number(isStrict(bound));
            const atBound = pool.draftOf(domain);
            if (pool.kernels.constrain(atBound, 0, clock, opposite(tighter))) {
                addZone(pool, stopped, atBound);
            }
        }
        return stopped;
    }

    private enabledActions(values: Int32Array, domain: Zone): EnabledAction[] {
        const { space } = this;
        const { count, actions, targets } = space.successors(values, domain, this.successors);
        return actions.slice(0, count).flatMap((action, index) => {
            const transform = space.transforms.ofAction(action);
            const guarded = action.fault ? 0 : space.pool.restrict(domain, transform.guard);
            const legal =
                guarded && space.legalPart(space.pool.universe, space.discreteOf(targets[index], space.query.root));
            const zone = legal && space.before(legal, transform, IDENTITY, guarded);
            return zone === 0 ? [] : [{ edges: action.edges, zone }];
        });
    }
}
