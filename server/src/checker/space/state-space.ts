import type { ClockConstraint, Update } from '../../model/automaton.js';
import { constantOf, differenceBounds } from '../../zones/bounds.js';
import type { BoundList, ClockMap, Zone } from '../../zones/kernels.js';
import { ZonePool } from '../../zones/zone-pool.js';
import { clockSources, timeUnit } from '../query/constants.js';
import type { ControlTerm, Goal, JumpTerm, Query } from '../query/terms.js';
import type { Reductions } from '../reductions/reductions.js';
import { IDENTITY, Symmetry } from '../reductions/symmetry.js';
import { hasRealCopy } from './clock-uses.js';
import { compileCondition, runCondition, type ConditionCode } from './condition-code.js';
import { ConditionIndex } from './condition-index.js';
import { Locations, type Location } from './locations.js';

/** A transition or a formula's update, ready to be applied to zones. */
export interface Move {
    /** The number of the transition, or -1 for an update, which tests no invariant. */
    readonly transition: number;
    readonly guard: BoundList;
    /** (variable, value) pairs, where a value below 0 is the complement of the variable to copy. */
    readonly assignments: readonly number[];
    /** 0 if no clock changes. */
    readonly sources: ClockMap;
    /** The clocks to reset, if that is all that happens to clocks. */
    readonly resets: readonly number[] | undefined;
}

export interface SpaceOptions {
    readonly reductions: Reductions;
    /** The one truth value that a search looks for, if so. */
    readonly sought?: boolean;
    readonly tick: () => void;
}

/** The symbolic steps of a query's automaton, forward and backward, under its reductions. */
export class StateSpace {
    readonly unit: number;
    readonly pool: ZonePool;
    readonly locations: Locations;
    readonly reductions: Reductions;
    readonly symmetry: Symmetry | undefined;
    readonly initialLocation: Location;
    readonly initialZone: Zone;

    /** Where the last `apply` led, and how it renamed the processes on the way. */
    target: Location = 0;
    permutation: number = IDENTITY;

    private readonly transitionIndex: ConditionIndex;
    private readonly transitionMoves: (Move | undefined)[];
    private readonly jumpMoves = new Map<JumpTerm, Move>();
    private readonly codes: (ConditionCode | undefined)[];
    private readonly after: Int32Array;

    constructor(readonly query: Query, options: SpaceOptions) {
        const { model } = query;
        this.unit = timeUnit(query);
        this.pool = new ZonePool(query.dimension, options.tick);
        this.locations = new Locations(query, this.pool, this.unit, options.sought);
        this.reductions = options.reductions;
        this.symmetry = this.reductions.groups.length > 0 ? new Symmetry(this.reductions.groups, this.pool) : undefined;
        this.transitionIndex = new ConditionIndex(model.transitions.map(transition => transition.condition));
        this.transitionMoves = model.transitions.map(() => undefined);
        this.codes = query.terms.map(() => undefined);
        this.after = new Int32Array(this.locations.width);

        const values = model.controls.map((control, variable) => this.reductions.representative(variable, control.initial));
        this.initialLocation = this.locations.intern(Int32Array.from([...values, query.root.id]));
        const timer: ClockConstraint[] = query.dimension > model.clocks.length ? [{ clock: model.clocks.length, minus: 0, op: '==', bound: 0 }] : [];
        const declared = this.pool.restrict(this.pool.universe, this.storeConstraints([...model.initially, ...timer]));
        const legal = declared && this.legalPart(declared, this.initialLocation);
        if (legal === 0) {
            throw new Error('The model has no initial state.');
        }
        this.initialZone = this.pool.keep(legal);
    }

    hasOneInitialState(): boolean {
        const { pool, initialZone } = this;
        // A canonical zone is not empty, so bounds with opposite constants are both weak.
        return Array.from({ length: pool.dimension }).every((_, clock) => constantOf(pool.boundOf(initialZone, clock, 0)) === -constantOf(pool.boundOf(initialZone, 0, clock)));
    }

    storeConstraints(constraints: readonly ClockConstraint[]): BoundList {
        return this.pool.storeBounds(constraints.flatMap(constraint => differenceBounds(constraint, this.unit)));
    }

    holds(term: ControlTerm, values: Int32Array): boolean {
        return runCondition(this.codes[term.id] ??= compileCondition(term.condition), values);
    }

    /** The transitions whose control condition holds. */
    enabled(values: Int32Array): number[] {
        return this.transitionIndex.holding(values);
    }

    transitionMove(index: number): Move {
        const transition = this.query.model.transitions[index];
        return this.transitionMoves[index] ??= this.compileMove(index, transition, transition.guard);
    }

    jumpMove(term: JumpTerm): Move {
        if (!this.jumpMoves.has(term)) {
            this.jumpMoves.set(term, this.compileMove(-1, term.update, []));
        }
        return this.jumpMoves.get(term)!;
    }

    /** The legal part of a zone, or 0. */
    legalPart(zone: Zone, location: Location): Zone {
        return this.pool.restrict(zone, this.locations.invariantOf(location).bounds);
    }

    /** A draft of all that allowed delays lead to, or 0. */
    future(zone: Zone, location: Location): Zone {
        const { bounds } = this.locations.invariantOf(location);
        const later = this.pool.draft();
        if (!this.pool.kernels.restrict(later, zone, bounds)) {
            return 0;
        }
        this.pool.kernels.delay(later, bounds);
        return later;
    }

    /** A draft of the zone after a move, or 0 if it cannot be made. Sets `target` and `permutation`. */
    apply(values: Int32Array, zone: Zone, move: Move, goal: Goal): Zone {
        const moved = this.clocksAfter(zone, move);
        if (moved === 0) {
            return 0;
        }
        this.assign(values, move, goal);
        this.permutation = this.symmetry ? this.symmetry.canonicalise(this.after, moved) : IDENTITY;
        this.target = this.locations.intern(this.after);
        const result = this.renamed(moved, this.permutation);
        return move.transition < 0 || this.pool.kernels.restrict(result, result, this.locations.invariantOf(this.target).bounds) ? result : 0;
    }

    /** A draft of the zone after a move's guard and update, or 0. */
    clocksAfter(zone: Zone, move: Move): Zone {
        const { kernels } = this.pool;
        const result = this.pool.draft();
        if (!kernels.restrict(result, zone, move.guard)) {
            return 0;
        }
        if (!move.resets) {
            return this.image(result, move.sources);
        }
        for (const clock of move.resets) {
            kernels.reset(result, clock);
        }
        return result;
    }

    renamed(zone: Zone, permutation: number): Zone {
        return permutation === IDENTITY ? zone : this.image(zone, this.symmetry!.clockMap(permutation));
    }

    /** Where a move leads if no process is renamed. */
    locationAfter(values: Int32Array, move: Move, goal: Goal): Location {
        this.assign(values, move, goal);
        return this.locations.intern(this.after);
    }

    /** The points of `domain` that the move's update and then the permutation take into `zone`, or 0. */
    before(zone: Zone, move: Move, permutation: number, domain: Zone): Zone {
        const unrenamed = permutation === IDENTITY ? zone : this.preimage(zone, this.symmetry!.clockMap(permutation));
        const earlier = move.sources === 0 ? unrenamed : this.preimage(unrenamed, move.sources);
        return earlier && this.pool.intersect(earlier, domain);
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

    private assign(values: Int32Array, { assignments }: Move, goal: Goal): void {
        const { after } = this;
        for (let variable = 0; variable < after.length - 1; variable++) {
            after[variable] = values[variable];
        }
        after[after.length - 1] = goal.id;
        for (let index = 0; index < assignments.length; index += 2) {
            const value = assignments[index + 1];
            after[assignments[index]] = value < 0 ? values[~value] : value;
        }
    }

    private compileMove(transition: number, update: Update, guard: readonly ClockConstraint[]): Move {
        return {
            transition,
            guard: this.storeConstraints(guard),
            assignments: update.assignments.flatMap(({ variable, value, copies }) => [variable, copies ? ~value : this.reductions.representative(variable, value)]),
            sources: update.copies.length === 0 ? 0 : this.pool.storeWords(clockSources(update, this.query.dimension)),
            resets: hasRealCopy(update) ? undefined : update.copies.map(copy => copy.clock)
        };
    }
}
