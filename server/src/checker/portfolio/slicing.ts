import type { Query } from '../../query/terms.js';
import { findSlices } from '../../reductions/find-reductions.js';
import { NO_REDUCTIONS } from '../../reductions/reductions.js';
import { noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../reachability/reachability.js';
import { StateSpace } from '../space/state-space.js';
import { plainSpace, setUpCostOf, smallShareOf, type ReachabilityProblem, type SideSearch } from './side-search.js';

/**
 * Searches ever larger slices of the network. Each has all the runs of the whole, so if one cannot reach the target,
 * the whole cannot.
 */
export class Slicing implements SideSearch {
    /** Undefined once there are no more. */
    private slices: Iterator<Query | undefined, void> | undefined;
    private search: ReachabilitySearch | undefined;
    private spent = 0;

    constructor(private readonly problem: ReachabilityProblem) {
        this.slices = findSlices(problem.query);
    }

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number): Decision | undefined {
        const allowance = smallShareOf(budget);
        while (this.spent < allowance) {
            const { search } = this;
            if (search) {
                const before = search.expanded;
                search.run(before + allowance - this.spent);
                this.spent += search.expanded - before;
                if (search.exhausted) {
                    return noPath(plainSpace(this.problem, ['slicing']), search.sought, search.stored);
                }
                this.search = search.found ? undefined : search;
            } else if (this.slices && this.spent + setUpCostOf(this.problem) <= allowance) {
                this.spent += setUpCostOf(this.problem);
                this.takeNextSlice(this.slices);
            } else {
                break;
            }
        }
        return undefined;
    }

    private takeNextSlice(slices: Iterator<Query | undefined, void>): void {
        const { options, sought } = this.problem;
        const { done, value: slice } = slices.next();
        if (done) {
            this.slices = undefined;
        } else if (slice) {
            // A slice keeps every action that the whole can carry out, and the whole has no faults. So an action that
            // fails here lies on no real run. See "Slicing" in docs/reductions.md.
            const space = new StateSpace(slice, { ...options, sought, reductions: NO_REDUCTIONS, faults: 'drop' });
            this.search = new ReachabilitySearch(space, sought, { order: 'breadth' });
        }
    }
}
