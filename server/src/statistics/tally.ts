import type { Curve } from '../stochastic/observers/thinned-curve.js';
import { MET_FIRST, MET_SECOND, pointCountOf } from './batch.js';
import { HistogramBuilder } from './histogram.js';

/** A simulation shows its first runs, until it has so many of them or so many points. */
const MAX_PLOTTED_RUNS = 1000;
const MAX_PLOTTED_POINTS = 300_000;

/** What the runs have shown about one property. */
export class SuccessCount {
    successes: number = 0;
    firstSuccess: number | undefined;
    firstFailure: number | undefined;

    add(run: number, isSuccess: boolean): void {
        if (isSuccess) {
            this.successes++;
            this.firstSuccess ??= run;
        } else {
            this.firstFailure ??= run;
        }
    }
}

/** The mean and the spread of values, by Welford's method (Technometrics, 1962), and the runs with the extremes. */
export class Moments {
    mean: number = 0;
    leastRun: number = 0;
    greatestRun: number = 0;
    private count = 0;
    private squaredDeviations = 0;
    private least = Infinity;
    private greatest = -Infinity;

    get deviation(): number {
        return this.count > 1 ? Math.sqrt(this.squaredDeviations / (this.count - 1)) : 0;
    }

    add(run: number, value: number): void {
        const offset = value - this.mean;
        this.count++;
        this.mean += offset / this.count;
        this.squaredDeviations += offset * (value - this.mean);
        if (value < this.least) {
            this.least = value;
            this.leastRun = run;
        }
        if (value > this.greatest) {
            this.greatest = value;
            this.greatestRun = run;
        }
    }
}

/** Adds up runs in the order of their numbers, in memory that does not grow with them. */
export class Tally {
    runs: number = 0;
    /** The runs that met both sides of a comparison. */
    metBoth: number = 0;
    readonly first: SuccessCount = new SuccessCount();
    readonly second: SuccessCount = new SuccessCount();
    readonly moments: Moments = new Moments();
    readonly histogram: HistogramBuilder = new HistogramBuilder();
    readonly plotted: Map<number, readonly Curve[]> = new Map();
    private plottedPoints = 0;

    get hasRoomForCurves(): boolean {
        return this.plotted.size < MAX_PLOTTED_RUNS && this.plottedPoints < MAX_PLOTTED_POINTS;
    }

    /** The arguments are what a `Batch` has for the run. */
    add(successes: number, value: number, curves: readonly Curve[] | undefined): void {
        const run = this.runs++;
        this.first.add(run, (successes & MET_FIRST) !== 0);
        this.second.add(run, (successes & MET_SECOND) !== 0);
        if (successes === MET_FIRST + MET_SECOND) {
            this.metBoth++;
        }
        if (Number.isFinite(value)) {
            this.moments.add(run, value);
            this.histogram.add(value);
        }
        if (curves && this.hasRoomForCurves) {
            this.plotted.set(run, curves);
            this.plottedPoints += pointCountOf(curves);
        }
    }
}
