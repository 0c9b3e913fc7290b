// The queries that random runs answer, in UPPAAL's notation.
import { atomsOf, expressionsOfTest, type Expression, type Guard } from './expression.js';
import type { Span } from './span.js';

/** Where a run ends: `<= 10` in time, `# <= 10` in actions, or `cost <= 10` on a clock. It is also a plot's x-axis. */
export type RunBound =
    | { readonly kind: 'time' | 'actions'; readonly limit: number }
    | { readonly kind: 'clock'; readonly clock: number; readonly limit: number };

/** A condition on one state, with no side effect. */
export interface StateCondition {
    readonly guard: Guard;
    readonly span: Span;
}

/** Metric interval temporal logic. `<>`, `[]` and `R` are written with `until` and `not`. */
export type MitlFormula =
    | { readonly kind: 'atom'; readonly condition: StateCondition }
    /** `next` speaks of the state after the next action. */
    | { readonly kind: 'not' | 'next'; readonly operand: MitlFormula }
    /** An empty `and` is true. */
    | { readonly kind: 'and' | 'or'; readonly operands: readonly MitlFormula[] }
    | {
          readonly kind: 'until';
          readonly hold: MitlFormula;
          readonly goal: MitlFormula;
          readonly from: number;
          readonly to: number;
      };

/** What a run succeeds or fails at. */
export type RunProperty =
    | { readonly kind: 'eventually' | 'always'; readonly bound: RunBound; readonly condition: StateCondition }
    | { readonly kind: 'until'; readonly bound: RunBound; readonly hold: StateCondition; readonly goal: StateCondition }
    | { readonly kind: 'mitl'; readonly formula: MitlFormula; readonly span: Span };

/** An integer or real expression with no side effect. */
export interface Observable {
    readonly text: string;
    readonly expression: Expression;
    readonly span: Span;
}

/** The statistical options that a UPPAAL file has saved. */
export interface StatisticalOptions {
    /** α: how often an interval may miss, or a test reject what is true. */
    readonly alpha?: number;
    /** β: how often a test may accept what is false. */
    readonly beta?: number;
    /** ε: half the width at which an interval is narrow enough. */
    readonly epsilon?: number;
    /** δ: how far below and above its threshold a test may give either answer. */
    readonly lowerDelta?: number;
    readonly upperDelta?: number;
}

export type StatisticalQuery = {
    /** The number of runs, if the query fixes it. */
    readonly runs?: number;
    readonly options?: StatisticalOptions;
} & (
    | { readonly kind: 'probability'; readonly property: RunProperty }
    | { readonly kind: 'test'; readonly property: RunProperty; readonly op: '<=' | '>='; readonly threshold: number }
    /** Whether `first` is at least as likely as `second`. */
    | { readonly kind: 'comparison'; readonly first: RunProperty; readonly second: RunProperty }
    | {
          readonly kind: 'mean';
          readonly bound: RunBound;
          readonly extremum: 'min' | 'max';
          readonly observable: Observable;
      }
    | {
          readonly kind: 'simulation';
          readonly bound: RunBound;
          readonly observables: readonly Observable[];
          /** `: kept : condition` keeps so many of the runs that meet the condition, and ends each there. */
          readonly filter?: { readonly condition: StateCondition; readonly kept?: number };
      }
);

/** All that a query reads in the states of a run. */
export function expressionsOfStatistic(query: StatisticalQuery): Expression[] {
    const testedBy = (conditions: readonly StateCondition[]): Expression[] =>
        conditions.flatMap(({ guard }) => atomsOf(guard)).flatMap(expressionsOfTest);
    switch (query.kind) {
        case 'mean':
            return [query.observable.expression];
        case 'simulation':
            return [
                ...query.observables.map(({ expression }) => expression),
                ...testedBy(query.filter ? [query.filter.condition] : [])
            ];
        case 'comparison':
            return testedBy([query.first, query.second].flatMap(conditionsOf));
        default:
            return testedBy(conditionsOf(query.property));
    }
}

function conditionsOf(property: RunProperty): StateCondition[] {
    if (property.kind === 'mitl') {
        return conditionsInMitl(property.formula);
    }
    return property.kind === 'until' ? [property.hold, property.goal] : [property.condition];
}

function conditionsInMitl(formula: MitlFormula): StateCondition[] {
    switch (formula.kind) {
        case 'atom':
            return [formula.condition];
        case 'not':
        case 'next':
            return conditionsInMitl(formula.operand);
        case 'until':
            return [formula.hold, formula.goal].flatMap(conditionsInMitl);
        default:
            return formula.operands.flatMap(conditionsInMitl);
    }
}
