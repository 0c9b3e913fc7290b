// Converts between the states that we compute with, which go by numbers, and those of a published run, which go by
// names.

import Fraction from 'fraction.js';
import { spend } from '../model/effort.js';
import { processCountOf, type Model } from '../model/model.js';
import type { State } from './state.js';
import { ZERO } from './intervals.js';
import type { RunState, RunStep } from './run.js';

export function toRunState(model: Model, state: State): RunState {
    spend(state.control.length + state.clocks.length);
    const processes = processCountOf(model);
    const locations = model.controls
        .slice(0, processes)
        .map(({ name, valueNames }, process) => [name, valueNames[state.control[process]]]);
    return {
        ...(processes > 0 ? { locations: Object.fromEntries(locations) } : {}),
        control: Object.fromEntries(
            model.controls.slice(processes).map(({ name }, index) => [name, state.control[processes + index]])
        ),
        clocks: Object.fromEntries(
            model.clocks.slice(1).map((name, index) => [name, state.clocks[index + 1].toFraction()])
        )
    };
}

export function fromRunState(model: Model, state: RunState): State {
    return {
        control: model.controls.map((_, variable) => controlValueOf(model, state, variable)),
        clocks: [ZERO, ...model.clocks.slice(1).map(name => new Fraction(state.clocks[name]))]
    };
}

/** The value of a control variable, or the number of a process's location. */
export function controlValueOf(model: Model, state: RunState, variable: number): number {
    const { name, valueNames } = model.controls[variable];
    if (variable >= processCountOf(model)) {
        return state.control[name];
    }
    return Number(Object.keys(valueNames).find(location => valueNames[Number(location)] === state.locations?.[name]));
}

/** The time at each state of a run with these steps. */
export function timesOf(steps: readonly RunStep[]): Fraction[] {
    const times = [ZERO];
    steps.forEach((step, index) => times.push(step.kind === 'delay' ? times[index].add(step.duration) : times[index]));
    return times;
}
