import fs from 'node:fs';
import { expect, test } from 'vitest';
import { bound, certify, check, checkAll, health } from '../../server/src/api/library.js';

const ask = (text, query, options = {}) =>
    check(text, { file: 'model.xta', query, trace: true, reduce: false, ...options });
const lastClocks = ({ trace }) => trace.states.at(-1).clocks;
const INVERSION = fs.readFileSync('examples/networks/inversion.pes', 'utf8');

/** In `c`, x + y = z, which no zone can state. So the zone there also holds x = y = z = 1. */
const summing = (edges = '', declarations = '') => `clock x, y, z; int n; ${declarations}
    process P() {
        state a { x <= 1 && y' == 0 }, b { y <= 1 && x' == 0 }, c, d, e, f; urgent c, e, f; init a;
        trans a -> b { }, b -> c { } ${edges && `, ${edges}`};
    }
    system P;`;
const ALL_ONE = 'x == 1 && y == 1 && z == 1';
const LOOP = 'c -> c { }';

test('a state that only the zones reach is unreachable, once all paths to it are seen to have no timing', () => {
    expect(ask(summing(), `E<> P.c && ${ALL_ONE}`).verdict).toBe('invalid');
});

test('it is unknown if those paths never end', () => {
    const { verdict, reason } = ask(summing(LOOP), `E<> P.c && ${ALL_ONE}`);
    expect(verdict).toBe('unknown');
    expect(reason).toContain('They reach a state that proves the property, but no run to it was found');
});

test('a path that subsumption hid is found', () => {
    const text = `clock x, y, z;
        process P() {
            state s, a { x <= 1 && y' == 0 }, b { y <= 1 && x' == 0 }, c, d { x <= 1 }, e, f; urgent s, c, e, f; init s;
            trans s -> a { }, a -> b { }, b -> c { }, c -> c { }, s -> d { }, d -> e { guard x == 1; }, e -> f { }, f -> c { };
        }
        system P;`;
    const { verdict, trace } = ask(text, `E<> P.c && ${ALL_ONE}`);
    expect(verdict).toBe('valid');
    expect(trace.states.map(({ locations }) => locations.P)).toContain('f');
});

test('a run may need fractions, and so may a value', () => {
    expect(lastClocks(ask(summing(), 'E<> P.c && z == 1 && x - y == 0'))).toEqual({ x: '1/2', y: '1/2', z: '1' });
    expect(ask(summing(), 'sup{P.c && z == 1 && x - y <= 0}: x').values).toMatchObject([
        { value: 0.5, attained: true }
    ]);
    expect(ask(summing(), 'sup{P.c && z == 1 && x - y < 0}: x').values).toMatchObject([
        { value: 0.5, attained: false }
    ]);
});

test('a value that no run is found for has the range that is known', () => {
    const { verdict, known, reason } = ask(summing(LOOP), 'sup{P.c && z == 1 && y == 1}: x');
    expect([verdict, known]).toEqual(['unknown', [{ expression: 'x', low: 0, high: 1 }]]);
    expect(reason).toContain('so far, sup x is from 0 to 1');
    expect(ask(summing(LOOP), 'inf{P.c && x == 1 && y == 1}: z').known).toEqual([{ expression: 'z', low: 1, high: 2 }]);
});

test('values of integers, unbounded ones, and those of no state', () => {
    const text = summing('c -> d { guard z == 2; assign n = 7; }');
    expect(ask(text, 'sup: n, x').values).toMatchObject([{ value: 7 }, { value: 'unbounded' }]);
    expect(ask(text, 'inf{P.d}: n, z').values).toMatchObject([{ value: 7 }, { value: 2 }]);
    expect(ask(text, 'sup{P.e}: x').values).toMatchObject([{ value: null }]);
});

test('a clock that passes every constant of the model is measured all the same', () => {
    const text = `clock x, used; int[0, 20] n;
        process P() { state a { x <= 1 && used' == (n % 2 == 0) }; init a; trans a -> a { guard x == 1 && n < 20; assign x = 0, n++; }; }
        system P;`;
    expect(ask(text, 'sup: used').values).toMatchObject([{ value: 11, attained: true }]);
    expect(ask(text, 'inf{n == 20}: used').values).toMatchObject([{ value: 10, attained: true }]);
});

test('an error at run time needs a run', () => {
    const failing = guard => `c -> d { guard ${guard}; assign n = 1 / n; }`;
    const real = ask(summing(failing('z == 2')), 'A[] true');
    expect([real.verdict, lastClocks(real)]).toEqual(['error', { x: '1', y: '1', z: '2' }]);
    expect(ask(summing(failing(ALL_ONE)), 'A[] true').verdict).toBe('valid');
    expect(ask(summing(`${LOOP}, ${failing(ALL_ONE)}`), 'A[] true').reason).toContain('They reach an error at line 4');
    expect(ask(summing(), 'A[] z < 2 || 1 / n > 0').verdict).toBe('error');
});

test('a rate may fail in the initial state', () => {
    const text = "clock x; bool on[2]; int n = 2; process P() { state a { x <= 1 && x' == on[n] }; init a; } system P;";
    expect(ask(text, 'A[] true').trace.end.message).toContain('In this state a rate has no value');
});

test('a guard that waits for a stopped clock is a deadlock, but no timelock', () => {
    const text = rate => `clock x; process P() { state a { x <= 2 && x' == ${rate} }, b; init a;
        trans a -> a { guard x >= 1; assign x = 0; }, a -> b { guard x > 2; }; } system P;`;
    expect(ask(text(0), 'A[] not deadlock').trace.end.message).toContain('This is a deadlock');
    expect(health(text(0), { file: 'model.xta' })).toMatchObject({
        deadlock: { status: 'found' },
        timelock: { status: 'unknown' },
        deadTransitions: { status: 'found', transitions: [{ index: 0 }, { index: 1 }] }
    });
    expect(health(summing(), { file: 'model.xta' }).timelock.status).toBe('found');
});

test('time bounds count all time, and a deadline is found where one run settles it', () => {
    const text = formula => `NETWORK: { ${summing()} } EQUATIONS: { 1: nu Asked = ${formula} }`;
    expect(check(text('\\EF[< 2](x == 1 && y == 1)')).verdict).toBe('invalid');
    expect(bound(text('\\EF[<= 9](x == 1 && y == 1)')).bound).toEqual({ op: '<=', value: 2 });
    expect(bound(text('\\AF[<= 9](P.c)')).status).toBe('unknown');
    expect(check(text('\\AF(P.c)')).reason).toContain('only what one finite run proves or refutes');
});

test('a check that reads no stopwatch is an ordinary one, and its run has their true values', () => {
    const text = `clock x, used; process P() { state a { x <= 2 && used' == 0 }, b; init a; trans a -> b { guard x == 2; }; } system P;`;
    const [live, reach, used] = checkAll(text, {
        file: 'model.xta',
        query: ['A<> P.b', 'E<> P.b', 'sup{P.a}: used'],
        trace: true
    });
    expect([live.verdict, lastClocks(reach), used.values[0].value]).toEqual(['valid', { x: '2', used: '0' }, 0]);
});

test('priority inheritance halves the response time of the example', () => {
    const worst = INHERIT => check(INVERSION, { query: 'sup{High.busy}: High.age', set: { INHERIT } }).values[0].value;
    expect([worst(0), worst(1)]).toEqual([12, 6]);
});

test('no certificate covers stopwatches', () => {
    expect(certify(INVERSION, { equation: 'LowEndsIn13' })).toMatchObject({ verdict: 'valid', certified: false });
});
