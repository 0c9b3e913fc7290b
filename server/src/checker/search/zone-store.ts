import type { Address, Zone } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import { IntList } from '../../system/int-list.js';
import type { Location, Locations } from '../space/locations.js';

// The layout of a shelf's entry, as in server/kernels/subsumption.ts.
const ENTRY_BYTES = 32;
const ENTRY_WORDS = 8;
const PACKED_WORD = 3;
const TAG_WORD = 7;

/** Zones are extrapolated only if their bounds threaten to overflow: aLU subsumption ends the search by itself. */
const LARGE_BOUND = 1 << 27;

/** For each location, the packed zones that no other simulates. */
export class ZoneStore {
    size: number = 0;
    /** By location: the address of its shelf, the number of entries on it, and the number that it has room for. */
    private readonly shelves = new IntList();
    private readonly entry: Address;

    /** `onEvict` gets the tag of a zone that a new one simulates, and says whether its memory may be reused. */
    constructor(private readonly pool: ZonePool, private readonly locations: Locations, private readonly onEvict: (tag: number) => boolean) {
        this.entry = pool.allocate(ENTRY_BYTES);
    }

    /** The packed zone, or 0 if a stored one simulates it. The zone is a draft, and may change. */
    add(location: Location, zone: Zone, tag: number): Address {
        const { pool, shelves, entry } = this;
        const { kernels } = pool;
        const { address: limits, packedBytes } = this.locations.limitsOf(location);
        const shelf = shelves.get(3 * location) >>> 0;
        const count = shelves.get(3 * location + 1);
        const packed = pool.allocate(packedBytes);
        kernels.pack(packed, zone, limits);
        kernels.sign(entry, packed, limits, tag);
        if (kernels.isCovered(entry, shelf, count, limits)) {
            pool.free(packed, packedBytes);
            return 0;
        }
        if (kernels.exceeds(zone, LARGE_BOUND)) {
            kernels.extrapolate(zone, limits);
            kernels.pack(packed, zone, limits);
            kernels.sign(entry, packed, limits, tag);
        }
        const remaining = count === 0 ? 0 : kernels.evictCovered(entry, shelf, count, limits);
        for (let at = (shelf >>> 2) + remaining * ENTRY_WORDS; at < (shelf >>> 2) + count * ENTRY_WORDS; at += ENTRY_WORDS) {
            if (this.onEvict(pool.words[at + TAG_WORD])) {
                pool.free(pool.words[at + PACKED_WORD] >>> 0, packedBytes);
            }
        }
        this.shelve(location, remaining);
        this.size += remaining + 1 - count;
        return packed;
    }

    /** Puts the entry at hand after the first `count` of a shelf. */
    private shelve(location: Location, count: number): void {
        const { pool, shelves } = this;
        let shelf = shelves.get(3 * location) >>> 0;
        if (count === shelves.get(3 * location + 2)) {
            const room = Math.max(1, 2 * count);
            const larger = pool.allocate(room * ENTRY_BYTES);
            if (count > 0) {
                pool.words.copyWithin(larger >>> 2, shelf >>> 2, (shelf >>> 2) + count * ENTRY_WORDS);
                pool.free(shelf, count * ENTRY_BYTES);
            }
            shelves.set(3 * location + 2, room);
            shelves.set(3 * location, shelf = larger);
        }
        const { words } = pool;
        for (let word = 0; word < ENTRY_WORDS; word++) {
            words[(shelf >>> 2) + count * ENTRY_WORDS + word] = words[(this.entry >>> 2) + word];
        }
        shelves.set(3 * location + 1, count + 1);
    }
}
