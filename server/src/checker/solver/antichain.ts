import type { Zone } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import type { GraphNode } from '../space/graph.js';

const HULL_FROM_SIZE = 16;
const NONE: readonly GraphNode[] = [];

/** The nodes of one location that no other covers. */
export class Antichain {
    private nodes: GraphNode[];
    /** A zone around all of many nodes. A clock that counts up leaves it with each step, which then needs no search. */
    private hull: Zone = 0;

    constructor(first: GraphNode) {
        this.nodes = [first];
    }

    findIncluding({ kernels }: ZonePool, zone: Zone): GraphNode | undefined {
        for (let index = this.hull === 0 || kernels.includes(this.hull, zone) ? this.nodes.length - 1 : -1; index >= 0; index--) {
            if (kernels.includes(this.nodes[index].zone, zone)) {
                return this.nodes[index];
            }
        }
        return undefined;
    }

    /** Adds a node, and removes and returns those that it covers. */
    add(pool: ZonePool, node: GraphNode): readonly GraphNode[] {
        const { kernels } = pool;
        const covered = this.hull !== 0 && kernels.separated(node.zone, this.hull, 0) ? NONE : this.nodes.filter(other => kernels.includes(node.zone, other.zone));
        if (covered.length > 0) {
            const gone = new Set(covered);
            this.nodes = this.nodes.filter(other => !gone.has(other));
        }
        this.nodes.push(node);
        if (this.hull !== 0) {
            kernels.hull(this.hull, this.hull, node.zone);
        } else if (this.nodes.length >= HULL_FROM_SIZE) {
            this.hull = pool.keep(node.zone);
            this.nodes.forEach(other => kernels.hull(this.hull, this.hull, other.zone));
        }
        return covered;
    }
}
