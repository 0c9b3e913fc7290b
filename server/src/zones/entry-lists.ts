import { IntList } from '../model/int-list.js';
import type { Address } from './kernels.js';
import type { Packing } from './packed-zones.js';
import type { ZonePool } from './zone-pool.js';

// The layout of an entry, as in server/kernels/subsumption.ts.
export const ENTRY_BYTES = 32;
export const ENTRY_WORDS = 8;
export const PACKED_WORD = 3;
const TAG_WORD = 7;

export type OnEvict = (tag: number, packed: Address) => void;

/** The numbers that describe one list. `Size` counts them. */
const enum Field {
    Address,
    Count,
    Capacity,
    Size
}

/**
 * Numbered, growing lists of packed zones in the memory of the kernels, which search a list from end to end. An entry
 * holds the address of a zone, its signatures, and a tag by which the caller knows it.
 */
export class EntryLists {
    private readonly fields = new IntList();

    constructor(
        private readonly pool: ZonePool,
        private readonly onEvict: OnEvict
    ) {}

    countOf(list: number): number {
        return this.fields.get(list * Field.Size + Field.Count);
    }

    /** The tag of a member that covers the entry, or -1. */
    findCovering(list: number, entry: Address, packing: Packing): number {
        return this.pool.kernels.findCovering(entry, this.addressOf(list), this.countOf(list), packing.address);
    }

    /** Removes the members that the entry covers, and counts them. */
    evictCovered(list: number, entry: Address, packing: Packing): number {
        const { pool } = this;
        const count = this.countOf(list);
        const remaining =
            count === 0 ? 0 : pool.kernels.evictCovered(entry, this.addressOf(list), count, packing.address);
        for (let index = remaining; index < count; index++) {
            const at = (this.addressOf(list) >>> 2) + index * ENTRY_WORDS;
            this.onEvict(pool.words[at + TAG_WORD], pool.words[at + PACKED_WORD] >>> 0);
        }
        this.fields.set(list * Field.Size + Field.Count, remaining);
        return count - remaining;
    }

    /** Makes room for one more entry, and gives the index of its first word. */
    extend(list: number): number {
        const { pool, fields } = this;
        const count = this.countOf(list);
        if (count === fields.get(list * Field.Size + Field.Capacity)) {
            const capacity = Math.max(2, 2 * count);
            const old = this.addressOf(list);
            const larger = pool.allocate(capacity * ENTRY_BYTES);
            if (count > 0) {
                pool.words.copyWithin(larger >>> 2, old >>> 2, (old >>> 2) + count * ENTRY_WORDS);
                pool.free(old, count * ENTRY_BYTES);
            }
            fields.set(list * Field.Size + Field.Capacity, capacity);
            fields.set(list * Field.Size + Field.Address, larger);
        }
        fields.set(list * Field.Size + Field.Count, count + 1);
        return (this.addressOf(list) >>> 2) + count * ENTRY_WORDS;
    }

    append(list: number, entry: Address): void {
        const to = this.extend(list);
        const { words } = this.pool;
        for (let word = 0; word < ENTRY_WORDS; word++) {
            words[to + word] = words[(entry >>> 2) + word];
        }
    }

    /** Empties a list, and gives the words of its entries. */
    takeAll(list: number): Int32Array {
        const { pool, fields } = this;
        const first = this.addressOf(list) >>> 2;
        const words = pool.words.slice(first, first + this.countOf(list) * ENTRY_WORDS);
        pool.free(this.addressOf(list), fields.get(list * Field.Size + Field.Capacity) * ENTRY_BYTES);
        fields.items.fill(0, list * Field.Size, (list + 1) * Field.Size);
        return words;
    }

    private addressOf(list: number): Address {
        return this.fields.get(list * Field.Size + Field.Address) >>> 0;
    }
}
