import { IntList } from '../model/int-list.js';
import { Form, type Address, type Zone } from './kernels.js';
import type { Packing } from './packed-zones.js';
import { ENTRY_BYTES, EntryLists, type OnEvict } from './entry-lists.js';
import type { ZonePool } from './zone-pool.js';
import { LEAF_SIZE, ZoneTree } from './zone-tree.js';

/**
 * The two numbers kept for each discrete state. Most states have one zone, and then these are its address and its tag.
 * Once a state has had several, they are 0 and the number of its group of zones, counted from 1.
 */
const enum Field {
    Lone,
    Tag,
    Group = Tag,
    Size
}

/**
 * The passed list of a search: for each discrete state, by its number, the zones that no other covers. A single zone is
 * kept by itself, a few in a list, and many in a tree.
 */
export class ZoneIndex {
    size: number = 0;
    private stateCount = 0;
    private added = 0;
    private readonly heads = new IntList();
    /** By group, its zones: in a list, unless it has a tree. */
    private readonly lists: EntryLists;
    private readonly trees: (ZoneTree | undefined)[] = [undefined];
    private readonly entry: Address;

    /** The zones belong to the caller. `onEvict` is told of each that a new one covers. */
    constructor(
        private readonly pool: ZonePool,
        private readonly onEvict: OnEvict
    ) {
        this.lists = new EntryLists(pool, onEvict);
        this.entry = pool.allocate(ENTRY_BYTES);
    }

    /** The mean number of zones that a state has had, if it has any. */
    get crowding(): number {
        return this.added / Math.max(1, this.stateCount);
    }

    /** The tag of a zone that covers this one, which is not packed, or -1. */
    findCovering(state: number, zone: Zone, packing: Packing): number {
        const { entry } = this;
        const { kernels } = this.pool;
        const lone = this.field(state, Field.Lone) >>> 0;
        if (lone !== 0) {
            return kernels.simulates(lone, zone, packing.address, Form.Whole) ? this.field(state, Field.Tag) : -1;
        }
        const group = this.field(state, Field.Group);
        if (group === 0) {
            return -1;
        }
        kernels.sign(entry, zone, packing.address, Form.Whole, 0);
        return this.trees[group]?.findCovering(entry, zone) ?? this.lists.findCovering(group, entry, packing);
    }

    /** Adds a zone that no other covers, and evicts those that it covers. */
    add(state: number, packed: Address, packing: Packing, tag: number): void {
        const { entry } = this;
        const { kernels } = this.pool;
        const lone = this.field(state, Field.Lone) >>> 0;
        this.added++;
        this.size++;
        if (lone === 0 && this.field(state, Field.Group) === 0) {
            this.stateCount++;
            this.setHead(state, packed, tag);
        } else if (lone === 0) {
            this.addToGroup(this.field(state, Field.Group), packed, packing, tag);
        } else if (kernels.simulates(packed, lone, packing.address, Form.Packed)) {
            this.size--;
            this.onEvict(this.field(state, Field.Tag), lone);
            this.setHead(state, packed, tag);
        } else {
            const group = this.trees.push(undefined) - 1;
            kernels.sign(entry, lone, packing.address, Form.Packed, this.field(state, Field.Tag));
            this.lists.append(group, entry);
            this.setHead(state, 0, group);
            this.addToGroup(group, packed, packing, tag);
        }
    }

    private addToGroup(group: number, packed: Address, packing: Packing, tag: number): void {
        const { pool, lists, entry } = this;
        const tree = this.trees[group];
        pool.kernels.sign(entry, packed, packing.address, Form.Packed, tag);
        if (tree) {
            this.size -= tree.evictCovered(entry, packed);
            tree.add(entry, packed);
            return;
        }
        this.size -= lists.evictCovered(group, entry, packing);
        lists.append(group, entry);
        if (lists.countOf(group) > LEAF_SIZE) {
            this.trees[group] = new ZoneTree(pool, packing, lists.takeAll(group), this.onEvict);
        }
    }

    private field(state: number, field: Field): number {
        return this.heads.get(state * Field.Size + field);
    }

    private setHead(state: number, lone: Address, tagOrCrowd: number): void {
        this.heads.set(state * Field.Size + Field.Tag, tagOrCrowd);
        this.heads.items[state * Field.Size + Field.Lone] = lone;
    }
}
