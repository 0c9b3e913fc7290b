import { describe, expect, test } from 'vitest';
import { performHere } from '../../server/src/jobs/perform.ts';
import { spend, UNITS_PER_LOOK, watchingEffort } from '../../server/src/model/effort.ts';
import { LimitReached } from '../../server/src/model/limits.ts';
import { addZone, includes } from '../../server/src/zones/unions.ts';
import { ZonePool } from '../../server/src/zones/zone-pool.ts';
import { check, modelOf } from '../support/check.ts';

const network = (text, formula) => `NETWORK: { ${text} } EQUATIONS: { 1: nu X = ${formula} }`;
const REASON = 'the time limit was reached';

function stop() {
    throw new LimitReached('time', REASON);
}

const receivers = (edges, system = 'S, R') => `broadcast chan b;
    process S() { state s, bad; init s; trans s -> s { sync b!; }, s -> bad { guard false; }; }
    process R(const int[0,29] i) { int[0,99] k; state a, c; init a; trans ${edges}; }
    system ${system};`;
const TWO_ANSWERS = 'a -> c { sync b?; assign k = k + i; }, a -> a { sync b?; }';
const guarded = (declarations, guard) => `int v; ${declarations}
    process S() { state s, bad; init s; trans s -> bad { select j : int[1,500]; guard ${guard}; }; } system S;`;

describe('the limits are read within one state', () => {
    test.each([
        ['the outcomes of a broadcast', receivers(TWO_ANSWERS)],
        ['those under priorities', receivers(TWO_ANSWERS, 'S < R')],
        ['the cases of a guard', guarded('clock x[24];', 'forall (i : int[0,23]) x[i] < j || x[i] > j + v + 1')],
        [
            'loops in guards',
            guarded('bool f(int j) { int r; for (i : int[1,900000]) r = (r + v + j) % 7; return r == 9; }', 'f(j)')
        ],
        ['quantifiers in guards', guarded('', 'exists (a : int[1,900]) exists (b : int[1,900]) a + b + j == v')],
        ['copies of arrays', guarded('int a[5000]; bool f(int j) { int b[5000]; b = a; return b[j] == 1; }', 'f(j)')]
    ])('%s', (_, text) => {
        const model = modelOf(network(text, '\\AG(!S.bad)'));
        let looks = 0;
        const result = watchingEffort(
            () => ++looks === 20 && stop(),
            () => check(model, { reduce: false })
        );
        expect(result).toMatchObject({ verdict: 'unknown', reason: REASON });
    });

    test.each([
        ['memory', { megabytes: 5 }],
        ['time', { megabytes: 4096, seconds: 0.001 }]
    ])('a job keeps to its %s limit there', (limit, limits) => {
        const model = modelOf(network(receivers(TWO_ANSWERS), '\\AG(!S.bad)'));
        const { result } = performHere({ kind: 'check', model, equation: 0, reduce: true, trace: false, limits });
        expect(result).toMatchObject({ verdict: 'unknown', limit });
        expect(result.reason).toContain(`the ${limit} limit of`);
    });
});

test('a check that is stopped at any point leaves its model fit for the next', () => {
    const text = network(
        `broadcast chan b; int[0,3] n;
        int twice(int v) { int r; for (i : int[1,2]) r += v; return r; }
        process S() { clock x; state s { x <= twice(n) + 1 }; init s; trans s -> s { guard x >= twice(n); sync b!; assign x = 0; }; }
        process R(const int[0,1] i) { clock y; state a, c; init a; trans a -> c { guard y > i; sync b?; assign n++; }, a -> a { sync b?; }; }
        system S < R;`,
        '\\AG(twice(n) < 4)'
    );
    const model = modelOf(text);
    const expected = check(structuredClone(model));
    expect(expected.run.steps.length).toBeGreaterThan(1);
    let stops = 0;
    for (let units = 1; units < 600; units += 17) {
        const copy = structuredClone(model);
        const { reason } = watchingEffort(stop, () => {
            spend(UNITS_PER_LOOK - units);
            return check(copy);
        });
        stops += Number(reason === REASON);
        expect(check(copy)).toEqual(expected);
    }
    expect(stops).toBeGreaterThan(4);
});

test('comparisons among many zones count as work', () => {
    const pool = new ZonePool(2);
    const points = Array.from({ length: 400 }, (_, value) => {
        const zone = pool.draftOf(pool.universe);
        pool.kernels.constrain(zone, 1, 0, 4 * value + 1);
        pool.kernels.constrain(zone, 0, 1, -4 * value + 1);
        return zone;
    });
    const gather = () => points.reduce((union, zone) => (addZone(pool, union, zone), union), []);
    expect(gather()).toHaveLength(400);
    for (const work of [gather, () => includes(pool, points, points)]) {
        expect(pool.withinWork(300, work)).toBeUndefined();
    }
});

describe('a counter that overflows', () => {
    const counter = (most, formula = '\\AG(laps >= 0)') =>
        network(
            `int[0,${most}] laps; int a[30];
            process P() { clock x; state s { x <= 2 }; init s; trans s -> s { guard x >= 1; assign laps++, x = 0; }; } system P;`,
            formula
        );
    const MESSAGE = "'laps' would become 401, but its range is 0 to 400.";

    test.each([
        ['in an update', counter(400)],
        ['as an index in the property', counter(400, '\\AG(a[laps] == 0)')]
    ])('%s is reported before the work on its run', (_, text) => {
        let isReported = false;
        const result = check(text, { onVerdict: () => (isReported = true), monitor: () => isReported && stop() });
        expect(result).toMatchObject({ verdict: 'error', runError: expect.stringContaining(REASON) });
        expect(result.run).toBeUndefined();
    });

    test('has the same message with and without its run', () => {
        const [bare, traced] = [false, true].map(trace => check(counter(400), { trace }));
        expect(bare.fault.message).toBe(MESSAGE);
        expect(traced.fault).toEqual(bare.fault);
        expect(traced.run.steps).toHaveLength(801);
    });
});
