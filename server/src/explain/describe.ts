import { ZERO_CLOCK, type Automaton, type ClockConstraint, type ControlVariable } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import { excerpt } from '../model/span.js';
import type { RunState, RunStep } from './run.js';

/** A value by the name that the file gives it, if any. */
export function describeValue(variable: ControlVariable, value: number): string {
    return variable.valueNames[value] ?? String(value);
}

export function describeConstraint({ clocks }: Automaton, { clock, minus, op, bound }: ClockConstraint): string {
    return `${clocks[clock]}${minus === ZERO_CLOCK ? '' : ` - ${clocks[minus]}`} ${op} ${bound}`;
}

/** A step in a table's few words. The first state has none before it. */
export function labelStep(step: RunStep | undefined): string {
    return !step ? 'start' : step.kind === 'delay' ? `wait ${step.duration}` : `${step.kind === 'update' ? 'update, ' : ''}line ${step.line}`;
}

export function describeStep(model: Model, step: RunStep): string {
    switch (step.kind) {
        case 'delay': return `wait ${step.duration}`;
        case 'update': return `update in the formula at line ${step.line}`;
        case 'transition': return excerpt(model.source, model.transitions[step.index].span, 100);
    }
}

/** `name = value` for each variable, or only for those that differ from `before`. */
export function describeState(automaton: Automaton, state: RunState, before?: RunState): string[] {
    return [
        ...automaton.controls.filter(({ name }) => state.control[name] !== before?.control[name])
            .map(variable => `${variable.name} = ${describeValue(variable, state.control[variable.name])}`),
        ...automaton.clocks.slice(1).filter(name => state.clocks[name] !== before?.clocks[name]).map(name => `${name} = ${state.clocks[name]}`)
    ];
}

/** One line for a step and its effect. */
export function summariseStep(model: Model, step: RunStep, before: RunState, after: RunState): string {
    if (step.kind === 'delay') {
        return describeStep(model, step);
    }
    return `${step.kind === 'update' ? 'update at ' : ''}line ${step.line}: ${describeState(model, after, before).join(', ') || 'no change'}`;
}
