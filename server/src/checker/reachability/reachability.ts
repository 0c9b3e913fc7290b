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
import type { Location } from '../space/locations.js';
import type { PathStep } from '../space/graph.js';
import type { Move } from '../space/moves.js';
import type { StateSpace } from '../space/state-space.js';
import { breadthLevel, Frontier, type SearchOrder } from '../space/frontier.js';
import { distanceToSought, isCondition, toleratesDelay } from './reachability-shape.js';
import { ZoneStore } from './zone-store.js';

/** Takes the steps on zones of its own, and shows the search an ordinary zone for each, by which states are compared. */
export interface Stepper {
    /** Makes this the state that steps start from, and gives a draft of its ordinary zone. */
    enter(state: number): Zone;
    /** A draft of the ordinary zone after the move and all delays, or 0. `after` has the control values that it leads to. */
    step(move: Move, from: Zone, after: Int32Array): Zone;
    /** The last step has led to this new state. */
    keep(state: number): void;
    forget(state: number): void;
}

export interface ReachabilityOptions {
    readonly order: SearchOrder;
    /** Only for a query whose every step is an action that any delay may follow. */
    readonly stepper?: Stepper;
    /** Expand even the states that a later one covers, so that breadth-first finds a shortest path. */
    readonly shortest?: boolean;
    readonly allows?: (action: Action) => boolean;
    readonly onFire?: (action: Action) => void;
    /** Sees each state before it is expanded. Together they simulate every reachable state. */
    readonly onExpand?: (location: Location, zone: Zone) => void;
}

/** The words that each state has in `records`. `Packed` is its zone for as long as it waits. */
const enum Field {
    Location,
    Packed,
    Parent,
    Term,
    Move,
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
    private readonly delaysAtOnce: readonly boolean[];
    private current = 0;
    /** Whether the newest state covers one that has been expanded. */
    private supersedes = false;
    /** Whether any has. Until then plain breadth-first has done nothing in vain, and another order could. */
    private hasWasted = false;
    private location: Location;

    constructor(
        readonly space: StateSpace,
        readonly sought: boolean,
        private readonly options: ReachabilityOptions
    ) {
        this.frontier = new Frontier(options.order);
        this.evaluator = new Evaluator(space);
        this.values = this.evaluator.values;
        this.scratch = new Int32Array(space.locations.width);
        this.successors = new Successors(space.locations.width);
        this.delaysAtOnce = space.query.goals.map(goal => goal.body.tier > Tier.Plain && toleratesDelay(goal.body));
        this.location = space.initialLocation;
        this.records.extend(Field.Count);
        this.records.set(Field.Location, space.initialLocation);
        this.frontier.add(0, 0);
        this.store = new ZoneStore(space.pool, space.locations, state => this.evict(state));
    }

    /** The states that no other covers, and the initial one. */
    get stored(): number {
        return this.store.size + 1;
    }

    get crowding(): number {
        return this.store.crowding;
    }

    get exhausted(): boolean {
        return !this.found && this.frontier.size === 0;
    }

    /** Goes on until a run is found, none is left, or `budget` states have been expanded in all. */
    run(budget: number): void {
        const { pool, locations } = this.space;
        const mark = pool.draftCount;
        while (!this.found && this.frontier.size > 0 && this.expanded < budget) {
            this.current = this.frontier.take();
            const packed = this.field(this.current, Field.Packed) >>> 0;
            if (packed === 0 && this.current !== 0) {
                continue;
            }
            this.location = this.field(this.current, Field.Location);
            const zone =
                this.options.stepper?.enter(this.current) ??
                (packed === 0 ? this.space.initialZone : this.store.unpack(this.location, packed));
            this.expanded++;
            this.stopWaiting(this.current);
            this.options.onExpand?.(this.location, zone);
            this.evaluator.moveTo(this.location, 0);
            this.found = this.advance(
                locations.goalOf(this.location).body,
                zone,
                this.field(this.current, Field.Delayed) === 1
            );
            pool.discardDrafts(mark);
        }
    }

    /** The steps to the state that was found, or else to the one that was expanded last. */
    path(): PathStep[] {
        const steps: PathStep[] = [];
        for (let state = this.current; state !== 0; state = this.field(state, Field.Parent)) {
            const term = this.space.query.terms[this.field(state, Field.Term)] as ActTerm | JumpTerm;
            const move = this.space.moves.byNumber[this.field(state, Field.Move)];
            steps.push({
                term,
                move,
                permutation: this.field(state, Field.Permutation),
                target: this.field(state, Field.Location)
            });
        }
        return steps.reverse();
    }

    private field(state: number, field: Field): number {
        return this.records.items[state * Field.Count + field];
    }

    /** Stores the successors that the term asks for, and says whether some point of the zone needs none. */
    private advance(term: Term, zone: Zone, delayed: boolean): boolean {
        switch (term.kind) {
            case 'control':
                return this.space.atoms.holds(term, this.values) === this.sought;
            case 'junction':
                return this.advanceJunction(term, zone, delayed);
            case 'time':
                return this.advanceTime(term, zone, delayed);
            case 'jump':
                this.follow(term, this.space.moves.ofJump(term), this.space.updated(this.values, term), zone);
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
        const rest = term.operands.find(operand => !isCondition(operand));
        const narrowed = this.evaluator.selectAll(term.operands.filter(isCondition), zone, this.sought);
        return narrowed.some(part => !rest || this.advance(rest, part, delayed && part === zone));
    }

    private advanceTime(term: TimeTerm, zone: Zone, delayed: boolean): boolean {
        const mayWait = !term.relative || this.advance(term.relative, zone, delayed);
        const later = !mayWait
            ? this.space.legalPart(zone, this.location)
            : delayed
              ? zone
              : this.space.future(zone, this.location);
        return later !== 0 && this.advance(term.operand, later, mayWait);
    }

    private fireAll(term: ActTerm, zone: Zone): void {
        const { pool } = this.space;
        const mark = pool.draftCount;
        const { count, actions, targets } = this.space.distinctSuccessors(
            this.values,
            zone,
            term.target,
            this.successors
        );
        for (let index = 0; index < count; index++) {
            if (!this.options.allows || this.options.allows(actions[index])) {
                this.follow(term, this.space.moves.ofAction(actions[index]), targets[index], zone);
                pool.discardDrafts(mark);
            }
        }
    }

    private follow(term: ActTerm | JumpTerm, move: Move, after: Int32Array, from: Zone): void {
        const {
            space,
            options: { stepper }
        } = this;
        const { kernels } = space.pool;
        const zone = stepper ? stepper.step(move, from, after) : space.apply(after, from, move, term.target);
        if (zone === 0) {
            return;
        }
        if (stepper) {
            this.add(term, move, space.locationOf(after, term.target), zone, true);
            return;
        }
        const { bounds: invariant, urgent } = space.locations.invariantOf(space.target);
        const delayed =
            this.delaysAtOnce[term.target.id] &&
            (move.action !== undefined || kernels.satisfies(zone, invariant) === 1);
        if (delayed && !urgent) {
            kernels.delay(zone, invariant);
        }
        this.add(term, move, space.target, zone, delayed);
    }

    private add(term: ActTerm | JumpTerm, move: Move, target: Location, zone: Zone, delayed: boolean): void {
        if (move.action) {
            this.options.onFire?.(move.action);
        }
        this.supersedes = false;
        const state = this.records.length / Field.Count;
        const packed = this.store.add(target, zone, state);
        if (packed !== 0) {
            const start = this.records.length;
            this.records.extend(start + Field.Count);
            const { items } = this.records;
            items[start + Field.Location] = target;
            items[start + Field.Packed] = packed;
            items[start + Field.Parent] = this.current;
            items[start + Field.Term] = term.id;
            items[start + Field.Move] = move.number;
            items[start + Field.Permutation] = this.space.permutation;
            items[start + Field.Delayed] = Number(delayed);
            this.options.stepper?.keep(state);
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
        this.options.stepper?.forget(state);
    }

    private levelOf(location: Location, packed: Address): number {
        const { locations, initialLocation } = this.space;
        if (this.frontier.order !== 'nearest') {
            this.hasWasted ||= this.supersedes;
            return breadthLevel(this.supersedes, this.hasWasted && this.store.coversAll(location, packed));
        }
        const toGo = distanceToSought(
            locations.goalOf(location).body,
            this.sought,
            locations.read(location, this.scratch),
            MAX_DISTANCE
        );
        return 3 * toGo + locations.distance(location, initialLocation);
    }
}
