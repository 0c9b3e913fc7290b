import type { Address } from './kernels.js';
import { ENTRY_BYTES, Shelves, type OnEvict, type Packing } from './shelves.js';
import type { ZonePool } from './zone-pool.js';
import { LEAF_SIZE, ZoneTree } from './zone-tree.js';

/** For each location, the zones that no other covers: on a shelf while they are few, and then in a tree. */
export class ZoneIndex {
    size: number = 0;
    private locations = 0;
    private added = 0;
    private readonly shelves: Shelves;
    private readonly trees = new Map<number, ZoneTree>();
    private readonly entry: Address;

    /** The zones belong to the caller. `onEvict` is told of each that a new one covers. */
    constructor(private readonly pool: ZonePool, private readonly onEvict: OnEvict) {
        this.shelves = new Shelves(pool, onEvict);
        this.entry = pool.allocate(ENTRY_BYTES);
    }

    /** The mean number of zones that a location has had, if it has any. */
    get crowding(): number {
        return this.added / Math.max(1, this.locations);
    }

    /** The tag of a zone that covers this one, or -1. */
    findCovering(location: number, packed: Address, packing: Packing): number {
        const { shelves, entry } = this;
        const isOnShelf = shelves.countOf(location) > 0;
        const tree = isOnShelf ? undefined : this.trees.get(location);
        if (!isOnShelf && !tree) {
            return -1;
        }
        this.pool.kernels.sign(entry, packed, packing.address, 0);
        return tree ? tree.findCovering(entry, packed) : shelves.findCovering(location, entry, packing);
    }

    add(location: number, packed: Address, packing: Packing, tag: number): void {
        const { pool, shelves, entry } = this;
        const tree = shelves.countOf(location) > 0 ? undefined : this.trees.get(location);
        pool.kernels.sign(entry, packed, packing.address, tag);
        this.added++;
        if (tree) {
            this.size += 1 - tree.evictCovered(entry, packed);
            tree.add(entry, packed);
            return;
        }
        this.locations += Number(shelves.countOf(location) === 0);
        this.size += 1 - shelves.evictCovered(location, entry, packing);
        shelves.append(location, entry);
        if (shelves.countOf(location) > LEAF_SIZE) {
            this.trees.set(location, new ZoneTree(pool, packing, shelves.takeAll(location), this.onEvict));
        }
    }
}
