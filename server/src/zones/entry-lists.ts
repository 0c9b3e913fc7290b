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

const enum Field {
    Address,
    Count,
    Room,
    Size
}

/** Numbered rows of entries for packed zones, which the kernels search one by one. */
export class Shelves {
    private readonly fields = new IntList();

    constructor(
        private readonly pool: ZonePool,
        private readonly onEvict: OnEvict
    ) {}

    countOf(shelf: number): number {
        return this.fields.get(shelf * Field.Size + Field.Count);
    }

    /** The tag of a member that covers the entry, or -1. */
    findCovering(shelf: number, entry: Address, packing: Packing): number {
        return this.pool.kernels.findCovering(entry, this.addressOf(shelf), this.countOf(shelf), packing.address);
    }

    /** Removes the members that the entry covers, and counts them. */
    evictCovered(shelf: number, entry: Address, packing: Packing): number {
        const { pool } = this;
        const count = this.countOf(shelf);
        const remaining =
            count === 0 ? 0 : pool.kernels.evictCovered(entry, this.addressOf(shelf), count, packing.address);
        for (let index = remaining; index < count; index++) {
            const at = (this.addressOf(shelf) >>> 2) + index * ENTRY_WORDS;
            this.onEvict(pool.words[at + TAG_WORD], pool.words[at + PACKED_WORD] >>> 0);
        }
        this.fields.set(shelf * Field.Size + Field.Count, remaining);
        return count - remaining;
    }

    /** Makes room for one more entry, and gives the index of its first word. */
    extend(shelf: number): number {
        const { pool, fields } = this;
        const count = this.countOf(shelf);
        if (count === fields.get(shelf * Field.Size + Field.Room)) {
            const room = Math.max(2, 2 * count);
            const [old, larger] = [this.addressOf(shelf), pool.allocate(room * ENTRY_BYTES)];
            if (count > 0) {
                pool.words.copyWithin(larger >>> 2, old >>> 2, (old >>> 2) + count * ENTRY_WORDS);
                pool.free(old, count * ENTRY_BYTES);
            }
            fields.set(shelf * Field.Size + Field.Room, room);
            fields.set(shelf * Field.Size + Field.Address, larger);
        }
        fields.set(shelf * Field.Size + Field.Count, count + 1);
        return (this.addressOf(shelf) >>> 2) + count * ENTRY_WORDS;
    }

    append(shelf: number, entry: Address): void {
        const to = this.extend(shelf);
        const { words } = this.pool;
        for (let word = 0; word < ENTRY_WORDS; word++) {
            words[to + word] = words[(entry >>> 2) + word];
        }
    }

    /** Empties a shelf, and gives the words of its entries. */
    takeAll(shelf: number): Int32Array {
        const { pool, fields } = this;
        const first = this.addressOf(shelf) >>> 2;
        const words = pool.words.slice(first, first + this.countOf(shelf) * ENTRY_WORDS);
        pool.free(this.addressOf(shelf), fields.get(shelf * Field.Size + Field.Room) * ENTRY_BYTES);
        fields.items.fill(0, shelf * Field.Size, (shelf + 1) * Field.Size);
        return words;
    }

    private addressOf(shelf: number): Address {
        return this.fields.get(shelf * Field.Size + Field.Address) >>> 0;
    }
}
