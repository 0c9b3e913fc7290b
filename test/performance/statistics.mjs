// Random runs of examples/statistics/queue.pes, beside a simulator that was written by hand for that one model.
import { measure, measurePes, printTable, scratchFile, typical } from './measure.mjs';

const MODEL = 'examples/statistics/queue.pes';
const RUNS = 400_000;
const queryOf = runs => `E[<= 240; ${runs}](max: turnedAway)`;

/** It follows the same semantics: every process draws again after each action. It prints its mean as `pes` would. */
function simulateByHand(runs) {
    const [CHAIRS, SHIFT] = [4, 240];
    let total = 0;
    for (let run = 0; run < runs; run++) {
        let time = 0;
        let waiting = 0;
        let x = 0;
        // The guard and the invariant of the clerk's location, which are 0 while she is idle.
        let least = 0;
        let most = 0;
        for (;;) {
            const arrival = -5 * Math.log(1 - Math.random());
            const opens = Math.max(0, least - x);
            const clerk = most > 0 ? opens + Math.random() * (most - x - opens) : waiting > 0 ? 0 : Infinity;
            const delay = Math.min(arrival, clerk);
            time += delay;
            x += delay;
            if (time > SHIFT) {
                break;
            }
            if (arrival < clerk) {
                total += Number(waiting === CHAIRS);
                waiting = Math.min(CHAIRS, waiting + 1);
            } else if (most > 0) {
                least = most = 0;
            } else {
                const isQuick = Math.random() < 0.7;
                least = isQuick ? 1 : 6;
                most = isQuick ? 3 : 12;
                waiting--;
                x = 0;
            }
        }
    }
    console.log(JSON.stringify({ value: total / runs }));
}

export function benchmarkStatistics() {
    const script = scratchFile('by-hand.mjs', `(${simulateByHand})(${RUNS});`);
    const byHand = typical([], () => ({ ...measure(process.execPath, script), verdicts: [] }));
    const ours = (runs, jobs) =>
        typical(['valid'], () => measurePes([MODEL], '--query', queryOf(runs), '--jobs', `${jobs}`));
    const [one, two, more] = [ours(RUNS, 1), ours(RUNS, 2), ours(5 * RUNS, 2)];
    const { value, low, high } = one.reports[0].estimate;
    // Both are random, so they may differ by a few widths of the interval.
    if (
        Math.abs(JSON.parse(byHand.stdout).value - value) > 2 * (high - low) ||
        two.reports[0].estimate.value !== value
    ) {
        throw new Error(`The means disagree: ${byHand.stdout} ${one.stdout} ${two.stdout}`);
    }
    printTable(
        'Random runs',
        ['Simulator', 'Runs', 'Cores', 's', 'Against by hand', 'MB'],
        [
            ['By hand', RUNS, 1, byHand],
            ['PES', RUNS, 1, one],
            ['PES', RUNS, 2, two],
            ['PES', 5 * RUNS, 2, more]
        ].map(([name, runs, cores, { seconds, megabytes }]) => [
            name,
            runs,
            cores,
            seconds,
            seconds / runs / (byHand.seconds / RUNS),
            megabytes
        ])
    );
}
