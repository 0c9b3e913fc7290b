// Zones as difference-bound matrices. See Bengtsson and Yi, "Timed Automata: Semantics, Algorithms and Tools" (2004).
//
// Entry i * dimension + j bounds clock i minus clock j: 2c means "< c", 2c + 1 means "<= c", and Infinity no bound.
// Clock 0 always reads zero. The entries are doubles, so sums of 32-bit bounds are exact.
import type { ClockCopy } from '../model/automaton.js';

/** Never empty, never changed, and canonical: no sum of bounds along a path is tighter than the direct bound. */
export type Zone = readonly number[];
/** A union of zones. */
export type Zones = readonly Zone[];

export const NOWHERE: Zones = [];
export const AT_MOST_ZERO = 1;

/** The sum is weak only if both bounds are. */
export function sum(a: number, b: number): number {
    return a + b - ((a | b) & 1);
}

export class ZoneAlgebra {
    /** All clock values. No clock is negative. */
    readonly universe: Zone;

    /** `spend` is told of the work that is done, and may throw to stop it. */
    constructor(
        readonly dimension: number,
        readonly spend: (units: number) => void
    ) {
        const isZero = (at: number): boolean => at < dimension || at % (dimension + 1) === 0;
        const universe: number[] = [];
        for (let at = 0; at < dimension ** 2; at++) {
            universe.push(isZero(at) ? AT_MOST_ZERO : Infinity);
        }
        this.universe = universe;
    }

    /** The zone of the (entry, bound) pairs from `first` to before `end`, by Floyd and Warshall's algorithm. */
    fromBounds(pairs: Int32Array, first: number, end: number): Zones {
        const size = this.dimension;
        const zone = this.universe.slice();
        for (let pair = first; pair < end; pair++) {
            zone[pairs[2 * pair]] = Math.min(zone[pairs[2 * pair]], pairs[2 * pair + 1]);
        }
        for (let via = 0; via < size; via++) {
            for (let i = 0; i < size; i++) {
                if (i !== via) {
                    this.relaxRow(zone, i, zone[i * size + via], via);
                }
                if (zone[i * size + i] < AT_MOST_ZERO) {
                    return NOWHERE;
                }
            }
        }
        return [zone];
    }

    /** The part of the zones in which clock i minus clock j meets the bound. It is the same array if that is all. */
    constrain(zones: Zones, i: number, j: number, bound: number): Zones {
        const size = this.dimension;
        if (zones.length === 1 && zones[0][i * size + j] <= bound) {
            return zones;
        }
        const parts: Zone[] = [];
        for (const zone of zones) {
            if (zone[i * size + j] <= bound) {
                parts.push(zone);
            } else if (sum(zone[j * size + i], bound) >= AT_MOST_ZERO) {
                const part = zone.slice();
                for (let from = 0; from < size; from++) {
                    const throughBound = sum(zone[from * size + i], bound);
                    if (throughBound < zone[from * size + j]) {
                        this.relaxRow(part, from, throughBound, j);
                    }
                }
                parts.push(part);
            }
        }
        return parts;
    }

    intersect(zones: Zones, others: Zones): Zones {
        return others.flatMap(other => this.before(other, [], zones));
    }

    subtract(zones: Zones, removed: Zones): Zones {
        return removed.reduce((rest: Zones, other) => rest.flatMap(zone => this.subtractOne(zone, other)), zones);
    }

    /** All that delays lead to. */
    future(zone: Zone): Zone {
        const later = zone.slice();
        for (let i = 1; i < this.dimension; i++) {
            later[i * this.dimension] = Infinity;
        }
        return later;
    }

    /** All from which a delay leads into the zone. */
    past(zone: Zone): Zone {
        const earlier = zone.slice();
        for (let j = 1; j < this.dimension; j++) {
            earlier[j] = AT_MOST_ZERO;
            for (let i = 1; i < this.dimension; i++) {
                earlier[j] = Math.min(earlier[j], zone[i * this.dimension + j]);
            }
        }
        return earlier;
    }

    /**
     * The future or the past of `start`, as far as it is reached without touching `avoided`. For one convex B, that is
     *
     *     (sweep(start) \ sweep(B)) ∪ sweep((start ∩ sweep(B)) \ B)
     *
     * since B either never lies behind, or already does at the start. See Cassez, David, Fleury, Larsen and Lime,
     * "Efficient on-the-fly algorithms for the analysis of timed games" (CONCUR 2005).
     */
    sweepAvoiding(sweep: 'future' | 'past', start: Zone, avoided: Zones): Zones {
        const whole = [this[sweep](start)];
        return avoided.reduce((reached: Zones, obstacle) => {
            const shadow = [this[sweep](obstacle)];
            const beyond = this.subtract(this.intersect([start], shadow), [obstacle]);
            return this.intersect(reached, [...this.subtract(whole, shadow), ...beyond.map(zone => this[sweep](zone))]);
        }, whole);
    }

    /** The zone after the copies, which all read the clocks as they were. */
    after(zone: Zone, copies: readonly ClockCopy[]): Zone {
        if (copies.length === 0) {
            return zone;
        }
        const size = this.dimension;
        const result = zone.slice();
        for (const { clock, source, offset = 0 } of copies) {
            for (let other = 0; other < size; other++) {
                result[clock * size + other] = zone[source * size + other] + 2 * offset;
                result[other * size + clock] = zone[other * size + source] - 2 * offset;
            }
        }
        for (const { clock, source, offset = 0 } of copies) {
            for (const other of copies) {
                const shift = 2 * (offset - (other.offset ?? 0));
                result[clock * size + other.clock] = zone[source * size + other.source] + shift;
            }
        }
        return result;
    }

    /** The part of `domain` that the copies take into the zone. */
    before(zone: Zone, copies: readonly ClockCopy[], domain: Zones): Zones {
        const size = this.dimension;
        const origins: ClockCopy[] = [];
        for (let clock = 0; clock < size; clock++) {
            origins.push(copies.find(copy => copy.clock === clock) ?? { clock, source: clock });
        }
        this.spend(domain.length);
        let part = domain;
        for (const i of origins) {
            for (const j of origins) {
                const bound = zone[i.clock * size + j.clock] - 2 * ((i.offset ?? 0) - (j.offset ?? 0));
                part = part.length > 0 ? this.constrain(part, i.source, j.source, bound) : part;
            }
        }
        return part;
    }

    /** One piece for each bound of `removed` that cuts what is left. */
    private subtractOne(zone: Zone, removed: Zone): Zones {
        const size = this.dimension;
        const pieces: Zone[] = [];
        let rest: Zones = [zone];
        this.spend(1);
        for (let at = 0; at < zone.length && rest.length > 0; at++) {
            if (removed[at] < rest[0][at]) {
                const i = Math.floor(at / size);
                const j = at % size;
                pieces.push(...this.constrain(rest, j, i, 1 - removed[at]));
                rest = this.constrain(rest, i, j, removed[at]);
            }
        }
        return rest.length > 0 ? pieces : [zone];
    }

    /** Tightens row i by the paths that first reach the clock `via` within the bound `toVia`. */
    private relaxRow(zone: number[], i: number, toVia: number, via: number): void {
        const size = this.dimension;
        for (let j = 0; j < size && toVia !== Infinity; j++) {
            const onward = zone[via * size + j];
            if (onward !== Infinity && sum(toVia, onward) < zone[i * size + j]) {
                zone[i * size + j] = sum(toVia, onward);
            }
        }
    }
}
