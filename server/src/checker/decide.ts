import type { Query } from '../query/terms.js';
import { NO_REDUCTIONS, type Reductions } from '../system/reductions.js';
import { systemOf } from '../system/system-of.js';
import { intersect } from '../zones/unions.js';
import { soughtValue } from './search/reachability-shape.js';
import { ReachabilitySearch } from './search/reachability.js';
import { Explorer } from './solver/explorer.js';
import { waitsForFrontier } from './solver/outlook.js';
import { Solver } from './solver/solver.js';
import type { SearchOrder } from './space/frontier.js';
import type { Graph, PathStep } from './space/graph.js';
import { StateSpace, type SpaceOptions } from './space/state-space.js';

/** Is told often how many states are stored and how many bytes their zones take. It may throw to stop the work. */
export type Monitor = (states: number, zoneBytes: number) => void;

export interface DecideOptions extends Pick<SpaceOptions, 'faults' | 'unreached'> {
    readonly reduce: boolean;
    readonly monitor: Monitor;
}

/** What an explanation can start from. */
export type Evidence =
    | { readonly kind: 'path'; readonly path: readonly PathStep[] }
    | { readonly kind: 'no path' }
    | { readonly kind: 'graph'; readonly graph: Graph };

export interface Decision {
    readonly valid: boolean;
    readonly states: number;
    readonly space: StateSpace;
    readonly evidence: Evidence;
}

interface Search {
    readonly stored: number;
    run(budget: number): void;
}

const ORDERS: readonly SearchOrder[] = ['breadth', 'nearest', 'depth', 'dives'];
const FIRST_BUDGET = 16;
const BUDGET_GROWTH = 4;
/** Up to this size a graph is solved even if that looks hopeless. */
const SMALL_GRAPH = 256;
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
    private searches: readonly Search[] = [];
    private space: StateSpace | undefined;

    constructor(private readonly query: Query, private readonly start: readonly number[], private readonly options: DecideOptions) { }

    /** Undefined if the start is not legal. */
    decide(): Decision | undefined {
        const { query, options: { reduce } } = this;
        const system = systemOf(query.model);
        const space = this.createSpace(NO_REDUCTIONS);
        if (space.initialZone === 0) {
            return undefined;
        }
        return this.decideAtStart(space)
            ?? (reduce && system.narrator.writtenCount > MANY_TRANSITIONS ? this.decideWithin(NO_REDUCTIONS, FIRST_BUDGET) : undefined)
            ?? this.decideWithin(reduce ? system.findReductions(query, () => this.tick()) : NO_REDUCTIONS, Infinity);
    }

    private tick(): void {
        this.options.monitor(this.stored, this.space?.pool.bytes ?? 0);
    }

    /** What the initial states settle by themselves needs no analysis of a model that may be huge. */
    private decideAtStart(space: StateSpace): Decision | undefined {
        const explorer = new Explorer(space, 'breadth');
        this.searches = [explorer];
        return explorer.settlesAtOnce() ? this.conclude(space, explorer) : undefined;
    }

    /** Undefined if no search decides it within `maxBudget` states. */
    private decideWithin(reductions: Reductions, maxBudget: number): Decision | undefined {
        const sought = soughtValue(this.query);
        if (sought !== undefined) {
            const space = this.createSpace(reductions, sought);
            const search = this.race(maxBudget, order => new ReachabilitySearch(space, sought, { order }), racer => racer.found || racer.exhausted ? racer : undefined);
            if (!search?.found) {
                return search && { valid: !sought, evidence: { kind: 'no path' }, states: search.stored, space };
            }
            // A run from one initial state refutes safety, but proves reachability only if there is no other.
            if (!sought || space.hasOneInitialState()) {
                return { valid: sought, evidence: { kind: 'path', path: search.path() }, states: search.stored, space };
            }
        }
        const space = this.createSpace(reductions);
        return this.race(maxBudget, order => new Explorer(space, order), explorer => this.conclude(space, explorer));
    }

    private get stored(): number {
        return this.searches.reduce((most, search) => Math.max(most, search.stored), 0);
    }

    private createSpace(reductions: Reductions, sought?: boolean): StateSpace {
        const { faults, unreached } = this.options;
        return this.space = new StateSpace(this.query, { reductions, start: this.start, sought, faults, unreached, tick: () => this.tick() });
    }

    private conclude(space: StateSpace, explorer: Explorer): Decision | undefined {
        const valid = solveGraph(space, explorer);
        return valid === undefined ? undefined : { valid, evidence: { kind: 'graph', graph: explorer.graph() }, states: explorer.stored, space };
    }

    /** Runs all orders at growing budgets. The probes get ever less of the work, so they cost little on large models. */
    private race<S extends Search, Result>(maxBudget: number, create: (order: SearchOrder) => S, conclude: (search: S) => Result | undefined): Result | undefined {
        const racers = ORDERS.map(create);
        this.searches = racers;
        for (let budget = FIRST_BUDGET; budget <= maxBudget; budget *= BUDGET_GROWTH) {
            for (const [index, search] of racers.entries()) {
                search.run(index === 0 ? budget : Math.min(budget, 8 * Math.sqrt(budget)));
                const result = conclude(search);
                if (result) {
                    return result;
                }
            }
        }
        return undefined;
    }
}

/** The verdict, if the graph so far settles it whatever lies beyond its frontier. */
export function solveGraph(space: StateSpace, explorer: Explorer): boolean | undefined {
    const graph = explorer.graph();
    const holdsInitially = (frontier: boolean): boolean => {
        const solver = new Solver(space, graph, { frontier });
        solver.solve();
        const valid = intersect(space.pool, solver.partOf(graph[0], false), [space.initialZone]).length === 0;
        solver.dispose();
        return valid;
    };
    if (explorer.complete) {
        return holdsInitially(false);
    }
    return [false, true].find(verdict => (explorer.expanded <= SMALL_GRAPH || !waitsForFrontier(graph, verdict)) && holdsInitially(!verdict) === verdict);
}
