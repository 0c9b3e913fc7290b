import type { Run } from '../explain/run.js';

// The shapes of `pes --json` and of the library. Fields may be added, but never changed or removed.

export type { Run, RunDeadline, RunEnd, RunState, RunStep } from '../explain/run.js';

export interface Diagnostic {
    readonly severity: 'error' | 'warning' | 'info' | 'hint';
    /** Lines and columns count from 1. The end is exclusive. */
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
    readonly code: string;
    readonly message: string;
}

export interface CheckReport {
    /** Absent if the text has errors. */
    readonly equation?: string;
    readonly verdict: 'valid' | 'invalid' | 'unknown' | 'error';
    /** The intended verdict: that of the `// expect:` comment, or else valid. */
    readonly expected?: 'valid' | 'invalid';
    /** Only for unknown. */
    readonly reason?: string;
    readonly diagnostics: readonly Diagnostic[];
    readonly stats: { readonly parseMs: number; readonly checkMs: number; readonly states: number };
    readonly reductions?: readonly string[];
    /** The run that explains the verdict, if one was asked for and there is one. */
    readonly trace?: Run;
    /** The run into the timelock on which a valid verdict relies. */
    readonly timelockTrace?: Run;
    /** Why a run that was asked for is missing. */
    readonly traceError?: string;
}

export interface CheckOptions {
    /** The default is the START equation. */
    readonly equation?: string;
    readonly trace?: boolean;
    /** Where the run branches, the branches to follow, counted from 0. */
    readonly branches?: readonly number[];
    /** In seconds. The default is no limit. */
    readonly timeout?: number;
    /** In megabytes. The default is 4096. */
    readonly maxMemory?: number;
    /** False turns off symmetry and value merging. */
    readonly reduce?: boolean;
}

export interface HealthFinding {
    readonly status: 'found' | 'none' | 'unknown';
    readonly reason?: string;
    readonly trace?: Run;
}

/** If the text has errors, it has only `diagnostics`. */
export interface HealthReport {
    readonly diagnostics: readonly Diagnostic[];
    readonly deadlock?: HealthFinding;
    readonly timelock?: HealthFinding;
    readonly deadTransitions?: HealthFinding & { readonly transitions: readonly { readonly index: number; readonly line: number }[] };
}
