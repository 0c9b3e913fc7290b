import type { ClockMap, Zone } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import { VectorTable } from '../../system/vector-table.js';
import type { Process, ProcessGroup } from '../../system/reductions.js';

export const IDENTITY = 0;

/** For each place among the processes of all groups, the process that moves there. */
export type Order = Int32Array;

/** Sorts interchangeable processes, so that states which differ only in their names mostly become one (Hendriks and others). */
export class Symmetry {
    readonly identity: Order;
    private readonly processes: readonly Process[];
    /** For each place, the first place of its group. */
    private readonly groupStart: readonly number[];
    private readonly orders: VectorTable;
    private readonly clockMaps: ClockMap[] = [0];
    private readonly order: Order;
    /** By clock, its rank in the zone at hand, or NaN until it is needed. */
    private readonly ranks: Float64Array;
    private readonly unsorted: number[] = [];

    constructor(groups: readonly ProcessGroup[], private readonly pool: ZonePool) {
        this.processes = groups.flat();
        this.groupStart = groups.flatMap(group => group.map(() => this.processes.indexOf(group[0])));
        this.identity = Int32Array.from(this.processes.keys());
        this.order = this.identity.slice();
        this.orders = new VectorTable(this.order.length);
        this.orders.intern(this.identity);
        this.ranks = new Float64Array(pool.dimension);
    }

    /** Sorts the processes in `values`, and returns the number of the permutation, which the zone has yet to undergo. */
    canonicalise(values: Int32Array, zone: Zone): number {
        const { order, processes } = this;
        let moved = false;
        this.ranks.fill(NaN);
        for (let next = 0; next < order.length; next++) {
            let place = next;
            for (; place > this.groupStart[next] && this.compare(processes[order[place - 1]], processes[next], values, zone) > 0; place--) {
                order[place] = order[place - 1];
                moved = true;
            }
            order[place] = next;
        }
        if (!moved) {
            return IDENTITY;
        }
        this.permuteValues(values, order);
        return this.orders.intern(order);
    }

    orderOf(permutation: number): Order {
        return this.orders.read(permutation, new Int32Array(this.order.length));
    }

    clockMap(permutation: number): ClockMap {
        return this.clockMaps[permutation] ??= this.pool.storeWords(this.clockSources(this.orderOf(permutation)));
    }

    clockSources(order: Order): number[] {
        const sources = Array.from({ length: this.pool.dimension }, (_, clock) => clock);
        this.processes.forEach((process, place) => process.clocks.forEach((clock, part) => {
            sources[clock] = this.processes[order[place]].clocks[part];
        }));
        return sources;
    }

    permuteValues(values: Int32Array, order: Order): void {
        const { unsorted } = this;
        for (let variable = 0; variable < values.length; variable++) {
            unsorted[variable] = values[variable];
        }
        for (let place = 0; place < order.length; place++) {
            const to = this.processes[place];
            const from = this.processes[order[place]];
            for (let part = 0; part < to.variables.length; part++) {
                values[to.variables[part]] = unsorted[from.variables[part]];
            }
            for (let part = 0; part < to.ids.length; part++) {
                if (unsorted[from.ids[part].variable] === from.ids[part].value) {
                    values[to.ids[part].variable] = to.ids[part].value;
                }
            }
        }
    }

    private compare(a: Process, b: Process, values: Int32Array, zone: Zone): number {
        let difference = 0;
        for (let part = 0; part < a.variables.length && difference === 0; part++) {
            difference = values[b.variables[part]] - values[a.variables[part]];
        }
        for (let part = 0; part < a.ids.length && difference === 0; part++) {
            const held = values[a.ids[part].variable];
            difference = Number(held === b.ids[part].value) - Number(held === a.ids[part].value);
        }
        for (let part = 0; part < a.clocks.length && difference === 0; part++) {
            difference = this.rankOf(b.clocks[part], zone) - this.rankOf(a.clocks[part], zone);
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
