import type { Decision, Evidence } from '../checker/decide.js';
import { ReachabilitySearch } from '../checker/reachability/reachability.js';
import { Explorer } from '../checker/fixpoint/explorer.js';
import { solveGraph } from '../checker/fixpoint/solve-graph.js';
import type { Action } from '../system/action.js';

/**
 * The budget of the search for a shorter path. It counts matrix entries and not states, since a state with many clocks
 * costs more.
 */
const SHORTEST_PATH_EFFORT = 1_500_000;
const BREADTH_FIRST_NODES = [64, 512, 4096];

/** Evidence for the same verdict that gives a shorter run, if breadth-first search finds some at a modest cost. */
export function shortened({ space, evidence, valid, states }: Decision): Evidence {
    if (evidence.kind === 'path') {
        const budget = Math.max(SHORTEST_PATH_EFFORT / Math.max(40, space.pool.dimension ** 2), 3 * states);
        const used = new Set(evidence.path.flatMap(step => step.transform.action?.edges ?? []));
        // If all transitions are too many, those of the known path still serve to cut its detours.
        for (const allows of [undefined, ({ edges }: Action): boolean => used.has(edges[0])]) {
            const search = new ReachabilitySearch(space, valid, { order: 'breadth', shortest: true, allows });
            search.run(budget);
            if (search.found && search.path().length <= evidence.path.length) {
                return { kind: 'path', path: search.path() };
            }
        }
    } else if (evidence.kind === 'graph') {
        const explorer = new Explorer(space, 'breadth', 'shortest');
        for (const budget of BREADTH_FIRST_NODES) {
            explorer.run(budget);
            if (solveGraph(space, explorer) !== undefined) {
                return { kind: 'graph', graph: explorer.graph() };
            }
        }
    }
    return evidence;
}
