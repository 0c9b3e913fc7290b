import { noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../reachability/reachability.js';
import { StateSpace } from '../space/state-space.js';
import type { Problem, SideSearch } from './side-search.js';

/**
 * Proves a safety property with local tests, such as `A[] not deadlock`, by a forward search alone. It meets the same
 * widened zones as the solver's graph, but keeps no edges and solves nothing. Those zones hold every reachable state,
 * so if none fails the test, the property holds. If one does, that state may be unreachable, and the solver takes over.
 */
export class WidenedSearch implements SideSearch {
    /** Undefined until it starts, and once it has given up. */
    private search: ReachabilitySearch | undefined;
    private hasStarted = false;

    /** The query must be one that `isLocalSafety` admits. The search starts once the budget is `firstBudget`. */
    constructor(
        private readonly problem: Problem,
        private readonly firstBudget: number
    ) {}

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    get replacesMain(): ReachabilitySearch | undefined {
        return this.search;
    }

    run(budget: number): Decision | undefined {
        if (!this.hasStarted && budget >= this.firstBudget) {
            this.hasStarted = true;
            const { query, options, reductions } = this.problem;
            const space = new StateSpace(query, { ...options, reductions });
            this.search = new ReachabilitySearch(space, false, { order: 'breadth', widens: true });
        }
        const { search } = this;
        search?.run(budget);
        if (search?.found) {
            this.search = undefined;
        }
        return search?.exhausted ? noPath(search.space, false, search.stored) : undefined;
    }
}
