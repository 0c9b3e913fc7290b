import type { ClockConstraint, Condition, Update } from '../model/automaton.js';
import type { ClockTest } from '../model/expression.js';
import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';

/** What it takes to evaluate a term. Each tier may contain the ones before it. */
export const enum Tier {
    /** The control values. */
    Control,
    /** The clock values too. */
    Plain,
    /** The invariant and the transitions of the control state too. */
    Local,
    /** The solution at other states. */
    Open
}

interface TermBase {
    readonly id: number;
    readonly tier: Tier;
    /** The term means this formula, or its opposite if `negated`. */
    readonly formula: Formula;
    readonly negated: boolean;
}

export interface ControlTerm extends TermBase {
    readonly kind: 'control';
    readonly condition: Condition;
}

export interface ClockTerm extends TermBase {
    readonly kind: 'clock';
    readonly constraint: ClockConstraint | ClockTest;
}

/** `&&` if universal, else `||`. Operands are in order of tier, except that an expression waits for the clock tests before it. */
export interface JunctionTerm extends TermBase {
    readonly kind: 'junction';
    readonly universal: boolean;
    readonly operands: readonly Term[];
}

export interface WaitTerm extends TermBase {
    readonly kind: 'wait';
    readonly able: boolean;
}

export interface TimeTerm extends TermBase {
    readonly kind: 'time';
    readonly universal: boolean;
    readonly relative: Term | undefined;
    readonly operand: Term;
}

/** A step by a transition. It is Local if the target's body is Plain. */
export interface ActTerm extends TermBase {
    readonly kind: 'act';
    readonly universal: boolean;
    readonly target: Goal;
}

/** An update in a formula, or, with an empty update, the name of an equation. */
export interface JumpTerm extends TermBase {
    readonly kind: 'jump';
    readonly update: Update;
    readonly target: Goal;
}

/** A negation-free formula. */
export type Term = ControlTerm | ClockTerm | JunctionTerm | WaitTerm | TimeTerm | ActTerm | JumpTerm;

export interface Fixpoint {
    readonly greatest: boolean;
    /** Lower is further out. */
    readonly rank: number;
    /** The equation of the file, unless this is a shorthand's. */
    readonly equation?: number;
    readonly shorthand?: Formula & { readonly kind: 'shorthand' };
    readonly deadline?: Deadline;
    /** Whether a loop comes round to this fixpoint only after time has passed. */
    readonly paced?: boolean;
}

/** Once the clock for time bounds meets `late`, the goal has the value `missed`, whatever happens later. */
export interface Deadline {
    readonly late: ClockConstraint;
    readonly missed: boolean;
}

/** What a step leads to: an equation, or a nameless operand. The checker solves goals at states. */
export interface Goal {
    readonly id: number;
    readonly fixpoint: Fixpoint | undefined;
    body: Term;
    /** Goals that depend on each other share a component, and depend on no higher one. */
    component: number;
    recursive: boolean;
}

/** One question about a model: does the root hold in every initial state? */
export interface Query {
    readonly model: Model;
    /** Asks instead whether it holds for some initial control state. */
    readonly someStart: boolean;
    readonly root: Goal;
    readonly goals: readonly Goal[];
    readonly terms: readonly Term[];
    /** The number of clocks, counting the zero clock, and those for time bounds and for pacing if there are any. */
    readonly dimension: number;
}

/** The terms inside this one that speak of the same control state. */
export function subterms(term: Term): readonly Term[] {
    switch (term.kind) {
        case 'junction':
            return term.operands;
        case 'time':
            return term.relative ? [term.relative, term.operand] : [term.operand];
        default:
            return [];
    }
}

export function allSubterms(term: Term): Term[] {
    const found = new Set([term]);
    for (const next of found) {
        subterms(next).forEach(inner => found.add(inner));
    }
    return [...found];
}

export function isStep(term: Term): term is ActTerm | JumpTerm {
    return term.kind === 'act' || term.kind === 'jump';
}

/** Whether giving the term this truth value takes one operand, delay or transition rather than all. */
export function isChoice(term: JunctionTerm | TimeTerm | ActTerm, value: boolean): boolean {
    return term.universal !== value;
}
