// Local time (Bengtsson, Jonsson, Lilius and Yi, "Partial Order Reductions for Timed Systems", CONCUR 1998). Each
// timeline, a group of processes or a shared variable, lets time pass by itself. An action needs only that the
// timelines which it touches are at the same time. Independent actions then lead to the same zone in either order.
//
// The search sees sync(Z), the part of a local zone Z in which all timelines agree. Delaying all timelines alike is
// one way to delay, so for every action
//
//   post(sync(Z)) ⊆ sync(localPost(Z))
//
// By induction, the synchronised parts cover all that the ordinary search reaches. Comparing states by these parts is
// from Govind, Herbreteau, Srivathsan and Walukiewicz, "Revisiting Local Time Semantics for Networks of Timed
// Automata" (CONCUR 2019).

import { ZERO_CLOCK, type ClockConstraint } from '../../model/automaton.js';
import { IntList } from '../../model/int-list.js';
import type { Timelines } from '../../reductions/reductions.js';
import type { Action } from '../../system/action.js';
import type { StateInvariant } from '../../system/system.js';
import { AT_MOST_ZERO, boundsOfAll, type DifferenceBound } from '../../zones/bounds.js';
import type { BoundList, Zone } from '../../zones/kernels.js';
import { ZonePool } from '../../zones/zone-pool.js';
import type { ZoneSemantics } from '../reachability/reachability.js';
import type { ZoneTransform } from '../space/zone-transforms.js';
import type { StateSpace } from '../space/state-space.js';

/** A search in local time has come to an action that fails at run time. */
export class FaultAhead extends Error {}

/** An action as it works on local zones. */
interface LocalTransform {
    readonly timelines: readonly number[];
    /** With the demand that those timelines agree. */
    readonly guard: BoundList;
}

/**
 * In a local zone's matrix, the clocks have their usual numbers, and each timeline has an origin that takes the place
 * of the zero clock: the value of x is x minus the origin of its timeline. The first timeline's origin is number 0,
 * and the others come after the clocks.
 */
export class LocalZones implements ZoneSemantics {
    readonly pool: ZonePool;
    private readonly transforms = new Map<Action, LocalTransform>();
    private readonly invariants = new IntList();
    /** By state, its zone for as long as it waits. */
    private readonly waiting = new IntList();
    private entered: Zone = 0;
    private reached: Zone;

    constructor(
        private readonly space: StateSpace,
        private readonly timelines: Timelines,
        tick: () => void
    ) {
        const pool = new ZonePool(space.pool.dimension + timelines.count - 1, tick);
        this.pool = pool;
        // All clocks start together.
        const zone = pool.draft();
        pool.kernels.image(zone, pool.universe, pool.storeWords(new Array<number>(pool.dimension).fill(0)));
        this.reached = this.wait(
            zone,
            Array.from({ length: timelines.count }, (_, timeline) => timeline),
            space.discreteStates.read(space.initialDiscrete)
        );
        this.keep(0);
    }

    enter(state: number): Zone {
        this.pool.discardDrafts(0);
        this.entered = this.pool.draftOf(this.waiting.get(state) >>> 0);
        return this.synchronised(this.entered);
    }

    step({ action, guard }: ZoneTransform, from: Zone, after: Int32Array): Zone {
        if (this.space.pool.restrict(from, guard) === 0) {
            return 0;
        }
        if (action!.fault) {
            throw new FaultAhead();
        }
        // Only the zone that was entered stays.
        this.pool.discardDrafts(1);
        this.reached = this.after(this.entered, action!, after);
        return this.reached && this.synchronised(this.reached);
    }

    keep(state: number): void {
        this.waiting.set(state, this.pool.keep(this.reached));
    }

    forget(state: number): void {
        if (this.waiting.get(state) !== 0) {
            this.pool.free(this.waiting.get(state) >>> 0);
            this.waiting.set(state, 0);
        }
    }

    /** A draft of all that an action, which only resets and sets clocks, and then delays lead to, or 0. */
    private after(zone: Zone, action: Action, control: Int32Array): Zone {
        const { kernels } = this.pool;
        const { timelines, guard } = this.transformOf(action);
        const result = this.pool.draft();
        if (!kernels.restrict(result, zone, guard)) {
            return 0;
        }
        for (const { clock, offset } of action.copies) {
            kernels.assign(result, clock, this.originOfClock(clock));
            if (offset) {
                kernels.shift(result, clock, offset / this.space.unit);
            }
        }
        return this.wait(result, timelines, control);
    }

    /** The points at which all timelines agree, as a draft of the space's own pool, or 0. */
    private synchronised(zone: Zone): Zone {
        const {
            pool,
            space: { pool: global }
        } = this;
        const merged = pool.draftOf(zone);
        if (!pool.kernels.mergeIntoZero(merged, global.dimension)) {
            return 0;
        }
        const result = global.draftOf(global.universe);
        const from = pool.words;
        const to = global.words;
        for (let i = 0; i < global.dimension; i++) {
            for (let j = 0; j < global.dimension; j++) {
                to[(result >>> 2) + i * global.stride + j] = from[(merged >>> 2) + i * pool.stride + j];
            }
        }
        return global.kernels.closeThrough(result, ZERO_CLOCK) ? result : 0;
    }

    /** Lets time pass on these timelines, within the invariant. The zone already holds all delays of the others. */
    private wait(zone: Zone, timelines: readonly number[], control: Int32Array): Zone {
        const { kernels } = this.pool;
        const invariant = this.boundsOf(this.space.system.invariantAt(control));
        if (!kernels.restrict(zone, zone, invariant)) {
            return 0;
        }
        for (const timeline of timelines) {
            if (!this.timelines.isHeld(timeline, control)) {
                kernels.release(zone, this.originOf(timeline));
            }
        }
        kernels.restrict(zone, zone, invariant);
        return zone;
    }

    private transformOf(action: Action): LocalTransform {
        if (!this.transforms.has(action)) {
            const timelines = [...new Set(action.edges.flatMap(edge => this.timelines.ofEdge[edge]))];
            const [first, ...others] = timelines.map(timeline => this.originOf(timeline));
            const agreement = others.flatMap((other): DifferenceBound[] => [
                [first, other, AT_MOST_ZERO],
                [other, first, AT_MOST_ZERO]
            ]);
            this.transforms.set(action, {
                timelines,
                guard: this.pool.storeBounds([...agreement, ...this.localBounds(action.guard)])
            });
        }
        return this.transforms.get(action)!;
    }

    private boundsOf(invariant: StateInvariant): BoundList {
        const { id } = invariant;
        if (this.invariants.get(id) === 0) {
            this.invariants.set(id, this.pool.storeBounds(this.localBounds(invariant.constraints)));
        }
        return this.invariants.get(id) >>> 0;
    }

    private localBounds(constraints: readonly ClockConstraint[]): DifferenceBound[] {
        return boundsOfAll(
            constraints.map(({ clock, op, bound }) => ({ clock, minus: this.originOfClock(clock), op, bound })),
            this.space.unit
        );
    }

    private originOfClock(clock: number): number {
        return this.originOf(this.timelines.ofClock[clock]);
    }

    private originOf(timeline: number): number {
        return timeline === 0 ? 0 : this.space.pool.dimension + timeline - 1;
    }
}
