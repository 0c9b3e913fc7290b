import type { Query } from '../query/terms.js';
import { NO_REDUCTIONS, type Reductions } from '../system/reductions.js';
import { systemOf } from '../system/system-of.js';
import { intersect } from '../zones/unions.js';
import { soughtValue } from './search/reachability-shape.js';
import { ReachabilitySearch } from './search/reachability.js';
import { LocalTimeShortcut, SliceShortcut, WiderShortcut, type Shortcut } from './search/shortcuts.js';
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

const ORDERS: readonly SearchOrder[] = ['breadth', 'nearest', 'depth', 'dives'];
const FIRST_BUDGET = 16;
/** Each round ends with solving the graphs, which is dear. A search for a path can take smaller steps. */
const GRAPH_GROWTH = 4;
const PATH_GROWTH = 1.5;
/** In zone operations for each node of the main graph: what solving the widened one may cost. */
const WIDENED_WORK = 20;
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
    private searches: readonly { readonly stored: number }[] = [];
    private shortcuts: readonly Shortcut[] = [];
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
        this.options.monitor(this.stored, this.shortcuts.reduce((sum, { bytes }) => sum + bytes, this.space?.pool.bytes ?? 0));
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
            const decision = this.searchForPath(reductions, sought, maxBudget);
            // A run from one initial state refutes safety, but proves reachability only if there is no other.
            if (!decision?.valid || !sought || decision.space.hasOneInitialState()) {
                return decision;
            }
        }
        return this.solveGraphs(reductions, maxBudget);
    }

    private searchForPath(reductions: Reductions, sought: boolean, maxBudget: number): Decision | undefined {
        const { query } = this;
        const space = this.createSpace(reductions, sought);
        const racers = this.searches = ORDERS.map(order => new ReachabilitySearch(space, sought, { order }));
        const options = { ...this.spaceOptions, sought };
        this.shortcuts = !this.options.reduce ? []
            : [new SliceShortcut(query, options), space.symmetry ? new WiderShortcut(query, options) : new LocalTimeShortcut(query, options)];
        const noPath = (states: number, searched: StateSpace): Decision => ({ valid: !sought, evidence: { kind: 'no path' }, states, space: searched });
        const pathOf = (search: ReachabilitySearch, states: number): Decision =>
            ({ valid: sought, evidence: { kind: 'path', path: search.path() }, states, space: search.space });
        for (let budget = FIRST_BUDGET; budget <= maxBudget; budget *= PATH_GROWTH) {
            for (const [index, search] of racers.entries()) {
                search.run(shareOf(index, budget));
                if (search.found || search.exhausted) {
                    return search.found ? pathOf(search, search.stored) : noPath(search.stored, space);
                }
            }
            for (const shortcut of this.shortcuts) {
                const settled = shortcut.run(budget, racers[0]);
                if (settled) {
                    const { names, stored, finder } = settled;
                    return finder ? pathOf(finder, stored) : noPath(stored, this.createSpace({ ...NO_REDUCTIONS, names }, sought));
                }
            }
        }
        return undefined;
    }

    private solveGraphs(reductions: Reductions, maxBudget: number): Decision | undefined {
        const space = this.createSpace(reductions);
        const racers = this.searches = [...ORDERS.map(order => new Explorer(space, order)), new Explorer(space, 'breadth', 'widening')];
        this.shortcuts = [];
        for (let budget = FIRST_BUDGET; budget <= maxBudget; budget *= GRAPH_GROWTH) {
            for (const [index, explorer] of racers.entries()) {
                // Solving a widened graph can take as many rounds as a clock has values.
                const isWidened = index === ORDERS.length;
                explorer.run(isWidened && budget <= SMALL_GRAPH ? 0 : shareOf(index, budget));
                const decision = explorer.expanded > 0 ? this.conclude(space, explorer, isWidened ? WIDENED_WORK * budget : Infinity) : undefined;
                if (decision) {
                    return decision;
                }
            }
        }
        return undefined;
    }

    private get stored(): number {
        return this.searches.reduce((most, search) => Math.max(most, search.stored), 0);
    }

    private get spaceOptions(): Omit<SpaceOptions, 'reductions'> {
        const { faults, unreached } = this.options;
        return { start: this.start, faults, unreached, tick: () => this.tick() };
    }

    private createSpace(reductions: Reductions, sought?: boolean): StateSpace {
        return this.space = new StateSpace(this.query, { ...this.spaceOptions, reductions, sought });
    }

    private conclude(space: StateSpace, explorer: Explorer, maxWork?: number): Decision | undefined {
        const valid = solveGraph(space, explorer, maxWork);
        return valid === undefined ? undefined : { valid, evidence: { kind: 'graph', graph: explorer.graph() }, states: explorer.stored, space };
    }
}

/** The first racer is the main search. The probes get ever less of the work, so they cost little on large models. */
function shareOf(racer: number, budget: number): number {
    return racer === 0 ? budget : Math.min(budget, 8 * Math.sqrt(budget));
}

/** The verdict, if the graph so far settles it whatever lies beyond its frontier. */
export function solveGraph(space: StateSpace, explorer: Explorer, maxWork?: number): boolean | undefined {
    const graph = explorer.graph();
    const holdsInitially = (frontier: boolean): boolean | undefined => {
        const solver = new Solver(space, graph, { frontier, maxWork });
        solver.solve();
        const valid = solver.gaveUp ? undefined : intersect(space.pool, solver.partOf(graph[0], false), [space.initialZone]).length === 0;
        solver.dispose();
        return valid;
    };
    if (explorer.complete) {
        return holdsInitially(false);
    }
    return [false, true].find(verdict => (explorer.expanded <= SMALL_GRAPH || !waitsForFrontier(graph, verdict)) && holdsInitially(!verdict) === verdict);
}
