// A model keeps its stopwatches if any of its properties reads one. A check in which nothing reads them needs no rates:
// every guard, invariant and atom has the same value without them. It is thus an ordinary, exact check, of any property.

import { stateAfter } from '../concrete/replay.js';
import { fromRunState, toRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { clocksWithRates } from '../analysis/places.js';
import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { buildQuery } from '../query/build-query.js';
import { systemOf } from '../system/system-of.js';

/** The model without its rates. Undefined if the network or the formula reads a stopwatch. */
export function withoutUnreadRates(model: Model, formula: Formula): Model | undefined {
    const stopwatches = clocksWithRates(model);
    const { constraints, copies } = systemOf(model).clockOperations(buildQuery(model, formula));
    const read = [...constraints.flatMap(({ clock, minus }) => [clock, minus]), ...copies.map(({ source }) => source)];
    if (read.some(clock => stopwatches.has(clock))) {
        return undefined;
    }
    const network = model.network!;
    const processes = network.processes.map(process => ({ ...process, clockRates: undefined }));
    return { ...model, network: { ...network, processes } };
}

/** A run of that model, with the values that the stopwatches really have. Undefined if a rate has a fault on the way. */
export function withTrueClocks(model: Model, run: Run): Run | undefined {
    const states = [fromRunState(model, run.states[0])];
    for (const step of run.steps) {
        const after = stateAfter(model, states.at(-1)!, step);
        if (!after) {
            return undefined;
        }
        states.push(after);
    }
    const stopwatches = [...clocksWithRates(model)].map(clock => model.clocks[clock]);
    const idleClocks = [...new Set([...(run.end.idleClocks ?? []), ...stopwatches])];
    const end = run.end.kind === 'loop' ? { ...run.end, idleClocks } : run.end;
    return { ...run, states: states.map(state => toRunState(model, state)), end };
}
