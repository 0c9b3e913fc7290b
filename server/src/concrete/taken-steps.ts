import Fraction from 'fraction.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { RunStep } from './run.js';
import type { State } from './state.js';

/** A step of a run, with the state that it leads to. */
export interface TakenStep {
    readonly step: RunStep;
    readonly state: State;
    /** Set if the step fails at run time. */
    readonly fault?: RuntimeFault;
}

/** The same run, with one delay in the place of several in a row. */
export function withJoinedDelays(takenSteps: readonly TakenStep[]): TakenStep[] {
    const joined: TakenStep[] = [];
    for (const { step, state } of takenSteps) {
        const previous = joined.at(-1)?.step;
        if (step.kind === 'delay' && previous?.kind === 'delay') {
            joined[joined.length - 1] = {
                step: { kind: 'delay', duration: new Fraction(previous.duration).add(step.duration).toFraction() },
                state
            };
        } else {
            joined.push({ step, state });
        }
    }
    return joined;
}
