// A set of actions, as it stands in `\AllAct[…]`, `\ExistAct[…]` and the demands of `\Fair`.

import type { Formula } from './formula.js';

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

export const UNCONTROLLABLE: ActionSet = { kind: 'uncontrollable' };
export const CONTROLLABLE: ActionSet = { kind: 'not', operand: UNCONTROLLABLE };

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
