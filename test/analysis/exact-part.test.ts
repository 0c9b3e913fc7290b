import { describe, expect, test } from 'vitest';
import { exactPartOf } from '../../server/src/analysis/exact/exact-part.js';
import { bound, check, checkAll, health } from '../../server/src/api/library.js';
import { checkJob } from '../../server/src/api/reports.js';
import { readSource } from '../../server/src/api/sources.js';
import { performHere } from '../../server/src/jobs/perform.js';
import { wholeModelOf } from '../../server/src/model/model.js';

const network = (declarations, { guard = 'true', update = 'n = n', invariant = 'true', label = '' } = {}) => `
    int n; clock x; ${declarations}
    process P() { state a { x <= 2 && ${invariant} }, b; init a;
        trans a -> b { guard x >= 1 && ${guard}; ${label} assign ${update}; }; }
    system P;`;
const ask = (text, query, options = {}) => check(text, { file: 'model.xta', query, ...options });
const modelOf = (text, query = []) => readSource(text, { file: 'model.xta', query }).model;
const errorOf = report => report.diagnostics.find(({ severity }) => severity === 'error');

test('a model with nothing to remove stays the same object', () => {
    const model = modelOf(network('', { guard: 'x < 2.0 && n < fint(sqrt(4))' }), 'E<> P.b');
    expect(model.whole).toBeUndefined();
    expect(exactPartOf(model)).toBe(model);
});

describe('the integers do the same without the doubles', () => {
    test.each([
        ['double d; int m;', 'd = d * 0.5 + n++, m = 4', 'n == 1 && m == 4'],
        ['double d[2];', 'd[n++] = random(1)', 'n == 1'],
        ['double d;', 'd = n == 0 ? ++n : (n = 7)', 'n == 1'],
        ['double d; double f(double v) { n += 2; return v * 2; }', 'd = f(f(d))', 'n == 4'],
        ['double d; int f(double v) { d += v; return 3; }', 'n = f(x)', 'n == 3'],
        ['double d; void f(double &v, int &k) { if (v > 1) v = 0; k = 5; }', 'f(d, n)', 'n == 5'],
        ['double d; void f() { int k = fint(d); while (k > 0) { d /= 2; k--; } n = 2; }', 'f()', 'n == 2'],
        ['double d; void f() { n = 2; if (d > 1) return; d = 3; }', 'f(), n++', 'n == 3'],
        [
            'double d; int most(int a, int b) { return a > b ? a : b; }',
            'd = most(fint(d), 1), n = most(n, 6)',
            'n == 6'
        ],
        ['double d[3]; void f() { for (i : int[0, 2]) { d[i] = i; n += i; } }', 'f()', 'n == 3'],
        [
            'typedef struct { double u; int a; double v; int b; } T; T t[2]; const T C[2] = {{0.5, 1, 1.5, 2}, {2.5, 3, 3.5, 4}}; ' +
                'int f(T &s) { s.v = 1.5; return s.b; } T g(T s) { s.a += 10; return s; }',
            'n = 1, t[n] = g(C[n]), t[0].b = f(t[n]) + C[n].a',
            't[1].a == 13 && t[1].b == 4 && t[0].b == 7 && t[0].a == 0'
        ],
        ['meta double m; int k = 9;', 'm = 2, n = 1', 'k == 9 && n == 1'],
        ['hybrid clock h; clock y; void f(clock &c) { c = 0; }', 'h = 0.5, f(y)', 'x - y >= 1'],
        ['double d = random(2); clock s = 2.5, y;', 's = d, y = 0', 'x - y >= 1']
    ])('%s %s', (declarations, update, result) => {
        const text = network(declarations, { update });
        const reports = checkAll(text, { file: 'model.xta', query: ['E<> P.b', `A[] P.b imply ${result}`] });
        expect(reports.map(report => errorOf(report)?.message ?? report.verdict)).toEqual(['valid', 'valid']);
        const { network: exact, controls } = modelOf(text);
        expect(JSON.stringify([exact, controls])).not.toMatch(/"math"|Real/);
    });
});

test('a run shows nothing that was removed, while random runs get all of it', () => {
    const text = network('double heat = 1.5; clock cost; int m;', {
        invariant: "cost' == heat",
        update: 'heat = 3, m = 1'
    });
    const { verdict, trace } = ask(text, 'E<> m == 1', { trace: true });
    expect(verdict).toBe('valid');
    expect(JSON.stringify(trace.states)).not.toMatch(/heat|cost/);
    expect(health(text, { file: 'model.xta' }).deadlock.status).toBe('found');
    expect(wholeModelOf(modelOf(text)).clocks).toEqual(['0', 'x', 'cost']);
});

describe('what depends on a real number refuses exact checks, and no statistical query', () => {
    test.each([
        ['double d;', { guard: 'd < 1' }, "This guard depends on the double 'd'"],
        ['', { guard: 'x < 1.5' }, 'This guard depends on a real number'],
        ['clock y;', { guard: 'x + y < 3' }, "This guard depends on the value of the clock 'x'"],
        ['bool late() { return x > 1; }', { guard: 'late()' }, "This guard depends on the value of the clock 'x'"],
        ['hybrid clock h;', { invariant: 'h <= 5' }, "This invariant depends on the hybrid clock 'h'"],
        ['', { invariant: "x' == 2" }, "This invariant depends on the rate of the clock 'x'"],
        ['clock y = 1;', { guard: 'y > 1' }, "This guard depends on the first value 1 of the clock 'y'"],
        ['', { update: 'x = random(1)' }, "depends on the clock 'x', and through it on a random number"],
        ['double d;', { update: 'n = fint(d)' }, "The variable 'n' depends on the double 'd'"],
        ['int k = fint(random(3));', {}, "The variable 'k' depends on a random number"],
        ['double d;', { update: 'd > 0 && n++ > 0' }, "The variable 'n' depends"],
        ['double d; void f() { if (d > 1) return; n = 1; }', { update: 'f()' }, "The variable 'n' depends"],
        [
            'double d; void f() { for (i : int[0, 2]) { n++; if (d > i) break; } }',
            { update: 'f()' },
            "The variable 'n' depends"
        ],
        [
            'double d; void g(int &k) { k = 1; } void f() { int k; if (d > 1) g(k); n = k; }',
            { update: 'f()' },
            "The variable 'n' depends"
        ],
        ['double d; int f() { if (d > 1) return 1; return 2; }', { update: 'n = f()' }, "The variable 'n' depends"],
        ['double d; void f(int k) { n = k; }', { update: 'f(fint(d))' }, "The variable 'n' depends"],
        ['double d; broadcast chan c[2];', { label: 'sync c[d > 1]!;' }, 'The choice of this channel depends'],
        ['urgent broadcast chan go;', { label: 'sync go!;' }, "a clock guard on the urgent channel 'go'"]
    ])('%s %j', (declarations, parts, message) => {
        const text = network(declarations, parts);
        const refusal = { code: 'unsupported', message: expect.stringContaining(message) };
        expect(errorOf(ask(text, 'E<> P.b'))).toMatchObject(refusal);
        expect(errorOf(health(text, { file: 'model.xta' }))).toMatchObject(refusal);
        expect(modelOf(text, 'Pr[<=1](<> P.b)').equations[0].statistical.kind).toBe('probability');
    });
});

test('a property that depends on a real number is refused alone', () => {
    const text = network('double d; clock c;', { invariant: "c' == 3" });
    const query = ['E<> d > 1', 'E<> c > 1', 'E<> x > 1.5', 'sup: d', 'sup: c', 'E<> x > 1'];
    const reports = checkAll(text, { file: 'model.xta', query });
    expect(reports.map(report => errorOf(report)?.code ?? report.verdict)).toEqual([
        ...Array(5).fill('unsupported'),
        'valid'
    ]);
});

test('so is an equation that names such an equation, and the search for its deadline', () => {
    const text = `NETWORK: { ${network('double d;')} }
        EQUATIONS: { 1: nu Soon = \\AF[<= 3](Warm)  2: nu Warm = d > 1  3: nu Done = \\AF(P.b) }`;
    expect(checkAll(text).map(({ verdict }) => verdict)).toEqual(['error', 'valid']);
    expect(errorOf(bound(text)).code).toBe('unsupported');
});

test('a stopwatch is no obstacle, unlike another rate', () => {
    const obstacle = parts => modelOf(network('bool on; double d;', parts)).obstacle;
    expect(obstacle({ invariant: "x' == on" })).toBeUndefined();
    expect(obstacle({ invariant: "x' == n", update: 'n = 1' })).toBeUndefined();
    expect(obstacle({ invariant: "x' == n", update: 'n++' }).message).toContain("the rate of the clock 'x'");
    expect(obstacle({ invariant: "x' == 0", guard: 'd < 1' }).message).toContain("the double 'd'");
    expect(obstacle({ invariant: "x' == 1" })).toBeUndefined();
});

test('no exact job gives a verdict on what it cannot follow', () => {
    const model = modelOf(network('double d;'), 'E<> d > 1');
    expect(performHere(checkJob(model, 0, {})).result.verdict).toBe('unknown');
});
