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
import { ChunkedTable, MIN_CHUNKED_WIDTH } from './chunked-table.js';

/**
 * The discrete part of a symbolic state, by its number: a control state, and the goal that is to be evaluated there.
 * Zones are compared only within one discrete state.
 */
export type DiscreteState = number;

/** An invariant, in the form in which the kernels apply it to zones. */
export interface ZoneInvariant {
    readonly bounds: BoundList;
    /** Whether only a delay of 0 is allowed. */
    readonly urgent: boolean;
    /** Whether it is urgent, or gives some clock an upper bound. */
    readonly stopsTime: boolean;
}

/**
 * The words that each discrete state has in `facts`: the numbers of its invariant and of its LU bounds. Each is stored
 * plus one, so that 0 means that it is not yet worked out.
 */
const enum Fact {
    Invariant,
    LuBounds,
    Count
}

/** Numbers discrete states as they are met, and knows the invariant and the LU bounds of each. */
export class DiscreteStates {
    /** The control variables, and one more for the goal. */
    readonly width: number;
    private readonly table: VectorTable | ChunkedTable;
    private readonly facts = new IntList();
    private readonly vector: Int32Array;
    private inVector: DiscreteState = -1;

    private readonly invariants: (ZoneInvariant | undefined)[] = [];

    private luNumbers: StateClassCache<number> | undefined;
    private readonly packings: Packing[] = [];

    constructor(
        private readonly query: Query,
        private readonly system: System,
        private readonly pool: ZonePool,
        private readonly unit: number,
        private readonly sought: boolean | undefined,
        private readonly keepsDeadlocks: boolean = false
    ) {
        this.width = query.model.controls.length + 1;
        this.table = this.width < MIN_CHUNKED_WIDTH ? new VectorTable(this.width) : new ChunkedTable(this.width, pool);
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
        const stored = this.facts.get(discrete * Fact.Count + Fact.Invariant) || this.findInvariant(discrete);
        return this.invariants[stored - 1]!;
    }

    /** The invariant of control values that need no number. */
    invariantAt(values: Int32Array): ZoneInvariant {
        return this.invariants[this.numberOfInvariant(values)]!;
    }

    luBoundsOf(discrete: DiscreteState): Packing {
        const stored = this.facts.get(discrete * Fact.Count + Fact.LuBounds) || this.findLuBounds(discrete);
        return this.packings[stored - 1];
    }

    /** Whether nothing can read the clock before it is next set. */
    isIdle(discrete: DiscreteState, clock: number): boolean {
        const lower = (this.luBoundsOf(discrete).address >>> 2) + clock;
        const { words, stride } = this.pool;
        return words[lower] === NO_BOUND && words[lower + stride] === NO_BOUND;
    }

    /** The number of control variables in which two discrete states differ. */
    distance(a: DiscreteState, b: DiscreteState): number {
        return this.table.differences(a, b) - Number(this.goalOf(a) !== this.goalOf(b));
    }

    private vectorOf(discrete: DiscreteState): Int32Array {
        if (this.inVector !== discrete) {
            this.inVector = discrete;
            this.read(discrete, this.vector);
        }
        return this.vector;
    }

    private findInvariant(discrete: DiscreteState): number {
        const stored = this.numberOfInvariant(this.vectorOf(discrete)) + 1;
        this.facts.set(discrete * Fact.Count + Fact.Invariant, stored);
        return stored;
    }

    private numberOfInvariant(values: Int32Array): number {
        const invariant = this.system.invariantAt(values);
        const { id, urgent } = invariant;
        while (this.invariants.length <= id) {
            this.invariants.push(undefined);
        }
        if (!this.invariants[id]) {
            const bounds = boundsOfAll(invariant.constraints, this.unit);
            const stopsTime = urgent || bounds.some(bound => bound[0] !== 0 && bound[1] === 0);
            this.invariants[id] = { bounds: this.pool.storeBounds(bounds), urgent, stopsTime };
        }
        return id;
    }

    private findLuBounds(discrete: DiscreteState): number {
        this.luNumbers ??= this.analyseLuBounds();
        const number = this.luNumbers.at(this.vectorOf(discrete));
        this.facts.set(discrete * Fact.Count + Fact.LuBounds, number + 1);
        return number + 1;
    }

    private analyseLuBounds(): StateClassCache<number> {
        const analysis = this.system.luAnalysis(this.query, this.unit, this.sought);
        const luBounds = new Int32Array(2 * this.query.dimension);
        const known = new VectorTable(luBounds.length);
        return new StateClassCache(analysis.valueClasses, vector => {
            analysis.at(vector, luBounds);
            for (let slot = 0; this.keepsDeadlocks && slot < luBounds.length; slot += 2) {
                luBounds.fill(Math.max(luBounds[slot], luBounds[slot + 1]), slot, slot + 2);
            }
            const number = known.intern(luBounds);
            this.packings[number] ??= this.layOut(luBounds);
            return number;
        });
    }

    /**
     * Writes LU bounds as the kernels read them: all L, all U, and then the count and the list of the clocks with an
     * L.
     */
    private layOut(luBounds: LuBounds): Packing {
        const { pool } = this;
        const { dimension, stride } = pool;
        const address = pool.allocate(12 * stride + 16);
        const { words } = pool;
        const lowers = address >>> 2;
        const kept = lowers + 2 * stride;
        words.fill(0, lowers, kept + 1);
        for (let clock = 0; clock < dimension; clock++) {
            words[lowers + clock] = luBounds[2 * clock];
            words[lowers + stride + clock] = luBounds[2 * clock + 1];
            if (luBounds[2 * clock] !== NO_BOUND) {
                words[kept]++;
                words[kept + words[kept]] = clock;
            }
        }
        return { address, packedBytes: 4 * stride * words[kept] };
    }
}
