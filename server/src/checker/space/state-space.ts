// The zone graph of a query: the symbolic states, each a discrete state with a zone, and the steps between them. Both
// the forward search and the fixpoint solver take their steps here.
//
// A zone is an address in the pool, and 0 stands for the empty one. A "draft" is a temporary zone, which lives until
// the caller discards it. The "legal" part of a zone is that which meets the invariant.

import type { ClockConstraint } from '../../model/automaton.js';
import { requireZones } from '../../model/limits.js';
import type { RuntimeFault } from '../../model/runtime-fault.js';
import { picksActions, type ActTerm, type Goal, type JumpTerm, type Query } from '../../query/terms.js';
import { isInSet } from '../../system/action-sets.js';
import { hasDifferences, timeUnit } from '../../system/bounds/clock-operations.js';
import type { Reductions } from '../../reductions/reductions.js';
import type { Successors } from '../../system/successors.js';
import { systemOf } from '../../system/system-of.js';
import type { Admits, System } from '../../system/system.js';
import { AT_MOST_ZERO, constantOf } from '../../zones/bounds.js';
import type { ClockMap, Zone } from '../../zones/kernels.js';
import { ZonePool } from '../../zones/zone-pool.js';
import { Atoms } from './atoms.js';
import { FaultMet, type FaultPolicy } from './faults.js';
import { DiscreteStates, type DiscreteState } from './discrete-states.js';
import { ZoneTransforms, type ZoneTransform } from './zone-transforms.js';
import { IDENTITY, Symmetry } from './symmetry.js';
import { TwinFilter } from './twins.js';

export interface SpaceOptions {
    readonly reductions: Reductions;
    /** One of the system's initial control states. The default is its first. */
    readonly start?: readonly number[];
    /** The one truth value that a search looks for, if so. */
    readonly sought?: boolean;
    /** Gives each clock one bound for both sides. Only then is a deadlock simulated by nothing but deadlocks. */
    readonly keepsDeadlocks?: boolean;
    /** The default is to throw. */
    readonly faults?: FaultPolicy;
    /** Control states that no run reaches, joined by commas. A fault of the formula at one of them is none. */
    readonly unreached?: ReadonlySet<string>;
    readonly tick: () => void;
}

/** The symbolic steps of a query's system, forward and backward, under its reductions. */
export class StateSpace {
    readonly system: System;
    /** Zones count time in multiples of this, the greatest common divisor of the constants. */
    readonly unit: number;
    readonly pool: ZonePool;
    readonly discreteStates: DiscreteStates;
    readonly transforms: ZoneTransforms;
    readonly atoms: Atoms;
    readonly reductions: Reductions;
    readonly symmetry: Symmetry | undefined;
    readonly start: readonly number[];
    readonly initialDiscrete: DiscreteState;
    /** 0 if the invariant leaves nothing of this start. */
    readonly initialZone: Zone;
    faults: FaultPolicy;

    /** Where the last `apply` led. */
    target: DiscreteState = 0;

    private readonly twins: TwinFilter | undefined;
    private readonly leastTwinsInGraph: number | undefined;
    private readonly after: Int32Array;
    private zoneAtHand: Zone = 0;

    constructor(
        readonly query: Query,
        private readonly options: SpaceOptions
    ) {
        const { model } = query;
        requireZones(model);
        this.reductions = options.reductions;
        this.system = this.reductions.merged ?? systemOf(model);
        this.faults = options.faults ?? 'throw';
        this.unit = timeUnit(systemOf(model).clockOperations(query));
        this.pool = new ZonePool(query.dimension, options.tick);
        this.discreteStates = new DiscreteStates(
            query,
            this.system,
            this.pool,
            this.unit,
            options.sought,
            options.keepsDeadlocks
        );
        this.transforms = new ZoneTransforms(this.pool, this.unit);
        this.atoms = new Atoms(this.system, this.transforms, (fault, control) => this.meetFormulaFault(fault, control));
        this.symmetry = this.reductions.groups.length > 0 ? new Symmetry(this.reductions, this.pool) : undefined;
        this.twins = this.symmetry && new TwinFilter(this.symmetry, this.reductions, this.pool, model.controls.length);
        // Only then do the LU bounds tell of every use of a clock.
        const knowsIdleClocks = options.sought === undefined && !hasDifferences(systemOf(model).clockOperations(query));
        this.leastTwinsInGraph = knowsIdleClocks ? this.reductions.leastTwinsInGraph : undefined;
        this.after = new Int32Array(this.discreteStates.width);

        this.start = options.start ?? this.system.starts[0];
        const values = this.start.map((value, variable) => this.reductions.representative(variable, value));
        this.initialDiscrete = this.discreteStates.intern(Int32Array.from([...values, query.root.id]));
        // The clocks that the formula adds, for its time bounds, start at 0.
        const timers = Array.from({ length: query.dimension - model.clocks.length }, (_, index): ClockConstraint => ({
            clock: model.clocks.length + index,
            minus: 0,
            op: '==',
            bound: 0
        }));
        const declared = this.pool.restrict(this.pool.universe, this.transforms.store([...model.initially, ...timers]));
        const legal = declared && this.legalPart(declared, this.initialDiscrete);
        this.initialZone = legal && this.pool.keep(legal);
    }

    /** How the last `apply` renamed the processes. A permutation is stored once it is asked for. */
    get permutation(): number {
        return this.symmetry ? this.symmetry.latest() : IDENTITY;
    }

    hasOneInitialState(): boolean {
        const { pool, initialZone } = this;
        // A canonical zone is not empty, so bounds with opposite constants are both weak.
        const isFixed = (clock: number): boolean =>
            constantOf(pool.boundOf(initialZone, clock, 0)) === -constantOf(pool.boundOf(initialZone, 0, clock));
        return Array.from({ length: pool.dimension }).every((_, clock) => isFixed(clock));
    }

    /** The actions of a control state. They are right within the zone, though some may not fire from it. */
    successors(values: Int32Array, zone: Zone, into: Successors): Successors {
        this.zoneAtHand = zone;
        return this.system.successors(values, this.admits, into);
    }

    /** The same, but only those that the term ranges over. An action with a fault stays, so that the fault is met. */
    successorsFor({ among }: ActTerm, values: Int32Array, zone: Zone, into: Successors): Successors {
        this.successors(values, zone, into);
        if (among) {
            const { set, conditions } = among;
            into.retain(
                (action, target) =>
                    action.fault !== undefined ||
                    isInSet(this.query.model, set, {
                        action,
                        holdsBefore: condition => this.atoms.holds(conditions.get(condition)!, values),
                        holdsAfter: condition => this.atoms.holds(conditions.get(condition)!, target)
                    })
            );
        }
        return into;
    }

    /** The same, less those that lead to a mere renaming of what another leads to. That serves only a forward search. */
    distinctSuccessors(term: ActTerm, values: Int32Array, zone: Zone, into: Successors): Successors {
        const { twins } = this;
        // A set of actions may hold one of two twins and not the other.
        if (term.among || !twins?.find(values, zone, term.target)) {
            return this.successorsFor(term, values, zone, into);
        }
        return this.successorsUpTo(twins, values, zone, into);
    }

    /**
     * The same for the solver, which needs the truth at each point of the zone. So only those twins count whose clocks
     * nothing will read. Undefined if there are too few of them.
     */
    pointwiseDistinctSuccessors(
        term: ActTerm,
        discrete: DiscreteState,
        values: Int32Array,
        zone: Zone,
        into: Successors
    ): Successors | undefined {
        const { twins, leastTwinsInGraph } = this;
        if (!twins || leastTwinsInGraph === undefined || picksActions(term)) {
            return undefined;
        }
        const count = twins.find(values, zone, term.target, clock => this.discreteStates.isIdle(discrete, clock));
        return count >= leastTwinsInGraph ? this.successorsUpTo(twins, values, zone, into) : undefined;
    }

    private successorsUpTo(twins: TwinFilter, values: Int32Array, zone: Zone, into: Successors): Successors {
        this.zoneAtHand = zone;
        this.system.successors(values, this.admits, into, twins).retain(twins.isInOrder);
        return into;
    }

    /**
     * Whether the fault policy lets a search take this transform. Ask only once its guard is known to be met, since
     * under the policy `throw` an action with a fault ends the search here.
     */
    mayTake({ action }: ZoneTransform): boolean {
        if (action?.fault && this.faults === 'throw') {
            throw new FaultMet(action.fault);
        }
        return !action?.fault || this.faults === 'follow';
    }

    /** The control values after a formula's update, until the next call. */
    updated(values: Int32Array, { update }: JumpTerm): Int32Array {
        const { after } = this;
        after.set(values);
        for (const { variable, value, copies } of update.assignments) {
            after[variable] = copies ? values[value] : this.reductions.representative(variable, value);
        }
        return after;
    }

    /** The legal part of a zone, or 0. */
    legalPart(zone: Zone, discrete: DiscreteState): Zone {
        return this.pool.restrict(zone, this.discreteStates.invariantOf(discrete).bounds);
    }

    /** A draft of all that allowed delays lead to, or 0. */
    future(zone: Zone, discrete: DiscreteState): Zone {
        const { bounds, urgent } = this.discreteStates.invariantOf(discrete);
        const later = this.pool.draft();
        if (!this.pool.kernels.restrict(later, zone, bounds)) {
            return 0;
        }
        if (!urgent) {
            this.pool.kernels.delay(later, bounds);
        }
        return later;
    }

    /** Widens a draft by the LU bounds. It stays `legal` if it was, and if it is `delayed`, keeps all its delays. */
    extrapolate(zone: Zone, discrete: DiscreteState, legal: boolean, delayed: boolean): void {
        const { kernels } = this.pool;
        const { bounds, urgent } = this.discreteStates.invariantOf(discrete);
        kernels.extrapolate(zone, this.discreteStates.luBoundsOf(discrete).address);
        if (legal) {
            kernels.restrict(zone, zone, bounds);
        }
        if (delayed && !urgent) {
            kernels.delay(zone, bounds);
        }
    }

    /**
     * A draft of the zone after a transform that leads to the control values `after`, or 0 if it cannot be made.
     * Sets `target` and `permutation`, and may change `after`.
     */
    apply(after: Int32Array, zone: Zone, transform: ZoneTransform, goal: Goal): Zone {
        const moved = this.clocksAfter(zone, transform);
        if (moved === 0 || !this.mayTake(transform)) {
            return 0;
        }
        const sources = this.symmetry ? this.symmetry.canonicalise(after, moved, goal) : 0;
        this.target = this.discreteOf(after, goal);
        const result = sources === 0 ? moved : this.image(moved, sources);
        if (!transform.action) {
            return result;
        }
        const invariant = this.discreteStates.invariantOf(this.target).bounds;
        return this.pool.kernels.restrict(result, result, invariant) ? result : 0;
    }

    /** A draft of the zone after a transform's guard and update, or 0. */
    clocksAfter(zone: Zone, { guard, resets, sources, shifts }: ZoneTransform): Zone {
        const { kernels } = this.pool;
        let result = this.pool.draft();
        if (!kernels.restrict(result, zone, guard)) {
            return 0;
        }
        if (resets) {
            for (let index = 0; index < resets.length; index++) {
                kernels.reset(result, resets[index]);
            }
        } else {
            result = this.image(result, sources);
        }
        for (let index = 0; index < shifts.length; index += 2) {
            kernels.shift(result, shifts[index], shifts[index + 1]);
        }
        return result;
    }

    renamed(zone: Zone, permutation: number): Zone {
        return permutation === IDENTITY ? zone : this.image(zone, this.symmetry!.clockMap(permutation));
    }

    /** Writes the goal after the control values, and numbers the whole. */
    discreteOf(values: Int32Array, goal: Goal): DiscreteState {
        values[values.length - 1] = goal.id;
        return this.discreteStates.intern(values);
    }

    /** The points of `domain` that the transform's update and then the permutation take into `zone`, or 0. */
    before(zone: Zone, transform: ZoneTransform, permutation: number, domain: Zone): Zone {
        const unrenamed = permutation === IDENTITY ? zone : this.preimage(zone, this.symmetry!.clockMap(permutation));
        const unshifted = transform.shifts.length === 0 ? unrenamed : this.unshifted(unrenamed, transform.shifts);
        const earlier =
            transform.sources === 0 || unshifted === 0 ? unshifted : this.preimage(unshifted, transform.sources);
        return earlier && this.pool.intersect(earlier, domain);
    }

    private readonly admits: Admits = guard => {
        const mark = this.pool.draftCount;
        const isMet =
            this.pool.kernels.restrict(this.pool.draft(), this.zoneAtHand, this.transforms.boundsOf(guard)) === 1;
        this.pool.discardDrafts(mark);
        return isMet;
    };

    private meetFormulaFault(fault: RuntimeFault, values: Int32Array): void {
        const control = [...values.subarray(0, this.start.length)];
        if (this.faults === 'throw' && !this.options.unreached?.has(control.join())) {
            throw new FaultMet(fault, control);
        }
    }

    private unshifted(zone: Zone, shifts: readonly number[]): Zone {
        const { kernels } = this.pool;
        const result = this.pool.draftOf(zone);
        for (let index = 0; index < shifts.length; index += 2) {
            kernels.shift(result, shifts[index], -shifts[index + 1]);
            if (!kernels.constrain(result, 0, shifts[index], AT_MOST_ZERO)) {
                return 0;
            }
        }
        return result;
    }

    private image(zone: Zone, sources: ClockMap): Zone {
        const result = this.pool.draft();
        this.pool.kernels.image(result, zone, sources);
        return result;
    }

    private preimage(zone: Zone, sources: ClockMap): Zone {
        const result = this.pool.draft();
        return this.pool.kernels.preimage(result, zone, sources) ? result : 0;
    }
}
