import { conditionsOfSet, type ActionSet } from './action-set.js';
import type { ClockConstraint, Comparison, ControlTest, Update } from './automaton.js';
import type { ClockTest, DataTest } from './expression.js';
import { conditionsOfDemand, type Fairness } from './fairness.js';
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
