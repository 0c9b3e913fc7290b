// What `\Fair[…]` asks of a run: that time grows without bound on it, and that it meets each demand.

import { conditionsOfSet, type ActionSet } from './action-set.js';
import type { Formula } from './formula.js';
import type { Span } from './span.js';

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

export function conditionsOfDemand(demand: Demand): Formula[] {
    return demand.kind === 'often' ? [demand.condition] : conditionsOfSet(demand.actions);
}

export function hasStrongDemand({ demands }: Fairness): boolean {
    return demands.some(demand => demand.kind === 'strong');
}
