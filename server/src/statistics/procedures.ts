// For each kind of statistical query: when there are enough runs, and what they show.
import type { StatisticalQuery } from '../model/statistical-query.js';
import { binomialTest, comparisonTest, waldTest, type Judgement } from './hypothesis-tests.js';
import { clopperPearson, robbinsInterval, studentInterval, type Interval } from './intervals.js';
import type { Estimate, SamplingOptions, TestSummary } from './result.js';
import type { Tally } from './tally.js';

export interface Finding {
    /** Undefined if the runs are too few for an answer. */
    readonly verdict: 'valid' | 'invalid' | undefined;
    readonly estimate?: Estimate;
    readonly test?: TestSummary;
}

/** Its functions are given at least one run. */
export interface Procedure {
    /** Infinity unless the number of runs is fixed. */
    readonly maxRuns: number;
    /** The runs end as soon as so many have succeeded. */
    readonly maxSuccesses?: number;
    /** Whether the runs may end, if their number is not fixed. */
    isEnough(tally: Tally): boolean;
    /** A rough guess at how many runs that will take. */
    forecast(tally: Tally): number;
    findingOf(tally: Tally): Finding;
}

interface Settings {
    readonly seed: number;
    readonly runs: number | undefined;
    readonly alpha: number;
    readonly beta: number;
    readonly width: number;
    readonly lowerDelta: number;
    readonly upperDelta: number;
}

const DEFAULT_ERROR_BOUND = 0.05;
const DEFAULT_WIDTH = 0.02;
const DEFAULT_INDIFFERENCE = 0.01;

// Stopping as soon as an interval is narrow favours lucky streaks: a 95% interval would then cover some probabilities
// only 93.7% of the time. So there is a least number of runs, and the interval is computed for a smaller α. The tests
// work out the exact coverage that these two constants give.
const MIN_RUNS_TIMES_WIDTH = 10;
const SEQUENTIAL_ALPHA_SHARE = 0.85;
const MIN_RUNS_OF_MEAN = 500;

export function procedureFor(query: StatisticalQuery, options: SamplingOptions & { readonly seed: number }): Procedure {
    const saved = query.options ?? {};
    const savedOr = (value: number | undefined, fallback: number): number =>
        value !== undefined && value > 0 && value < 1 ? value : fallback;
    const settings: Settings = {
        seed: options.seed,
        runs: query.runs ?? options.runs,
        alpha: savedOr(saved.alpha, DEFAULT_ERROR_BOUND),
        beta: savedOr(saved.beta, DEFAULT_ERROR_BOUND),
        width: options.precision ?? 2 * savedOr(saved.epsilon, DEFAULT_WIDTH / 2),
        lowerDelta: savedOr(saved.lowerDelta, DEFAULT_INDIFFERENCE),
        upperDelta: savedOr(saved.upperDelta, DEFAULT_INDIFFERENCE)
    };
    switch (query.kind) {
        case 'probability':
            return probabilityProcedure(settings);
        case 'test':
            return thresholdProcedure(settings, query.op, query.threshold);
        case 'comparison':
            return comparisonProcedure(settings);
        case 'mean':
            return meanProcedure(settings, options.precision);
        case 'simulation': {
            // A simulation makes one run by default, unless it is to look for runs that meet its filter.
            const maxSuccesses = query.filter?.kept;
            const runs = settings.runs ?? (maxSuccesses === undefined ? 1 : undefined);
            const procedure = { ...probabilityProcedure({ ...settings, runs }), maxSuccesses };
            return query.filter ? procedure : { ...procedure, findingOf: () => ({ verdict: 'valid' }) };
        }
    }
}

function probabilityProcedure(settings: Settings): Procedure {
    const { width } = settings;
    const minRuns = MIN_RUNS_TIMES_WIDTH / width;
    const intervalOf = ({ first, runs }: Tally): Interval => clopperPearson(first.successes, runs, alphaOf(settings));
    return {
        maxRuns: settings.runs ?? Infinity,
        isEnough: tally => tally.runs >= minRuns && widthOf(intervalOf(tally)) <= width,
        forecast: tally => Math.max(minRuns, tally.runs * (widthOf(intervalOf(tally)) / width) ** 2),
        findingOf: tally => ({
            verdict: 'valid',
            estimate: estimateOf(tally.first.successes / tally.runs, intervalOf(tally), tally, settings)
        })
    };
}

/** A mean has no scale of its own, so above 1 the default width is relative to its size, or to its values' spread. */
function meanProcedure(settings: Settings, precision: number | undefined): Procedure {
    const intervalOf = ({ moments, runs }: Tally): Interval =>
        studentInterval(moments.mean, moments.deviation, runs, alphaOf(settings));
    const excessOf = (tally: Tally): number => {
        const { mean, deviation } = tally.moments;
        const width = precision ?? DEFAULT_WIDTH * Math.max(1, Math.abs(mean), deviation);
        return tally.runs > 1 && Number.isFinite(deviation) ? widthOf(intervalOf(tally)) / width : 0;
    };
    return {
        maxRuns: settings.runs ?? Infinity,
        isEnough: tally => tally.runs >= MIN_RUNS_OF_MEAN && excessOf(tally) <= 1,
        forecast: tally => Math.max(MIN_RUNS_OF_MEAN, tally.runs * excessOf(tally) ** 2),
        findingOf: tally => {
            const { mean, deviation } = tally.moments;
            // One value says nothing about the spread, and that of values beyond 1e154 overflows.
            const estimate =
                tally.runs > 1 && Number.isFinite(deviation)
                    ? estimateOf(mean, intervalOf(tally), tally, settings)
                    : { ...estimateOf(mean, { low: mean, high: mean }, tally, settings), confidence: 0 };
            return { verdict: 'valid', estimate };
        }
    };
}

function thresholdProcedure(settings: Settings, op: '<=' | '>=', threshold: number): Procedure {
    const { alpha, beta } = settings;
    const low = tidy(Math.max(0, threshold - settings.lowerDelta));
    const high = tidy(Math.min(1, threshold + settings.upperDelta));
    const isTrivial = op === '>=' ? threshold <= 0 : threshold >= 1;
    const judge = ({ first: { successes }, runs }: Tally): Judgement | undefined => {
        if (isTrivial) {
            return 'accepted';
        }
        const test = runs === settings.runs ? binomialTest : waldTest;
        // "At most p" says that failures have a probability of at least 1 - p.
        return op === '>='
            ? test(successes, runs, { low, high, alpha, beta })
            : test(runs - successes, runs, { low: 1 - high, high: 1 - low, alpha, beta });
    };
    return testProcedure(settings, judge, () => ({ alpha, beta, indifference: [low, high] }));
}

function comparisonProcedure(settings: Settings): Procedure {
    const { alpha, beta, lowerDelta: indifference } = settings;
    const judge = ({ first, second, metBoth, runs }: Tally): Judgement | undefined => {
        const wins = first.successes - metBoth;
        const losses = second.successes - metBoth;
        return comparisonTest({ wins, losses, draws: runs - wins - losses }, { alpha, beta, indifference });
    };
    return testProcedure(settings, judge, tally => ({
        alpha,
        beta,
        indifference: [-indifference, 0],
        second: estimateInTest(tally.second.successes, tally, settings),
        ...(judge(tally) === 'tie' ? { isTie: true } : {})
    }));
}

function testProcedure(
    settings: Settings,
    judge: (tally: Tally) => Judgement | undefined,
    summarise: (tally: Tally) => TestSummary
): Procedure {
    const verdicts = { accepted: 'valid', tie: 'valid', rejected: 'invalid' } as const;
    return {
        maxRuns: settings.runs ?? Infinity,
        isEnough: tally => judge(tally) !== undefined,
        forecast: ({ runs }) => Math.max(100, 2 * runs),
        findingOf: tally => {
            const judgement = judge(tally);
            return {
                verdict: judgement && verdicts[judgement],
                estimate: estimateInTest(tally.first.successes, tally, settings),
                test: summarise(tally)
            };
        }
    };
}

function estimateInTest(successes: number, tally: Tally, settings: Settings): Estimate {
    const intervalOf = settings.runs === undefined ? robbinsInterval : clopperPearson;
    return estimateOf(successes / tally.runs, intervalOf(successes, tally.runs, settings.alpha), tally, settings);
}

function estimateOf(value: number, { low, high }: Interval, { runs }: Tally, { alpha, seed }: Settings): Estimate {
    return { value, low, high, confidence: tidy(1 - alpha), runs, seed };
}

function alphaOf({ runs, alpha }: Settings): number {
    return runs === undefined ? SEQUENTIAL_ALPHA_SHARE * alpha : alpha;
}

function widthOf({ low, high }: Interval): number {
    return high - low;
}

/** Drops the rounding error of a sum of decimals. */
function tidy(value: number): number {
    return Number(value.toPrecision(14));
}
