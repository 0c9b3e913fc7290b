import { intersect } from '../zones/unions.js';
import type { Query } from './query/terms.js';
import { findReductions, NO_REDUCTIONS, type Reductions } from './reductions/reductions.js';
import type { SearchOrder } from './search/frontier.js';
import { soughtValue } from './search/reachability-shape.js';
import { ReachabilitySearch, type PathStep } from './search/reachability.js';
import { Explorer } from './solver/explorer.js';
import type { Graph } from './solver/graph.js';
import { waitsForFrontier } from './solver/outlook.js';
import { Solver } from './solver/solver.js';
import { StateSpace } from './space/state-space.js';

/** Is told often how many states are stored and how many bytes their zones take. It may throw to stop the work. */
export type Monitor = (states: number, zoneBytes: number) => void;

export interface DecideOptions {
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

const ORDERS: readonly SearchOrder[] = ['breadth', 'nearest', 'depth'];
const FIRST_BUDGET = 16;
const BUDGET_GROWTH = 4;
/** Up to this size a graph is solved even if that looks hopeless. */
const SMALL_GRAPH = 256;

/** Whether the root holds in every initial state. */
export function decide(query: Query, { reduce, monitor }: DecideOptions): Decision {
    let searches: readonly Search[] = [];
    let space: StateSpace | undefined;
    const stored = (): number => searches.reduce((most, search) => Math.max(most, search.stored), 0);
    const tick = (): void => monitor(stored(), space?.pool.bytes ?? 0);
    const spaceFor = (reductions: Reductions, sought?: boolean): StateSpace => space = new StateSpace(query, { reductions, sought, tick });

    /** Runs all orders at growing budgets. The probes get ever less of the work, so they cost nothing on large models. */
    const race = <S extends Search, R>(create: (order: SearchOrder) => S, conclude: (search: S) => R | undefined): R => {
        const racers = ORDERS.map(create);
        searches = racers;
        for (let budget = FIRST_BUDGET; ; budget *= BUDGET_GROWTH) {
            for (const [index, search] of racers.entries()) {
                search.run(index === 0 ? budget : Math.min(budget, 16 * Math.sqrt(budget)));
                const result = conclude(search);
                if (result) {
                    searches = [search];
                    return result;
                }
            }
        }
    };
    const decision = (valid: boolean, evidence: Evidence): Decision => ({ valid, evidence, states: stored(), space: space! });

    // What the initial states settle by themselves needs no analysis of a model that may be huge.
    const start = new Explorer(spaceFor(NO_REDUCTIONS), 'breadth');
    searches = [start];
    if (start.settlesAtOnce()) {
        return decision(solveGraph(space!, start)!, { kind: 'graph', graph: start.graph() });
    }

    const reductions = reduce ? findReductions(query, tick) : NO_REDUCTIONS;
    const sought = soughtValue(query);
    if (sought !== undefined) {
        spaceFor(reductions, sought);
        const search = race(order => new ReachabilitySearch(space!, sought, { order }), racer => racer.found || racer.exhausted ? racer : undefined);
        if (!search.found) {
            return decision(!sought, { kind: 'no path' });
        }
        // A run from one initial state refutes safety, but proves reachability only if there is no other.
        if (!sought || space!.hasOneInitialState()) {
            return decision(sought, { kind: 'path', path: search.path() });
        }
    }

    spaceFor(reductions);
    const { valid, evidence } = race(order => new Explorer(space!, order), explorer => {
        const verdict = solveGraph(space!, explorer);
        return verdict === undefined ? undefined : { valid: verdict, evidence: { kind: 'graph' as const, graph: explorer.graph() } };
    });
    return decision(valid, evidence);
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
