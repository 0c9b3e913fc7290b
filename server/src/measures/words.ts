// The wording of measured values and of deadlines, which the command and the editor share.

import type { TimeBound } from '../model/formula.js';
import type { Measure } from '../model/measure.js';

/** The answer to one entry of a `sup` or `inf` query. */
export interface Extremum {
    readonly expression: string;
    /** Null if no state qualifies. */
    readonly value: number | 'unbounded' | null;
    /** Whether some state has the value. Otherwise states come as close to it as one likes. */
    readonly attained: boolean;
}

/** As in `sup x = 7 (not attained)`. */
export function describeValue(kind: Measure['kind'], { expression, value, attained }: Extremum): string {
    if (value === null) {
        return `${kind} ${expression}: no state qualifies`;
    }
    if (value === 'unbounded') {
        return `${kind} ${expression} is unbounded`;
    }
    return `${kind} ${expression} = ${value}${attained ? '' : ' (not attained)'}`;
}

/** What is known of an entry of a `sup` or `inf` query that has no answer. Null means that this side is open. */
export interface KnownRange {
    readonly expression: string;
    readonly low: number | null;
    readonly high: number | null;
}

/** As in `sup x is from 7 to 9`. Undefined if nothing is known. */
export function describeRange(kind: Measure['kind'], { expression, low, high }: KnownRange): string | undefined {
    if (low !== null && high !== null) {
        return `${kind} ${expression} is ${low === high ? low : `from ${low} to ${high}`}`;
    }
    if (low !== null) {
        return `${kind} ${expression} is at least ${low}`;
    }
    return high === null ? undefined : `${kind} ${expression} is at most ${high}`;
}

export function boundText({ op, value }: TimeBound): string {
    return `${op} ${value}`;
}
