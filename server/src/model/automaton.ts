// A flat timed automaton: control variables and clocks, and transitions and invariants that are guarded by them.
import type { Comparison, DataTest, Range } from './expression.js';
import type { Span } from './span.js';

export type { Comparison } from './expression.js';

/** Clocks are numbered from 1. Number 0 is a reference clock that always reads zero. */
export const ZERO_CLOCK = 0;

/** `clock - minus op bound`. A plain constraint has `minus` = ZERO_CLOCK. */
export interface ClockConstraint {
    readonly clock: number;
    readonly minus: number;
    readonly op: Comparison;
    readonly bound: number;
}

export interface ControlTest {
    readonly kind: 'test';
    readonly variable: number;
    readonly op: Comparison;
    readonly value: number;
}

/** A negation-free condition on control variables. An empty `and` is true, an empty `or` false. */
export type Condition =
    ControlTest | DataTest | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

/** `variable = value`, where `value` is the number of another variable if `copies` is set. */
export interface Assignment {
    readonly variable: number;
    readonly value: number;
    readonly copies: boolean;
}

/** `clock = source + offset`. A reset copies ZERO_CLOCK. */
export interface ClockCopy {
    readonly clock: number;
    readonly source: number;
    /** Positive, or else absent. */
    readonly offset?: number;
}

/** Simultaneous changes that all read the state before them. No name is set twice. */
export interface Update {
    readonly assignments: readonly Assignment[];
    readonly copies: readonly ClockCopy[];
}

export interface Transition extends Update {
    readonly condition: Condition;
    readonly guard: readonly ClockConstraint[];
    /** Set if it is the environment's: written with `-u->`. */
    readonly uncontrollable?: boolean;
    readonly span: Span;
}

export interface Invariant {
    readonly condition: Condition;
    readonly constraints: readonly ClockConstraint[];
    readonly span: Span;
}

export interface ControlVariable {
    readonly name: string;
    readonly initial: number;
    /** The constants by which the file calls this variable's values. */
    readonly valueNames: Readonly<Record<number, string>>;
    /** The values that a variable of a network may have. */
    readonly range?: Range;
    /** Set for a `meta` variable whose old value no action reads. A stored run may hold any value for it. */
    readonly isUnheeded?: boolean;
}

export interface Automaton {
    /** Clock names by number; entry 0 stands for ZERO_CLOCK. */
    readonly clocks: readonly string[];
    readonly controls: readonly ControlVariable[];
    /** Includes `x == 0` for each clock that INITIALLY does not name. */
    readonly initially: readonly ClockConstraint[];
    readonly invariants: readonly Invariant[];
    readonly transitions: readonly Transition[];
}
