import type { ClockConstraint, Comparison, ControlTest, Update } from './automaton.js';
import type { ClockTest, DataTest } from './expression.js';
import type { Span } from './span.js';

export type Shorthand = 'AG' | 'EF' | 'AF' | 'EG' | 'AU' | 'EU';

export interface TimeBound {
    readonly op: Comparison;
    readonly value: number;
}

/** A formula as written, with names resolved and constants evaluated. */
export type Formula = { readonly span: Span } & (
    | { readonly kind: 'constant'; readonly value: boolean }
    | ControlTest
    /** These two are for the atoms of a network that are no `test` or `constraint`. */
    | DataTest
    | ClockTest
    | { readonly kind: 'constraint'; readonly constraint: ClockConstraint }
    | { readonly kind: 'predicate'; readonly equation: number }
    | { readonly kind: 'not'; readonly operand: Formula }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Formula[] }
    | { readonly kind: 'implies'; readonly premise: Formula; readonly conclusion: Formula }
    | { readonly kind: 'update'; readonly update: Update; readonly updateSpan: Span; readonly operand: Formula }
    | {
          readonly kind: 'existAct' | 'allAct';
          readonly operand: Formula;
          /** The actions that it ranges over, if not all. */
          readonly actions?: ActionSet;
          /** It ranges over the actions that take this written transition. The operand then has no modal operator. */
          readonly only?: number;
      }
    | { readonly kind: 'existsTime' | 'forallTime'; readonly relative?: Formula; readonly operand: Formula }
    | { readonly kind: 'ableWaitInf' | 'unableWaitInf' }
    /** `\Control` around an operator. `AW` is an until whose goal need not come. */
    | {
          readonly kind: 'game';
          readonly operator: 'AG' | 'AF' | 'AU' | 'AW';
          readonly bound?: TimeBound;
          readonly operands: readonly Formula[];
      }
    /** A query about the model in which the controller keeps to the strategy `name`, which wins `game`. */
    | { readonly kind: 'under'; readonly name: string; readonly game: Formula; readonly operand: Formula }
    /** By the control values, joined by commas, the zones in which it holds. Only a strategy gives rise to this. */
    | { readonly kind: 'table'; readonly zones: ReadonlyMap<string, readonly (readonly ClockConstraint[])[]> }
    /** The environment has to move. Only the equation of a game has this. */
    | { readonly kind: 'forced' }
    | {
          readonly kind: 'shorthand';
          readonly operator: Shorthand;
          readonly bound?: TimeBound;
          readonly operands: readonly Formula[];
          /** Makes `AF` and `EG` UPPAAL's `A<>` and `E[]`, for which a run that ends in a timelock counts too. */
          readonly countsTimelocks?: boolean;
          /** Set for an `AF`, `EG` or `AU` inside `\Fair`: only fair runs count as going on for ever. */
          readonly fairness?: Fairness;
      }
);

export type GameFormula = Formula & { readonly kind: 'game' };

// Sets of actions and demands of fairness hold formulas, and formulas hold them. So they are defined together.

export type ActionSet =
    /** Those in which one of these processes takes part. */
    | { readonly kind: 'processes'; readonly processes: readonly number[] }
    /** Those on a channel with one of these names. */
    | { readonly kind: 'channels'; readonly channels: readonly string[] }
    /** Those with an edge that has this event of TChecker's. */
    | { readonly kind: 'event'; readonly event: string }
    /** Those that make a condition true which was false. It has only atoms without clocks, and connectives. */
    | { readonly kind: 'enter'; readonly condition: Formula }
    /** The one with just these edges, in the order of their updates. */
    | { readonly kind: 'edges'; readonly edges: readonly number[] }
    /** Those with an edge of the environment's. */
    | { readonly kind: 'uncontrollable' }
    | { readonly kind: 'not'; readonly operand: ActionSet }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly ActionSet[] };

/** `text` is as it was written, with the values of quantified names put in. */
export type Demand = { readonly text: string } & (
    | { readonly kind: 'often'; readonly condition: Formula }
    | { readonly kind: 'weak' | 'strong'; readonly actions: ActionSet }
);

export interface Fairness {
    readonly demands: readonly Demand[];
    /** The innermost `\Fair`. A query, which takes its demands from elsewhere, has none. */
    readonly span?: Span;
}

/** The conditions of each `enter` and `leave` in the set. */
export function conditionsOfSet(set: ActionSet): Formula[] {
    switch (set.kind) {
        case 'enter':
            return [set.condition];
        case 'not':
            return conditionsOfSet(set.operand);
        case 'and':
        case 'or':
            return set.operands.flatMap(conditionsOfSet);
        default:
            return [];
    }
}

export function conditionsOfDemand(demand: Demand): Formula[] {
    return demand.kind === 'often' ? [demand.condition] : conditionsOfSet(demand.actions);
}

export function subformulas(formula: Formula): readonly Formula[] {
    switch (formula.kind) {
        case 'and':
        case 'or':
        case 'game':
            return formula.operands;
        case 'shorthand':
            return formula.fairness
                ? [...formula.fairness.demands.flatMap(conditionsOfDemand), ...formula.operands]
                : formula.operands;
        case 'under':
            return [formula.game, formula.operand];
        case 'implies':
            return [formula.premise, formula.conclusion];
        case 'existsTime':
        case 'forallTime':
            return formula.relative ? [formula.relative, formula.operand] : [formula.operand];
        case 'not':
        case 'update':
            return [formula.operand];
        case 'existAct':
        case 'allAct':
            return formula.actions ? [...conditionsOfSet(formula.actions), formula.operand] : [formula.operand];
        default:
            return [];
    }
}

/** A formula and everything inside it, outermost first and in the order of the text. */
export function allSubformulas(formula: Formula): Formula[] {
    const found: Formula[] = [];
    for (const stack = [formula]; stack.length > 0;) {
        const next = stack.pop()!;
        found.push(next);
        const inner = subformulas(next);
        for (let index = inner.length - 1; index >= 0; index--) {
            stack.push(inner[index]);
        }
    }
    return found;
}

/** The equations that a formula names. */
export function namedEquations(formula: Formula): number[] {
    return [...new Set(allSubformulas(formula).flatMap(part => (part.kind === 'predicate' ? [part.equation] : [])))];
}
