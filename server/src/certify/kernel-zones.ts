// Moves the checker's plain zones into the kernels' memory and back, where they are compared and stored fast.
import type { Zone as PlainZone } from '../certificate-checker/zones.js';
import { LimitReached } from '../model/limits.js';
import type { LuBounds } from '../system/bounds/lu-bounds.js';
import { UNBOUNDED } from '../zones/bounds.js';
import type { Address, Zone } from '../zones/kernels.js';
import { PackedZones, type Packing } from '../zones/packed-zones.js';
import { ZonePool } from '../zones/zone-pool.js';

export function plainZoneOf({ words, dimension, stride }: ZonePool, zone: Zone): PlainZone {
    const plain: number[] = [];
    for (let i = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++) {
            const bound = words[(zone >>> 2) + i * stride + j];
            plain.push(bound === UNBOUNDED ? Infinity : bound);
        }
    }
    return plain;
}

export class KernelZones {
    readonly pool: ZonePool;
    /** Compares whole matrices by plain inclusion. */
    readonly whole: Packing;
    private readonly store: PackedZones;
    /** LU bounds under which packing keeps the whole matrix. */
    private readonly keepsAll: Packing;
    private readonly scratch: Zone;
    private readonly luBounds: Address;

    constructor(dimension: number) {
        const pool = new ZonePool(dimension);
        const clocks = Array.from({ length: dimension }, (_, clock) => clock);
        const zeros = new Array<number>(2 * pool.stride).fill(0);
        this.pool = pool;
        this.whole = { address: 0, packedBytes: pool.zoneBytes };
        this.store = new PackedZones(pool);
        this.keepsAll = { address: pool.storeWords([...zeros, dimension, ...clocks]), packedBytes: pool.zoneBytes };
        this.scratch = pool.keep(pool.universe);
        this.luBounds = pool.storeWords(zeros);
    }

    /** The result lasts until the next call. */
    load(zone: PlainZone): Zone {
        const { words, dimension, stride } = this.pool;
        for (let i = 0; i < dimension; i++) {
            const row = (this.scratch >>> 2) + i * stride;
            for (let j = 0; j < dimension; j++) {
                const bound = zone[i * dimension + j];
                if (bound !== Infinity && Math.abs(bound) >= UNBOUNDED) {
                    throw new LimitReached('arithmetic', 'a difference of clocks grew beyond 536 million time units');
                }
                words[row + j] = Math.min(bound, UNBOUNDED);
            }
        }
        return this.scratch;
    }

    read(zone: Zone): PlainZone {
        return plainZoneOf(this.pool, zone);
    }

    /** A copy that lasts until it is released. Equal zones mostly share one. */
    keep(zone: PlainZone): Zone {
        return this.store.pack(this.load(zone), this.keepsAll);
    }

    release(zone: Zone): void {
        this.store.release(zone);
    }

    extrapolate(zone: PlainZone, bounds: LuBounds): PlainZone {
        const { words, dimension, stride, kernels } = this.pool;
        for (let clock = 0; clock < dimension; clock++) {
            words[(this.luBounds >>> 2) + clock] = bounds[2 * clock];
            words[(this.luBounds >>> 2) + stride + clock] = bounds[2 * clock + 1];
        }
        kernels.extrapolate(this.load(zone), this.luBounds);
        return this.read(this.scratch);
    }
}
