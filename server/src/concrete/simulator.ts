// What the simulator offers in a state, and the steps that it takes.

import type Fraction from 'fraction.js';
import type { ClockConstraint } from '../model/automaton.js';
import { constraintBefore } from '../model/conditions.js';
import type { Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import { allowedDelays, delaysMeeting, meets, stoppedClocks, timeStop, type State } from './state.js';
import { describeConstraint } from './describe.js';
import {
    delaysBeforeFiring,
    fire,
    firingConstraints,
    firingsOf,
    possibleFirings,
    stepOf,
    type Firing,
    type PossibleFiring
} from './firings.js';
import { takeDelay, type TakenStep } from './taken-steps.js';
import { contains, earliest, latest, NON_NEGATIVE, type Interval } from './intervals.js';
import type { TransitionStep } from './run.js';

/** What a transition can do from a state: fire after some delays, or not at all, for this reason. */
export type Prospect = { readonly step: TransitionStep } & (
    { readonly firing: PossibleFiring } | { readonly firing?: undefined; readonly reason: string }
);

/** In the order of their first edges. */
export function prospectsOf(model: Model, state: State): Prospect[] {
    const allowed = delaysBeforeFiring(model, state);
    const stopped = stoppedClocks(model, state);
    const firings = firingsOf(model, state);
    const ofFirings = firings.map((firing): Prospect => {
        const step = stepOf(model, firing.action);
        const delays = delaysMeeting(state.clocks, firingConstraints(firing), allowed, stopped);
        if (!delays) {
            return { step, reason: clockObstacle(model, state, firing) };
        }
        const { fault } = firing.action;
        return fault
            ? { step, reason: `fails at line ${fault.span.line}: ${fault.message}` }
            : { step, firing: { ...firing, delays } };
    });
    const active = new Set(firings.flatMap(({ action }) => action.edges));
    const ofEdges = systemOf(model)
        .describer.obstacles(Int32Array.from(state.control), active)
        .map(({ edge, reason }) => ({ step: stepOf(model, { edges: [edge], channel: undefined }), reason }));
    return [...ofFirings, ...ofEdges].sort((a, b) => a.step.index - b.step.index);
}

/** The steps that wait and then fire, if both are possible. Without a firing, they only wait. */
export function advance(model: Model, state: State, duration: Fraction, firing?: Firing): TakenStep[] | undefined {
    const takenSteps: TakenStep[] = [];
    if (!duration.equals(0)) {
        if (!contains(allowedDelays(model, state), duration)) {
            return undefined;
        }
        takenSteps.push(takeDelay(state, duration, stoppedClocks(model, state)));
    }
    if (!firing) {
        return takenSteps;
    }
    const after = fire(takenSteps[0]?.state ?? state, firing);
    return after && [...takenSteps, { step: stepOf(model, firing.action), state: after }];
}

/** Fires some transition after some delay; undefined if none can. `random` gives numbers from 0 up to 1. */
export function advanceAtRandom(model: Model, state: State, random: () => number): TakenStep[] | undefined {
    const possible = possibleFirings(model, state).filter(({ action }) => !action.fault);
    if (possible.length === 0) {
        return undefined;
    }
    const firing = possible[Math.floor(random() * possible.length)];
    const first = earliest(firing.delays);
    const last = latest(firing.delays, firing.delays.from.add(4));
    const extra = Math.floor(random() * (last.sub(first).valueOf() + 1));
    return advance(model, state, first.add(extra), firing);
}

/** Why the clocks keep a firing from happening: the first constraint that no allowed delay meets. */
function clockObstacle(model: Model, state: State, { action: { guard, copies }, invariant }: Firing): string {
    const stopped = stoppedClocks(model, state);
    const firstBlocking = (constraints: readonly ClockConstraint[], within: Interval | undefined): number =>
        constraints.findIndex(
            (_, count) => !delaysMeeting(state.clocks, constraints.slice(0, count + 1), within, stopped)
        );
    const allowed = delaysBeforeFiring(model, state);
    const never = guard[firstBlocking(guard, NON_NEGATIVE)];
    if (never && stopped.includes(never.clock) && !meets(state.clocks, never)) {
        return `needs ${describeConstraint(model, never)}, but ${model.clocks[never.clock]} is stopped`;
    }
    if (never) {
        return `needs ${describeConstraint(model, never)}, which no delay brings about${guard.length > 1 ? ' along with the rest of the guard' : ''}`;
    }
    const tooLate = guard[firstBlocking(guard, allowed)];
    if (tooLate) {
        return `needs ${describeConstraint(model, tooLate)}, but ${timeStop(model, state)} first`;
    }
    const before = invariant.map(constraint => constraintBefore(constraint, copies));
    const broken = invariant[firstBlocking(before, delaysMeeting(state.clocks, guard, allowed, stopped))];
    return `would break the invariant ${describeConstraint(model, broken)} of the state that it leads to`;
}
