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
        [from, fromOpen] = [limit, op === '>'];
    }
    if (op !== '>' && op !== '>=' && (!to || limit.lt(to) || (op === '<' && limit.equals(to)))) {
        [to, toOpen] = [limit, op === '<'];
    }
    return !to || from.lt(to) || (from.equals(to) && !fromOpen && !toOpen) ? { from, fromOpen, to, toOpen } : undefined;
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
    return [...ends, ...(from.lt(to!) ? [plainBetween(from, to!)] : [])].reduce((best, next) =>
        next.d < best.d ? next : best
    );
}

/** The last whole number of the interval, or else a simple fraction. One with no end is cut off after `horizon`. */
export function latest(interval: Interval, horizon: Fraction): Fraction {
    const { to } = interval;
    const whole = !to ? horizon.floor().add(1) : interval.toOpen ? to.ceil().sub(1) : to.floor();
    return contains(interval, whole) ? whole : earliest(interval);
}

/**
 * The simplest fraction may lie so near an end that it squares the room that is left, and the next one again. So past
 * small denominators this takes a binary fraction near the middle, which at worst quarters it.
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
    return floor.add(
        simplestBetween(high.sub(floor).inverse(), low.equals(floor) ? undefined : low.sub(floor).inverse()).inverse()
    );
}

export function describeInterval({ from, fromOpen, to, toOpen }: Interval): string {
    if (to?.equals(from)) {
        return from.equals(0) ? 'now only' : `after exactly ${from.toFraction()}`;
    }
    const start = fromOpen
        ? `after more than ${from.toFraction()}`
        : from.equals(0)
          ? 'from now'
          : `after at least ${from.toFraction()}`;
    if (!to) {
        return start === 'from now' ? 'at any time' : start;
    }
    const end = `${toOpen ? 'less than' : 'at most'} ${to.toFraction()}`;
    return start === 'from now' ? `after ${end}` : `${start} and ${end}`;
}

/** 0 and the later moments, in order and each once. */
export function cutsAt(moments: readonly Fraction[]): Fraction[] {
    return [ZERO, ...moments.filter(moment => moment.gt(0))]
        .sort((a, b) => a.compare(b))
        .filter((moment, index, all) => index === 0 || !moment.equals(all[index - 1]));
}
