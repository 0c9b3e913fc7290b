// The actions of a concrete state: which there are, after which delays each can fire, and where it leads.

import type { ActionSet } from '../model/formula.js';
import type { ClockConstraint } from '../model/automaton.js';
import { constraintBefore } from '../model/conditions.js';
import { spend } from '../model/effort.js';
import type { Model } from '../model/model.js';
import { Successors } from '../system/successors.js';
import { systemOf } from '../system/system-of.js';
import type { Action } from '../system/action.js';
import { isInSet } from '../system/action-sets.js';
import type { Admits } from '../system/system.js';
import { valueOf } from './atoms.js';
import { allowedDelays, clocksAfter, delaysMeeting, invariantOf, meets, stoppedClocks, type State } from './state.js';
import { NON_NEGATIVE, ZERO, type Interval } from './intervals.js';
import { placeOf, type Place, type RunEdge, type TransitionStep } from './run.js';

/** An action that the control values of a state allow. */
export interface Firing {
    readonly action: Action;
    /** The control values after it. */
    readonly control: readonly number[];
    /** The invariant there. */
    readonly invariant: readonly ClockConstraint[];
}

export interface PossibleFiring extends Firing {
    /** The delays after which it fires. */
    readonly delays: Interval;
}

/** The firings of a state. The list is also right after any delay, so some of them may not be able to fire yet. */
export function firingsOf(model: Model, state: State): Firing[] {
    const stopped = stoppedClocks(model, state);
    return listFirings(
        model,
        state,
        guard => delaysMeeting(state.clocks, guard.constraints, NON_NEGATIVE, stopped) !== undefined
    );
}

/**
 * The firings that take just these edges, with no delay before them. This avoids listing a broadcast's other outcomes.
 */
export function firingsAlong(model: Model, state: State, edges: readonly number[]): Firing[] {
    const admits: Admits = guard => guard.constraints.every(constraint => meets(state.clocks, constraint));
    const key = edges.join();
    return listFirings(model, state, admits, new Set(edges)).filter(({ action }) => action.edges.join() === key);
}

function listFirings(model: Model, state: State, admits: Admits, among?: ReadonlySet<number>): Firing[] {
    const { count, actions, targets } = systemOf(model).successors(
        Int32Array.from(state.control),
        admits,
        new Successors(state.control.length),
        undefined,
        among
    );
    return actions.slice(0, count).map((action, index) => {
        spend(state.control.length + state.clocks.length);
        const control = [...targets[index]];
        return { action, control, invariant: invariantOf(model, control).constraints };
    });
}

/** Whether the action, which leads from the state to those control values, is in the set. */
export function isFiringIn(
    model: Model,
    set: ActionSet,
    state: State,
    { action, control }: { readonly action: Pick<Action, 'edges' | 'channel'>; readonly control: readonly number[] }
): boolean {
    return isInSet(model, set, {
        action,
        holdsBefore: condition => valueOf(model, condition, state),
        holdsAfter: condition => valueOf(model, condition, { control, clocks: state.clocks })
    });
}

/** What the clocks must meet for it to fire. */
export function firingConstraints({ action, invariant }: Firing): ClockConstraint[] {
    return [...action.guard, ...invariant.map(constraint => constraintBefore(constraint, action.copies))];
}

/** The state after it, if it fires. */
export function fire({ clocks }: State, { action, control, invariant }: Firing): State | undefined {
    if (!action.guard.every(constraint => meets(clocks, constraint))) {
        return undefined;
    }
    const after = clocksAfter(clocks, action.copies);
    return invariant.every(constraint => meets(after, constraint)) ? { control, clocks: after } : undefined;
}

/** An illegal state allows no delay, but a transition may still fire from it at once. */
export function delaysBeforeFiring(model: Model, state: State): Interval {
    return allowedDelays(model, state) ?? { from: ZERO, fromOpen: false, to: ZERO, toOpen: false };
}

/** The firings that can happen now or after an allowed delay. */
export function possibleFirings(model: Model, state: State): PossibleFiring[] {
    const allowed = delaysBeforeFiring(model, state);
    const stopped = stoppedClocks(model, state);
    return firingsOf(model, state).flatMap(firing => {
        const delays = delaysMeeting(state.clocks, firingConstraints(firing), allowed, stopped);
        return delays ? [{ ...firing, delays }] : [];
    });
}

export function canMove(model: Model, state: State): boolean {
    return possibleFirings(model, state).length > 0;
}

/** An action, or a lone edge, as a step of a run. */
export function stepOf(model: Model, { edges, channel }: Pick<Action, 'edges' | 'channel'>): TransitionStep {
    const { describer } = systemOf(model);
    const whereIs = (index: number): Place & { index: number } => ({
        index,
        ...placeOf(describer.written(describer.writtenOf(index)).span)
    });
    const parts = edges.flatMap((edge): RunEdge[] => {
        const participation = describer.participation(edge);
        return participation ? [{ ...participation, ...whereIs(edge) }] : [];
    });
    return {
        kind: 'transition',
        ...whereIs(edges[0]),
        ...(parts.length > 0 ? { edges: parts } : {}),
        ...(channel === undefined ? {} : { channel })
    };
}

export function edgesOf(step: TransitionStep): number[] {
    return step.edges?.map(edge => edge.index) ?? [step.index];
}
