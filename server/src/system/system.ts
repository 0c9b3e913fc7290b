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

/** What a control state demands of the clocks. Invariants are numbered apart from guards. */
export interface StateInvariant extends ClockGuard {
    /** Whether only a delay of 0 is allowed. */
    readonly urgent: boolean;
    /** The stopwatches that keep their values during a delay, in ascending order. */
    readonly stopped: readonly number[];
}

/** A process that can keep time from passing. A flat automaton is one process. */
export interface TimeKeeper {
    /** Whether it is in an urgent or committed location, or in an urgent synchronisation. */
    readonly isUrgent: boolean;
    readonly invariant: readonly ClockConstraint[];
    readonly hasEdge: (edge: number) => boolean;
}

/**
 * Asks the caller of `successors` about its zone or point. It may be false only if no clock value there meets the
 * guard.
 */
export type Admits = (guard: ClockGuard) => boolean;

/**
 * Every test and every update of clocks, in any state. A constant that depends on data is listed by its extreme values.
 */
export interface ClockOperations {
    readonly constraints: readonly ClockConstraint[];
    readonly copies: readonly ClockCopy[];
}

/**
 * A model as a transition system: all that the checker and the simulator know of it, whether it is a flat automaton or
 * a network. It answers for one control state at a time, and leaves the values of the clocks to its caller.
 *
 * A control state is a value for each of the model's `controls`. An array that holds one may be longer.
 */
export interface System {
    /** The initial control states. */
    readonly starts: readonly (readonly number[])[];
    readonly describer: Describer;

    invariantAt(control: Int32Array): StateInvariant;
    timeKeepersAt(control: Int32Array): TimeKeeper[];
    /**
     * Fills `into` with the actions of the control state and their targets. Those whose guard `admits` rejects may be
     * missing, and a guard is exact only for the caller's clock values. With `twins`, an action that mirrors another
     * may be left out. With `among`, one that has an edge outside that set may be.
     */
    successors(
        control: Int32Array,
        admits: Admits,
        into: Successors,
        twins?: Twins,
        among?: ReadonlySet<number>
    ): Successors;

    /** These two compile the atoms of a formula that have expressions. The compiled code may throw a `RuntimeFault`. */
    compileData(test: DataTest): (control: Int32Array) => number;
    compileClockTest(test: ClockTest): (control: Int32Array) => ClockConstraint;

    /** Those of the model and of the query's formula. */
    clockOperations(query: Query): ClockOperations;
    /**
     * The LU bounds for the query, counted in `unit`s of time. With `sought`, they are smaller, and serve only a search
     * for a state in which the formula has that truth value.
     */
    luAnalysis(query: Query, unit: number, sought: boolean | undefined): LuAnalysis;
}
