import type Fraction from 'fraction.js';
import type { ClockConstraint, Condition, Transition } from '../model/automaton.js';
import { conjunctsOf, controlAfter, holds, invariantAt } from '../model/conditions.js';
import type { Model } from '../model/model.js';
import { allowedDelays, constraintBefore, delayed, delaysBeforeFiring, delaysMeeting, fire, possibleFirings, type State } from './concrete.js';
import { describeConstraint, describeValue } from './describe.js';
import { timeStop } from './endings.js';
import type { Stride } from './game.js';
import { contains, earliest, latest, NON_NEGATIVE, type Interval } from './intervals.js';

/** What a transition can do from a state: fire after these delays, or not at all, for this reason. */
export type Prospect = { readonly index: number } & ({ readonly delays: Interval } | { readonly delays?: undefined; readonly reason: string });

export function prospectsOf(model: Model, state: State): Prospect[] {
    const possible = new Map(possibleFirings(model, state).map(firing => [firing.index, firing]));
    return model.transitions.map((transition, index) => possible.get(index) ?? { index, reason: obstacle(model, state, transition) });
}

/** The steps that wait and then fire a transition, if both are possible. Without a transition, they only wait. */
export function advance(model: Model, state: State, duration: Fraction, index?: number): Stride[] | undefined {
    const strides: Stride[] = [];
    if (!duration.equals(0)) {
        if (!contains(allowedDelays(model, state), duration)) {
            return undefined;
        }
        strides.push({ step: { kind: 'delay', duration: duration.toFraction() }, state: delayed(state, duration) });
    }
    if (index === undefined) {
        return strides;
    }
    const transition = model.transitions[index];
    const after = fire(model, strides[0]?.state ?? state, transition);
    return after && [...strides, { step: { kind: 'transition', index, line: transition.span.line, column: transition.span.column }, state: after }];
}

/** Fires some transition after some delay; undefined if none can. `random` gives numbers from 0 up to 1. */
export function advanceAtRandom(model: Model, state: State, random: () => number): Stride[] | undefined {
    const possible = possibleFirings(model, state);
    if (possible.length === 0) {
        return undefined;
    }
    const { index, delays } = possible[Math.floor(random() * possible.length)];
    const [first, last] = [earliest(delays), latest(delays, delays.from.add(4))];
    return advance(model, state, first.add(Math.floor(random() * (last.sub(first).valueOf() + 1))), index);
}

function obstacle(model: Model, state: State, transition: Transition): string {
    const failing = conjunctsOf(transition.condition).find(part => !holds(part, state.control));
    if (failing) {
        return `needs ${describeCondition(model, failing)}`;
    }
    const firstBlocking = (constraints: readonly ClockConstraint[], within: Interval | undefined): number =>
        constraints.findIndex((_, count) => !delaysMeeting(state.clocks, constraints.slice(0, count + 1), within));
    const { guard } = transition;
    const allowed = delaysBeforeFiring(model, state);
    const never = guard[firstBlocking(guard, NON_NEGATIVE)];
    if (never) {
        return `needs ${describeConstraint(model, never)}, which no delay brings about${guard.length > 1 ? ' along with the rest of the guard' : ''}`;
    }
    const tooLate = guard[firstBlocking(guard, allowed)];
    if (tooLate) {
        return `needs ${describeConstraint(model, tooLate)}, but ${timeStop(model, state)} first`;
    }
    const target = invariantAt(model, controlAfter(transition, state.control));
    const broken = target[firstBlocking(target.map(constraint => constraintBefore(constraint, transition)), delaysMeeting(state.clocks, guard, allowed))];
    return `would break the invariant ${describeConstraint(model, broken)} of the state that it leads to`;
}

function describeCondition(model: Model, condition: Condition): string {
    if (condition.kind === 'test') {
        const variable = model.controls[condition.variable];
        return `${variable.name} ${condition.op} ${describeValue(variable, condition.value)}`;
    }
    const parts = condition.operands.map(operand => operand.kind === 'test' ? describeCondition(model, operand) : `(${describeCondition(model, operand)})`);
    return parts.join(condition.kind === 'and' ? ' && ' : ' || ') || String(condition.kind === 'and').toUpperCase();
}
