import type { SweepRange } from '../measures/sweep.js';
import type { Estimate } from '../statistics/result.js';

/** What there is to sweep in a file. */
export interface SweepChoices {
    readonly constants: readonly { readonly name: string; readonly value: number }[];
    /** START comes first. */
    readonly properties: readonly { readonly name: string; readonly label: string }[];
}

export interface SweepSubject {
    readonly uri: string;
    readonly constant: string;
    readonly equation: string;
}

/** The check at one value. */
export interface SweepCell {
    readonly value: number;
    readonly kind: 'valid' | 'vacuous' | 'invalid' | 'value' | 'estimate' | 'unknown' | 'error';
    /** In a word or two. Neighbours that share it form a range. */
    readonly outcome: string;
    /** What its square shows. */
    readonly mark: string;
    readonly message: string;
    /** For a query that estimates a probability or a mean. */
    readonly estimate?: Estimate;
}

export interface SweepRequests {
    'pes/sweepChoices': [{ readonly uri: string }, SweepChoices];
    /** Sends `pes/sweepCell` with this `id` as each check ends, and answers after the last. It can be cancelled. */
    'pes/sweep': [SweepSubject & SweepRange & { readonly id: number }, null];
    /** Shows the run at one value, if there is one, and gives its verdict in words. Null if it was stopped. */
    'pes/sweepRun': [SweepSubject & { readonly value: number }, string | null];
}

export interface SweepNotifications {
    /** The sweep has its model. Each `pes/verdictsDropped` before this was about an older one. */
    'pes/sweepStarted': { readonly id: number };
    'pes/sweepCell': SweepCell & { readonly id: number };
}
