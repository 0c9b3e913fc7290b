// A side check is a further question that is asked to explain a verdict or to warn about it. Each has an allowance of
// work, and gives no answer if that runs out.

import { decide, type DecideOptions, type Decision } from '../checker/decide.js';
import type { Query } from '../query/terms.js';
import { LimitReached } from '../model/limits.js';
import { NoRun } from '../explain/explain.js';

/** About how many zone operations lie between two calls of a monitor. */
export const WORK_PER_TICK = 256;

/** Counts the zone operations of all that is done with its `options`. */
export class WorkMeter {
    work: number = 0;
    readonly options: DecideOptions;

    constructor(options: DecideOptions) {
        const monitor: DecideOptions['monitor'] = (states, zoneBytes) => {
            options.monitor(states, zoneBytes);
            this.work += WORK_PER_TICK;
        };
        this.options = { ...options, monitor };
    }
}

/** Does work on a further question that only serves an explanation. Undefined if a limit stops it. */
export function withinWork<T>(maxWork: number, { reduce, monitor }: DecideOptions, work: Work<T>): T | undefined {
    return withinAllowance({ work: maxWork, states: Infinity }, { reduce, monitor, faults: 'drop' }, work);
}

type Work<T> = (decideHere: (query: Query) => Decision) => T;

export interface Allowance {
    /** In zone operations. */
    readonly work: number;
    readonly states: number;
}

/** The same for any question, with a limit on the stored states too. */
export function withinAllowance<T>(allowance: Allowance, options: DecideOptions, work: Work<T>): T | undefined {
    let spent = 0;
    let isAsking = true;
    const limited: DecideOptions['monitor'] = (states, zoneBytes) => {
        options.monitor(states, zoneBytes);
        spent += WORK_PER_TICK;
        if (isAsking && (spent > allowance.work || states > allowance.states)) {
            throw new NoRun('The question is not worth more work.');
        }
    };
    try {
        return work(query => decide(query, { ...options, monitor: limited }));
    } catch (error) {
        if (error instanceof NoRun || error instanceof LimitReached) {
            return undefined;
        }
        throw error;
    } finally {
        // A decision keeps its monitor, and may go on to serve a run.
        isAsking = false;
    }
}
