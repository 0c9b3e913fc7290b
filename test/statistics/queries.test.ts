import { describe, expect, test } from 'vitest';
import { bound, check, plot, sweep } from '../../server/src/api/library.ts';
import { ARRIVALS, UNIFORM } from '../support/stochastic-models.ts';

const ask = (query, options = {}, text = UNIFORM) => check(text, { query, ...options });
const sum = numbers => numbers.reduce((total, number) => total + number);

test('over many seeds, the intervals of real runs cover the true probability', () => {
    const estimates = Array.from(
        { length: 100 },
        (_, seed) => ask('Pr[<=5](<> P.b)', { seed, precision: 0.1 }).estimate
    );
    expect(estimates.filter(({ low, high }) => low <= 0.5 && 0.5 <= high).length).toBeGreaterThanOrEqual(90);
    expect(new Set(estimates.map(({ value }) => value)).size).toBeGreaterThan(20);
});

test('a probability has its interval, and a histogram of the moments of success', () => {
    const { verdict, statistical, estimate, histogram } = ask('Pr[<=5](<> P.b)');
    expect([verdict, statistical]).toEqual(['valid', undefined]);
    expect(estimate).toMatchObject({ value: expect.closeTo(0.5, 1), confidence: 0.95, seed: 1 });
    expect(estimate.high - estimate.low).toBeLessThanOrEqual(0.02);
    expect(histogram).toMatchObject({ label: 'time at success', from: 2, width: 0.1 });
    expect([histogram.counts.length, sum(histogram.counts)]).toEqual([30, Math.round(estimate.value * estimate.runs)]);
});

test("the query's number of runs goes before the option's", () => {
    expect(ask('Pr[<=5](<> P.b)', { runs: 70 }).estimate.runs).toBe(70);
    expect(ask('Pr[<=5; 30](<> P.b)', { runs: 70 }).estimate.runs).toBe(30);
});

test.each([
    ['Pr[<=5](<> P.b) >= 0.4', { verdict: 'valid' }],
    ['Pr[<=5](<> P.b) <= 0.4', { verdict: 'invalid' }],
    ['Pr[<=5; 5](<> P.b) >= 0.5', { verdict: 'unknown', reason: '5 runs are too few to decide' }],
    ['Pr[<=4](<> P.b) >= Pr[<=5](<> P.b)', { verdict: 'invalid' }],
    ['Pr[<=5](<> P.b) >= Pr[<=5](<> !P.a)', { verdict: 'valid', test: { isTie: true } }]
])('%s is a statistical test', (query, expected) => {
    expect(ask(query)).toMatchObject({ statistical: true, ...expected });
});

test('a mean shows the run with its extreme', () => {
    const { estimate, histogram, trace } = ask('E[<=4; 2000](max: n)', { trace: true }, ARRIVALS);
    expect(estimate.low < 4 && 4 < estimate.high).toBe(true);
    expect(trace.states.at(-1).control.n).toBe(histogram.from + histogram.counts.length - 1);
    expect(ask('E[<=4; 1](max: n)', {}, ARRIVALS).estimate.confidence).toBe(0);
});

test.each([
    ['Pr[<=3; 100](<> P.b)', "Here 'P.b' holds."],
    ['Pr[<=3; 100]([] P.a)', "Here 'P.a' fails."]
])('the run of %s is the telling one', (query, message) => {
    expect(ask(query, { trace: true }).trace.end.message).toBe(message);
});

describe('simulate', () => {
    test('has a series for each run and expression', () => {
        const { series, axis, estimate } = ask('simulate [<=9; 2] { P.x, P.b }');
        expect(series.map(({ run, expression }) => `${run} ${expression}`)).toEqual([
            '0 P.x',
            '0 P.b',
            '1 P.x',
            '1 P.b'
        ]);
        expect([series[0].points.at(-1), axis, estimate]).toEqual([[9, 9], 'time', undefined]);
    });

    test('stops once it has kept enough runs that meet its filter', () => {
        const { series, estimate } = ask('simulate [<=3; 500] { P.b } : 4 : P.b');
        expect(series.map(({ points }) => points.at(-1)[1])).toEqual([1, 1, 1, 1]);
        expect(estimate).toMatchObject({ runs: series[3].run + 1, value: 4 / (series[3].run + 1) });
    });

    test('keeps no more series for more runs', () => {
        const { series, stats } = ask('simulate [<=9; 5000] { P.b }');
        expect([series.length, stats.runs]).toEqual([1000, 5000]);
    });
});

test('an error at run time has its place and its run', () => {
    const { verdict, diagnostics, estimate, trace, stats } = ask(
        'Pr[<=12]([] n >= 0)',
        { trace: true, runs: 1e5 },
        ARRIVALS
    );
    expect([verdict, estimate]).toEqual(['error', undefined]);
    expect(diagnostics).toMatchObject([{ code: 'runtime-error', line: 2 }]);
    expect([trace.sampled.number, trace.states.at(-1).control.n]).toEqual([stats.runs - 1, 24]);
});

test('at the time limit, an estimate is the one so far, and a test is unknown', () => {
    const options = { runs: 1e15, timeout: 0.3 };
    const stopped = 'the time limit of 0.3 s was reached';
    expect(ask('Pr[<=5](<> P.b)', options)).toMatchObject({ verdict: 'valid', stopped, estimate: { seed: 1 } });
    expect(ask('Pr[<=5](<> P.b) >= 0.1', options)).toMatchObject({ verdict: 'unknown', reason: stopped });
});

test.each([{ runs: 0 }, { runs: 1.5 }, { seed: -1 }, { seed: '3' }, { precision: 0 }, { precision: NaN }])(
    'the option %j is refused by name',
    options => {
        expect(ask('Pr[<=5](<> P.b)', options)).toMatchObject({
            verdict: 'error',
            diagnostics: [{ message: expect.stringContaining(`'${Object.keys(options)[0]}' must be`) }]
        });
    }
);

test('bound refuses a statistical query', () => {
    expect(bound(UNIFORM, { query: 'Pr[<=5](<> P.b)' })).toMatchObject({
        status: 'error',
        diagnostics: [{ message: expect.stringContaining('is a statistical query') }]
    });
});

test('a sweep has an estimate for each value, and a plot', () => {
    const reports = sweep(UNIFORM, { query: 'Pr[<=3](<> P.b)', constant: 'W', from: 1, to: 4, runs: 2000 });
    expect(reports.map(({ estimate }) => estimate.value)).toEqual(
        [1, 1 / 2, 1 / 3, 1 / 4].map(p => expect.closeTo(p, 1))
    );
    expect(plot(reports, { constant: 'W' }).match(/<circle/g)).toHaveLength(4);
    expect(plot(ask('E<> P.b'))).toBeUndefined();
});
