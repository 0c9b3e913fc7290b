import Fraction from 'fraction.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { Model } from '../model/model.js';
import type { Run, RunState, RunStep } from './run.js';
import { toRunState } from './run-states.js';
import { delayed, type State } from './state.js';

/** A step of a run, with the state that it leads to. */
export interface TakenStep {
    readonly step: RunStep;
    readonly state: State;
    /** Set if the step fails at run time. */
    readonly fault?: RuntimeFault;
}

export function takeDelay(from: State, duration: Fraction, stopped?: readonly number[]): TakenStep {
    return { step: { kind: 'delay', duration: duration.toFraction() }, state: delayed(from, duration, stopped) };
}

/** The states and steps of the run that starts in `first` and takes these steps. */
export function runAlong(
    model: Model,
    first: RunState,
    takenSteps: readonly TakenStep[]
): Pick<Run, 'states' | 'steps'> {
    return {
        states: [first, ...takenSteps.map(({ state }) => toRunState(model, state))],
        steps: takenSteps.map(({ step }) => step)
    };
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
