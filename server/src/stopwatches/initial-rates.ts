import type { Model } from '../model/model.js';
import { faultOrThrow, type RuntimeFault } from '../model/runtime-fault.js';
import { systemOf } from '../system/system-of.js';

/** In any other state, the fault of a rate belongs to the action that leads there. */
export function faultOfInitialRates(model: Model): RuntimeFault | undefined {
    const system = systemOf(model);
    const [start] = system.starts;
    const rates = model.network!.processes.flatMap(({ clockRates }, process) => clockRates?.[start[process]] ?? []);
    try {
        for (const { clock, rate } of rates) {
            for (const expression of [rate, { kind: 'address', place: clock } as const]) {
                system.compileData({ kind: 'data', expression })(Int32Array.from(start));
            }
        }
        return undefined;
    } catch (error) {
        return faultOrThrow(error);
    }
}
