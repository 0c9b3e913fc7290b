import { findReductions } from '../../reductions/find-reductions.js';
import { renamedTargetsQuery } from '../../reductions/symmetry/renamed-targets.js';
import { noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../reachability/reachability.js';
import { StateSpace } from '../space/state-space.js';
import { plainSpace, setUpCostOf, type ReachabilityProblem, type SideSearch } from './side-search.js';

/** The wider question has so few states that it gets more of the work than the main search. */
const SHARE = 4;
/** With fewer renamings, a second search does not pay. */
const MIN_RENAMINGS = 4;

/** Asks whether any renaming of the sought state can be reached, which lets all processes trade places. */
export class AnyRenaming implements SideSearch {
    private isSetUp = false;
    private search: ReachabilitySearch | undefined;

    constructor(
        private readonly problem: ReachabilityProblem,
        private readonly minRenamings: number = MIN_RENAMINGS
    ) {}

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number): Decision | undefined {
        if (!this.isSetUp && setUpCostOf(this.problem) <= SHARE * budget) {
            this.isSetUp = true;
            this.search = this.createSearch();
        }
        const { search, problem } = this;
        search?.run(SHARE * budget);
        return search?.exhausted
            ? noPath(plainSpace(problem, search.space.reductions.names), problem.sought, search.stored)
            : undefined;
    }

    private createSearch(): ReachabilitySearch | undefined {
        const { query, sought, options } = this.problem;
        const wider = renamedTargetsQuery(query, sought, this.problem.reductions, this.minRenamings);
        const reductions = wider && findReductions(wider, options.tick);
        const space = reductions && new StateSpace(wider, { ...options, reductions, sought: false });
        return space && new ReachabilitySearch(space, false, { order: 'breadth' });
    }
}
