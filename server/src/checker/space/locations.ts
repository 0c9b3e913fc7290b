import type { Goal, Query } from '../../query/terms.js';
import { IntList } from '../../model/int-list.js';
import { StateClassCache } from '../../system/state-class-cache.js';
import { NO_BOUND, type LuBounds } from '../../system/bounds/lu-bounds.js';
import type { System } from '../../system/system.js';
import { VectorTable } from '../../system/vector-table.js';
import { boundsOfAll } from '../../zones/bounds.js';
import type { BoundList } from '../../zones/kernels.js';
import type { Packing } from '../../zones/packed-zones.js';
import type { ZonePool } from '../../zones/zone-pool.js';

/** The number of a control state together with a goal. */
export type Location = number;

export interface LocationInvariant {
    readonly bounds: BoundList;
    /** Whether only a delay of 0 is allowed. */
    readonly urgent: boolean;
    /** Whether it is urgent, or gives some clock an upper bound. */
    readonly stopsTime: boolean;
}

/** What is known of a location: the numbers of its invariant and of its limits, each plus one. */
const enum Fact {
    Invariant,
    Limits,
    Count
}

/** Numbers locations as they are met, and knows the invariant and the clock limits of each. */
export class Locations {
    /** The control variables, and one more for the goal. */
    readonly width: number;
    private readonly table: VectorTable;
    private readonly facts = new IntList();
    private readonly vector: Int32Array;
    private inVector: Location = -1;

    private readonly invariants: (LocationInvariant | undefined)[] = [];

    private limitNumbers: StateClassCache<number> | undefined;
    private readonly limits: Packing[] = [];

    constructor(
        private readonly query: Query,
        private readonly system: System,
        private readonly pool: ZonePool,
        private readonly unit: number,
        private readonly sought: boolean | undefined
    ) {
        this.width = query.model.controls.length + 1;
        this.table = new VectorTable(this.width);
        this.vector = new Int32Array(this.width);
    }

    intern(vector: Int32Array): Location {
        return this.table.intern(vector);
    }

    read(location: Location, into: Int32Array = new Int32Array(this.width)): Int32Array {
        return this.table.read(location, into);
    }

    goalOf(location: Location): Goal {
        return this.query.goals[this.table.get(location, this.width - 1)];
    }

    invariantOf(location: Location): LocationInvariant {
        return this.invariants[
            (this.facts.get(location * Fact.Count + Fact.Invariant) || this.findInvariant(location)) - 1
        ]!;
    }

    limitsOf(location: Location): Packing {
        return this.limits[(this.facts.get(location * Fact.Count + Fact.Limits) || this.findLimits(location)) - 1];
    }

    /** The number of control variables in which two locations differ. */
    distance(a: Location, b: Location): number {
        let count = 0;
        for (let variable = 0; variable < this.width - 1; variable++) {
            count += Number(this.table.get(a, variable) !== this.table.get(b, variable));
        }
        return count;
    }

    private vectorOf(location: Location): Int32Array {
        if (this.inVector !== location) {
            this.read((this.inVector = location), this.vector);
        }
        return this.vector;
    }

    private findInvariant(location: Location): number {
        const invariant = this.system.invariantAt(this.vectorOf(location));
        const { id, urgent } = invariant;
        while (this.invariants.length <= id) {
            this.invariants.push(undefined);
        }
        if (!this.invariants[id]) {
            const bounds = boundsOfAll(invariant.constraints, this.unit);
            const stopsTime = urgent || bounds.some(bound => bound[0] !== 0 && bound[1] === 0);
            this.invariants[id] = { bounds: this.pool.storeBounds(bounds), urgent, stopsTime };
        }
        this.facts.set(location * Fact.Count + Fact.Invariant, id + 1);
        return id + 1;
    }

    private findLimits(location: Location): number {
        const number = (this.limitNumbers ??= this.analyseLimits()).at(this.vectorOf(location));
        this.facts.set(location * Fact.Count + Fact.Limits, number + 1);
        return number + 1;
    }

    private analyseLimits(): StateClassCache<number> {
        const analysis = this.system.luAnalysis(this.query, this.unit, this.sought);
        const limits = new Int32Array(2 * this.query.dimension);
        const known = new VectorTable(limits.length);
        return new StateClassCache(analysis.valueClasses, vector => {
            const number = known.intern(analysis.at(vector, limits));
            this.limits[number] ??= this.layOut(limits);
            return number;
        });
    }

    private layOut(limits: LuBounds): Packing {
        const { pool } = this;
        const { dimension, stride } = pool;
        const address = pool.allocate(12 * stride + 16);
        const { words } = pool;
        const lowers = address >>> 2;
        const kept = lowers + 2 * stride;
        words.fill(0, lowers, kept + 1);
        for (let clock = 0; clock < dimension; clock++) {
            words[lowers + clock] = limits[2 * clock];
            words[lowers + stride + clock] = limits[2 * clock + 1];
            if (limits[2 * clock] !== NO_BOUND) {
                words[kept + ++words[kept]] = clock;
            }
        }
        return { address, packedBytes: 4 * stride * words[kept] };
    }
}
