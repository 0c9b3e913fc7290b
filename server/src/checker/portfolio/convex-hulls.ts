import { decisionOfGraph, type Decision } from '../decision.js';
import { Explorer } from '../fixpoint/explorer.js';
import { FaultMet } from '../space/faults.js';
import { StateSpace } from '../space/state-space.js';
import { HEAD_START, type Problem, type SideSearch } from './side-search.js';

/** Its share of the budget grows with the main search's zones per discrete state, up to this. */
const MAX_SHARE = 4;
/** In zone operations. Hulls on which the formula's own tests cost more are given up. */
const MAX_NODE_WORK = 2000;
/**
 * The zone operations that solving may take for each state of the budget: many in the early rounds, up to a total, and
 * then few.
 */
const EARLY_WORK = 50;
const MAX_EARLY_WORK = 8_000_000;
const LATE_WORK = 4;
/** Solving starts afresh each time, so it waits until it may do this many times as much. */
const RETRY_GROWTH = 3;

/**
 * Solves a graph with one zone for each discrete state, around all that is reachable there. The solver is exact on any graph
 * that holds the reachable states, and going backward often takes far fewer zones than going forward.
 */
export class ConvexHulls implements SideSearch {
    /** Undefined until it starts, and null once it has given up. */
    private graph: { readonly space: StateSpace; readonly explorer: Explorer } | null | undefined;
    private workTried = 0;

    /** It starts once the main search has more than `crowded` zones to a discrete state. */
    constructor(
        private readonly problem: Problem & { readonly sought?: boolean },
        private readonly crowded: number
    ) {}

    get bytes(): number {
        return this.graph?.space.pool.bytes ?? 0;
    }

    run(budget: number, crowding: number): Decision | undefined {
        if (this.graph === undefined && crowding > this.crowded) {
            const { query, options, reductions } = this.problem;
            const space = new StateSpace(query, {
                ...options,
                reductions: { ...reductions, names: [...reductions.names, 'convex hulls'] }
            });
            this.graph = { space, explorer: new Explorer(space, 'breadth', 'hulls') };
        }
        try {
            return this.graph ? this.advance(this.graph.space, this.graph.explorer, budget, crowding) : undefined;
        } catch (error) {
            if (!(error instanceof FaultMet)) {
                throw error;
            }
            // Hulls reach more than runs do. The main search meets the fault too, if it is real.
            this.graph = null;
            return undefined;
        }
    }

    private advance(space: StateSpace, explorer: Explorer, budget: number, crowding: number): Decision | undefined {
        const share = Math.min(MAX_SHARE, (crowding / this.crowded) ** 2 / 4);
        const nodes = HEAD_START + share * budget;
        const hasRun = space.pool.withinWork(MAX_NODE_WORK * nodes, () => {
            explorer.run(nodes);
            return true;
        });
        if (!hasRun) {
            this.graph = null;
            return undefined;
        }
        const maxWork = Math.min(EARLY_WORK * budget, MAX_EARLY_WORK + LATE_WORK * budget);
        if (!explorer.complete || maxWork < RETRY_GROWTH * this.workTried) {
            return undefined;
        }
        this.workTried = maxWork;
        const decision = decisionOfGraph(space, explorer, maxWork);
        // Where a path exists, the main search finds a shorter one, and its run is far cheaper to build.
        if (decision && decision.valid === this.problem.sought) {
            this.graph = null;
            return undefined;
        }
        return decision;
    }
}
