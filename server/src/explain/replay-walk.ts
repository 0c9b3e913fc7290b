// Plays what a random walk has found on the model as written, in exact fractions. Only then does it count.

import Fraction from 'fraction.js';
import { valueOf } from '../concrete/atoms.js';
import { fire, firingsAlong, possibleFirings, stepOf } from '../concrete/firings.js';
import { contains, earliest, ZERO } from '../concrete/intervals.js';
import { toRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { allowedDelays, isLegal, stoppedClocks, type State } from '../concrete/state.js';
import { runAlong, takeDelay, withJoinedDelays, type TakenStep } from '../concrete/taken-steps.js';
import { spend } from '../model/effort.js';
import type { Model } from '../model/model.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { Target } from '../random-search/target.js';
import { numberOf, type Finding } from '../random-search/walker.js';
import { MAX_RUN_STEPS } from './best-walk.js';
import { crashEnd, plainEnd } from './endings.js';
import { NoRun } from './explain.js';

/** A run holds every location, variable and clock of every state. */
const MAX_RUN_VALUES = 12_000_000;

/** How a walk that the exact system bears out ends: in a target state, or with an error in its next step. */
export interface WalkEnd {
    readonly state: State;
    readonly crash?: { readonly fault: RuntimeFault; readonly step: TakenStep['step'] };
}

/** Undefined if a step is not possible, or if the walk does not end as it claims. */
export function replayWalk(
    model: Model,
    target: Target,
    walk: Finding,
    onStep?: (taken: TakenStep) => void
): WalkEnd | undefined {
    let state = initialStateOf(model);
    const go = (taken: TakenStep): void => {
        spend(state.control.length + state.clocks.length);
        onStep?.(taken);
        state = taken.state;
    };
    const wait = (duration: Fraction): void => go(takeDelay(state, duration, stoppedClocks(model, state)));
    if (!isLegal(model, state)) {
        return undefined;
    }
    for (const { delay, team } of walk.steps) {
        if (delay > 0) {
            const duration = fractionOf(delay);
            if (!contains(allowedDelays(model, state), duration)) {
                return undefined;
            }
            wait(duration);
        }
        if (team.length > 0) {
            const taken = takeAction(model, state, team.map(numberOf));
            if (!taken) {
                return undefined;
            }
            go(taken);
        }
    }
    if (!walk.fault) {
        return valueOf(model, target.condition, state) === target.sought ? { state } : undefined;
    }
    const crash = possibleFirings(model, state).find(({ action }) => action.fault);
    if (crash && earliest(crash.delays).gt(0)) {
        wait(earliest(crash.delays));
    }
    return crash && { state, crash: { fault: crash.action.fault!, step: stepOf(model, crash.action) } };
}

/** The run of a walk, and its end. Undefined if it does not replay. */
export function runOfWalk(model: Model, target: Target, walk: Finding): (WalkEnd & { run: Run }) | undefined {
    const length = walk.steps.reduce((sum, { delay, team }) => sum + Number(delay > 0) + Number(team.length > 0), 0);
    const maxLength = Math.min(
        MAX_RUN_STEPS,
        Math.floor(MAX_RUN_VALUES / (model.controls.length + model.clocks.length))
    );
    if (length > maxLength) {
        const [found, most] = [length, maxLength].map(count => count.toLocaleString('en-US'));
        throw new NoRun(`The run has ${found} steps, but the limit for a model of this size is ${most}.`);
    }
    const takenSteps: TakenStep[] = [];
    const last = replayWalk(model, target, walk, taken => takenSteps.push(taken));
    if (!last) {
        return undefined;
    }
    const { state, crash } = last;
    const end = crash ? crashEnd(model, crash.step, crash.fault) : plainEnd(model, target.condition, state);
    const first = toRunState(model, initialStateOf(model));
    return { ...last, run: { ...runAlong(model, first, withJoinedDelays(takenSteps)), end } };
}

function initialStateOf({ controls, clocks }: Model): State {
    return { control: controls.map(({ initial }) => initial), clocks: clocks.map(() => ZERO) };
}

function takeAction(model: Model, state: State, edges: readonly number[]): TakenStep | undefined {
    for (const firing of firingsAlong(model, state, edges)) {
        const after = firing.action.fault ? undefined : fire(state, firing);
        if (after) {
            return { step: stepOf(model, firing.action), state: after };
        }
    }
    return undefined;
}

function fractionOf(delay: number): Fraction {
    let denominator = 1;
    while (!Number.isInteger(delay * denominator)) {
        denominator *= 2;
    }
    return new Fraction(BigInt(delay * denominator), BigInt(denominator));
}
