import Fraction from 'fraction.js';
import type { Automaton } from '../model/automaton.js';
import type { State } from './concrete.js';
import { ZERO } from './intervals.js';
import type { RunState, RunStep } from './run.js';

export function toRunState(automaton: Automaton, state: State): RunState {
    return {
        control: Object.fromEntries(automaton.controls.map(({ name }, variable) => [name, state.control[variable]])),
        clocks: Object.fromEntries(automaton.clocks.slice(1).map((name, index) => [name, state.clocks[index + 1].toFraction()]))
    };
}

export function fromRunState(automaton: Automaton, state: RunState): State {
    return {
        control: automaton.controls.map(({ name }) => state.control[name]),
        clocks: [ZERO, ...automaton.clocks.slice(1).map(name => new Fraction(state.clocks[name]))]
    };
}

/** The time at each state of a run with these steps. */
export function timesOf(steps: readonly RunStep[]): Fraction[] {
    const times = [ZERO];
    steps.forEach((step, index) => times.push(step.kind === 'delay' ? times[index].add(step.duration) : times[index]));
    return times;
}
