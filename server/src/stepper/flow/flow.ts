import { TIME_PRECISION, type Valuation } from '../valuation.js';
import { Trajectory, type Equations } from './trajectory.js';

/** A function of the clocks. As a margin, it is at least 0 where its condition holds. */
export type ClockFunction = () => number;

/** A numerical search looks at least this often within its horizon, and within each step of the integration. */
const LOOKS_PER_HORIZON = 16;
const LOOKS_PER_STEP = 4;
/** Each leaves 62% of the interval in which a peak lies. */
const GOLDEN_SECTIONS = 40;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/**
 * How the clocks move from the present state on, along straight lines or along the solution of differential equations.
 * It finds the moments at which a condition turns, where no formula gives them. Searching leaves the clocks unchanged.
 */
export class Flow {
    /** Whether a differential equation is in force. */
    isCurved: boolean = false;
    /** Numerical searches look no further than this delay, which must then be finite. */
    horizon: number = Infinity;
    private readonly trajectory: Trajectory;
    private readonly startClocks: Float64Array;
    private readonly startRates: Float64Array;

    constructor(
        private readonly valuation: Valuation,
        equations: Equations
    ) {
        this.trajectory = new Trajectory(valuation, equations);
        this.startClocks = valuation.clocks.slice();
        this.startRates = valuation.rates.slice();
    }

    restart(): void {
        this.trajectory.forgetStepLength();
    }

    /** To be called whenever the state has changed, once its rates are set. */
    beginHere(isCurved: boolean): void {
        this.isCurved = isCurved;
        if (isCurved) {
            this.trajectory.beginHere();
        }
    }

    /** Lets time pass. */
    advance(delay: number): void {
        const { valuation, trajectory } = this;
        if (this.isCurved && delay > 0) {
            trajectory.extendTo(delay, delay);
            if (trajectory.reach < delay) {
                throw trajectory.fault;
            }
            trajectory.show(delay);
        } else {
            const { clocks, rates } = valuation;
            for (let clock = 1; clock < clocks.length; clock++) {
                clocks[clock] += rates[clock] * delay;
            }
        }
        valuation.time += delay;
    }

    /** The first delay, from `from` on, at which the margin is at least 0. Infinity if none is within the horizon. */
    firstHolding(margin: ClockFunction, from: number): number {
        if (from === 0 && margin() >= 0) {
            return 0;
        }
        return from > this.horizon
            ? Infinity
            : this.searching(() => this.firstCrossing(margin, from)?.after ?? Infinity);
    }

    /** The longest delay throughout which the margin is at least 0. It is -1 if it is not now, and may be Infinity. */
    longestHolding(margin: ClockFunction): number {
        if (margin() < 0) {
            return -1;
        }
        return this.searching(() => this.firstCrossing(() => -margin() - Number.MIN_VALUE, 0)?.before ?? Infinity);
    }

    /** The largest value that a function has within a finite delay. */
    peak(value: ClockFunction, delay: number): number {
        let largest = -Infinity;
        this.horizon = delay;
        this.searching(() =>
            this.scan(value, 0, (_, found) => {
                largest = Math.max(largest, found);
                return false;
            })
        );
        return largest;
    }

    /** Calls `look` with the clocks as they are after each multiple of `spacing` within the delay, and at its end. */
    visit(delay: number, spacing: number, look: (delay: number) => void): void {
        this.horizon = delay;
        this.searching(() => {
            for (
                let at = Math.min(spacing, delay), before = 0;
                at > before;
                before = at, at = Math.min(at + spacing, delay)
            ) {
                if (this.show(at)) {
                    look(at);
                }
            }
        });
    }

    /** Two delays, as close as can be told apart, between which the function first becomes at least 0. */
    private firstCrossing(value: ClockFunction, from: number): { before: number; after: number } | undefined {
        let after = NaN;
        let before = from;
        this.scan(value, from, (delay, found, earlier) => {
            [before, after] = found >= 0 ? [earlier, delay] : [before, after];
            return found >= 0;
        });
        if (Number.isNaN(after)) {
            return undefined;
        }
        const precision = (TIME_PRECISION / 1000) * (this.valuation.time + after);
        for (
            let middle = (before + after) / 2;
            after - before > precision && before < middle && middle < after;
            middle = (before + after) / 2
        ) {
            if (this.valueAt(value, middle) >= 0) {
                after = middle;
            } else {
                before = middle;
            }
        }
        return { before, after };
    }

    /**
     * Reports the function's values from `from` up to the horizon, each with an earlier delay that was reported too,
     * until `isEnough`. Between the looks it also reports each peak, so that a brief excursion is not missed.
     */
    private scan(
        value: ClockFunction,
        from: number,
        isEnough: (delay: number, found: number, earlier: number) => boolean
    ): void {
        let [first, middle] = [from, from];
        let middleValue = this.valueAt(value, from);
        let wasRising = false;
        if (isEnough(from, middleValue, from)) {
            return;
        }
        for (let last = this.nextLook(middle); last > middle; last = this.nextLook(middle)) {
            const lastValue = this.valueAt(value, last);
            // At the start there is no earlier value, so a look just beside it tells whether the function rises.
            wasRising ||=
                middle === from &&
                lastValue <= middleValue &&
                this.valueAt(value, from + (last - from) / 1024) > middleValue;
            if (wasRising && lastValue <= middleValue) {
                const peak = this.peakBetween(value, first, last);
                if (isEnough(peak, this.valueAt(value, peak), first)) {
                    return;
                }
            }
            if (isEnough(last, lastValue, middle)) {
                return;
            }
            wasRising = lastValue > middleValue;
            [first, middle, middleValue] = [middle, last, lastValue];
        }
        // A peak may lie just before the end, where no later value reveals it.
        if (wasRising && this.valueAt(value, middle - (middle - first) / 1024) > middleValue) {
            const peak = this.peakBetween(value, first, middle);
            isEnough(peak, this.valueAt(value, peak), first);
        }
    }

    /** Golden-section search. */
    private peakBetween(value: ClockFunction, from: number, to: number): number {
        let [start, end] = [from, to];
        let best = start + GOLDEN_SHARE * (end - start);
        let bestValue = this.valueAt(value, best);
        for (let round = 0; round < GOLDEN_SECTIONS; round++) {
            // The trial lies between the best point and `end`, which is always the further of the two ends.
            const trial = best + GOLDEN_SHARE * (end - best);
            const trialValue = this.valueAt(value, trial);
            if (trialValue > bestValue) {
                [start, best, bestValue] = [best, trial, trialValue];
            } else {
                [start, end] = [trial, start];
            }
        }
        return best;
    }

    /** It is no later than `delay` once the horizon, or the end of the solution, is reached. */
    private nextLook(delay: number): number {
        const { horizon, trajectory } = this;
        const next = Math.min(horizon, delay + horizon / LOOKS_PER_HORIZON);
        if (!this.isCurved || next <= delay) {
            return next;
        }
        trajectory.extendTo(Math.min(next, delay + this.valuation.tolerance), horizon);
        if (trajectory.reach <= delay) {
            return delay;
        }
        const look = Math.min(next, delay + trajectory.stepLengthAt(delay) / LOOKS_PER_STEP);
        trajectory.extendTo(look, horizon);
        return Math.min(look, trajectory.reach);
    }

    /** NaN beyond the end of the solution. */
    private valueAt(value: ClockFunction, delay: number): number {
        return this.show(delay) ? value() : NaN;
    }

    /** Sets the clocks to their values after the delay, unless the solution ends before it. */
    private show(delay: number): boolean {
        const { clocks } = this.valuation;
        if (this.isCurved && delay > 0) {
            this.trajectory.extendTo(delay, this.horizon);
            if (this.trajectory.reach < delay) {
                return false;
            }
            this.trajectory.show(delay);
        } else {
            for (let clock = 1; clock < clocks.length; clock++) {
                clocks[clock] = this.startClocks[clock] + this.startRates[clock] * delay;
            }
        }
        return true;
    }

    private searching<Result>(search: () => Result): Result {
        const { clocks, rates } = this.valuation;
        this.startClocks.set(clocks);
        this.startRates.set(rates);
        try {
            return search();
        } finally {
            clocks.set(this.startClocks);
            rates.set(this.startRates);
        }
    }
}
