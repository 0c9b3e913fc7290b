import type { Network } from '../../../model/network.js';
import { unlessFaulty } from '../../../model/runtime-fault.js';
import { VectorTable } from '../../vector-table.js';
import type { Code, Machine } from '../compile/machine.js';

export interface StoppedClocks {
    readonly id: number;
    /** In ascending order. */
    readonly clocks: readonly number[];
}

export const NONE_STOPPED: StoppedClocks = { id: 0, clocks: [] };

interface RatedProcess {
    readonly process: number;
    readonly byLocation: readonly (readonly { readonly clock: Code; readonly rate: Code }[])[];
}

/** Says which clocks have the rate 0 in a control state. Of several rates for one clock, the last counts. */
export class Stopwatches {
    readonly exist: boolean;
    private readonly rated: readonly RatedProcess[];
    /** By clock, as the last evaluation found it. */
    private readonly isStopped: Int32Array;
    private readonly sets: VectorTable;
    private readonly known: StoppedClocks[] = [NONE_STOPPED];

    constructor(network: Network, clockCount: number, machine: Machine) {
        this.rated = network.processes.flatMap(({ clockRates }, process) => {
            const byLocation = clockRates?.map(rates =>
                rates.map(({ clock, rate }) => ({ clock: machine.compilePlace(clock), rate: machine.compile(rate) }))
            );
            return byLocation ? [{ process, byLocation }] : [];
        });
        this.exist = this.rated.length > 0;
        this.isStopped = new Int32Array(this.exist ? clockCount : 1);
        this.sets = new VectorTable(this.isStopped.length);
        this.sets.intern(this.isStopped);
    }

    /** A fault in a rate is reported by the action that leads here. */
    stoppedAt(control: Int32Array): StoppedClocks {
        if (!this.exist) {
            return NONE_STOPPED;
        }
        unlessFaulty(() => this.evaluateRates(control));
        const id = this.sets.intern(this.isStopped);
        this.known[id] ??= { id, clocks: [...this.isStopped.keys()].filter(clock => this.isStopped[clock] === 1) };
        return this.known[id];
    }

    /** It may throw a `RuntimeFault`. */
    evaluateRates(control: Int32Array): void {
        if (!this.exist) {
            return;
        }
        const { isStopped } = this;
        isStopped.fill(0);
        for (const { process, byLocation } of this.rated) {
            for (const { clock, rate } of byLocation[control[process]]) {
                isStopped[clock(control)] = Number(rate(control) === 0);
            }
        }
    }
}
