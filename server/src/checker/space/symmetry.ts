import type { Goal } from '../../query/terms.js';
import type { Symmetries } from '../../reductions/reductions.js';
import { VectorTable } from '../../system/vector-table.js';
import type { ClockMap, Zone } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import { ProcessData } from './process-data.js';

export const IDENTITY = 0;

/** For each place among the processes of all groups, the process that moves there. */
export type Order = Int32Array;

/**
 * Sorts interchangeable processes, so that states which differ only in their names mostly become one (Hendriks,
 * Behrmann, Larsen, Niebert and Vaandrager, "Adding Symmetry Reduction to Uppaal", FORMATS 2003).
 */
export class Symmetry {
    readonly identity: Order;
    readonly data: ProcessData;
    /** By goal, the lists of places whose processes may be sorted. */
    readonly peers: readonly (readonly (readonly number[])[])[];
    private readonly orders: VectorTable;
    private readonly clockMaps = new Map<number, ClockMap>();
    /** Those of the last state that was sorted. */
    private readonly order: Order;
    private readonly sources: ClockMap;
    private hasMoved = false;
    /** By clock, its rank in the zone at hand, or NaN until it is needed. */
    private readonly ranks: Float64Array;

    constructor(
        { groups, peers }: Symmetries,
        private readonly pool: ZonePool
    ) {
        this.data = new ProcessData(groups);
        const places = new Map(this.data.processes.map((process, place) => [process, place]));
        this.peers = peers.map(classes => classes.map(processes => processes.map(process => places.get(process)!)));
        this.identity = Int32Array.from(places.values());
        this.order = this.identity.slice();
        this.orders = new VectorTable(this.order.length);
        this.orders.intern(this.identity);
        this.sources = pool.storeWords(this.clockSources(this.identity));
        this.ranks = new Float64Array(pool.dimension);
    }

    /** Sorts the processes in `values`. Returns the map that the zone has yet to undergo, until the next call, or 0. */
    canonicalise(values: Int32Array, zone: Zone, goal: Goal): ClockMap {
        const { order, data } = this;
        this.hasMoved = false;
        this.ranks.fill(NaN);
        order.set(this.identity);
        data.load(values);
        for (const places of this.peers[goal.id]) {
            this.sort(places, zone);
        }
        if (!this.hasMoved) {
            return 0;
        }
        data.permute(values, order);
        this.writeSources(order, this.pool.words, this.sources >>> 2);
        return this.sources;
    }

    /** The number of the permutation that `canonicalise` made last. */
    latest(): number {
        return this.hasMoved ? this.orders.intern(this.order) : IDENTITY;
    }

    orderOf(permutation: number): Order {
        return this.orders.read(permutation, new Int32Array(this.order.length));
    }

    clockMap(permutation: number): ClockMap {
        if (!this.clockMaps.has(permutation)) {
            this.clockMaps.set(permutation, this.pool.storeWords(this.clockSources(this.orderOf(permutation))));
        }
        return this.clockMaps.get(permutation)!;
    }

    clockSources(order: Order): number[] {
        const sources = Array.from({ length: this.pool.dimension }, (_, clock) => clock);
        this.writeSources(order, sources, 0);
        return sources;
    }

    permuteValues(values: Int32Array, order: Order): void {
        this.data.permute(values, order);
    }

    private writeSources(order: Order, into: Int32Array | number[], start: number): void {
        const { processes } = this.data;
        for (let place = 0; place < order.length; place++) {
            const to = processes[place].clocks;
            const from = processes[order[place]].clocks;
            for (let part = 0; part < to.length; part++) {
                into[start + to[part]] = from[part];
            }
        }
    }

    /** By insertion, since a step moves only a few processes of a sorted state. */
    private sort(places: readonly number[], zone: Zone): void {
        const { order } = this;
        for (let next = 1; next < places.length; next++) {
            let index = next;
            for (; index > 0 && this.compare(order[places[index - 1]], places[next], zone) > 0; index--) {
                order[places[index]] = order[places[index - 1]];
                this.hasMoved = true;
            }
            order[places[index]] = places[next];
        }
    }

    private compare(a: number, b: number, zone: Zone): number {
        const first = this.data.processes[a].clocks;
        const second = this.data.processes[b].clocks;
        let difference = this.data.compare(a, b);
        for (let part = 0; part < first.length && difference === 0; part++) {
            difference = this.rankOf(second[part], zone) - this.rankOf(first[part], zone);
        }
        return difference;
    }

    private rankOf(clock: number, zone: Zone): number {
        if (Number.isNaN(this.ranks[clock])) {
            this.ranks[clock] = this.pool.kernels.clockRank(zone, clock);
        }
        return this.ranks[clock];
    }
}
