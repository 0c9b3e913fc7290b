// No one search is best on all models, so several take turns, in rounds with a growing budget of states. The first to
// have a verdict gives it. Each is exact, so the shares of the work affect only the speed.
//
// The main search is breadth-first. Three probes search the same space in other orders, and may meet a target early.
// The side searches (side-search.ts) each try a reduction, in a space of their own.

import { LimitReached } from '../../model/limits.js';
import { decisionOfGraph, decisionOfSearch, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../reachability/reachability.js';
import { isLocalSafety } from '../reachability/fragment.js';
import { AnyRenaming } from './any-renaming.js';
import { ConvexHulls } from './convex-hulls.js';
import { LocalTime } from './local-time.js';
import type { Problem, SideSearch } from './side-search.js';
import { Slicing } from './slicing.js';
import { WidenedSearch } from './widened-search.js';
import { Explorer } from '../fixpoint/explorer.js';
import type { SearchOrder } from '../space/frontier.js';
import { StateSpace } from '../space/state-space.js';

/** The first is the main search, and the others are probes. */
const ORDERS: readonly SearchOrder[] = ['breadth', 'nearest', 'depth', 'dives'];
export const FIRST_BUDGET = 16;
/** Smaller models are left to the main search. One with many successors to a state counts as large by its zone operations. */
const SIDE_SEARCHES_FROM = 64;
const SIDE_SEARCHES_FROM_WORK = 1000;
/** Starting again with a cheaper search pays only on a model of more states. */
const WIDENED_SEARCH_FROM = 1024;
/** What the main search keeps of the work while a side search does far better. */
const LEAST_SHARE = 1 / 8;
/** In states, for a scout. Its rounds take no time once every side search has given up, so they need an end. */
const GAUGE_BUDGET = 10_000;
const SCOUT_BUDGET = 2 ** 40;
const NO_SIDE_VERDICT = 'no side search has a verdict';

interface Searcher {
    readonly stored: number;
    /** Zones per discrete state. */
    readonly crowding: number;
    run(budget: number): void;
}

/** One of the two ways to a verdict. */
interface Route<S extends Searcher> {
    /** By how much the budget grows from round to round. */
    readonly growth: number;
    create(order: SearchOrder): S;
    conclude(searcher: S, budget: number): Decision | undefined;
    sideSearches(): SideSearch[];
}

export class Portfolio {
    private space: StateSpace | undefined;
    private searchers: readonly Searcher[] = [];
    private sideSearches: readonly SideSearch[] | undefined;

    /** It gives up, with no decision, past `maxBudget` states. */
    constructor(
        private readonly problem: Problem,
        private readonly searches: 'all' | 'main' | 'side',
        private readonly maxBudget: number
    ) {}

    get stored(): number {
        return this.searchers.reduce((most, searcher) => Math.max(most, searcher.stored), this.standIn?.stored ?? 0);
    }

    private get standIn(): SideSearch['replacesMain'] {
        return this.sideSearches?.find(sideSearch => sideSearch.replacesMain)?.replacesMain;
    }

    get bytes(): number {
        return (this.sideSearches ?? []).reduce((sum, { bytes }) => sum + bytes, this.space?.pool.bytes ?? 0);
    }

    decideByReachability(sought: boolean): Decision | undefined {
        const problem = { ...this.problem, sought };
        const space = this.createSpace(sought);
        return this.run({
            growth: 1.5,
            create: order => new ReachabilitySearch(space, sought, { order }),
            conclude: decisionOfSearch,
            sideSearches: () => [
                new Slicing(problem),
                space.symmetry ? new AnyRenaming(problem) : new LocalTime(problem),
                new ConvexHulls(problem, 4)
            ]
        });
    }

    /** Its rounds are longer than those of the forward search, since each ends with solving the graphs. */
    decideByFixpoints(): Decision | undefined {
        const space = this.createSpace(undefined);
        return this.run({
            growth: 4,
            create: order => new Explorer(space, order),
            conclude: (explorer, budget) =>
                decisionOfGraph(space, explorer, explorer.complete ? Infinity : earlyWork(explorer, budget)),
            sideSearches: () => [
                ...(this.searches === 'all' && isLocalSafety(this.problem.query)
                    ? [new WidenedSearch(this.problem, WIDENED_SEARCH_FROM)]
                    : []),
                new ConvexHulls(this.problem, 1.5)
            ]
        });
    }

    private createSpace(sought: boolean | undefined): StateSpace {
        const { query, options, reductions } = this.problem;
        this.space = new StateSpace(query, { ...options, reductions, sought });
        return this.space;
    }

    private run<S extends Searcher>(route: Route<S>): Decision | undefined {
        if (this.searches === 'side') {
            return this.scout(route);
        }
        const searchers = ORDERS.map(route.create);
        this.searchers = searchers;
        const [main, ...probes] = searchers;
        this.sideSearches = undefined;
        let mainShare = 1;
        for (let budget = FIRST_BUDGET; budget <= this.maxBudget; budget *= route.growth) {
            for (const searcher of this.standIn ? probes : searchers) {
                // The probes get ever less of the work, so they cost little on large models.
                searcher.run(searcher === main ? mainShare * budget : Math.min(budget, 8 * Math.sqrt(budget)));
                const decision = route.conclude(searcher, budget);
                if (decision) {
                    return decision;
                }
            }
            const isLarge = budget >= SIDE_SEARCHES_FROM || this.space!.pool.work >= SIDE_SEARCHES_FROM_WORK;
            if (this.searches === 'all' && isLarge) {
                this.sideSearches ??= route.sideSearches();
            }
            let { crowding } = this.standIn ?? main;
            for (const sideSearch of this.sideSearches ?? []) {
                const decision = sideSearch.run(budget, crowding);
                if (decision) {
                    return decision;
                }
                crowding = Math.min(crowding, sideSearch.crowding ?? Infinity);
            }
            mainShare = shareOfMain(main.crowding, crowding);
        }
        return undefined;
    }

    /** The main search goes only far enough to show how crowded the states are. */
    private scout<S extends Searcher>(route: Route<S>): Decision {
        const gauge = route.create(ORDERS[0]);
        const sideSearches = route.sideSearches();
        this.searchers = [gauge];
        this.sideSearches = sideSearches;
        for (let budget = SIDE_SEARCHES_FROM; budget < SCOUT_BUDGET; budget *= route.growth) {
            gauge.run(Math.min(budget, GAUGE_BUDGET));
            for (const sideSearch of sideSearches) {
                const decision = sideSearch.run(budget, gauge.crowding);
                // Whether a path or an error at run time comes first is for the main search to say.
                if (decision?.evidence.kind === 'path') {
                    throw new LimitReached('precision', NO_SIDE_VERDICT);
                }
                if (decision) {
                    return decision;
                }
            }
        }
        throw new LimitReached('precision', NO_SIDE_VERDICT);
    }
}

/** The main search gives way to a side search that needs less than a third of its zones for each discrete state. */
function shareOfMain(mainCrowding: number, leastCrowding: number): number {
    if (leastCrowding < mainCrowding) {
        return Math.max(LEAST_SHARE, Math.min(1, (3 * leastCrowding) / mainCrowding));
    }
    return 1;
}

/**
 * The zone operations that solving an incomplete graph may take. Such a graph can be far harder to solve than the
 * whole, since its frontier cuts the zones up.
 */
function earlyWork({ expanded }: Explorer, budget: number): number {
    return 1000 + 60 * expanded + 10 * budget;
}
