// What random runs have shown about a statistical query, as plain data.
// `Estimate`, `Histogram`, `Series` and `TestSummary` are public JSON: fields may be added, but never changed or removed.

/** A probability or a mean, with the interval that holds the true value as often as `confidence` says. */
export interface Estimate {
    readonly value: number;
    readonly low: number;
    readonly high: number;
    readonly confidence: number;
    readonly runs: number;
    readonly seed: number;
}

/** Bin i counts the runs whose value is at least `from + i * width`, and below the start of the next bin. */
export interface Histogram {
    /** What is counted: a moment, such as `time of success`, or an extreme, such as `max: queue`. */
    readonly label: string;
    readonly from: number;
    readonly width: number;
    readonly counts: readonly number[];
    /** Set if every value is a whole number. */
    readonly isWhole?: boolean;
}

/** The values of one expression on one run, thinned to what a plot can show. A jump is two points with the same x. */
export interface Series {
    readonly expression: string;
    /** The run's number among those of the seed, from 0. */
    readonly run: number;
    readonly points: readonly (readonly [x: number, y: number])[];
}

/** The terms of a hypothesis test. */
export interface TestSummary {
    /** How often it may call a true claim invalid. */
    readonly alpha: number;
    /** How often it may call a false claim valid. */
    readonly beta: number;
    /** If the probability, or the difference of the two, lies between these, either verdict may come. */
    readonly indifference: readonly [low: number, high: number];
    /** For a comparison, the estimate of its right side. */
    readonly second?: Estimate;
    /** Set if a comparison found its sides equal, up to the indifference. */
    readonly isTie?: boolean;
}

/** Names a run that a check can make again: see `CheckJob.sampleRun`. */
export interface SampleRun {
    readonly role: 'success' | 'failure' | 'least' | 'greatest' | 'error';
    readonly number: number;
    /** Set if it belongs to the right side of a comparison. */
    readonly isOfSecond?: boolean;
}

/** What an exact check adds when every run has ended alike. */
export interface ExactFinding {
    /** `impossible`: no run at all ends otherwise. `rare`: one does, and it is the result's `run` if one was asked for. */
    readonly kind: 'impossible' | 'rare';
    readonly message: string;
}

export interface Statistics {
    readonly kind: 'probability' | 'test' | 'comparison' | 'mean' | 'simulation';
    readonly seed: number;
    readonly runs: number;
    /** A simulation has one only if it has a filter. That of a comparison is about its left side. */
    readonly estimate?: Estimate;
    /** Absent if no run had a value, as when none succeeded. */
    readonly histogram?: Histogram;
    /** Only for a simulation. */
    readonly series?: readonly Series[];
    /** What the x of a series measures: `time`, `actions` or a clock's name. */
    readonly axis: string;
    readonly test?: TestSummary;
    /** The first run of each role that there was. */
    readonly sampleRuns: readonly SampleRun[];
    /** Set if the runs ended early, so that this is only what was known by then. It is a clause, as in "it was cancelled". */
    readonly stopped?: string;
    readonly exact?: ExactFinding;
}

export const DEFAULT_SEED = 1;

/** What the user may choose. */
export interface SamplingOptions {
    readonly seed?: number;
    /** Fixes the number of runs, unless the query does. */
    readonly runs?: number;
    /** The width at which an interval is narrow enough. */
    readonly precision?: number;
}
