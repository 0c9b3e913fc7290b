import { Form, type Address, type Zone } from '../../zones/kernels.js';
import { PackedZones, type Packing } from '../../zones/packed-zones.js';
import { ZoneIndex } from '../../zones/zone-index.js';
import type { DiscreteState } from '../space/discrete-states.js';
import type { StateSpace } from '../space/state-space.js';

/** Zones are extrapolated only if their bounds threaten to overflow: aLU subsumption ends the search by itself. */
const LARGE_BOUND = 1 << 27;

/** For each discrete state, the packed zones that no other simulates. */
export class ZoneStore {
    protected readonly zones: PackedZones;
    protected readonly index: ZoneIndex;

    /** `onEvict` gets the tag of a zone that a new one simulates, and says whether its memory may be reused. */
    constructor(
        protected readonly space: StateSpace,
        onEvict: (tag: number) => boolean
    ) {
        const { pool } = space;
        this.zones = new PackedZones(pool);
        this.index = new ZoneIndex(pool, (tag, packed) => onEvict(tag) && this.zones.release(packed));
    }

    get size(): number {
        return this.index.size;
    }

    get crowding(): number {
        return this.index.crowding;
    }

    /** The tag of a stored zone that simulates this one, or -1. */
    findCovering(discrete: DiscreteState, zone: Zone): number {
        return this.index.findCovering(discrete, zone, this.space.discreteStates.luBoundsOf(discrete));
    }

    /** The packed zone, or 0 if a stored one simulates it. The zone is a draft, and may change. */
    add(discrete: DiscreteState, zone: Zone, tag: number, delayed?: boolean): Address;
    add(discrete: DiscreteState, zone: Zone, tag: number): Address {
        const { kernels } = this.space.pool;
        const packing = this.space.discreteStates.luBoundsOf(discrete);
        if (this.index.findCovering(discrete, zone, packing) >= 0) {
            return 0;
        }
        if (kernels.exceeds(zone, LARGE_BOUND)) {
            kernels.extrapolate(zone, packing.address);
        }
        const packed = this.zones.pack(zone, packing);
        this.index.add(discrete, packed, packing, tag);
        return packed;
    }

    /** A draft. */
    unpack(discrete: DiscreteState, packed: Address): Zone {
        const { pool, discreteStates } = this.space;
        const zone = pool.draft();
        pool.kernels.unpack(zone, packed, discreteStates.luBoundsOf(discrete).address);
        return zone;
    }

    /** Whether a packed zone of the discrete state simulates all clock values. */
    coversAll(discrete: DiscreteState, packed: Address): boolean {
        const { pool, discreteStates } = this.space;
        return (
            pool.kernels.simulates(packed, pool.universe, discreteStates.luBoundsOf(discrete).address, Form.Whole) === 1
        );
    }
}

/** Compares zones by plain inclusion, and widens those that stay. Together they hold every state that was added. */
export class WidenedZoneStore extends ZoneStore {
    private readonly whole: Packing = { address: 0, packedBytes: this.space.pool.zoneBytes };

    override add(discrete: DiscreteState, zone: Zone, tag: number, delayed: boolean = false): Address {
        const { space, whole } = this;
        if (this.index.findCovering(discrete, zone, whole) >= 0) {
            return 0;
        }
        const legal = space.pool.kernels.satisfies(zone, space.discreteStates.invariantOf(discrete).bounds) === 1;
        space.extrapolate(zone, discrete, legal, delayed);
        const packed = this.zones.pack(zone, whole);
        this.index.add(discrete, packed, whole, tag);
        return packed;
    }

    override unpack(_discrete: DiscreteState, packed: Address): Zone {
        return this.space.pool.draftOf(packed);
    }

    override coversAll(): boolean {
        return false;
    }
}
