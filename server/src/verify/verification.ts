// What a check of one equation is asked, and what it answers.

import type { DecideOptions } from '../checker/decide.js';
import type { Run } from '../concrete/run.js';
import type { Strategy } from '../concrete/strategy.js';
import type { Limit } from '../model/limits.js';
import type { Span } from '../model/span.js';
import type { ReductionName } from '../reductions/reductions.js';
import type { FairnessAdvice } from './fair-runs.js';

export interface VerifyOptions extends DecideOptions {
    readonly trace: boolean;
    /** The branches to follow in the run, by number. */
    readonly branches?: readonly number[];
    /** Gets the verdict as soon as it is known, before the work on its run. */
    readonly onVerdict?: (result: Verification) => void;
    /** Hears up to which work the random walks will now go on, should the searches end without a verdict. */
    readonly onWalkReach?: (work: number) => void;
}

/** Something to know about a verdict. */
export interface Caveat {
    readonly code: 'timelock' | 'zeno-loop' | 'no-fair-run';
    readonly message: string;
    /** The run into the timelock. */
    readonly run?: Run;
}

export interface Verification {
    readonly verdict: 'valid' | 'invalid' | 'unknown' | 'error';
    /** For error, what went wrong at run time. */
    readonly fault?: { readonly span: Span; readonly message: string };
    /** For unknown, the limit that was hit, and a sentence about it. */
    readonly limit?: Limit;
    readonly reason?: string;
    readonly states: number;
    readonly reductions: readonly ReductionName[];
    /** If a random walk gave the verdict, the work that the walks had done by then. */
    readonly walkWork?: number;
    readonly caveat?: Caveat;
    readonly advice?: FairnessAdvice;
    readonly run?: Run;
    /** For a game, that of its winner. */
    readonly strategy?: Strategy;
    /** Why a verdict that should have a run has none. */
    readonly runError?: string;
}
