// Intervals of exact fractions, mostly sets of delays, and the choice of a number in one that is easy to read.

import Fraction from 'fraction.js';
import type { Comparison } from '../model/automaton.js';

export const ZERO: Fraction = new Fraction(0);
const SMALL_DENOMINATOR = 16n;

/** A stretch of rational numbers that is not empty. Without `to`, it has no end. */
export interface Interval {
    readonly from: Fraction;
    readonly fromOpen: boolean;
    readonly to: Fraction | undefined;
    readonly toOpen: boolean;
}

export const NON_NEGATIVE: Interval = { from: ZERO, fromOpen: false, to: undefined, toOpen: true };

/** The numbers of the interval that compare so with the limit, if any. `!=` is not convex, and not allowed. */
export function narrow(interval: Interval | undefined, op: Comparison, limit: Fraction): Interval | undefined {
    if (!interval) {
        return undefined;
    }
    let { from, fromOpen, to, toOpen } = interval;
    if (op !== '<' && op !== '<=' && (limit.gt(from) || (op === '>' && limit.equals(from)))) {
        from = limit;
        fromOpen = op === '>';
    }
    if (op !== '>' && op !== '>=' && (!to || limit.lt(to) || (op === '<' && limit.equals(to)))) {
        to = limit;
        toOpen = op === '<';
    }
    const isInhabited = !to || from.lt(to) || (from.equals(to) && !fromOpen && !toOpen);
    return isInhabited ? { from, fromOpen, to, toOpen } : undefined;
}

export function contains(interval: Interval | undefined, value: Fraction): boolean {
    return narrow(interval, '==', value) !== undefined;
}

/** The first whole number of the interval, or else a simple fraction. */
export function earliest(interval: Interval): Fraction {
    const { from, to } = interval;
    const whole = interval.fromOpen ? from.floor().add(1) : from.ceil();
    if (contains(interval, whole)) {
        return whole;
    }
    const ends = [from, to!].filter(end => contains(interval, end));
    const candidates = from.lt(to!) ? [...ends, plainBetween(from, to!)] : ends;
    return candidates.reduce((best, next) => (next.d < best.d ? next : best));
}

/** The last whole number of the interval, or else a simple fraction. One with no end is cut off after `horizon`. */
export function latest(interval: Interval, horizon: Fraction): Fraction {
    const { to } = interval;
    let whole = horizon.floor().add(1);
    if (to) {
        whole = interval.toOpen ? to.ceil().sub(1) : to.floor();
    }
    return contains(interval, whole) ? whole : earliest(interval);
}

/**
 * A fraction strictly between two numbers. It is the simplest one if that has a small denominator, and otherwise a
 * binary fraction near the middle. The simplest one may lie very near an end. If later delays have to fit into what it
 * leaves, their denominators could then square at each step.
 */
function plainBetween(low: Fraction, high: Fraction): Fraction {
    const simplest = simplestBetween(low, high);
    if (simplest.d <= SMALL_DENOMINATOR) {
        return simplest;
    }
    let scale = 2n;
    while (high.sub(low).mul(scale).lt(2)) {
        scale *= 2n;
    }
    return low.add(high).div(2).mul(scale).round().div(scale);
}

/** The fraction with the smallest denominator strictly between two numbers, by continued fractions. */
function simplestBetween(low: Fraction, high: Fraction | undefined): Fraction {
    const floor = low.floor();
    if (!high || floor.add(1).lt(high)) {
        return floor.add(1);
    }
    const inverseLow = high.sub(floor).inverse();
    const inverseHigh = low.equals(floor) ? undefined : low.sub(floor).inverse();
    return floor.add(simplestBetween(inverseLow, inverseHigh).inverse());
}

export function describeInterval({ from, fromOpen, to, toOpen }: Interval): string {
    if (to?.equals(from)) {
        return from.equals(0) ? 'now only' : `after exactly ${from.toFraction()}`;
    }
    const startsNow = !fromOpen && from.equals(0);
    const start = `after ${fromOpen ? 'more than' : 'at least'} ${from.toFraction()}`;
    if (!to) {
        return startsNow ? 'at any time' : start;
    }
    const end = `${toOpen ? 'less than' : 'at most'} ${to.toFraction()}`;
    return startsNow ? `after ${end}` : `${start} and ${end}`;
}

/** 0 and the later moments, in order and each once. */
export function cutsAt(moments: readonly Fraction[]): Fraction[] {
    return [ZERO, ...moments.filter(moment => moment.gt(0))]
        .sort((a, b) => a.compare(b))
        .filter((moment, index, all) => index === 0 || !moment.equals(all[index - 1]));
}
