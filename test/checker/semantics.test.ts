import { describe, expect, test } from 'vitest';
import { generate } from '../../server/src/generators/generate.ts';
import { check } from '../support/check.ts';

const system = (formula, rest = '') =>
    `CLOCKS: {a, b} CONTROL: {m, n} EQUATIONS: { 1: ${/^[mn]u /.test(formula) ? formula : `nu X = ${formula}`} } ${rest}`;

test.each([
    ['|| binds looser than &&', 'TRUE || FALSE && FALSE', '', 'valid'],
    ['-> groups to the right', 'FALSE -> FALSE -> FALSE', '', 'valid'],
    ['! takes a whole comparison', '!m == 1', '', 'valid'],
    ['an update takes a whole comparison', 'm == 1[m = 1]', '', 'valid'],
    ['the last update applies first', '(n == 2)[n = m][m = 2]', '', 'valid'],
    ['changes in one update are simultaneous', '(m == 0 && n == 7)[m = n, n = m][m = 7]', '', 'valid'],
    ['a number may stand on the left', '3 > a', '', 'valid'],
    ['* binds tighter than -', 'a == 7 - 2 * 3', 'INITIALLY: a == 1', 'valid'],
    ['the last of two changes wins', '\\ExistAct(m == 2)', 'TRANSITIONS: ()->(m = 1, m = 2);', 'valid'],
    ['an illegal state allows no delay', '(\\exists time(TRUE))[m = 1]', 'INVARIANT: m == 1 -> a > 0', 'invalid'],
    [
        'a transition fires from an illegal state',
        '(\\ExistAct(TRUE))[m = 1]',
        'INVARIANT: m == 1 -> a > 0 TRANSITIONS: ()->(m = 0);',
        'valid'
    ],
    ['an illegal state cannot wait for ever', 'UnableWaitInf[m = 1]', 'INVARIANT: m == 1 -> a > 0', 'valid'],
    [
        'reachability must hold from every initial state',
        '\\EF(m == 1)',
        'INITIALLY: a <= 4 TRANSITIONS: (a <= 3)->(m = 1);',
        'invalid'
    ],
    [
        'open initial intervals are many states',
        '\\EF(a >= 1 && b < 1)',
        'INITIALLY: a > 0 && a < 1 && b > 0 && b < 1',
        'invalid'
    ],
    ['an inner time bound leaves the outer clock alone', '\\EF[== 5](\\EF[== 1](a == 6))', '', 'valid'],
    ['a negated shorthand is its dual', '!\\AF(m == 1)', 'TRANSITIONS: ()->(m = 1);', 'valid'],
    ['a least fixpoint of itself is false', 'mu X = X', '', 'invalid'],
    ['a shorthand is inside the equation that uses it', 'nu X = \\EF(\\ExistAct(X))', 'TRANSITIONS: ()->;', 'valid'],
    [
        'constants near the limit with no common divisor',
        '\\EF(m == 2 && a > 100000000)',
        'TRANSITIONS: (m == 0, b == 99999999)->(m = 1){b}; (m == 1, b == 99999998)->(m = 2);',
        'valid'
    ]
])('%s', (_, formula, rest, verdict) => {
    expect(check(system(formula, rest))).toMatchObject({ verdict });
});

test('a difference of clocks that does not fit ends in unknown', () => {
    const clocks = [...'abcdefgh'];
    const chain = clocks
        .slice(1)
        .map((clock, index) => `${clock} - ${clocks[index]} >= 99999999`)
        .join(' && ');
    expect(check(`CLOCKS: {${clocks}} INITIALLY: ${chain} EQUATIONS: { 1: nu X = h > 1 }`)).toMatchObject({
        verdict: 'unknown',
        limit: 'arithmetic'
    });
});

test('a state space 30,000 steps deep needs no deep recursion, in either solver', () => {
    const model = formula =>
        system(formula, 'INVARIANT: TRUE -> a <= 1 TRANSITIONS: (a == 1)->{a}; (m == 0, b >= 30000)->(m = 1);');
    expect(check(model('\\AF(b >= 30000)'), { trace: false }).verdict).toBe('valid');
    expect(check(model('\\EF(m == 1)')).run.steps.length).toBeGreaterThan(59_000);
});

test('a run of 10,000 steps is found although it could end after any of them, given other clock values', () => {
    expect(check(system('\\EF(b > 5000 && a == 0)', 'TRANSITIONS: (a == 1)->{a};')).run.steps).toHaveLength(10_002);
});

test('a chain of 5,000 equations needs no deep recursion', () => {
    const equations = Array.from({ length: 5000 }, (_, index) => `1: mu X${index} = X${index + 1}`);
    expect(check(`EQUATIONS: { ${equations.join('\n')} 1: mu X5000 = FALSE }`).verdict).toBe('invalid');
});

describe('early verdicts', () => {
    test.each([
        ['fischer', 16, 'bs'],
        ['leader', 14, 'bl'],
        ['grc', 9, 'm1'],
        ['pathos', 9, 'bs']
    ])('%s %i %s needs few of its states, even unreduced', (protocol, size, spec) => {
        const { verdict, states } = check(generate(protocol, size, { spec }), { reduce: false, trace: false });
        expect([verdict, states < 20_000]).toEqual(['invalid', true]);
    });
});

describe('reductions', () => {
    const fischer = generate('fischer', 5, { spec: 'as' });

    test('symmetry shrinks a protocol whose lock holds process ids', () => {
        const [reduced, full] = [true, false].map(reduce => check(fischer, { reduce }));
        expect([reduced.reductions, full.reductions, reduced.verdict, full.verdict]).toEqual([
            ['symmetry'],
            [],
            'valid',
            'valid'
        ]);
        expect(reduced.states * 4).toBeLessThan(full.states);
    });

    test('processes may be named by words, and have any ids', () => {
        const names = ['', 'ann', 'bob', 'cy', 'di', 'ed'];
        const renamed = fischer
            .replace(/\bp (==?|!=) ([1-5])/g, (_, op, id) => `p ${op} ${70 - 3 * id}`)
            .replace(/\b([px])(\d)\b/g, (_, kind, id) => `${names[id]}_${kind}`);
        expect(check(renamed)).toMatchObject({ verdict: 'valid', reductions: ['symmetry'] });
    });

    test('a process that differs is not swapped with the others', () => {
        expect(
            check(generate('fischer', 4, { spec: 'as' }).replace('p2 != 3', 'p3 != 3').replace('x3 > CB', 'x3 > 2'))
                .verdict
        ).toBe('invalid');
    });

    test('merged values are told apart again in the run', () => {
        const { reductions, run } = check(
            generate('leader', 5, { spec: 'm4' }).replace('(p5 == 0 && p1 == 0', '(p5 == 0 && p1 == 0 && FALSE')
        );
        expect(reductions).toEqual(['value merging']);
        expect(run.states.at(-1).control.p5).toBeGreaterThan(1);
    });
});
