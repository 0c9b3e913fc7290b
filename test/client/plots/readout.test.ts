import { expect, test } from 'vitest';
import { readoutAt, stopsOf } from '../../../client/src/plots/readout.ts';
import { plotOf, sweepPlot } from '../../../server/src/plots/plots-of-results.ts';

function read(plot, x, run) {
    const { heading, rows } = readoutAt(plot, x, run);
    return [heading, ...rows.map(({ text }) => text)];
}

test('a bar is read with its range, and a bar of whole numbers with those', () => {
    const plotWith = histogram =>
        plotOf('', { runs: 10, histogram: { label: 'n', from: 2, counts: [1, 3], ...histogram } });
    expect(read(plotWith({ width: 0.5 }), 2.75)).toEqual(['n: 2.5 to 3', 'runs: 3', 'cumulative share: 0.25']);
    const whole = plotWith({ width: 1, isWhole: true });
    expect(stopsOf(whole).map(x => read(whole, x))).toEqual([
        ['n: 2', 'runs: 1', 'cumulative share: 0.1'],
        ['n: 3', 'runs: 3', 'cumulative share: 0.4']
    ]);
    expect(read(plotWith({ width: 5, isWhole: true }), 8)[0]).toBe('n: 7 to 11');
});

test('of several runs, the chosen one is read, up to the last point', () => {
    const series = [0, 1].map(run => ({
        expression: 'x',
        run,
        points: [
            [0, run],
            [0.7, run + 7]
        ]
    }));
    const plot = plotOf('', { axis: 'time', series });
    expect(read(plot, stopsOf(plot).at(-1), 1)).toEqual(['time: 0.7, run 1', 'x: 8']);
});

test('an estimate of a sweep is read with its interval', () => {
    const points = [1, 2].map(x => ({ x, estimate: { value: x / 4, low: x / 5, high: x / 2 } }));
    expect(read(sweepPlot('', 'N', [{ label: 'Pr', points }]), 1.8)).toEqual(['N: 2', '≈ 0.5 (0.4 to 1)']);
});
