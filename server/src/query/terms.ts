// A formula in the form that the checker works on. Negation is pushed down to the atoms, and each shorthand is replaced
// by its fixpoint equation. What is left is a graph of goals, each with a term as its body.
import type { ClockConstraint, Condition, Update } from '../model/automaton.js';
import type { ClockTest } from '../model/expression.js';
import type { Formula, GameFormula, ActionSet, Fairness } from '../model/formula.js';
import type { GameEquation } from '../model/games.js';
import type { Model } from '../model/model.js';

/** What must be known to evaluate a term. A term of one tier may contain terms of the tiers before it. */
export const enum Tier {
    /** Only the control state: the locations and the variables. */
    Control,
    /** The clock values too. */
    Plain,
    /** The invariant and the transitions of the control state too. */
    Local,
    /** The values of goals, here or at other states, which only a search or the fixpoint solver can give. */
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

/** `AbleWaitInf` if `able`: time can pass for ever in this control state. Otherwise `UnableWaitInf`. */
export interface WaitTerm extends TermBase {
    readonly kind: 'wait';
    readonly able: boolean;
}

/** The state lies in the zones that a table gives for its control values, or if `negated` it does not. */
export interface TableTerm extends TermBase {
    readonly kind: 'table';
    readonly zones: (Formula & { kind: 'table' })['zones'];
    /** Each constraint in the table. They are among the query's terms, so that every analysis sees them. */
    readonly constraints: readonly Term[];
}

/**
 * The environment of a game has to move, or if `negated` it need not. Its tier is Open, so that it never keeps a search
 * from the controller's actions, which a strategy may allow all the same.
 */
export interface ForcedTerm extends TermBase {
    readonly kind: 'forced';
    /** Set only to learn whether a strict invariant is to blame for a loss. */
    readonly nearStrictBounds: boolean;
}

/**
 * The operand holds after every delay if universal, and else after some. `relative` is the side condition of a
 * relativised quantifier, which speaks of the earlier moments of the delay.
 */
export interface TimeTerm extends TermBase {
    readonly kind: 'time';
    readonly universal: boolean;
    readonly relative: Term | undefined;
    readonly operand: Term;
}

/**
 * The target holds after every action if universal, and else after some. Its tier is Local if the target's body is at
 * most Plain, and else Open.
 */
export interface ActTerm extends TermBase {
    readonly kind: 'act';
    readonly universal: boolean;
    readonly target: Goal;
    /** The actions that it ranges over, if not all. */
    readonly among?: ActionFilter;
}

export interface ActionFilter {
    readonly set: ActionSet;
    /** The term for each condition in the set. They are among the query's terms, so that every analysis sees them. */
    readonly conditions: ReadonlyMap<Formula, ControlTerm>;
}

/** The target holds after an update that the formula makes. With an empty update, this just names an equation. */
export interface JumpTerm extends TermBase {
    readonly kind: 'jump';
    readonly update: Update;
    readonly target: Goal;
}

/** A negation-free formula. */
export type Term =
    ControlTerm | ClockTerm | JunctionTerm | WaitTerm | TableTerm | ForcedTerm | TimeTerm | ActTerm | JumpTerm;

export interface Fixpoint {
    readonly greatest: boolean;
    /** The depth of nesting: a fixpoint of lower rank encloses one of higher rank. */
    readonly rank: number;
    /** The equation of the file, unless this is a shorthand's. */
    readonly equation?: number;
    readonly shorthand?: Formula & { readonly kind: 'shorthand' };
    readonly game?: GameEquation & { readonly formula: GameFormula };
    readonly deadline?: Deadline;
    readonly fair?: FairPart;
    /**
     * Whether the recursion returns to this fixpoint only after a fixed time has passed, which rules out Zeno loops.
     */
    readonly paced?: boolean;
}

/** Marks one of the equations that say that some fair run exists: see fair-equations.ts. */
export interface FairPart {
    readonly fairness: Fairness;
    /** The value that the goal has where there is such a run. */
    readonly exists: boolean;
    /** Set for the one equation that a fair run comes back to for ever. It names the others by these predicates. */
    readonly errands?: readonly Formula[];
}

/** Once the clock for time bounds meets `late`, the goal has the value `missed`, whatever happens later. */
export interface Deadline {
    readonly late: ClockConstraint;
    readonly missed: boolean;
}

/**
 * What an action or a jump leads to: an equation, or an operand that has no name. The checker works out, for each goal,
 * the states in which it holds.
 */
export interface Goal {
    readonly id: number;
    readonly fixpoint: Fixpoint | undefined;
    body: Term;
    /** Its strongly connected component among the goals. A goal depends on none with a higher number. */
    component: number;
    /** Whether it depends on itself. */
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

/** Whether it is a step that ranges over some of the actions only. */
export function picksActions(term: Term): boolean {
    const namesTransition = 'only' in term.formula && term.formula.only !== undefined;
    return term.kind === 'act' && (term.among !== undefined || namesTransition);
}

/** Whether giving the term this truth value takes one operand, delay or transition rather than all. */
export function isChoice(term: JunctionTerm | TimeTerm | ActTerm, value: boolean): boolean {
    return term.universal !== value;
}
