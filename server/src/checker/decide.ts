// The checker's entry: a query goes in, and a verdict with its evidence comes out. Each initial control state is
// decided by itself, by a portfolio of searches (portfolio/). Plain safety and reachability take a forward search
// (reachability/). Every other query is explored forward and then solved backward (fixpoint/).

import { LimitReached } from '../model/limits.js';
import { hasStopwatches } from '../model/model.js';
import type { Query } from '../query/terms.js';
import { findReductions } from '../reductions/find-reductions.js';
import { NO_REDUCTIONS, type Reductions } from '../reductions/reductions.js';
import { systemOf } from '../system/system-of.js';
import { decisionOfGraph, type Decision } from './decision.js';
import { FIRST_BUDGET, Portfolio } from './portfolio/portfolio.js';
import { soughtValue } from './reachability/fragment.js';
import type { Problem } from './portfolio/side-search.js';
import { Explorer } from './fixpoint/explorer.js';
import { StateSpace, type SpaceOptions } from './space/state-space.js';

export type { Decision, Evidence } from './decision.js';

/** Is told often how many states are stored and how many bytes their zones take. It may throw to stop the work. */
export type Monitor = (states: number, zoneBytes: number) => void;

export interface DecideOptions extends Pick<SpaceOptions, 'faults' | 'unreached'> {
    readonly reduce: boolean;
    readonly monitor: Monitor;
    /** Leaves the main search to another worker. Unless a side search has the verdict, it throws `LimitReached`. */
    readonly isScout?: boolean;
}

/** Finding the symmetries of a model with more transitions is slow, so a short search without them goes first. */
const MANY_TRANSITIONS = 2000;

/** Whether the root holds in every initial state. It may throw `FaultMet`. */
export function decide(query: Query, options: DecideOptions): Decision {
    if (hasStopwatches(query.model)) {
        // Such models have a search of their own. This makes sure that none gets a verdict as if its clocks all ran.
        throw new LimitReached('precision', 'this check cannot follow stopwatches');
    }
    let decision: Decision | undefined;
    for (const start of systemOf(query.model).starts) {
        decision = new Decider(query, start, options).decide() ?? decision;
        if (decision?.valid === query.someStart) {
            break;
        }
    }
    if (!decision) {
        throw new Error('The model has no initial state.');
    }
    // The search for its run uses the same space. A fault that it meets must not overturn the verdict.
    decision.space.faults = options.faults === 'follow' ? 'follow' : 'drop';
    return decision;
}

/** A callback for the work on a decision's run. It reports the decision's size to the monitor, which may stop that work. */
export function tickOf({ states, space }: Decision, monitor: Monitor): () => void {
    return () => monitor(states, space.pool.bytes);
}

/** Decides a query for one initial control state. */
class Decider {
    private readonly spaceOptions: Problem['options'];
    private space: StateSpace | undefined;
    private portfolio: Portfolio | undefined;

    constructor(
        private readonly query: Query,
        start: readonly number[],
        private readonly options: DecideOptions
    ) {
        const { faults, unreached, monitor } = options;
        const tick = (): void =>
            monitor(this.portfolio?.stored ?? 0, this.portfolio?.bytes ?? this.space?.pool.bytes ?? 0);
        this.spaceOptions = { start, faults, unreached, tick };
    }

    /** Undefined if the start is not legal. */
    decide(): Decision | undefined {
        const {
            query,
            options: { reduce, isScout },
            spaceOptions
        } = this;
        const system = systemOf(query.model);
        const space = new StateSpace(query, { ...spaceOptions, reductions: NO_REDUCTIONS });
        this.space = space;
        if (space.initialZone === 0) {
            return undefined;
        }
        // What the initial states settle by themselves needs no analysis of a model that may be huge.
        const explorer = new Explorer(space, 'breadth');
        const immediate = explorer.settlesAtOnce() ? decisionOfGraph(space, explorer) : undefined;
        if (immediate) {
            return immediate;
        }
        const triesUnreducedFirst = reduce && !isScout && system.describer.writtenCount > MANY_TRANSITIONS;
        const early = triesUnreducedFirst ? this.decideWithin(NO_REDUCTIONS, FIRST_BUDGET) : undefined;
        if (early) {
            return early;
        }
        const reductions = reduce ? findReductions(query, spaceOptions.tick) : NO_REDUCTIONS;
        return this.decideWithin(reductions, Infinity);
    }

    /** Undefined if no search decides it within `maxBudget` states. */
    private decideWithin(reductions: Reductions, maxBudget: number): Decision | undefined {
        const { query } = this;
        const problem = { query, options: this.spaceOptions, reductions };
        const { reduce, isScout } = this.options;
        const searches = reduce ? 'all' : 'main';
        const portfolio = new Portfolio(problem, isScout ? 'side' : searches, maxBudget);
        this.portfolio = portfolio;
        const sought = soughtValue(query);
        if (sought !== undefined) {
            const decision = portfolio.decideByReachability(sought);
            // A run from one initial state refutes safety, but proves reachability only if there is no other.
            if (decision?.evidence.kind !== 'path' || !sought || decision.space.hasOneInitialState()) {
                return decision;
            }
        }
        return portfolio.decideByFixpoints();
    }
}
