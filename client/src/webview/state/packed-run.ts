// Runs as the view stores them across a reload, and their replay: on the same model, or on one that was edited.

import Fraction from 'fraction.js';
import { isLegal, meets, type State } from '../../../../server/src/concrete/state.js';
import { edgesOf, fire, firingsOf, stepOf } from '../../../../server/src/concrete/firings.js';
import type { TakenStep } from '../../../../server/src/concrete/taken-steps.js';
import { stateAfter } from '../../../../server/src/concrete/replay.js';
import { fromRunState, toRunState } from '../../../../server/src/concrete/run-states.js';
import type { OpenRun, RunState, RunStep, TransitionStep } from '../../../../server/src/concrete/run.js';
import { advance } from '../../../../server/src/concrete/simulator.js';
import type { Model } from '../../../../server/src/model/model.js';
import { templateOf } from '../../../../server/src/model/network.js';
import { systemOf } from '../../../../server/src/system/system-of.js';
import { narrowBroadcasts } from './broadcasts.js';
import { keyOf } from './rows.js';

/** A run without what its model can give back. */
export type PackedRun = Omit<OpenRun, 'states' | 'steps'> & {
    readonly first: RunState;
    readonly keys: readonly string[];
};

export function pack({ states, steps, ...ending }: OpenRun): PackedRun {
    return { ...ending, first: states[0], keys: steps.map(keyOf) };
}

/** Plays the steps for as long as the model allows them. */
export function unpack(model: Model, { first, keys, ...ending }: PackedRun): OpenRun {
    const states = [first];
    const steps: RunStep[] = [];
    let state = fromRunState(model, first);
    for (const key of keys) {
        const taken = stepByKey(model, state, key);
        if (!taken) {
            return { states, steps };
        }
        state = taken.state;
        states.push(toRunState(model, state));
        steps.push(taken.step);
    }
    return { ...ending, states, steps };
}

/**
 * As much of a simulation as is also a run of a changed model, whose simplest initial state is `initial`. An edit may
 * renumber the edges, so a step counts if it leads to the same values.
 */
export function replayOn(model: Model, initial: RunState, { states: old, steps: oldSteps }: OpenRun): OpenRun {
    const locations = initialLocationsLike(model, initial, old[0]);
    const start = fromRunState(model, { ...initial, locations, clocks: { ...initial.clocks, ...old[0].clocks } });
    const isInitial = isLegal(model, start) && model.initially.every(constraint => meets(start.clocks, constraint));
    const states = [isInitial ? toRunState(model, start) : initial];
    const steps: RunStep[] = [];
    for (const [index, step] of agree(states[0], old[0]) ? oldSteps.entries() : []) {
        const state = fromRunState(model, states[index]);
        const candidates =
            step.kind === 'transition' ? stepsLike(model, state, step) : [stepByKey(model, state, keyOf(step))];
        const matching = candidates
            .filter(taken => taken !== undefined)
            .filter(taken => whoMoves(taken.step) === whoMoves(step))
            .filter(taken => agree(toRunState(model, taken.state), old[index + 1]));
        const taken = matching.find(other => keyOf(other.step) === keyOf(step)) ?? matching.at(0);
        if (!taken) {
            break;
        }
        states.push(toRunState(model, taken.state));
        steps.push(taken.step);
    }
    return { states, steps };
}

/** A process with several initial locations starts where it did in `old`, if it still may. */
function initialLocationsLike({ network }: Model, initial: RunState, old: RunState): RunState['locations'] {
    const entries = network?.processes.map(({ name }, process) => {
        const template = templateOf(network, process);
        const names = template.initial.map(location => template.locations[location].name);
        return [name, names.find(location => location === old.locations?.[name]) ?? initial.locations![name]];
    });
    return entries && Object.fromEntries(entries);
}

function whoMoves(step: RunStep): string | undefined {
    return step.kind === 'transition' ? step.edges?.map(edge => edge.process).join() : undefined;
}

/** In all the names that both have. */
function agree(a: RunState, b: RunState): boolean {
    return (['locations', 'control', 'clocks'] as const).every(part =>
        Object.entries(a[part] ?? {}).every(
            ([name, value]) => !Object.hasOwn(b[part] ?? {}, name) || b[part]![name] === value
        )
    );
}

/** Where there are too many, each receiver of a broadcast goes where it went in the step. */
function stepsLike(model: Model, state: State, step: TransitionStep): TakenStep[] {
    const { describer } = systemOf(model);
    const isAlike = (edge: number): boolean => {
        const { process, to } = describer.participation(edge)!;
        return step.edges?.some(part => part.process === process && part.to === to) === true;
    };
    const pick = (edges: readonly number[]): number | undefined =>
        edges.find(edge => isAlike(edge) && edgesOf(step).includes(edge)) ?? edges.find(isAlike);
    return stepsFrom(narrowBroadcasts(model, state, pick).model, state);
}

function stepsFrom(model: Model, state: State, edges?: string): TakenStep[] {
    const firings = firingsOf(model, state).filter(
        ({ action }) => !action.fault && (edges === undefined || action.edges.join() === edges)
    );
    return firings.flatMap(firing => {
        const after = fire(state, firing);
        return after ? [{ step: stepOf(model, firing.action), state: after }] : [];
    });
}

function stepByKey(model: Model, state: State, key: string): TakenStep | undefined {
    const [kind, detail] = key.split(' ');
    if (kind === 'fire') {
        const narrow = narrowBroadcasts(model, state, edges =>
            edges.find(edge => detail.split(',').includes(`${edge}`))
        ).model;
        return stepsFrom(narrow, state, detail).at(0);
    }
    if (kind === 'wait') {
        return advance(model, state, new Fraction(detail))?.at(0);
    }
    const [line, column] = detail.split(',').map(Number);
    const step: RunStep = { kind: 'update', line, column };
    const after = stateAfter(model, state, step);
    return after && { step, state: after };
}
