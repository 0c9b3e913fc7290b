import Fraction from 'fraction.js';
import { ZERO_CLOCK, type ClockConstraint, type ClockCopy, type Update } from '../model/automaton.js';
import { compare, controlAfter, MIRRORED } from '../model/conditions.js';
import type { Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import type { StateInvariant } from '../system/system.js';
import { earliest, narrow, NON_NEGATIVE, ZERO, type Interval } from './intervals.js';

/** One state, in exact arithmetic. `clocks[ZERO_CLOCK]` is 0. */
export interface State {
    readonly control: readonly number[];
    readonly clocks: readonly Fraction[];
}

export function meets(clocks: readonly Fraction[], { clock, minus, op, bound }: ClockConstraint): boolean {
    const value = clocks[clock];
    const other = clocks[minus];
    // A long run is mostly such tests on whole numbers, which need no new fraction.
    return value.d === 1n && other.d === 1n
        ? compare(Number(value.s * value.n - other.s * other.n), op, bound)
        : compare(value.sub(other).compare(bound), op, 0);
}

export function invariantOf(model: Model, control: readonly number[]): StateInvariant {
    return systemOf(model).invariantAt(Int32Array.from(control));
}

export function isLegal(model: Model, state: State): boolean {
    return invariantOf(model, state.control).constraints.every(constraint => meets(state.clocks, constraint));
}

export function stoppedClocks(model: Model, { control }: Pick<State, 'control'>): readonly number[] {
    return invariantOf(model, control).stopped;
}

/** Whether the clock grows during a delay. */
export function isRunning(clock: number, stopped: readonly number[]): boolean {
    return clock !== ZERO_CLOCK && !stopped.includes(clock);
}

/** The delays among `within` after which all the constraints hold, if the `stopped` clocks stand still. */
export function delaysMeeting(
    clocks: readonly Fraction[],
    constraints: readonly ClockConstraint[],
    within: Interval | undefined,
    stopped: readonly number[] = []
): Interval | undefined {
    let delays = within;
    for (const constraint of constraints) {
        const { clock, minus, op, bound } = constraint;
        const grows = isRunning(clock, stopped);
        if (grows === isRunning(minus, stopped)) {
            delays = meets(clocks, constraint) ? delays : undefined;
        } else {
            const difference = minus === ZERO_CLOCK ? clocks[clock] : clocks[clock].sub(clocks[minus]);
            delays = grows
                ? narrow(delays, op, new Fraction(bound).sub(difference))
                : narrow(delays, MIRRORED[op], difference.sub(bound));
        }
        if (!delays) {
            break;
        }
    }
    return delays;
}

export function allowedDelays(model: Model, { control, clocks }: State): Interval | undefined {
    const { constraints, urgent, stopped } = invariantOf(model, control);
    return constraints.every(constraint => meets(clocks, constraint))
        ? delaysMeeting(clocks, constraints, urgent ? narrow(NON_NEGATIVE, '==', ZERO) : NON_NEGATIVE, stopped)
        : undefined;
}

export function canWaitForEver(model: Model, state: State): boolean {
    const delays = allowedDelays(model, state);
    return delays !== undefined && delays.to === undefined;
}

/** Why time cannot pass for ever. */
export function timeStop(model: Model, state: State): string {
    const limit = allowedDelays(model, state)?.to;
    const stop =
        limit &&
        systemOf(model)
            .describer.timeLimits(Int32Array.from(state.control))
            .find(
                ({ constraints }) =>
                    !constraints ||
                    delaysMeeting(state.clocks, constraints, NON_NEGATIVE, stoppedClocks(model, state))?.to?.equals(
                        limit
                    )
            );
    return stop ? `${stop.cause} stops time` : 'time cannot pass';
}

export function delayed(state: State, duration: Fraction, stopped: readonly number[] = []): State {
    return {
        control: state.control,
        clocks: state.clocks.map((value, clock) => (isRunning(clock, stopped) ? value.add(duration) : value))
    };
}

export function clocksAfter(clocks: readonly Fraction[], copies: readonly ClockCopy[]): Fraction[] {
    const after = [...clocks];
    copies.forEach(({ clock, source, offset }) => {
        after[clock] = offset ? clocks[source].add(offset) : clocks[source];
    });
    return after;
}

export function updated(state: State, update: Update): State {
    return { control: controlAfter(update, state.control), clocks: clocksAfter(state.clocks, update.copies) };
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
