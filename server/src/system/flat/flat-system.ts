import type { ClockConstraint } from '../../model/automaton.js';
import type { Model } from '../../model/model.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import type { Query } from '../../query/terms.js';
import { compileCondition, runCondition, type ConditionCode } from '../condition-code.js';
import type { LuAnalysis } from '../bounds/lu-bounds.js';
import type { Successors } from '../successors.js';
import type { Action } from '../action.js';
import type { Admits, ClockOperations, StateInvariant, System, TimeKeeper } from '../system.js';
import { VectorTable } from '../vector-table.js';
import { FlatLuAnalysis } from '../bounds/flat-bounds.js';
import { ConditionIndex } from './condition-index.js';
import { FlatDescriber } from './flat-describer.js';
import { fixedConstraintOf } from './fixed-constraint.js';

interface FlatAction extends Action {
    /** (variable, value) pairs. A value below 0 is `~source`, and means a copy of the variable `source`. */
    readonly assignments: readonly number[];
}

/** Up to this many invariants, trying each is faster than an index. */
const FEW_INVARIANTS = 64;

/** A flat automaton. Its actions are its transitions. */
export class FlatSystem implements System {
    readonly starts: readonly (readonly number[])[];
    readonly describer: FlatDescriber;
    private readonly transitionIndex: ConditionIndex;
    private readonly actions: (FlatAction | undefined)[];

    private readonly invariantCodes: ConditionCode[] | ConditionIndex;
    /**
     * A bit for each of the model's invariants that applies. `invariantSets` numbers these sets, which gives the `id`.
     */
    private readonly invariantMask: Int32Array;
    private readonly invariantSets: VectorTable;
    private readonly invariants: StateInvariant[] = [];

    /** Wherever a transition assigns a constant, this system assigns its `representative`. */
    constructor(
        private readonly model: Model,
        private readonly representative: (variable: number, value: number) => number = (_, value) => value
    ) {
        this.starts = [model.controls.map(control => control.initial)];
        this.describer = new FlatDescriber(model);
        this.transitionIndex = new ConditionIndex(model.transitions.map(transition => transition.condition));
        this.actions = model.transitions.map(() => undefined);
        const conditions = model.invariants.map(invariant => invariant.condition);
        this.invariantCodes =
            conditions.length <= FEW_INVARIANTS ? conditions.map(compileCondition) : new ConditionIndex(conditions);
        this.invariantMask = new Int32Array((conditions.length + 31) >> 5);
        this.invariantSets = new VectorTable(this.invariantMask.length);
    }

    invariantAt(control: Int32Array): StateInvariant {
        const mask = this.invariantMask.fill(0);
        if (Array.isArray(this.invariantCodes)) {
            for (let index = 0; index < this.invariantCodes.length; index++) {
                mask[index >> 5] |= Number(runCondition(this.invariantCodes[index], control)) << index;
            }
        } else {
            this.invariantCodes.holding(control).forEach(index => {
                mask[index >> 5] |= 1 << index;
            });
        }
        const id = this.invariantSets.intern(mask);
        if (id === this.invariants.length) {
            const holding = this.model.invariants.filter((_, index) => mask[index >> 5] & (1 << index));
            this.invariants.push({
                id,
                constraints: holding.flatMap(invariant => invariant.constraints),
                urgent: false,
                stopped: []
            });
        }
        return this.invariants[id];
    }

    timeKeepersAt(control: Int32Array): TimeKeeper[] {
        return [{ isUrgent: false, invariant: this.invariantAt(control).constraints, hasEdge: () => true }];
    }

    successors(control: Int32Array, _admits: Admits, into: Successors): Successors {
        into.count = 0;
        for (const transition of this.transitionIndex.holding(control)) {
            this.actions[transition] ??= this.compileAction(transition);
            const action = this.actions[transition];
            const { assignments } = action;
            const target = into.prepare(control);
            for (let index = 0; index < assignments.length; index += 2) {
                const value = assignments[index + 1];
                target[assignments[index]] = value < 0 ? control[~value] : value;
            }
            into.add(action);
        }
        return into;
    }

    compileData(): never {
        throw new Error('A flat automaton has no expressions.');
    }

    compileClockTest(): never {
        return this.compileData();
    }

    clockOperations(query: Query): ClockOperations {
        const { initially, invariants, transitions } = this.model;
        // Large files share their atoms between transitions.
        const constraints = new Set<ClockConstraint>(initially);
        invariants.forEach(invariant => invariant.constraints.forEach(constraint => constraints.add(constraint)));
        transitions.forEach(transition => transition.guard.forEach(constraint => constraints.add(constraint)));
        query.terms.filter(term => term.kind === 'clock').forEach(term => constraints.add(fixedConstraintOf(term)));
        const copies = new Set(formulaUpdates(query).flatMap(update => update.copies));
        transitions.forEach(transition => transition.copies.forEach(copy => copies.add(copy)));
        return { constraints: [...constraints], copies: [...copies] };
    }

    luAnalysis(query: Query, unit: number, sought: boolean | undefined): LuAnalysis {
        return new FlatLuAnalysis(query, unit, sought);
    }

    private compileAction(id: number): FlatAction {
        const { guard, copies, assignments } = this.model.transitions[id];
        return {
            id,
            edges: [id],
            channel: undefined,
            guard,
            copies,
            fault: undefined,
            assignments: assignments.flatMap(({ variable, value, copies: isCopy }) => [
                variable,
                isCopy ? ~value : this.representative(variable, value)
            ])
        };
    }
}
