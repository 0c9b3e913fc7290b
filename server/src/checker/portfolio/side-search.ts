import type { Query } from '../../query/terms.js';
import { reductionCostOf } from '../../reductions/find-reductions.js';
import { NO_REDUCTIONS, type ReductionName, type Reductions } from '../../reductions/reductions.js';
import type { Decision } from '../decision.js';
import { StateSpace, type SpaceOptions } from '../space/state-space.js';

/**
 * A search under a reduction. It may have the verdict far sooner than the main one, or never, so it runs beside that
 * for a share of the work.
 */
export interface SideSearch {
    /** What its zones take. */
    readonly bytes: number;
    /** Its own zones per discrete state, if it is a search that could replace the main one. */
    readonly crowding?: number;
    /** While it has this search, which does the same work as the main one at less cost, the main one rests. */
    readonly replacesMain?: { readonly stored: number; readonly crowding: number };
    /**
     * Does the work that is due once the portfolio's budget is `budget` states. `crowding` is the least number of
     * zones per discrete state among the searches that ran before it in this round.
     */
    run(budget: number, crowding: number): Decision | undefined;
}

/** What the main search works on. */
export interface Problem {
    readonly query: Query;
    readonly options: Omit<SpaceOptions, 'reductions' | 'sought'>;
    readonly reductions: Reductions;
}

export interface ReachabilityProblem extends Problem {
    readonly sought: boolean;
}

/** What a side search that does not look promising gets of the work. */
export const SMALL_SHARE = 1 / 16;
/** The states that every side search may expand at first, so that it can show whether it is promising. */
export const HEAD_START = 256;

/** The work that is due to a side search that does not look promising, in states. */
export function smallShareOf(budget: number): number {
    return HEAD_START + SMALL_SHARE * budget;
}

/** What it costs to set a side search up, in states. That counts against its share, so it may have to wait for it. */
export function setUpCostOf({ query }: Problem): number {
    return reductionCostOf(query.model);
}

/** The space of the model as written, for a verdict that these reductions have found. */
export function plainSpace(
    { query, options, sought }: ReachabilityProblem,
    names: readonly ReductionName[]
): StateSpace {
    return new StateSpace(query, { ...options, sought, reductions: { ...NO_REDUCTIONS, names } });
}
