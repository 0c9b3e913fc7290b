import { hasStrongDemand } from '../../model/fairness.js';
import { intersect } from '../../zones/unions.js';
import type { StateSpace } from '../space/state-space.js';
import type { Explorer } from './explorer.js';
import { dependsOnFrontier } from './frontier-dependence.js';
import { Solver } from './solver.js';

/** Up to this size a graph is solved even if that looks hopeless. */
const SMALL_GRAPH = 256;

/**
 * The verdict, if the graph so far settles it within `maxWork` zone operations. The equations are monotone. So a root
 * that holds with all unexpanded nodes read as false is valid, and one that fails with all read as true is invalid.
 */
export function solveGraph(space: StateSpace, explorer: Explorer, maxWork: number = Infinity): boolean | undefined {
    const graph = explorer.graph();
    const holdsInitially = (frontier: boolean): boolean | undefined => {
        const solver = new Solver(space, graph, { frontier });
        const valid = space.pool.withinWork(maxWork, () => {
            solver.solve();
            return intersect(space.pool, solver.partOf(graph[0], false), [space.initialZone]).length === 0;
        });
        solver.dispose();
        return valid;
    };
    if (explorer.complete) {
        return holdsInitially(false);
    }
    // A run that is fair to a strong demand is read off exact values, which only the whole graph has.
    if (space.query.goals.some(({ fixpoint }) => fixpoint?.fair && hasStrongDemand(fixpoint.fair.fairness))) {
        return undefined;
    }
    const isWorthTrying = (verdict: boolean): boolean =>
        explorer.expanded <= SMALL_GRAPH || !dependsOnFrontier(graph, verdict);
    return [false, true].find(verdict => isWorthTrying(verdict) && holdsInitially(!verdict) === verdict);
}
