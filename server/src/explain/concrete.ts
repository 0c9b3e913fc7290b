import Fraction from 'fraction.js';
import { ZERO_CLOCK, type Automaton, type ClockConstraint, type Transition, type Update } from '../model/automaton.js';
import { compare, controlAfter, holds, invariantAt, MIRRORED } from '../model/conditions.js';
import type { Formula } from '../model/formula.js';
import { earliest, narrow, NON_NEGATIVE, ZERO, type Interval } from './intervals.js';

/** One state, in exact arithmetic. `clocks[ZERO_CLOCK]` is 0. */
export interface State {
    readonly control: readonly number[];
    readonly clocks: readonly Fraction[];
}

export function meets(clocks: readonly Fraction[], { clock, minus, op, bound }: ClockConstraint): boolean {
    return compare(clocks[clock].sub(clocks[minus]).compare(bound), op, 0);
}

export function isLegal(automaton: Automaton, state: State): boolean {
    return invariantAt(automaton, state.control).every(constraint => meets(state.clocks, constraint));
}

/** The delays among `within` after which all the constraints hold. */
export function delaysMeeting(clocks: readonly Fraction[], constraints: readonly ClockConstraint[], within: Interval | undefined): Interval | undefined {
    let delays = within;
    for (const constraint of constraints) {
        const { clock, minus, op, bound } = constraint;
        if ((clock === ZERO_CLOCK) === (minus === ZERO_CLOCK)) {
            delays = meets(clocks, constraint) ? delays : undefined;
        } else {
            delays = minus === ZERO_CLOCK ? narrow(delays, op, new Fraction(bound).sub(clocks[clock])) : narrow(delays, MIRRORED[op], new Fraction(-bound).sub(clocks[minus]));
        }
        if (!delays) {
            break;
        }
    }
    return delays;
}

export function allowedDelays(automaton: Automaton, state: State): Interval | undefined {
    return isLegal(automaton, state) ? delaysMeeting(state.clocks, invariantAt(automaton, state.control), NON_NEGATIVE) : undefined;
}

export function canWaitForEver(automaton: Automaton, state: State): boolean {
    const delays = allowedDelays(automaton, state);
    return delays !== undefined && delays.to === undefined;
}

export function delayed(state: State, duration: Fraction): State {
    return { control: state.control, clocks: state.clocks.map((value, clock) => clock === ZERO_CLOCK ? ZERO : value.add(duration)) };
}

export function updated(state: State, update: Update): State {
    const clocks = [...state.clocks];
    update.copies.forEach(({ clock, source }) => { clocks[clock] = state.clocks[source]; });
    return { control: controlAfter(update, state.control), clocks };
}

/** The state after a transition, if it fires. */
export function fire(automaton: Automaton, state: State, transition: Transition): State | undefined {
    if (!holds(transition.condition, state.control) || !transition.guard.every(constraint => meets(state.clocks, constraint))) {
        return undefined;
    }
    const after = updated(state, transition);
    return isLegal(automaton, after) ? after : undefined;
}

/** What must hold before an update for the constraint to hold after it. */
export function constraintBefore(constraint: ClockConstraint, update: Update): ClockConstraint {
    const sourceOf = (clock: number): number => update.copies.find(copy => copy.clock === clock)?.source ?? clock;
    return { ...constraint, clock: sourceOf(constraint.clock), minus: sourceOf(constraint.minus) };
}

/** What the clocks must meet for a transition to fire, if its control condition holds. */
export function firingConstraints(automaton: Automaton, control: readonly number[], transition: Transition): ClockConstraint[] {
    return [...transition.guard, ...invariantAt(automaton, controlAfter(transition, control)).map(constraint => constraintBefore(constraint, transition))];
}

/** An illegal state allows no delay, but a transition may still fire from it at once. */
export function delaysBeforeFiring(automaton: Automaton, state: State): Interval {
    return allowedDelays(automaton, state) ?? { from: ZERO, fromOpen: false, to: ZERO, toOpen: false };
}

/** The transitions that can fire now or later, each with the delays after which it does. */
export function possibleFirings(automaton: Automaton, state: State): { readonly index: number; readonly delays: Interval }[] {
    const allowed = delaysBeforeFiring(automaton, state);
    return automaton.transitions.flatMap((transition, index) => {
        const delays = holds(transition.condition, state.control) && delaysMeeting(state.clocks, firingConstraints(automaton, state.control, transition), allowed);
        return delays ? [{ index, delays }] : [];
    });
}

export function canMove(automaton: Automaton, state: State): boolean {
    return possibleFirings(automaton, state).length > 0;
}

/** The value of a formula that has only tests, constraints and connectives. */
export function valueOf(formula: Formula, state: State): boolean {
    switch (formula.kind) {
        case 'constant': return formula.value;
        case 'test': return compare(state.control[formula.variable], formula.op, formula.value);
        case 'constraint': return meets(state.clocks, formula.constraint);
        case 'not': return !valueOf(formula.operand, state);
        case 'and': return formula.operands.every(operand => valueOf(operand, state));
        case 'or': return formula.operands.some(operand => valueOf(operand, state));
        case 'implies': return !valueOf(formula.premise, state) || valueOf(formula.conclusion, state);
        default: throw new Error(`A formula of kind ${formula.kind} has no value in one state alone.`);
    }
}

/** The simplest clock values that meet constraints which state every bound that they imply, as a canonical zone's do. */
export function simplestPoint(dimension: number, constraints: readonly ClockConstraint[]): Fraction[] {
    const point = [ZERO];
    for (let next = 1; next < dimension; next++) {
        let range: Interval | undefined = NON_NEGATIVE;
        for (const { clock, minus, op, bound } of constraints) {
            if (clock === next && minus < next) {
                range = narrow(range, op, point[minus].add(bound));
            } else if (minus === next && clock < next) {
                range = narrow(range, MIRRORED[op], point[clock].sub(bound));
            }
        }
        point.push(earliest(range!));
    }
    return point;
}
