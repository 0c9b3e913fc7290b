import { wholeModelOf, type Model } from '../model/model.js';
import type { Limit } from '../model/limits.js';
import type { Span } from '../model/span.js';
import type { StatisticalQuery } from '../model/statistical-query.js';
import type { Experiment } from '../stochastic/experiment.js';
import { experimentsOf, type Batch, type BatchOrder, type RunFault } from './batch.js';
import { procedureFor, type Procedure } from './procedures.js';
import { DEFAULT_SEED, type SampleRun, type SamplingOptions, type Series, type Statistics } from './result.js';
import { Tally, type SuccessCount } from './tally.js';

export interface Conclusion {
    readonly verdict: 'valid' | 'invalid' | 'unknown' | 'error';
    readonly statistics: Statistics;
    readonly fault?: { readonly span: Span; readonly message: string };
    /** Both are only for unknown. */
    readonly reason?: string;
    readonly limit?: Limit;
}

/** Why the runs ended early. The reason is a clause, such as "the time limit of 5 s was reached". */
export interface Stop {
    readonly reason: string;
    readonly limit?: Limit;
}

/** The numbers of runs after which the stopping rule is asked. They lie 2% apart, since asking costs more than a run. */
export function nextLookAfter(runs: number): number {
    return runs + 1 + Math.floor(runs / 50);
}

/**
 * The work on one statistical query. It takes the runs in the order of their numbers, and ignores all after the one that
 * settles it, so its conclusion depends only on the seed.
 */
export class Study {
    isFinished: boolean = false;
    private readonly query: StatisticalQuery;
    private readonly seed: number;
    private readonly procedure: Procedure;
    private readonly tally = new Tally();
    private nextLook = nextLookAfter(0);
    private fault: RunFault | undefined;

    constructor(
        private readonly model: Model,
        equation: number,
        options: SamplingOptions = {}
    ) {
        this.query = model.equations[equation].statistical!;
        this.seed = options.seed ?? DEFAULT_SEED;
        this.procedure = procedureFor(this.query, { ...options, seed: this.seed });
    }

    get runs(): number {
        return this.tally.runs;
    }

    get maxRuns(): number {
        return this.procedure.maxRuns;
    }

    /** A rough guess at how many runs there will be in the end. */
    forecast(): number {
        const { procedure, tally } = this;
        if (tally.runs === 0) {
            return 1;
        }
        const byRule = procedure.maxRuns < Infinity ? procedure.maxRuns : procedure.forecast(tally);
        const byFilter = ((procedure.maxSuccesses ?? Infinity) * tally.runs) / (tally.first.successes + 1);
        return Math.ceil(Math.min(byRule, byFilter));
    }

    orderFor(from: number, count: number): BatchOrder {
        return { seed: this.seed, from, count, wantsCurves: this.tally.hasRoomForCurves };
    }

    /** The batch must start where the last one ended. */
    add({ from, successes, values, curves, fault }: Batch): void {
        for (let index = 0; index < successes.length && !this.isFinished; index++) {
            this.tally.add(successes[index], values[index], curves.size > 0 ? curves.get(from + index) : undefined);
            this.isFinished = this.hasEnoughRuns();
        }
        if (fault && !this.isFinished) {
            this.fault = fault;
            this.isFinished = true;
        }
    }

    /** What is known so far, without the series. */
    snapshot(): Statistics {
        const { query, seed, tally } = this;
        const { estimate, test } = tally.runs > 0 ? this.procedure.findingOf(tally) : {};
        const [experiment] = experimentsOf(query);
        const axis = this.axisOf(experiment);
        const histogram = query.kind === 'comparison' ? undefined : tally.histogram.build(labelOf(experiment, axis));
        const sampleRuns = this.sampleRuns(experiment);
        return { kind: query.kind, seed, runs: tally.runs, estimate, histogram, axis, test, sampleRuns };
    }

    /** `stop` counts only if the study is not finished. */
    conclude(stop?: Stop): Conclusion {
        const { query, seed, tally, fault } = this;
        const snapshot = this.snapshot();
        if (fault) {
            const { span, message, isOfSecond } = fault;
            const { kind, runs, axis } = snapshot;
            const sampleRuns: SampleRun[] = [{ role: 'error', number: runs, ...(isOfSecond ? { isOfSecond } : {}) }];
            const statistics = { kind, seed, runs: runs + 1, axis, sampleRuns };
            return { verdict: 'error', fault: { span, message }, statistics };
        }
        const earlyStop = this.isFinished ? undefined : stop;
        const series = query.kind === 'simulation' ? this.seriesOf(query.observables) : undefined;
        const statistics = { ...snapshot, series, stopped: earlyStop?.reason };
        // A test that was cut short has not reached its verdict, whatever the runs since its last look may suggest.
        const hasAnswer = tally.runs > 0 && !(earlyStop && snapshot.test);
        const verdict = hasAnswer ? this.procedure.findingOf(tally).verdict : undefined;
        const tooFew = `${tally.runs === 1 ? 'one run is' : `${tally.runs} runs are`} too few to decide`;
        return verdict ? { verdict, statistics } : { verdict: 'unknown', reason: tooFew, ...earlyStop, statistics };
    }

    private hasEnoughRuns(): boolean {
        const { procedure, tally } = this;
        if (tally.runs === procedure.maxRuns || tally.first.successes === procedure.maxSuccesses) {
            return true;
        }
        if (tally.runs < this.nextLook) {
            return false;
        }
        this.nextLook = nextLookAfter(tally.runs);
        return procedure.maxRuns === Infinity && procedure.isEnough(tally);
    }

    /** The most telling one comes first. */
    private sampleRuns(experiment: Experiment): SampleRun[] {
        const { first, second, moments, runs } = this.tally;
        if (experiment.kind === 'mean') {
            const extremes: SampleRun[] = [
                { role: 'least', number: moments.leastRun },
                { role: 'greatest', number: moments.greatestRun }
            ];
            const ordered = experiment.extremum === 'max' ? extremes.reverse() : extremes;
            return runs > 0 ? ordered : [];
        }
        const runsOf = ({ firstSuccess, firstFailure }: SuccessCount): SampleRun[] => [
            ...(firstSuccess === undefined ? [] : [{ role: 'success', number: firstSuccess } as const]),
            ...(firstFailure === undefined ? [] : [{ role: 'failure', number: firstFailure } as const])
        ];
        const ofFirst = experiment.kind === 'always' ? runsOf(first).reverse() : runsOf(first);
        const ofSecond = this.query.kind === 'comparison' ? runsOf(second) : [];
        return [...ofFirst, ...ofSecond.map(run => ({ ...run, isOfSecond: true }))];
    }

    private seriesOf(observables: readonly { readonly text: string }[]): Series[] {
        // Rounding the largest number up would give infinity, which JSON does not have.
        const rounded = (value: number): number => (Math.abs(value) < 1e308 ? Number(value.toPrecision(10)) : value);
        return [...this.tally.plotted].flatMap(([run, curves]) =>
            curves.map((curve, index) => ({
                expression: observables[index].text,
                run,
                points: curve.map(([x, y]) => [rounded(x), rounded(y)] as const)
            }))
        );
    }

    private axisOf(experiment: Experiment): string {
        if (experiment.kind === 'mitl') {
            return 'time';
        }
        const { bound } = experiment;
        return bound.kind === 'clock' ? wholeModelOf(this.model).clocks[bound.clock] : bound.kind;
    }
}

function labelOf(experiment: Experiment, axis: string): string {
    if (experiment.kind === 'mean') {
        return `${experiment.extremum}: ${experiment.observable.text}`;
    }
    return `${axis} at ${experiment.kind === 'always' ? 'failure' : 'success'}`;
}
