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
export type DiscreteState = number;

export interface ZoneInvariant {
    readonly bounds: BoundList;
    /** Whether only a delay of 0 is allowed. */
    readonly urgent: boolean;
    /** Whether it is urgent, or gives some clock an upper bound. */
    readonly stopsTime: boolean;
}

/** What is known of a discrete state: the numbers of its invariant and of its limits, each plus one. */
const enum Fact {
    Invariant,
    Limits,
    Count
}

/** Numbers discrete states as they are met, and knows the invariant and the clock limits of each. */
export class DiscreteStates {
    /** The control variables, and one more for the goal. */
    readonly width: number;
    private readonly table: VectorTable;
    private readonly facts = new IntList();
    private readonly vector: Int32Array;
    private inVector: DiscreteState = -1;

    private readonly invariants: (ZoneInvariant | undefined)[] = [];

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

    intern(vector: Int32Array): DiscreteState {
        return this.table.intern(vector);
    }

    read(discrete: DiscreteState, into: Int32Array = new Int32Array(this.width)): Int32Array {
        return this.table.read(discrete, into);
    }

    goalOf(discrete: DiscreteState): Goal {
        return this.query.goals[this.table.get(discrete, this.width - 1)];
    }

    invariantOf(discrete: DiscreteState): ZoneInvariant {
        return this.invariants[
            (this.facts.get(discrete * Fact.Count + Fact.Invariant) || this.findInvariant(discrete)) - 1
        ]!;
    }

    limitsOf(discrete: DiscreteState): Packing {
        return this.limits[(this.facts.get(discrete * Fact.Count + Fact.Limits) || this.findLimits(discrete)) - 1];
    }

    /** The number of control variables in which two discrete states differ. */
    distance(a: DiscreteState, b: DiscreteState): number {
        let count = 0;
        for (let variable = 0; variable < this.width - 1; variable++) {
            count += Number(this.table.get(a, variable) !== this.table.get(b, variable));
        }
        return count;
    }

    private vectorOf(discrete: DiscreteState): Int32Array {
        if (this.inVector !== discrete) {
            this.read((this.inVector = discrete), this.vector);
        }
        return this.vector;
    }

    private findInvariant(discrete: DiscreteState): number {
        const invariant = this.system.invariantAt(this.vectorOf(discrete));
        const { id, urgent } = invariant;
        while (this.invariants.length <= id) {
            this.invariants.push(undefined);
        }
        if (!this.invariants[id]) {
            const bounds = boundsOfAll(invariant.constraints, this.unit);
            const stopsTime = urgent || bounds.some(bound => bound[0] !== 0 && bound[1] === 0);
            this.invariants[id] = { bounds: this.pool.storeBounds(bounds), urgent, stopsTime };
        }
        this.facts.set(discrete * Fact.Count + Fact.Invariant, id + 1);
        return id + 1;
    }

    private findLimits(discrete: DiscreteState): number {
        const number = (this.limitNumbers ??= this.analyseLimits()).at(this.vectorOf(discrete));
        this.facts.set(discrete * Fact.Count + Fact.Limits, number + 1);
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
