import type { ReachabilitySearch } from './reachability/reachability.js';
import type { Explorer } from './fixpoint/explorer.js';
import { solveGraph } from './fixpoint/solve-graph.js';
import type { Graph, PathStep } from './space/graph.js';
import type { StateSpace } from './space/state-space.js';

/** What an explanation can start from. */
export type Evidence =
    | { readonly kind: 'path'; readonly path: readonly PathStep[] }
    | { readonly kind: 'no path' }
    | { readonly kind: 'graph'; readonly graph: Graph };

export interface Decision {
    readonly valid: boolean;
    readonly states: number;
    readonly space: StateSpace;
    readonly evidence: Evidence;
}

/** Undefined while the search goes on. */
export function decisionOfSearch(search: ReachabilitySearch): Decision | undefined {
    const { space, sought, stored: states } = search;
    if (search.found) {
        return { valid: sought, evidence: { kind: 'path', path: search.path() }, states, space };
    }
    return search.exhausted ? noPath(space, sought, states) : undefined;
}

export function noPath(space: StateSpace, sought: boolean, states: number): Decision {
    return { valid: !sought, evidence: { kind: 'no path' }, states, space };
}

/** Undefined if the graph so far leaves the verdict open, or if solving it takes more than `maxWork` zone operations. */
export function decisionOfGraph(space: StateSpace, explorer: Explorer, maxWork?: number): Decision | undefined {
    const valid = solveGraph(space, explorer, maxWork);
    return valid === undefined
        ? undefined
        : { valid, evidence: { kind: 'graph', graph: explorer.graph() }, states: explorer.stored, space };
}
