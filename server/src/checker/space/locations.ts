import { differenceBounds } from '../../zones/bounds.js';
import type { Address, BoundList } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import type { Goal, Query } from '../query/terms.js';
import { ClockLimits, NO_LIMIT } from './clock-limits.js';
import { compileCondition, runCondition, type ConditionCode } from './condition-code.js';
import { ConditionIndex } from './condition-index.js';
import { IntList } from './int-list.js';
import { VectorTable } from './vector-table.js';

/** The number of a control state together with a goal. */
export type Location = number;

export interface LocationInvariant {
    readonly bounds: BoundList;
    /** Whether it gives some clock an upper bound. */
    readonly stopsTime: boolean;
}

export interface LocationLimits {
    /** LU bounds in the layout of the kernels. */
    readonly address: Address;
    /** The size of a packed zone under these bounds. */
    readonly packedBytes: number;
}

/** Up to this many invariants, trying each is faster than an index. */
const FEW_INVARIANTS = 64;

/** Numbers locations as they are met, and knows the invariant and the clock limits of each. */
export class Locations {
    /** The control variables, and one more for the goal. */
    readonly width: number;
    private readonly table: VectorTable;
    private readonly vector: Int32Array;

    private readonly invariantCodes: ConditionCode[] | ConditionIndex;
    private readonly invariantMask: Int32Array;
    private readonly invariantSets: VectorTable;
    private readonly invariants: LocationInvariant[] = [];
    private readonly invariantNumbers = new IntList();

    private analysis: ClockLimits | undefined;
    private readonly limitVector: Int32Array;
    private readonly limitSets: VectorTable;
    private readonly limits: LocationLimits[] = [];
    private readonly limitNumbers = new IntList();

    constructor(private readonly query: Query, private readonly pool: ZonePool, private readonly unit: number, private readonly sought: boolean | undefined) {
        const conditions = query.model.invariants.map(invariant => invariant.condition);
        this.width = query.model.controls.length + 1;
        this.table = new VectorTable(this.width);
        this.vector = new Int32Array(this.width);
        this.invariantCodes = conditions.length <= FEW_INVARIANTS ? conditions.map(compileCondition) : new ConditionIndex(conditions);
        this.invariantMask = new Int32Array((conditions.length + 31) >> 5);
        this.invariantSets = new VectorTable(this.invariantMask.length);
        this.limitVector = new Int32Array(2 * query.dimension);
        this.limitSets = new VectorTable(this.limitVector.length);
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
        return this.invariants[(this.invariantNumbers.get(location) || this.findInvariant(location)) - 1];
    }

    limitsOf(location: Location): LocationLimits {
        return this.limits[(this.limitNumbers.get(location) || this.findLimits(location)) - 1];
    }

    /** The number of control variables in which two locations differ. */
    distance(a: Location, b: Location): number {
        let count = 0;
        for (let variable = 0; variable < this.width - 1; variable++) {
            count += Number(this.table.get(a, variable) !== this.table.get(b, variable));
        }
        return count;
    }

    private findInvariant(location: Location): number {
        const values = this.read(location, this.vector);
        const mask = this.invariantMask.fill(0);
        if (Array.isArray(this.invariantCodes)) {
            for (let index = 0; index < this.invariantCodes.length; index++) {
                mask[index >> 5] |= Number(runCondition(this.invariantCodes[index], values)) << index;
            }
        } else {
            this.invariantCodes.holding(values).forEach(index => { mask[index >> 5] |= 1 << index; });
        }
        const number = this.invariantSets.intern(mask);
        if (number === this.invariants.length) {
            const bounds = this.query.model.invariants
                .filter((_, index) => mask[index >> 5] & (1 << index))
                .flatMap(invariant => invariant.constraints.flatMap(constraint => differenceBounds(constraint, this.unit)));
            this.invariants.push({ bounds: this.pool.storeBounds(bounds), stopsTime: bounds.some(([i, j]) => i !== 0 && j === 0) });
        }
        this.invariantNumbers.set(location, number + 1);
        return number + 1;
    }

    private findLimits(location: Location): number {
        this.analysis ??= new ClockLimits(this.query, this.unit, this.sought);
        const limits = this.analysis.at(this.read(location, this.vector), this.limitVector);
        const number = this.limitSets.intern(limits);
        if (number === this.limits.length) {
            const { dimension, stride } = this.pool;
            const words = new Array<number>(2 * stride + 1).fill(0);
            for (let clock = 0; clock < dimension; clock++) {
                words[clock] = limits[2 * clock];
                words[stride + clock] = limits[2 * clock + 1];
                if (limits[2 * clock] !== NO_LIMIT) {
                    words.push(clock);
                    words[2 * stride]++;
                }
            }
            this.limits.push({ address: this.pool.storeWords(words), packedBytes: 4 * stride * words[2 * stride] });
        }
        this.limitNumbers.set(location, number + 1);
        return number + 1;
    }
}
