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
}

/** With more transitions, proving a symmetry takes longer than a first look without it. */
const MANY_TRANSITIONS = 2000;

/** Whether the root holds in every initial state. It may throw `FaultMet`. */
export function decide(query: Query, options: DecideOptions): Decision {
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
    // The verdict stands whatever the search for its run comes across.
    decision.space.faults = options.faults === 'follow' ? 'follow' : 'drop';
    return decision;
}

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
            options: { reduce },
            spaceOptions
        } = this;
        const system = systemOf(query.model);
        const space = (this.space = new StateSpace(query, { ...spaceOptions, reductions: NO_REDUCTIONS }));
        if (space.initialZone === 0) {
            return undefined;
        }
        // What the initial states settle by themselves needs no analysis of a model that may be huge.
        const explorer = new Explorer(space, 'breadth');
        return (
            (explorer.settlesAtOnce() ? decisionOfGraph(space, explorer) : undefined) ??
            (reduce && system.describer.writtenCount > MANY_TRANSITIONS
                ? this.decideWithin(NO_REDUCTIONS, FIRST_BUDGET)
                : undefined) ??
            this.decideWithin(reduce ? findReductions(query, spaceOptions.tick) : NO_REDUCTIONS, Infinity)
        );
    }

    /** Undefined if no search decides it within `maxBudget` states. */
    private decideWithin(reductions: Reductions, maxBudget: number): Decision | undefined {
        const { query } = this;
        const portfolio = (this.portfolio = new Portfolio(
            { query, options: this.spaceOptions, reductions },
            this.options.reduce,
            maxBudget
        ));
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
