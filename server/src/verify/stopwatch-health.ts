// Model health with stopwatches. Deadlocks and transitions that never fire are questions of reachability. A timelock is
// not, so it is found only where a deadlock stops time.

import type { Monitor } from '../checker/decide.js';
import { edgesOf } from '../concrete/firings.js';
import { fromRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { canWaitForEver, timeStop } from '../concrete/state.js';
import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import { decideWithStopwatches } from './stopwatches.js';

/** Those of the written transitions that never fire. It throws as `decideWithStopwatches` does. */
export function neverFiring(
    model: Model,
    transitions: readonly number[],
    firesNowhere: (written: number) => Formula,
    monitor: Monitor
): number[] {
    const { describer } = systemOf(model);
    const fired = new Set<number>();
    return transitions.filter(written => {
        if (fired.has(written)) {
            return false;
        }
        const { valid, run } = decideWithStopwatches(model, firesNowhere(written), monitor);
        const edges = run?.steps.flatMap(step => (step.kind === 'transition' ? edgesOf(step) : []));
        edges?.forEach(edge => fired.add(describer.writtenOf(edge)));
        return valid;
    });
}

/** What a run to a deadlock, if there is one, tells about timelocks. */
export function timelockAmong(
    model: Model,
    toDeadlock: Run | undefined
): { readonly status: 'found'; readonly run: Run } | { readonly status: 'unknown'; readonly reason: string } {
    const last = toDeadlock && fromRunState(model, toDeadlock.states.at(-1)!);
    if (!last || canWaitForEver(model, last)) {
        return { status: 'unknown', reason: 'with stopwatches, zones cannot show that time can always pass' };
    }
    const message = `This is a timelock: ${timeStop(model, last)}, and no transition can fire.`;
    return { status: 'found', run: { ...toDeadlock, end: { ...toDeadlock.end, message } } };
}
