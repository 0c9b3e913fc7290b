import type { ClockConstraint, ClockCopy } from '../model/automaton.js';
import type { ClockTest, DataTest } from '../model/expression.js';
import type { Query } from '../query/terms.js';
import type { LuAnalysis } from './bounds/lu-bounds.js';
import type { Describer } from './describer.js';
import type { Successors } from './successors.js';
import type { Twins } from './twins.js';

/** A conjunction of clock constraints. Its `id` is small and stays the same, so it can key a cache. */
export interface ClockGuard {
    readonly id: number;
    readonly constraints: readonly ClockConstraint[];
}

/** What a control state demands of the clocks. These have `id`s of their own. */
export interface StateInvariant extends ClockGuard {
    /** Whether only a delay of 0 is allowed. */
    readonly urgent: boolean;
}

/** False only if none of the clock values at hand meets the guard. */
export type Admits = (guard: ClockGuard) => boolean;

/** Everything that can happen to clocks in any state. A bound that depends on data is there by its extremes. */
export interface ClockOperations {
    readonly constraints: readonly ClockConstraint[];
    readonly copies: readonly ClockCopy[];
}

/**
 * The one door between a model and all that explores it. A control state is a value for each of the model's
 * `controls`; an array that holds one may be longer.
 */
export interface System {
    /** The initial control states. */
    readonly starts: readonly (readonly number[])[];
    readonly describer: Describer;

    invariantAt(control: Int32Array): StateInvariant;
    /**
     * The actions that the control state allows. They are right for the clock values that `admits` speaks for.
     * With `among`, an action that has any other edge may be left out.
     */
    successors(
        control: Int32Array,
        admits: Admits,
        into: Successors,
        twins?: Twins,
        among?: ReadonlySet<number>
    ): Successors;

    /** The atoms of formulas. Both results may throw a `RuntimeFault`. */
    compileData(test: DataTest): (control: Int32Array) => number;
    compileClockTest(test: ClockTest): (control: Int32Array) => ClockConstraint;

    /** Those of the model and of the query's formula. */
    clockOperations(query: Query): ClockOperations;
    /** With `sought`, the limits serve a search for that truth value only. */
    luAnalysis(query: Query, unit: number, sought: boolean | undefined): LuAnalysis;
}
