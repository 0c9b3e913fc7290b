// Lists the paths that a covering graph has merged. Two paths with the same zone may have different timings, so where
// the one that was kept has none, another may have.
//
// A path is dropped only if it is known to have no timing, or if its zone is covered by a node from which nothing of
// interest can be reached. So if none is left, all runs of interest have been seen.

import type { DiscreteState } from '../checker/space/discrete-states.js';
import type { ZonePool } from '../zones/zone-pool.js';
import type { CoveringGraph } from './covering-graph.js';
import { isKnownImpossible } from './path.js';
import type { ZonePath } from './zone-paths.js';

interface Waiting {
    readonly discrete: DiscreteState;
    readonly at: ZonePath;
}

export class Unfolding {
    /** The first path to each node goes before the second path to any, and so on, so that none is starved. */
    private readonly queues: Waiting[][] = [];
    private firstQueue = 0;
    /** By node, how many paths have come to it. Those that no node covers count by their discrete state, negated. */
    private readonly arrivals = new Map<number, number>();

    /** The graph is complete. `promising` has its nodes from which something of interest can be reached. */
    constructor(
        private readonly pool: ZonePool,
        private readonly graph: CoveringGraph,
        private readonly promising: ReadonlySet<number>
    ) {}

    add({ path, zone }: ZonePath, discrete: DiscreteState): void {
        const node = this.graph.coveringNode(discrete, zone);
        if (node !== undefined && !this.promising.has(node)) {
            return;
        }
        const key = node ?? -1 - discrete;
        const rank = this.arrivals.get(key) ?? 0;
        this.arrivals.set(key, rank + 1);
        this.queues[rank] ??= [];
        this.queues[rank].push({ discrete, at: { path, zone: this.pool.keep(zone) } });
        this.firstQueue = Math.min(this.firstQueue, rank);
    }

    /** The next path to extend, with a draft of its zone. */
    take(): Waiting | undefined {
        const { pool, queues } = this;
        while (this.firstQueue < queues.length) {
            const next = queues[this.firstQueue].shift();
            if (!next) {
                this.firstQueue++;
                continue;
            }
            const { path, zone } = next.at;
            const draft = isKnownImpossible(path) ? undefined : pool.draftOf(zone);
            pool.free(zone);
            if (draft) {
                return { discrete: next.discrete, at: { path, zone: draft } };
            }
        }
        return undefined;
    }
}
