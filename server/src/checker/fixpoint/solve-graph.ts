import { intersect } from '../../zones/unions.js';
import type { StateSpace } from '../space/state-space.js';
import type { Explorer } from './explorer.js';
import { dependsOnFrontier } from './frontier-dependence.js';
import { Solver } from './solver.js';

/** Up to this size a graph is solved even if that looks hopeless. */
const SMALL_GRAPH = 256;

/** The verdict, if the graph so far settles it whatever lies beyond its frontier, and within `maxWork` zone operations. */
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
    return [false, true].find(
        verdict =>
            (explorer.expanded <= SMALL_GRAPH || !dependsOnFrontier(graph, verdict)) &&
            holdsInitially(!verdict) === verdict
    );
}
