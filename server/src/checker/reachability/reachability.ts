// Forward search of the zone graph, with a passed and a waiting list. A new zone Z is dropped if a stored zone Z' of
// the same discrete state covers it, that is, if Z ⊆ aLU(Z'): each clock value in Z is LU-simulated by one in Z'.
//
// The invariant: every stored state is simulated by reachable ones, and every successor of an expanded state is
// covered by a stored state. So once nothing waits, the stored states simulate all reachable ones, and a target that
// was not met is unreachable. There are finitely many sets aLU(Z), so the search ends.
//
// See Herbreteau, Srivathsan and Walukiewicz, "Better Abstractions for Timed Automata" (LICS 2012), and for the
// simulation Behrmann, Bouyer, Larsen and Pelánek, "Lower and Upper Bounds in Zone Based Abstractions of Timed
// Automata" (TACAS 2004).

import type { Address, Zone } from '../../zones/kernels.js';
import {
    isChoice,
    Tier,
    type ActTerm,
    type JumpTerm,
    type JunctionTerm,
    type Term,
    type TimeTerm
} from '../../query/terms.js';
import { Evaluator } from '../space/evaluator.js';
import { Successors } from '../../system/successors.js';
import type { Action } from '../../system/action.js';
import { IntList } from '../../model/int-list.js';
import type { DiscreteState } from '../space/discrete-states.js';
import type { PathStep } from '../space/graph.js';
import type { ZoneTransform } from '../space/zone-transforms.js';
import type { StateSpace } from '../space/state-space.js';
import { breadthLevel, Frontier, type SearchOrder } from '../space/frontier.js';
import { distanceToSought, isCondition, isLocal, toleratesDelay } from './fragment.js';
import { WidenedZoneStore, ZoneStore } from './zone-store.js';

/**
 * Another way to take steps, such as local time. It keeps zones of its own kind, and gives the search an ordinary zone
 * for each, by which states are compared.
 */
export interface ZoneSemantics {
    /** Makes this the state that steps start from, and gives a draft of its ordinary zone. */
    enter(state: number): Zone;
    /** A draft of the ordinary zone after the transform and all delays, or 0. `after` has the control values that it leads to. */
    step(transform: ZoneTransform, from: Zone, after: Int32Array): Zone;
    /** The last step has led to this new state. */
    keep(state: number): void;
    forget(state: number): void;
}

export interface ReachabilityOptions {
    readonly order: SearchOrder;
    /** Only for a query whose every step is an action that any delay may follow. */
    readonly semantics?: ZoneSemantics;
    /** Expand even the states that a later one covers, so that breadth-first finds a shortest path. */
    readonly shortest?: boolean;
    /** Store widened zones, which hold more than runs reach. A run that is found may then be no real one. */
    readonly widens?: boolean;
    readonly allows?: (action: Action) => boolean;
    readonly onFire?: (action: Action) => void;
    /** Sees each state before it is expanded. Together they simulate every reachable state. */
    readonly onExpand?: (discrete: DiscreteState, zone: Zone) => void;
}

/** The words that each state has in `records`. `Packed` is its zone for as long as it waits. */
const enum Field {
    DiscreteState,
    Packed,
    Parent,
    Term,
    ZoneTransform,
    Permutation,
    Delayed,
    Count
}

const MAX_DISTANCE = 30;

/** A forward search for a run that gives the root the sought value. Exact for the queries that `soughtValue` admits. */
export class ReachabilitySearch {
    expanded: number = 0;
    found: boolean = false;

    private readonly records = new IntList();
    private readonly store: ZoneStore;
    private readonly frontier: Frontier;
    private readonly evaluator: Evaluator;
    private readonly values: Int32Array;
    private readonly scratch: Int32Array;
    private readonly successors: Successors;
    /** By goal, whether its states are stored with all their delays. */
    private readonly delaysAtOnce: readonly boolean[];
    /** Whether a term is evaluated at the state at hand, with no step stored for it. */
    private readonly isTest: (term: Term) => boolean;
    private current = 0;
    /** Whether the newest state covers one that has been expanded. */
    private supersedes = false;
    /** Whether any state has. Until then plain breadth-first has expanded nothing in vain, so its order is kept. */
    private hasWasted = false;
    private discrete: DiscreteState;

    constructor(
        readonly space: StateSpace,
        readonly sought: boolean,
        private readonly options: ReachabilityOptions
    ) {
        this.frontier = new Frontier(options.order);
        this.evaluator = new Evaluator(space);
        this.values = this.evaluator.values;
        this.scratch = new Int32Array(space.discreteStates.width);
        this.successors = new Successors(space.discreteStates.width);
        this.delaysAtOnce = space.query.goals.map(goal => goal.body.tier > Tier.Plain && toleratesDelay(goal.body));
        this.discrete = space.initialDiscrete;
        this.records.extend(Field.Count);
        this.records.set(Field.DiscreteState, space.initialDiscrete);
        this.frontier.add(0, 0);
        this.isTest = options.widens ? isLocal : isCondition;
        const Store = options.widens ? WidenedZoneStore : ZoneStore;
        this.store = new Store(space, state => this.evict(state));
    }

    /** The states that no other covers, and the initial one. */
    get stored(): number {
        return this.store.size + 1;
    }

    /** How many zones a discrete state has had, on average. */
    get crowding(): number {
        return this.store.crowding;
    }

    get exhausted(): boolean {
        return !this.found && this.frontier.size === 0;
    }

    /** Goes on until a run is found, none is left, or `budget` states have been expanded in all. */
    run(budget: number): void {
        const { pool, discreteStates } = this.space;
        const mark = pool.draftCount;
        while (!this.found && this.frontier.size > 0 && this.expanded < budget) {
            this.current = this.frontier.take();
            const packed = this.field(this.current, Field.Packed) >>> 0;
            if (packed === 0 && this.current !== 0) {
                continue;
            }
            this.discrete = this.field(this.current, Field.DiscreteState);
            const zone =
                this.options.semantics?.enter(this.current) ??
                (packed === 0 ? this.space.initialZone : this.store.unpack(this.discrete, packed));
            this.expanded++;
            this.stopWaiting(this.current);
            this.options.onExpand?.(this.discrete, zone);
            const delayed = this.field(this.current, Field.Delayed) === 1;
            this.evaluator.moveTo(this.discrete, delayed && this.options.widens ? zone : 0);
            this.found = this.advance(discreteStates.goalOf(this.discrete).body, zone, delayed);
            pool.discardDrafts(mark);
        }
    }

    /** The steps to the state that was found, or else to the one that was expanded last. */
    path(): PathStep[] {
        const steps: PathStep[] = [];
        for (let state = this.current; state !== 0; state = this.field(state, Field.Parent)) {
            const term = this.space.query.terms[this.field(state, Field.Term)] as ActTerm | JumpTerm;
            const transform = this.space.transforms.byNumber[this.field(state, Field.ZoneTransform)];
            steps.push({
                term,
                transform,
                permutation: this.field(state, Field.Permutation),
                target: this.field(state, Field.DiscreteState)
            });
        }
        return steps.reverse();
    }

    private field(state: number, field: Field): number {
        return this.records.items[state * Field.Count + field];
    }

    /**
     * Stores the successors that the term asks for. Returns true if some point of the zone gives the term the sought
     * value with no further step, which ends the search.
     */
    private advance(term: Term, zone: Zone, delayed: boolean): boolean {
        if (this.options.widens && isLocal(term)) {
            return this.evaluator.select(term, zone, this.sought).length > 0;
        }
        switch (term.kind) {
            case 'control':
                return this.space.atoms.holds(term, this.values) === this.sought;
            case 'junction':
                return this.advanceJunction(term, zone, delayed);
            case 'time':
                return this.advanceTime(term, zone, delayed);
            case 'jump':
                this.follow(term, this.space.transforms.ofJump(term), this.space.updated(this.values, term), zone);
                return false;
            case 'act':
                if (term.tier === Tier.Open) {
                    this.fireAll(term, zone);
                    return false;
                }
        }
        return this.evaluator.select(term, zone, this.sought).length > 0;
    }

    private advanceJunction(term: JunctionTerm, zone: Zone, delayed: boolean): boolean {
        if (isChoice(term, this.sought)) {
            for (const operand of term.operands) {
                if (this.advance(operand, zone, delayed)) {
                    return true;
                }
            }
            return false;
        }
        const rest = term.operands.find(operand => !this.isTest(operand));
        const narrowed = this.evaluator.selectAll(term.operands.filter(this.isTest), zone, this.sought);
        return narrowed.some(part => !rest || this.advance(rest, part, delayed && part === zone));
    }

    private advanceTime(term: TimeTerm, zone: Zone, delayed: boolean): boolean {
        const mayWait = !term.relative || this.advance(term.relative, zone, delayed);
        let later = zone;
        if (!mayWait) {
            later = this.space.legalPart(zone, this.discrete);
        } else if (!delayed) {
            later = this.space.future(zone, this.discrete);
        }
        return later !== 0 && this.advance(term.operand, later, mayWait);
    }

    private fireAll(term: ActTerm, zone: Zone): void {
        const { pool } = this.space;
        const mark = pool.draftCount;
        const { count, actions, targets } =
            this.evaluator.takeSuccessors(term, zone) ??
            this.space.distinctSuccessors(term, this.values, zone, this.successors);
        for (let index = 0; index < count; index++) {
            if (!this.options.allows || this.options.allows(actions[index])) {
                this.follow(term, this.space.transforms.ofAction(actions[index]), targets[index], zone);
                pool.discardDrafts(mark);
            }
        }
    }

    private follow(term: ActTerm | JumpTerm, transform: ZoneTransform, after: Int32Array, from: Zone): void {
        const {
            space,
            options: { semantics }
        } = this;
        const { kernels } = space.pool;
        const zone = semantics
            ? semantics.step(transform, from, after)
            : space.apply(after, from, transform, term.target);
        if (zone === 0) {
            return;
        }
        if (semantics) {
            this.add(term, transform, space.discreteOf(after, term.target), zone, true);
            return;
        }
        const { bounds: invariant, urgent } = space.discreteStates.invariantOf(space.target);
        const delayed =
            this.delaysAtOnce[term.target.id] &&
            (transform.action !== undefined || kernels.satisfies(zone, invariant) === 1);
        if (delayed && !urgent) {
            kernels.delay(zone, invariant);
        }
        this.add(term, transform, space.target, zone, delayed);
    }

    private add(
        term: ActTerm | JumpTerm,
        transform: ZoneTransform,
        target: DiscreteState,
        zone: Zone,
        delayed: boolean
    ): void {
        if (transform.action) {
            this.options.onFire?.(transform.action);
        }
        this.supersedes = false;
        const state = this.records.length / Field.Count;
        const packed = this.store.add(target, zone, state, delayed);
        if (packed !== 0) {
            const start = this.records.length;
            this.records.extend(start + Field.Count);
            const { items } = this.records;
            items[start + Field.DiscreteState] = target;
            items[start + Field.Packed] = packed;
            items[start + Field.Parent] = this.current;
            items[start + Field.Term] = term.id;
            items[start + Field.ZoneTransform] = transform.number;
            items[start + Field.Permutation] = this.space.permutation;
            items[start + Field.Delayed] = Number(delayed);
            this.options.semantics?.keep(state);
            this.frontier.add(state, this.levelOf(target, packed));
        }
    }

    /** A state that a later one covers is not expanded, unless the shortest path is wanted. */
    private evict(state: number): boolean {
        if (!this.options.shortest) {
            this.supersedes ||= this.field(state, Field.Packed) === 0;
            this.stopWaiting(state);
        }
        return !this.options.shortest;
    }

    private stopWaiting(state: number): void {
        this.records.items[state * Field.Count + Field.Packed] = 0;
        this.options.semantics?.forget(state);
    }

    private levelOf(discrete: DiscreteState, packed: Address): number {
        const { discreteStates, initialDiscrete } = this.space;
        if (this.frontier.order !== 'nearest') {
            this.hasWasted ||= this.supersedes;
            return breadthLevel(this.supersedes, this.hasWasted && this.store.coversAll(discrete, packed));
        }
        const toGo = distanceToSought(
            discreteStates.goalOf(discrete).body,
            this.sought,
            discreteStates.read(discrete, this.scratch),
            MAX_DISTANCE
        );
        return 3 * toGo + discreteStates.distance(discrete, initialDiscrete);
    }
}
