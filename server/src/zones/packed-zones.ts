import type { Address, Zone } from './kernels.js';
import { HEADER_BYTES, type ZonePool } from './zone-pool.js';

/** How the zones of one discrete state are stored and compared. */
export interface Packing {
    /** LU bounds in the layout of `server/kernels/abstraction.ts`, or 0 for whole matrices under plain inclusion. */
    readonly address: Address;
    /** The size of a packed zone, which has rows only for the clocks that have an L bound. */
    readonly packedBytes: number;
}

/** The words before a packed zone. */
const enum Header {
    /** The reference count. */
    Users = -4,
    /** Its index in `latest`. */
    Slot,
    Bytes
}

const SLOT_BITS = 14;

/** Stores zones in packed form. Many discrete states have the same zone, so one that was packed lately is shared. */
export class PackedZones {
    /** By hash, the latest packed zone, or 0. */
    private readonly latest = new Uint32Array(1 << SLOT_BITS);

    constructor(private readonly pool: ZonePool) {}

    /** The address of a packed copy. Call `release` once for each call of this. */
    pack(zone: Zone, { address, packedBytes }: Packing): Address {
        const { pool, latest } = this;
        const packed = pool.allocate(HEADER_BYTES + packedBytes) + HEADER_BYTES;
        const { kernels, words } = pool;
        if (address === 0) {
            kernels.copy(packed, zone);
        } else {
            kernels.pack(packed, zone, address);
        }
        const slot = kernels.hash(packed, packedBytes) >>> (32 - SLOT_BITS);
        const known = latest[slot];
        if (
            known !== 0 &&
            words[(known >>> 2) + Header.Bytes] === packedBytes &&
            kernels.equals(known, packed, packedBytes)
        ) {
            pool.free(packed - HEADER_BYTES, HEADER_BYTES + packedBytes);
            words[(known >>> 2) + Header.Users]++;
            return known;
        }
        words[(packed >>> 2) + Header.Users] = 1;
        words[(packed >>> 2) + Header.Slot] = slot;
        words[(packed >>> 2) + Header.Bytes] = packedBytes;
        latest[slot] = packed;
        return packed;
    }

    release(packed: Address): void {
        const { pool, latest } = this;
        const start = packed >>> 2;
        pool.words[start + Header.Users]--;
        if (pool.words[start + Header.Users] === 0) {
            const slot = pool.words[start + Header.Slot];
            if (latest[slot] === packed) {
                latest[slot] = 0;
            }
            pool.free(packed - HEADER_BYTES, HEADER_BYTES + pool.words[start + Header.Bytes]);
        }
    }
}
