import { expect, test } from 'vitest';
import { check } from '../../server/src/api/library.ts';
import { ARRIVALS, UNIFORM } from '../support/stochastic-models.ts';

const NEVER_CHOSEN = `process P() { clock x; state a { x <= 1 }, b { ; 1 }, c; branchpoint f; init a;
    trans a -> f { }, f -> b { probability 1; }, f -> c { probability 0; }; } system P;`;
const COSTLY = `clock cost; double d; process P() { clock x; state a { x <= 4 && cost' == 3 }, b, c; init a;
    trans a -> b { guard x >= 2; assign d = random(1); }; } system P;`;
const HUGE = `int[0, 1000000000] n; process P() { state a { ; 1 }; init a; trans a -> a { assign n++; }; } system P;`;

test.each([
    ['impossible', 'Pr[<=1](<> P.b)', UNIFORM],
    ['impossible', 'Pr[<=1]([] P.a)', UNIFORM],
    ['impossible', 'Pr[P.x<=1](<> P.b)', UNIFORM],
    ['impossible', 'Pr[<=9](P.x < 1 U P.b)', UNIFORM],
    ['impossible', 'Pr[<=1](<> P.b) >= 0.5', UNIFORM],
    ['impossible', 'Pr (<>[0,1] P.b)', UNIFORM],
    ['impossible', 'simulate [<=1; 5] { P.x } : P.b', UNIFORM],
    ['impossible', 'Pr[cost<=5](<> P.c)', COSTLY],
    ['impossible', 'Pr[<=1](<> P.b)', COSTLY],
    ['rare', 'Pr[<=1](<> n == 20)', ARRIVALS],
    ['rare', 'Pr[<=1]([] n < 20)', ARRIVALS],
    // These runs have the probability 0.
    ['rare', 'Pr[<=2](<> P.b)', UNIFORM],
    ['rare', 'Pr[P.x<=2](<> P.b)', UNIFORM],
    ['rare', 'Pr[<=2](<> P.c)', NEVER_CHOSEN],
    ['rare', 'Pr[#<=1](<> P.c)', NEVER_CHOSEN],
    // The exact run lies beyond the bound, or the check cannot follow the model, or it would take too long.
    [undefined, 'Pr[#<=5](<> n == 6)', ARRIVALS],
    [undefined, 'Pr[cost<=5](<> P.b)', COSTLY],
    [undefined, 'Pr[<=9](<> d > 2)', COSTLY],
    [undefined, 'Pr[<=1](<> n == 999999999)', HUGE]
])('an exact check adds %s to %s', (kind, query, text) => {
    const { exact, estimate, trace } = check(text, { query, trace: true });
    expect(estimate.value).toBe(query.includes('[]') ? 1 : 0);
    expect(exact?.kind).toBe(kind);
    expect(trace.sampled === undefined).toBe(kind === 'rare');
});

test('there is no exact check once a run has succeeded', () => {
    expect(check(UNIFORM, { query: 'Pr[<=9](<> P.b)' })).toMatchObject({ estimate: { value: 1 }, exact: undefined });
});
