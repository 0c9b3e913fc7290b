import { IntList } from '../model/int-list.js';
import { Form, type Address, type Zone } from './kernels.js';
import type { Packing } from './packed-zones.js';
import { ENTRY_BYTES, Shelves, type OnEvict } from './entry-lists.js';
import type { ZonePool } from './zone-pool.js';
import { LEAF_SIZE, ZoneTree } from './zone-tree.js';

/** The words of a location. While it has one zone: that, and its tag. Later: 0, and the number of its crowd, from 1. */
const enum Field {
    Lone,
    Tag,
    Crowd = Tag,
    Size
}

/** For each location, the zones that no other covers: one alone, on a shelf while they are few, and then in a tree. */
export class ZoneIndex {
    size: number = 0;
    private locations = 0;
    private added = 0;
    private readonly heads = new IntList();
    /** Both are by crowd. */
    private readonly shelves: Shelves;
    private readonly trees: (ZoneTree | undefined)[] = [undefined];
    private readonly entry: Address;

    /** The zones belong to the caller. `onEvict` is told of each that a new one covers. */
    constructor(
        private readonly pool: ZonePool,
        private readonly onEvict: OnEvict
    ) {
        this.shelves = new Shelves(pool, onEvict);
        this.entry = pool.allocate(ENTRY_BYTES);
    }

    /** The mean number of zones that a location has had, if it has any. */
    get crowding(): number {
        return this.added / Math.max(1, this.locations);
    }

    /** The tag of a zone that covers this one, which is not packed, or -1. */
    findCovering(location: number, zone: Zone, packing: Packing): number {
        const {
            entry,
            pool: { kernels }
        } = this;
        const lone = this.field(location, Field.Lone) >>> 0;
        if (lone !== 0) {
            return kernels.simulates(lone, zone, packing.address, Form.Whole) ? this.field(location, Field.Tag) : -1;
        }
        const crowd = this.field(location, Field.Crowd);
        if (crowd === 0) {
            return -1;
        }
        kernels.sign(entry, zone, packing.address, Form.Whole, 0);
        return this.trees[crowd]?.findCovering(entry, zone) ?? this.shelves.findCovering(crowd, entry, packing);
    }

    add(location: number, packed: Address, packing: Packing, tag: number): void {
        const {
            entry,
            pool: { kernels }
        } = this;
        const lone = this.field(location, Field.Lone) >>> 0;
        this.added++;
        this.size++;
        if (lone === 0 && this.field(location, Field.Crowd) === 0) {
            this.locations++;
            this.setHead(location, packed, tag);
        } else if (lone === 0) {
            this.addToCrowd(this.field(location, Field.Crowd), packed, packing, tag);
        } else if (kernels.simulates(packed, lone, packing.address, Form.Packed)) {
            this.size--;
            this.onEvict(this.field(location, Field.Tag), lone);
            this.setHead(location, packed, tag);
        } else {
            const crowd = this.trees.push(undefined) - 1;
            kernels.sign(entry, lone, packing.address, Form.Packed, this.field(location, Field.Tag));
            this.shelves.append(crowd, entry);
            this.setHead(location, 0, crowd);
            this.addToCrowd(crowd, packed, packing, tag);
        }
    }

    private addToCrowd(crowd: number, packed: Address, packing: Packing, tag: number): void {
        const { pool, shelves, entry } = this;
        const tree = this.trees[crowd];
        pool.kernels.sign(entry, packed, packing.address, Form.Packed, tag);
        if (tree) {
            this.size -= tree.evictCovered(entry, packed);
            tree.add(entry, packed);
            return;
        }
        this.size -= shelves.evictCovered(crowd, entry, packing);
        shelves.append(crowd, entry);
        if (shelves.countOf(crowd) > LEAF_SIZE) {
            this.trees[crowd] = new ZoneTree(pool, packing, shelves.takeAll(crowd), this.onEvict);
        }
    }

    private field(location: number, field: Field): number {
        return this.heads.get(location * Field.Size + field);
    }

    private setHead(location: number, lone: Address, tagOrCrowd: number): void {
        this.heads.set(location * Field.Size + Field.Tag, tagOrCrowd);
        this.heads.items[location * Field.Size + Field.Lone] = lone;
    }
}
