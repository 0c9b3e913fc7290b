import type { ControlVariable } from '../../../model/automaton.js';
import { ANY_INTEGER, type Range, type Space } from '../../../model/expression.js';
import type { Network } from '../../../model/network.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Span } from '../../../model/span.js';

export type Program = Pick<Network, 'routines' | 'constants' | 'locals'>;

/**
 * One address space for all data: first the control state, then the constants, then the locals of functions. The
 * control state is not kept here, but passed to each read and write.
 */
export class Memory {
    /** The cells from address `width` on. */
    readonly extra: Int32Array;
    readonly width: number;
    private readonly firstLocal: number;
    readonly mins: Int32Array;
    readonly maxes: Int32Array;

    constructor(
        private readonly controls: readonly ControlVariable[],
        private readonly program: Program,
        readonly onRead?: (cell: number) => void
    ) {
        const { constants, locals } = program;
        this.width = controls.length;
        this.firstLocal = this.width + constants.length;
        this.extra = new Int32Array(constants.length + locals.length);
        this.extra.set(constants);
        const ranges: Range[] = [
            ...controls.map(control => control.range ?? ANY_INTEGER),
            ...constants.map(() => ANY_INTEGER),
            ...locals
        ];
        this.mins = Int32Array.from(ranges, range => range.min);
        this.maxes = Int32Array.from(ranges, range => range.max);
    }

    addressOf(space: Space, offset: number): number {
        if (space === 'constant') {
            return this.width + offset;
        }
        return space === 'local' ? this.firstLocal + offset : offset;
    }

    read(state: Int32Array, address: number): number {
        if (address >= this.width) {
            return this.extra[address - this.width];
        }
        this.onRead?.(address);
        return state[address];
    }

    write(state: Int32Array, address: number, value: number, span: Span): number {
        if (value < this.mins[address] || value > this.maxes[address]) {
            const { name } = this.controls[address] ?? this.program.locals[address - this.firstLocal];
            const range = `${this.mins[address]} to ${this.maxes[address]}`;
            throw new RuntimeFault(span, `'${name}' would become ${value}, but its range is ${range}.`);
        }
        if (address < this.width) {
            state[address] = value;
        } else {
            this.extra[address - this.width] = value;
        }
        return value;
    }
}
