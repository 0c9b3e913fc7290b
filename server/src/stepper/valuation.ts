import { ANY_INTEGER, ANY_REAL, type Range, type Space } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';

/**
 * Clocks are sums of rounded delays, so two moments count as one if they differ by less than this share of the time
 * that has passed. Without that, a guard `x == 5` would be missed.
 */
export const TIME_PRECISION = 1e-12;

/** The present state of a random run, in floating point. Compiled code reads and writes these arrays in place. */
export class Valuation {
    /** The control variables, then the constants, then the locals of functions. A process's location is its cell. */
    readonly cells: Float64Array;
    readonly ranges: readonly Range[];
    readonly clocks: Float64Array;
    /** How fast each clock moves now. */
    readonly rates: Float64Array;
    time: number = 0;
    /** Moments that are closer than this are the same. */
    tolerance: number = TIME_PRECISION;
    private readonly firstCells: Float64Array;
    private readonly firstClocks: Float64Array;
    private readonly savedCells: Float64Array;
    private readonly savedClocks: Float64Array;
    private readonly controls: Float64Array;

    constructor(
        private readonly model: Model,
        private readonly network: Network
    ) {
        const { constants, locals, clockStarts } = network;
        this.ranges = [
            ...model.controls.map(({ range }) => range ?? ANY_INTEGER),
            ...constants.map(() => ANY_REAL),
            ...locals
        ];
        this.cells = new Float64Array(this.ranges.length);
        this.cells.set(constants, model.controls.length);
        this.controls = this.cells.subarray(0, model.controls.length);
        this.firstCells = Float64Array.from(model.controls, control => control.initial);
        this.firstClocks = Float64Array.from(model.clocks, (_, clock) => clockStarts?.[clock] ?? 0);
        this.clocks = this.firstClocks.slice();
        this.rates = new Float64Array(model.clocks.length).fill(1, 1);
        this.savedCells = this.firstCells.slice();
        this.savedClocks = this.firstClocks.slice();
    }

    restart(): void {
        this.cells.set(this.firstCells);
        this.clocks.set(this.firstClocks);
        this.time = 0;
        this.tolerance = TIME_PRECISION;
    }

    /** Remembers the state, so that an action can be tried and taken back. */
    save(): void {
        this.savedCells.set(this.controls);
        this.savedClocks.set(this.clocks);
    }

    restore(): void {
        this.cells.set(this.savedCells);
        this.clocks.set(this.savedClocks);
    }

    /** The index in `cells` of a place of data. Clocks and channels keep their own numbers. */
    addressOf(space: Space, offset: number): number {
        const firstConstant = this.model.controls.length;
        const firstLocal = firstConstant + this.network.constants.length;
        return offset + (space === 'constant' ? firstConstant : space === 'local' ? firstLocal : 0);
    }

    nameAt(address: number): string {
        return (this.model.controls[address] ?? this.network.locals[address - this.addressOf('local', 0)]).name;
    }
}
