// The types of `pes --json` and of the library. Fields may be added, but never changed or removed.
import type { KnownRange } from '../measures/words.js';
import type { Run } from '../concrete/run.js';
import type { Strategy } from '../concrete/strategy.js';
import type { Estimate, ExactFinding, Histogram, Series, TestSummary } from '../statistics/result.js';

export type { Run, RunDeadline, RunDemand, RunEdge, RunEnd, RunState, RunStep } from '../concrete/run.js';
export type { Strategy, StrategyConstraint, StrategyRule, StrategyState } from '../concrete/strategy.js';
export type { Estimate, ExactFinding, Histogram, Series, TestSummary } from '../statistics/result.js';

export interface Diagnostic {
    /** Set if it is about another text than the one checked: a file, or `<query 1>` for the first `query` option. */
    readonly file?: string;
    readonly severity: 'error' | 'warning' | 'info' | 'hint';
    /** Lines and columns count from 1. The end is exclusive. */
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
    readonly code: string;
    readonly message: string;
}

export interface ReportedValue {
    readonly expression: string;
    /** Null if no state qualifies. */
    readonly value: number | 'unbounded' | null;
    /** Whether some state has the value. A clock may only come as close to it as one likes. */
    readonly attained: boolean;
    /** The run to it. That of the first value is the report's own. */
    readonly trace?: Run;
}

export interface CheckReport {
    /** Absent if the text has errors. */
    readonly equation?: string;
    /** For a query, its text as written. Its `equation` is `Query1`, `Query2` and so on. */
    readonly query?: string;
    readonly verdict: 'valid' | 'invalid' | 'unknown' | 'error';
    /** The intended verdict: that of the `// expect:` comment, or else valid. */
    readonly expected?: 'valid' | 'invalid';
    /** Only for unknown. */
    readonly reason?: string;
    /** For a `sup` or `inf` query, whose verdict is valid. */
    readonly values?: readonly ReportedValue[];
    /** For a `sup` or `inf` query that is unknown in a model with stopwatches: the range of each value. */
    readonly known?: readonly KnownRange[];
    /** For `Pr` and `E`, whose verdict is valid, and for a test or a `simulate` with a filter. */
    readonly estimate?: Estimate;
    readonly histogram?: Histogram;
    /** For `simulate`, whose verdict is valid. */
    readonly series?: readonly Series[];
    /** What the x of the series measures: `time`, `actions` or a clock's name. */
    readonly axis?: string;
    /** Set if the verdict is that of a hypothesis test, and so may be wrong as often as `test` says. */
    readonly statistical?: true;
    readonly test?: TestSummary;
    /** Why the runs ended early, so that the estimate is only the one so far. */
    readonly stopped?: string;
    readonly exact?: ExactFinding;
    /** With the option `certify`: whether an independent checker has accepted a proof of the verdict, and else why not. */
    readonly certified?: boolean;
    readonly certifyReason?: string;
    readonly diagnostics: readonly Diagnostic[];
    /** Only a statistical query has `runs`. */
    readonly stats: {
        readonly parseMs: number;
        readonly checkMs: number;
        readonly states: number;
        readonly runs?: number;
    };
    readonly reductions?: readonly string[];
    /** The run that explains the verdict, if one was asked for and there is one. */
    readonly trace?: Run;
    /** For a game, the strategy of its winner, if a run was asked for. */
    readonly strategy?: Strategy;
    /** The run into the timelock on which a valid verdict relies. */
    readonly timelockTrace?: Run;
    /** Why a run that was asked for is missing. */
    readonly traceError?: string;
}

/** For a text that leads to other files: `NETWORK: "gate.xml"`, or a model whose queries are in a `.q` file. */
export interface ReadOptions {
    /** The path of the text itself, which other paths count from. */
    readonly file?: string;
    /** Gives a file's content, such as `fs.readFileSync` does, or undefined if there is none. No other way is used. */
    readonly readFile?: (path: string) => string | Uint8Array | undefined;
    /** Values in place of those that the text gives a `#define` or a global `const int`. */
    readonly set?: Readonly<Record<string, number>>;
}

/** Queries in UPPAAL's language, to check in place of those that a network's file has. */
export interface QueryOptions {
    readonly query?: string | readonly string[];
    /** The path of a `.q` file. */
    readonly queries?: string;
    /** Demands of fairness for every query, such as `weak P(1), often ready`. An empty text leaves out only Zeno runs. */
    readonly fair?: string;
}

export interface CheckOptions extends ReadOptions, QueryOptions {
    /** The default is the START equation, or the first query. */
    readonly equation?: string;
    readonly trace?: boolean;
    /** Where the run branches, the branches to follow, counted from 0. */
    readonly branches?: readonly number[];
    /** In seconds. The default is no limit. */
    readonly timeout?: number;
    /** In megabytes. The default is 4096. */
    readonly maxMemory?: number;
    /** False turns off all reductions, such as symmetry. */
    readonly reduce?: boolean;
    /** For a statistical query, fixes the number of runs, unless the query does. */
    readonly runs?: number;
    /** The width at which the interval of a probability is narrow enough. The default is 0.02. */
    readonly precision?: number;
    /** The same seed gives the same runs. The default is 1. */
    readonly seed?: number;
    /** Also certifies the verdict. That has the same limits as the check, counted anew. */
    readonly certify?: boolean;
}

export interface CertifyReport extends CheckReport {
    /** The content of the certificate's file, if the verdict is certified. */
    readonly certificate?: Uint8Array;
}

export type CertificateOptions = ReadOptions & Pick<CheckOptions, 'timeout' | 'maxMemory'>;

export interface CertificateReport {
    /** `refused` if it does not prove its verdict, `error` for bad input, and `unknown` at a limit. */
    readonly status: 'proved' | 'refused' | 'error' | 'unknown';
    /** What the certificate claims, if it can be read. */
    readonly equation?: string;
    readonly query?: string;
    readonly verdict?: 'valid' | 'invalid';
    /** Absent if it is proved. */
    readonly reason?: string;
    readonly zones?: number;
    readonly diagnostics: readonly Diagnostic[];
}

export type BoundOptions = Omit<
    CheckOptions,
    'branches' | 'certify' | 'runs' | 'precision' | 'seed' | keyof QueryOptions
>;

export interface Bound {
    readonly op: '<' | '<=';
    readonly value: number;
}

export interface BoundReport extends Partial<
    Pick<CheckReport, 'equation' | 'reason' | 'stats' | 'trace' | 'traceError'>
> {
    /** `any` is for a deadline under a negation that may be as long as one likes. */
    readonly status: 'found' | 'none' | 'any' | 'unknown' | 'error';
    /** Null for `none`, and otherwise absent unless it is found. */
    readonly bound?: Bound | null;
    /** The answer in words. */
    readonly message?: string;
    /** For unknown, the closest deadlines that have been checked. */
    readonly known?: { readonly valid?: Bound; readonly invalid?: Bound };
    readonly diagnostics: readonly Diagnostic[];
}

/** The constant gets each whole number from `from` to `to`. */
export interface SweepOptions extends CheckOptions {
    readonly constant: string;
    readonly from: number;
    readonly to: number;
}

export interface SweepReport extends CheckReport {
    /** Absent if no value was tried. */
    readonly set?: Readonly<Record<string, number>>;
}

export interface HealthFinding {
    readonly status: 'found' | 'none' | 'unknown';
    readonly reason?: string;
    readonly trace?: Run;
}

export interface DeadTransition {
    readonly index: number;
    readonly line: number;
    /** Set if it lies in another file than the one checked. */
    readonly file?: string;
}

/** If the text has errors, it has only `diagnostics`. */
export interface HealthReport {
    readonly diagnostics: readonly Diagnostic[];
    readonly deadlock?: HealthFinding;
    readonly timelock?: HealthFinding;
    readonly deadTransitions?: HealthFinding & { readonly transitions: readonly DeadTransition[] };
}

export interface ConvertOptions extends Pick<ReadOptions, 'file' | 'readFile'> {
    readonly to: 'pes' | 'uppaal';
}

export interface ConvertReport {
    /** Absent if there is an error. */
    readonly text?: string;
    readonly diagnostics: readonly Diagnostic[];
}
