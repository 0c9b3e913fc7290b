// What a step of a run does, in the terms that the view shows: who moves, on which channel, and which values change.

import { describeValue } from '../../../../server/src/concrete/describe.js';
import type { RunState, RunStep, TransitionStep } from '../../../../server/src/concrete/run.js';
import {
    ZERO_CLOCK,
    type Assignment,
    type ClockCopy,
    type Transition
} from '../../../../server/src/model/automaton.js';
import { requiredValue } from '../../../../server/src/model/conditions.js';
import type { Model } from '../../../../server/src/model/model.js';
import { writtenEdge, type Network } from '../../../../server/src/model/network.js';
import { withCommas } from '../text-layout.js';

/** If more receivers than this stay where they are, they are only counted, or they would hide those that move. */
const MAX_NAMED_STAYERS = 2;

export interface LocationChange {
    readonly actor: number;
    readonly from: string;
    readonly to: string;
}

/** What a step other than a delay does. */
export interface StepSummary {
    readonly channel?: string;
    /** Whether the first to move sends to the others. */
    readonly isSent: boolean;
    readonly moves: readonly LocationChange[];
    /** The values that it selects and sets, as `name = value`. */
    readonly effects: readonly string[];
}

export function summaryOf(
    model: Model,
    actors: readonly number[],
    step: RunStep,
    before: RunState,
    after: RunState
): StepSummary {
    const textOf = (variable: number, state: RunState): string => valueIn(model, variable, state);
    const changed = [...model.controls.keys()].filter(variable => {
        const { name } = model.controls[variable];
        return before.control[name] !== after.control[name];
    });
    const data = changed
        .filter(variable => !actors.includes(variable))
        .map(variable => `${model.controls[variable].name} = ${textOf(variable, after)}`);
    if (step.kind === 'transition' && model.network) {
        return summaryInNetwork(model.network, step, data);
    }
    const transition = step.kind === 'transition' ? model.transitions[step.index] : undefined;
    const movers = changed.filter(variable => actors.includes(variable));
    const moves = (movers.length > 0 ? movers : stayersOf(transition, actors)).map(actor => ({
        actor,
        from: textOf(actor, before),
        to: textOf(actor, after)
    }));
    const clocks =
        transition?.copies.map(copy => describeCopy(model, copy)) ??
        Object.entries(after.clocks)
            .filter(([name, value]) => value !== before.clocks[name])
            .map(clock => clock.join(' = '));
    return { isSent: false, moves, effects: movers.length > 0 ? data : [...data, ...clocks] };
}

function summaryInNetwork(
    network: Network,
    { edges: parts = [], channel }: TransitionStep,
    data: readonly string[]
): StepSummary {
    const edges = parts.map(part => network.edges[part.index]);
    const moves = parts.map(({ from, to }, index) => ({ actor: edges[index].process, from, to }));
    const selected = parts.flatMap(part =>
        Object.entries(part.selected ?? {}).map(([name, value]) => `${name} = ${value}`)
    );
    // A loop that changes no variable would otherwise have nothing to tell it from the next.
    const isIdle = channel === undefined && data.length === 0 && moves.every(({ from, to }) => from === to);
    const written = isIdle
        ? edges.flatMap(edge => writtenEdge(network, edge).update?.text.replace(/\s+/g, ' ') ?? [])
        : [];
    const effects = [...(channel === undefined ? selected : []), ...data, ...written];
    return { channel, isSent: edges[0].sync?.kind === 'send', moves, effects };
}

function stayersOf(transition: Transition | undefined, actors: readonly number[]): number[] {
    return transition ? actors.filter(actor => requiredValue(transition.condition, actor) !== undefined) : [];
}

/** The phrases of a step's name. */
export function nameOf(model: Model, { channel, moves, effects }: StepSummary): string[] {
    const stayers = moves.slice(1).filter(({ from, to }) => from === to);
    const unnamed = stayers.length > MAX_NAMED_STAYERS ? stayers : [];
    const changes = moves
        .filter(move => !unnamed.includes(move))
        .map(({ actor, from, to }) => `${model.controls[actor].name} ${from === to ? 'stays' : `${from} →`} ${to}`);
    const phrases = withCommas([
        ...changes,
        ...(unnamed.length > 0 ? [`${unnamed.length} others stay`] : []),
        ...effects
    ]);
    return [...(channel === undefined ? [] : [`${channel}:`]), ...(phrases.length > 0 ? phrases : ['no change'])];
}

/** The value of a variable, or the location of a process. */
export function valueIn(model: Model, variable: number, state: RunState): string {
    const control = model.controls[variable];
    const isProcess = variable < (model.network?.processes.length ?? 0);
    return isProcess ? state.locations![control.name] : describeValue(control, state.control[control.name]);
}

export function describeAssignment({ controls }: Model, { variable, value, copies }: Assignment): string {
    return `${controls[variable].name} = ${copies ? controls[value].name : describeValue(controls[variable], value)}`;
}

export function describeCopy({ clocks }: Model, { clock, source }: ClockCopy): string {
    return `${clocks[clock]} = ${source === ZERO_CLOCK ? 0 : clocks[source]}`;
}
