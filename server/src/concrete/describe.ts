// Puts the steps and states of runs into words.

import { ZERO_CLOCK, type Automaton, type ClockConstraint, type ControlVariable } from '../model/automaton.js';
import { processCountOf, type Model } from '../model/model.js';
import type { WrittenTransition } from '../system/describer.js';
import { systemOf } from '../system/system-of.js';
import { controlValueOf } from './run-states.js';
import type { RunEdge, RunState, RunStep, TransitionStep } from './run.js';

const MAX_EDGES_NAMED = 4;

/** A value by the name that the file gives it, if any. */
export function describeValue(variable: ControlVariable, value: number): string {
    return variable.valueNames[value] ?? String(value);
}

export function describeConstraint({ clocks }: Automaton, { clock, minus, op, bound }: ClockConstraint): string {
    return `${clocks[clock]}${minus === ZERO_CLOCK ? '' : ` - ${clocks[minus]}`} ${op} ${bound}`;
}

/** A transition where it stands in the file. That of a network is its first edge. */
export function writtenStep(model: Model, step: TransitionStep): WrittenTransition {
    const { describer } = systemOf(model);
    return describer.written(describer.writtenOf(step.index));
}

export function describeStep(model: Model, step: RunStep): string {
    switch (step.kind) {
        case 'delay':
            return `wait ${step.duration}`;
        case 'update':
            return `update in the formula at line ${step.line}`;
        case 'transition':
            return step.edges ? describeEdges(step.edges, step.channel) : writtenStep(model, step).text;
    }
}

function describeEdges(edges: readonly RunEdge[], channel: string | undefined): string {
    const moves = edges.slice(0, MAX_EDGES_NAMED).map(({ process, from, to, selected }) => {
        const choices = Object.entries(selected ?? {}).map(([name, value]) => `${name} = ${value}`);
        return `${process} ${from} → ${to}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`;
    });
    const more = edges.length > MAX_EDGES_NAMED ? [`and ${edges.length - MAX_EDGES_NAMED} more`] : [];
    return `${channel === undefined ? '' : `${channel}: `}${[...moves, ...more].join(', ')}`;
}

/** `name = value`, or `P.wait` for the location of a process. */
export function describeControl(model: Model, variable: number, value: number): string {
    const control = model.controls[variable];
    return `${control.name}${variable < processCountOf(model) ? '.' : ' = '}${describeValue(control, value)}`;
}

/** Each location and variable, or only those that differ from `before`. */
export function describeState(model: Model, state: RunState, before?: RunState): string[] {
    const isNew = (name: string): boolean =>
        state.control[name] !== before?.control[name] || state.locations?.[name] !== before?.locations?.[name];
    return [
        ...[...model.controls.keys()]
            .filter(variable => isNew(model.controls[variable].name))
            .map(variable => describeControl(model, variable, controlValueOf(model, state, variable))),
        ...model.clocks
            .slice(1)
            .filter(name => state.clocks[name] !== before?.clocks[name])
            .map(name => `${name} = ${state.clocks[name]}`)
    ];
}

/** One line for a step and its effect. */
export function summariseStep(model: Model, step: RunStep, before: RunState, after: RunState): string {
    if (step.kind === 'delay') {
        return describeStep(model, step);
    }
    const changes = describeState(model, after, { ...before, locations: after.locations }).join(', ');
    if (step.kind === 'transition' && step.edges) {
        return `${describeStep(model, step)}${changes && `; ${changes}`}`;
    }
    return `${step.kind === 'update' ? 'update at ' : ''}line ${step.line}: ${changes || 'no change'}`;
}
