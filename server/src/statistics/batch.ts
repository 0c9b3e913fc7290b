// Makes a stretch of a query's runs, and notes what each gave. It adds nothing up, so that the answer cannot depend on
// how the runs were divided among workers.
import type { Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import type { StatisticalQuery } from '../model/statistical-query.js';
import type { Curve } from '../stochastic/observers/thinned-curve.js';
import { Sampler } from '../stochastic/sampler.js';
import type { Experiment } from '../stochastic/experiment.js';
import { strategyFor } from './strategies.js';

export interface BatchOrder {
    readonly seed: number;
    /** The number of the first run. */
    readonly from: number;
    readonly count: number;
    /** Whether a simulation still has room for the curves of successful runs. */
    readonly wantsCurves: boolean;
}

export interface RunFault {
    readonly span: Span;
    readonly message: string;
    readonly isOfSecond: boolean;
}

/** It may have fewer runs than were ordered. */
export interface Batch {
    readonly from: number;
    /** For each run, the sum of `MET_FIRST` and `MET_SECOND` as they apply. */
    readonly successes: Uint8Array;
    /** For each run, its `Sample.value`. */
    readonly values: Float64Array;
    /** By the number of the run. */
    readonly curves: ReadonlyMap<number, readonly Curve[]>;
    /** The error of the run that follows these. */
    readonly fault?: RunFault;
}

export const MET_FIRST = 1;
/** The right side of a comparison. */
export const MET_SECOND = 2;

export const MAX_BATCH_RUNS = 2 ** 16;
const MAX_BATCH_POINTS = 50_000;
/** A batch ends after this time, so that progress is seen even where some runs are far slower than others. */
const MAX_BATCH_MS = 100;
/** Reading the clock takes as long as a short run. */
const RUNS_PER_LOOK = 16;

/** One, or two for a comparison. */
export function experimentsOf(query: StatisticalQuery): Experiment[] {
    if (query.kind === 'comparison') {
        return [query.first, query.second];
    }
    return [query.kind === 'probability' || query.kind === 'test' ? query.property : query];
}

/** Compiles the model for its first batch. Both sides of a comparison get the same random numbers. */
export class BatchMaker {
    private samplers: readonly Sampler[] | undefined;
    private tick = (): void => {};

    constructor(
        private readonly model: Model,
        private readonly equation: number
    ) {}

    /** `tick` is called often, and may throw to stop the work. */
    make({ seed, from, count, wantsCurves }: BatchOrder, tick: () => void): Batch {
        const successes = new Uint8Array(count);
        const values = new Float64Array(count);
        const curves = new Map<number, readonly Curve[]>();
        const deadline = performance.now() + MAX_BATCH_MS;
        let isLate = false;
        const look = (): void => {
            isLate = performance.now() > deadline;
            tick();
        };
        this.tick = look;
        let made = 0;
        let points = 0;
        let isOfSecond = false;
        let fault: RunFault | undefined;
        try {
            const [first, second] = this.compile();
            while (made < count && points < MAX_BATCH_POINTS && (made === 0 || !isLate)) {
                const number = from + made;
                const sample = first.sample(seed, number);
                isOfSecond = true;
                const metSecond = second !== undefined && second.sample(seed, number).isSuccess;
                isOfSecond = false;
                successes[made] = (sample.isSuccess ? MET_FIRST : 0) + (metSecond ? MET_SECOND : 0);
                values[made] = sample.value;
                if (sample.curves && sample.isSuccess && wantsCurves) {
                    curves.set(number, sample.curves);
                    points += pointCountOf(sample.curves);
                }
                made++;
                if (made % RUNS_PER_LOOK === 1) {
                    look();
                }
            }
        } catch (error) {
            if (!(error instanceof RuntimeFault)) {
                throw error;
            }
            fault = { span: error.span, message: error.message, isOfSecond };
        }
        return { from, successes: successes.slice(0, made), values: values.slice(0, made), curves, fault };
    }

    private compile(): readonly Sampler[] {
        const { statistical, span } = this.model.equations[this.equation];
        const tick = (): void => this.tick();
        this.samplers ??= experimentsOf(statistical!).map(
            experiment => new Sampler(this.model, experiment, span, tick, strategyFor(this.model, this.equation, tick))
        );
        return this.samplers;
    }
}

export function pointCountOf(curves: readonly Curve[]): number {
    return curves.reduce((sum, curve) => sum + curve.length, 0);
}
