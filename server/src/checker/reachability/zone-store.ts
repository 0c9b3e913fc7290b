import { Form, type Address, type Zone } from '../../zones/kernels.js';
import { PackedZones } from '../../zones/packed-zones.js';
import { ZoneIndex } from '../../zones/zone-index.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import type { DiscreteState, DiscreteStates } from '../space/discrete-states.js';

/** Zones are extrapolated only if their bounds threaten to overflow: aLU subsumption ends the search by itself. */
const LARGE_BOUND = 1 << 27;

/** For each discrete state, the packed zones that no other simulates. */
export class ZoneStore {
    private readonly zones: PackedZones;
    private readonly index: ZoneIndex;

    /** `onEvict` gets the tag of a zone that a new one simulates, and says whether its memory may be reused. */
    constructor(
        private readonly pool: ZonePool,
        private readonly discreteStates: DiscreteStates,
        onEvict: (tag: number) => boolean
    ) {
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
        return this.index.findCovering(discrete, zone, this.discreteStates.luBoundsOf(discrete));
    }

    /** The packed zone, or 0 if a stored one simulates it. The zone is a draft, and may change. */
    add(discrete: DiscreteState, zone: Zone, tag: number): Address {
        const { kernels } = this.pool;
        const packing = this.discreteStates.luBoundsOf(discrete);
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
        const zone = this.pool.draft();
        this.pool.kernels.unpack(zone, packed, this.discreteStates.luBoundsOf(discrete).address);
        return zone;
    }

    /** Whether a packed zone of the discrete state simulates all clock values. */
    coversAll(discrete: DiscreteState, packed: Address): boolean {
        return (
            this.pool.kernels.simulates(
                packed,
                this.pool.universe,
                this.discreteStates.luBoundsOf(discrete).address,
                Form.Whole
            ) === 1
        );
    }
}
