import type { Network } from '../../../model/network.js';
import { unlessFaulty } from '../../../model/runtime-fault.js';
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
    private readonly stopped = new Set<number>();
    private readonly known = new Map<string, StoppedClocks>([['', NONE_STOPPED]]);

    constructor(network: Network, machine: Machine) {
        this.rated = network.processes.flatMap(({ clockRates }, process) => {
            const byLocation = clockRates?.map(rates =>
                rates.map(({ clock, rate }) => ({ clock: machine.compilePlace(clock), rate: machine.compile(rate) }))
            );
            return byLocation ? [{ process, byLocation }] : [];
        });
        this.exist = this.rated.length > 0;
    }

    /** A fault in a rate is reported by the action that leads here. */
    stoppedAt(control: Int32Array): StoppedClocks {
        if (!this.exist) {
            return NONE_STOPPED;
        }
        unlessFaulty(() => this.evaluateRates(control));
        const clocks = [...this.stopped].sort((a, b) => a - b);
        const key = clocks.join();
        if (!this.known.has(key)) {
            this.known.set(key, { id: this.known.size, clocks });
        }
        return this.known.get(key)!;
    }

    /** It may throw a `RuntimeFault`. */
    evaluateRates(control: Int32Array): void {
        if (!this.exist) {
            return;
        }
        this.stopped.clear();
        for (const { process, byLocation } of this.rated) {
            for (const { clock, rate } of byLocation[control[process]]) {
                if (rate(control) === 0) {
                    this.stopped.add(clock(control));
                } else {
                    this.stopped.delete(clock(control));
                }
            }
        }
    }
}
