// Each error of a random run has its place, and ends the run that is written down.
import { expect, test } from 'vitest';
import { alone, samplerOf } from './sampling.ts';

const once = (update, declarations) =>
    alone(`state a { x <= 1 }, b; init a; trans a -> b { assign ${update}; };`, declarations);

test.each([
    ['no rate', alone('state a, b; init a; trans a -> b { };'), 'a', /how long P stays in 'a'/],
    [
        'an invariant that runs out',
        alone('state a { x <= 2 }, b; init a; trans a -> b { guard x > 2; };'),
        'a',
        /stops at 2, because the invariant of P.a/
    ],
    [
        'a committed dead end',
        alone('state a { x <= 0 }, b; commit b; init a; trans a -> b { };'),
        'b',
        /P.b is committed/
    ],
    ['a loop in no time', alone('state a; urgent a; init a; trans a -> a { };'), 'a', /Zeno/],
    ['ever shorter steps', alone('state a { x <= 5 }; init a; trans a -> a { };'), 'a', /at the time 5.*Zeno/],
    ['a root of a negative number', once('d = 1 + sqrt(d - 1)', 'double d;'), 'sqrt(d - 1)', /not a number/],
    ['an impossible distribution', once('d = random_gamma(d, 1)', 'double d;'), 'random_gamma(d, 1)', /not a number/],
    ['a value out of range', once('n = n + 4', 'int[0, 3] n;'), 'n = n + 4', /'n' would become 4/],
    ['a real too large for an integer', once('n = fint(d)', 'int n; double d = 1e12;'), 'fint(d)', /no integer/],
    ['a negative rate', alone('state a { ; n - 1 }; init a; trans a -> a { };', 'int n;'), 'n - 1', /not negative/],
    [
        'weights that are all 0',
        alone(
            'state a { x <= 1 }, b; branchpoint f; init a; trans a -> f { }, f -> a { probability n; }, f -> b { probability n; };',
            'int n;'
        ),
        'n',
        /weight 0/
    ],
    [
        'an equation that blows up',
        alone("state a { h' == h * h }; init a;", 'clock h = 0.5;'),
        "h' == h * h",
        /'h' cannot be followed beyond the time 2/
    ]
])('%s', (_, network, place, message) => {
    const sampler = samplerOf(network, 'Pr[<= 9](<> false)');
    expect(() => sampler.sample(1, 0)).toThrow(message);
    const { end, states, steps } = sampler.record(1, 0);
    expect(end.message).toMatch(message);
    expect(network.slice(end.column - 1, end.column - 1 + end.length)).toContain(place);
    expect(states).toHaveLength(steps.length + 1);
    expect(steps.length).toBeLessThan(200);
});

test('a missing rate is no error where it cannot matter', () => {
    const network = `process P() { clock x; state a, b; init a; trans a -> b { guard x > 20; }; } system P;`;
    expect(samplerOf(network, 'Pr[<= 9](<> P.b)').sample(1, 0).isSuccess).toBe(false);
});

test('of a long run, the end is kept', () => {
    const network = alone('state a { x <= 1 }; init a; trans a -> a { guard x == 1; assign x = 0, n++; };', 'int n;');
    const { states, sampled, end } = samplerOf(network, 'Pr[<= 9999](<> n == 2500)').record(1, 0);
    expect([sampled.omitted, states[0].control.n, states.at(-1).control.n]).toEqual([
        { actions: 1500, time: 1500 },
        1500,
        2500
    ]);
    expect(end.message).toBe("Here 'n == 2500' holds.");
});
