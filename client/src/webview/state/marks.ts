import type Fraction from 'fraction.js';
import type { OpenRun } from '../../../../server/src/concrete/run.js';

/** Something to point out in a run. */
export interface Mark {
    readonly kind: 'deadline' | 'passed' | 'loop' | 'for-ever' | 'stuck';
    /** The index of the state that it follows. */
    readonly state: number;
    readonly text: string;
    /** For a deadline that passes, its time. That lies in the delay before the state, or in the endless one after it. */
    readonly time?: Fraction;
}

/** In the order of their states. `times` has the time at each state. */
export function marksOf({ steps, end, deadline }: OpenRun, times: readonly Fraction[]): Mark[] {
    const marks: Mark[] = [];
    const last = steps.length;
    if (deadline) {
        const time = times[deadline.start].add(deadline.bound);
        const later = times.findIndex(other => other.gt(time));
        marks.push({ kind: 'deadline', state: deadline.start, text: `deadline of ${deadline.bound} starts` });
        if (later >= 0 || times[last].equals(time) || end?.kind === 'diverges') {
            const text = `deadline passed at ${time.toFraction()}`;
            marks.push({ kind: 'passed', state: later >= 0 ? later : last, text, time });
        }
    }
    if (end?.kind === 'loop') {
        marks.push({ kind: 'loop', state: end.loopStart!, text: 'loop begins' });
        marks.push({
            kind: 'for-ever',
            state: last,
            text: end.zeno ? 'repeats for ever, in finite time' : 'repeats for ever'
        });
    } else if (end?.kind === 'diverges') {
        marks.push({ kind: 'for-ever', state: last, text: 'time passes for ever' });
    } else if (end?.kind === 'stuck') {
        marks.push({ kind: 'stuck', state: last, text: 'stuck' });
    }
    return marks.sort((a, b) => a.state - b.state);
}
