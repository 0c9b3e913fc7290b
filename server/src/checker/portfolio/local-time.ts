import { LimitReached } from '../../model/limits.js';
import { isChoice, Tier, type Query } from '../../query/terms.js';
import { findTimelines } from '../../reductions/find-reductions.js';
import { decisionOfSearch, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../reachability/reachability.js';
import { FaultAhead, LocalZones } from './local-zones.js';
import {
    HEAD_START,
    plainSpace,
    setUpCostOf,
    SMALL_SHARE,
    smallShareOf,
    type ReachabilityProblem,
    type SideSearch
} from './side-search.js';

/** With fewer zones to a discrete state, interleavings cost little. */
const CROWDED = 2;
/** What a step in local time costs, in ordinary steps. */
const STEP_COST = 3;

/**
 * Searches in local time (local-zones.ts) where the interleavings of independent actions pile up zones. If that search
 * finds no target, there is none. A target that it finds is only a candidate, which an ordinary search along the same
 * edges must confirm.
 */
export class LocalTime implements SideSearch {
    /** Undefined until it starts, and null if local time does not apply. */
    private local: { readonly search: ReachabilitySearch; readonly zones: LocalZones } | null | undefined;
    private confirmation: ReachabilitySearch | undefined;

    constructor(private readonly problem: ReachabilityProblem) {}

    get bytes(): number {
        return [this.local?.zones, this.local?.search.space, this.confirmation?.space].reduce(
            (sum, owner) => sum + (owner?.pool.bytes ?? 0),
            0
        );
    }

    get crowding(): number | undefined {
        return this.confirmation ? undefined : this.local?.search.crowding;
    }

    run(budget: number, crowding: number): Decision | undefined {
        if (this.local === undefined && crowding > CROWDED && setUpCostOf(this.problem) <= smallShareOf(budget)) {
            this.local = this.createSearch();
        }
        if (this.local && !this.confirmation) {
            const { search } = this.local;
            const isAhead = STEP_COST * search.crowding < crowding;
            if (!hasCandidate(search, HEAD_START + budget * (isAhead ? 1 : SMALL_SHARE))) {
                return decisionOfSearch(search);
            }
            const candidateEdges = new Set(search.path().flatMap(({ transform }) => transform.action!.edges));
            this.confirmation = new ReachabilitySearch(plainSpace(this.problem, ['local time']), search.sought, {
                order: 'breadth',
                allows: ({ edges }) => edges.every(edge => candidateEdges.has(edge))
            });
        }
        this.confirmation?.run(budget);
        return this.confirmation?.found ? decisionOfSearch(this.confirmation) : undefined;
    }

    private createSearch(): NonNullable<LocalTime['local']> | null {
        const { query, sought, options } = this.problem;
        const timelines = asksOnlyForState(query, sought) && findTimelines(query.model);
        if (!timelines) {
            return null;
        }
        const space = plainSpace(this.problem, ['local time']);
        const zones = new LocalZones(space, timelines, options.tick);
        return { search: new ReachabilitySearch(space, sought, { order: 'breadth', semantics: zones }), zones };
    }
}

/** Whether the query asks only if a state that passes some tests can be reached. */
export function asksOnlyForState({ root, model, dimension }: Query, sought: boolean): boolean {
    const { body } = root;
    if (dimension > model.clocks.length || body.kind !== 'time' || body.relative || body.operand.kind !== 'junction') {
        return false;
    }
    const [step, ...others] = body.operand.operands.filter(operand => operand.tier > Tier.Plain);
    return (
        step?.kind === 'act' &&
        step.target === root &&
        !step.among &&
        others.length === 0 &&
        [body, body.operand, step].every(term => isChoice(term, sought))
    );
}

/** Runs a search in local time, and says whether it has found a target or an error, or cannot go on. */
export function hasCandidate(search: ReachabilitySearch, budget: number): boolean {
    try {
        search.run(budget);
        return search.found;
    } catch (error) {
        // Timelines drift apart without bound, so their zones can overflow where ordinary ones do not.
        if (error instanceof FaultAhead || (error instanceof LimitReached && error.limit === 'arithmetic')) {
            return true;
        }
        throw error;
    }
}
