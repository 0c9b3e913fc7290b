// A breadth-first search of the zones, in which a new zone is dropped if a stored one covers it.
//
// The invariant: each clock value in a step from an expanded node is simulated by one in a node that it has an edge to.
// So once nothing waits, every run is simulated along the graph's edges. docs/stopwatches.md says why LU simulation
// holds with stopped clocks. It does not with clock differences, and then a zone covers only what it includes.

import type { DiscreteState } from '../checker/space/discrete-states.js';
import type { StateSpace } from '../checker/space/state-space.js';
import { ZoneStore } from '../checker/reachability/zone-store.js';
import { tally } from '../model/heap-tally.js';
import { hasDifferences } from '../system/bounds/clock-operations.js';
import type { Address, Zone } from '../zones/kernels.js';
import type { Packing } from '../zones/packed-zones.js';
import { ZoneIndex } from '../zones/zone-index.js';
import type { ZonePool } from '../zones/zone-pool.js';
import type { Path } from './path.js';
import type { ZonePath } from './zone-paths.js';

interface Node {
    readonly discrete: DiscreteState;
    /** 0 once another node covers it. */
    stored: Address;
    readonly path: Path | undefined;
    readonly predecessors: number[];
}

const NODE_BYTES = 400;

export class CoveringGraph {
    /** The number of the next node to expand. */
    private next = 0;
    private readonly nodes: Node[] = [];
    private readonly store: ZoneStore | WholeZones;

    constructor(private readonly space: StateSpace) {
        const { pool, system, query } = space;
        const evict = (node: number): boolean => this.evict(node);
        this.store = hasDifferences(system.clockOperations(query))
            ? new WholeZones(pool, evict)
            : new ZoneStore(space, evict);
    }

    get size(): number {
        return this.nodes.length;
    }

    get isComplete(): boolean {
        return this.next === this.nodes.length;
    }

    /** The next node to expand, with a draft of its zone. Undefined if that one has been covered meanwhile. */
    take(): { node: number; discrete: DiscreteState; at: ZonePath } | undefined {
        const node = this.next++;
        const { discrete, stored, path } = this.nodes[node];
        return stored === 0 ? undefined : { node, discrete, at: { path, zone: this.store.unpack(discrete, stored) } };
    }

    /** Records a step from a node, or with none the initial state. */
    add(from: number | undefined, { path, zone }: ZonePath, discrete: DiscreteState): void {
        let node = this.coveringNode(discrete, zone);
        if (node === undefined) {
            node = this.nodes.push({ discrete, stored: 0, path, predecessors: [] }) - 1;
            this.nodes[node].stored = this.store.add(discrete, this.space.pool.draftOf(zone), node);
            tally(NODE_BYTES);
        }
        if (from !== undefined) {
            this.nodes[node].predecessors.push(from);
        }
    }

    coveringNode(discrete: DiscreteState, zone: Zone): number | undefined {
        const node = this.store.findCovering(discrete, zone);
        return node < 0 ? undefined : node;
    }

    /** The nodes from which edges lead to one of these. */
    ancestorsOf(nodes: readonly number[]): Set<number> {
        const found = new Set(nodes);
        for (const node of found) {
            this.nodes[node].predecessors.forEach(predecessor => found.add(predecessor));
        }
        return found;
    }

    /** Whatever led to the covered node leads on to the newest, which covers it. */
    private evict(node: number): boolean {
        this.nodes[node].stored = 0;
        this.nodes.at(-1)!.predecessors.push(node);
        return true;
    }
}

/** Like a `ZoneStore`, under plain inclusion. */
class WholeZones {
    private readonly index: ZoneIndex;
    private readonly whole: Packing;

    constructor(
        private readonly pool: ZonePool,
        onEvict: (tag: number) => boolean
    ) {
        this.index = new ZoneIndex(pool, (tag, zone) => onEvict(tag) && pool.free(zone));
        this.whole = { address: 0, packedBytes: pool.zoneBytes };
    }

    findCovering(discrete: DiscreteState, zone: Zone): number {
        return this.index.findCovering(discrete, zone, this.whole);
    }

    add(discrete: DiscreteState, zone: Zone, tag: number): Address {
        const kept = this.pool.keep(zone);
        this.index.add(discrete, kept, this.whole, tag);
        return kept;
    }

    unpack(_: DiscreteState, kept: Address): Zone {
        return this.pool.draftOf(kept);
    }
}
