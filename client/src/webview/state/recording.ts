// A simulation in a form that is small, and that can be read without the model it was made on.

import type { OpenRun, RunState, RunStep } from '../../../../server/src/concrete/run.js';
import type { RecordedStep, Recording } from '../../run-view/messages.js';

/** By the state that the step leads to. A growing simulation keeps its states, so each step is worked out once. */
const recordedSteps = new WeakMap<RunState, RecordedStep>();

export function record({ states, steps }: OpenRun, selected: number): Recording {
    const recordStep = (step: RunStep, index: number): RecordedStep => {
        const [before, after] = [states[index], states[index + 1]];
        const recorded = recordedSteps.get(after) ?? { step, changes: changesBetween(before, after) };
        recordedSteps.set(after, recorded);
        return recorded;
    };
    return { first: states[0], steps: steps.map(recordStep), selected };
}

export function playBack({ first, steps }: Recording): OpenRun {
    const states = [first];
    for (const { changes } of steps) {
        const { locations, control, clocks } = states.at(-1)!;
        states.push({
            ...(locations && { locations: { ...locations, ...changes.locations } }),
            control: { ...control, ...changes.control },
            clocks: { ...clocks, ...changes.clocks }
        });
    }
    return { states, steps: steps.map(({ step }) => step) };
}

export function beginsWith(whole: Recording, beginning: Recording): boolean {
    const isShared = (step: RecordedStep, index: number): boolean =>
        step === whole.steps[index] || effectOf(step) === effectOf(whole.steps[index]);
    return (
        beginning.steps.length <= whole.steps.length &&
        JSON.stringify(beginning.first) === JSON.stringify(whole.first) &&
        beginning.steps.every(isShared)
    );
}

/** An edit may move and renumber the edges, so steps are told apart by what they do. */
function effectOf({ step, changes }: RecordedStep): string {
    const summary =
        step.kind === 'transition'
            ? [step.channel, step.edges?.map(({ process, selected }) => [process, selected])]
            : step.kind === 'delay' && step.duration;
    return JSON.stringify([summary, changes]);
}

function changesBetween(before: RunState, after: RunState): RunState {
    return {
        locations: changedIn(before.locations ?? {}, after.locations ?? {}),
        control: changedIn(before.control, after.control),
        clocks: changedIn(before.clocks, after.clocks)
    };
}

function changedIn<Value>(
    before: Readonly<Record<string, Value>>,
    after: Readonly<Record<string, Value>>
): Record<string, Value> {
    return Object.fromEntries(Object.entries(after).filter(([name, value]) => before[name] !== value));
}
