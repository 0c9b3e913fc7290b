import type { Expression, Place } from './expression.js';
import type { Formula } from './formula.js';
import type { Span } from './span.js';

/** One entry in the list of a `sup` or `inf` query. It has no side effect. */
export type Quantity = { readonly text: string; readonly span: Span } & (
    | { readonly kind: 'integer'; readonly expression: Expression }
    /** `clock`, or `clock - minus`. */
    | { readonly kind: 'clock'; readonly clock: Place; readonly minus?: Place }
);

/** `sup{condition}: quantities`: their bounds over the reachable states that meet the condition. */
export interface Measure {
    readonly kind: 'sup' | 'inf';
    /** TRUE if the query has none. It is whatever may stand after `E<>`. */
    readonly condition: Formula;
    readonly quantities: readonly Quantity[];
}
