// The times at which a formula holds on one run, and MITL's operators on them (Maler and Nickovic, FORMATS 2004).
import { TIME_PRECISION } from '../../stepper/valuation.js';

/** From `start` up to `end`, which is left out. */
export type Stretch = readonly [start: number, end: number];
/** Stretches in order, of which no two touch. */
export type Signal = readonly Stretch[];

export const ALWAYS: Signal = [[0, Infinity]];

export function holdsAt(signal: Signal, time: number): boolean {
    return signal.some(([start, end]) => start <= time && time < end);
}

export function complement(signal: Signal): Signal {
    const edges = [0, ...signal.flat(), Infinity];
    return Array.from({ length: edges.length / 2 }, (_, index): Stretch => [
        edges[2 * index],
        edges[2 * index + 1]
    ]).filter(([start, end]) => start < end);
}

export function union(stretches: readonly Stretch[]): Signal {
    const joined: [number, number][] = [];
    for (const [start, end] of stretches.filter(([start, end]) => start < end).sort((a, b) => a[0] - b[0])) {
        const last = joined.at(-1);
        if (last && start <= last[1]) {
            last[1] = Math.max(last[1], end);
        } else {
            joined.push([start, end]);
        }
    }
    return joined;
}

export function intersection(signals: readonly Signal[]): Signal {
    return complement(union(signals.flatMap(complement)));
}

/** Holds at t if `goal` holds at some t' from t + `from` to t + `to`, and `hold` does from t until then. */
export function until(hold: Signal, goal: Signal, from: number, to: number): Signal {
    const found: Stretch[] = from === 0 ? [...goal] : [];
    let next = 0;
    for (const [holdStart, holdEnd] of hold) {
        while (next < goal.length && goal[next][1] <= holdStart) {
            next++;
        }
        for (let index = next; index < goal.length && goal[index][0] <= holdEnd; index++) {
            const first = Math.max(goal[index][0], holdStart);
            const last = Math.min(goal[index][1], holdEnd);
            // The window includes both its ends, whatever the rounding of the times.
            const slack = TIME_PRECISION * (1 + first);
            found.push([
                Math.max(holdStart, first - to - slack),
                Math.min(holdEnd, last - from + (from > 0 ? slack : 0))
            ]);
        }
    }
    return union(found);
}

/** Holds at t if the operand does just after the first action later than t. */
export function afterNextAction(operand: Signal, actionTimes: readonly number[]): Signal {
    let stretch = 0;
    return union(
        actionTimes.flatMap((time, index): Stretch[] => {
            while (stretch < operand.length && operand[stretch][1] <= time) {
                stretch++;
            }
            return stretch < operand.length && operand[stretch][0] <= time ? [[actionTimes[index - 1] ?? 0, time]] : [];
        })
    );
}
