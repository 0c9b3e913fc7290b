// Random runs against probabilities and moments that are known in closed form.
import { describe, expect, test } from 'vitest';
import { alone, meanOf, samplerOf, samplesOf } from './sampling.ts';

const RUNS = 4000;

function expectProbability(network, query, known) {
    const share = meanOf(samplesOf(samplerOf(network, query), RUNS).map(({ isSuccess }) => Number(isSuccess)));
    // Four standard deviations. The seed is fixed, so this passes or fails for good.
    expect(Math.abs(share - known)).toBeLessThanOrEqual(4 * Math.sqrt((known * (1 - known)) / RUNS));
}

const valueOf = (network, query) => samplerOf(network, query).sample(1, 0).value;
const WINDOW = alone('state a { x <= 10 }, b; init a; trans a -> b { guard x >= 6; };');
const NOW = 'urgent broadcast chan now;';

describe('the delay', () => {
    test.each([
        ['is uniform from the guard to the invariant', WINDOW, 'Pr[<= 7](<> P.b)', 0.25],
        [
            'is exponential from the guard on',
            alone('state a { ; 3 }, b; init a; trans a -> b { guard x > 1; };'),
            'Pr[<= 1.5](<> P.b)',
            1 - Math.exp(-1.5)
        ],
        ['is endless at the rate 0', alone('state a { ; 0 }, b; init a; trans a -> b { };'), 'Pr[# <= 5](<> P.b)', 0],
        [
            'may end between two guards, and is then drawn again',
            alone('state a { x <= 4 }, b, c; init a; trans a -> b { guard x <= 1; }, a -> c { guard x >= 3; };'),
            'Pr[<= 9](<> P.b)',
            0.25
        ],
        [
            'keeps within a strict invariant',
            alone('state a { x < 2 }, b; init a; trans a -> b { };'),
            'Pr[<= 9](<> P.a && P.x >= 2)',
            0
        ],
        [
            'follows the rate of its clock',
            alone("state a { x <= 6 && x' == 3 }, b; init a; trans a -> b { };"),
            'Pr[<= 0.5](<> P.b)',
            0.25
        ],
        [
            'follows a clock that runs backward',
            alone("state a { x >= -8 && x' == -2 }, b; init a; trans a -> b { guard x <= -4; };"),
            'Pr[<= 3](<> P.b)',
            0.5
        ],
        [
            'of a binary send starts when its partner is ready',
            `chan c; process P() { clock x; state a { x <= 10 }, b; init a; trans a -> b { sync c!; }; }
             process Q() { clock y; state a, b; init a; trans a -> b { guard y >= 8; sync c?; }; } system P, Q;`,
            'Pr[<= 8.5](<> P.b)',
            0.25
        ],
        [
            'is 0 for whoever can free an urgent process',
            `chan c; process P() { state a { ; 1 }, b; init a; trans a -> b { sync c!; }; }
             process Q() { state a, b; urgent a; init a; trans a -> b { sync c?; }; } system P, Q;`,
            'Pr[<= 0](<> Q.b)',
            1
        ]
    ])('%s', (_, ...rest) => expectProbability(...rest));

    test('meets an equality after a hundred thousand rounded delays', () => {
        const network = `int[0, 1000000] ticks; clock total;
            process P() { clock x; state a { x <= 0.1 }; init a; trans a -> a { guard x == 0.1; assign x = 0, ticks++; }; }
            process Noise() { state a { ; 5 }; init a; trans a -> a { }; } system P, Noise;`;
        expect(valueOf(network, 'E[<= 7000.05; 1](max: ticks)')).toBe(70_000);
    });
});

describe('the choice', () => {
    const marking = (name, number, body) =>
        `process ${name}() { clock x; state a { x <= 1 }, b; init a; trans a -> b { guard x == 1 ${body ?? ''}; assign first = first == 0 ? ${number} : first; }; }`;
    const TIE = `int first; ${marking('A', 1)} ${marking('B', 2)} ${marking('C', 3)}`;
    const listener =
        channel => `${channel} c; process P() { clock x; state a { x <= 1 }, b; init a; trans a -> b { sync c!; }; }
        process Q(const int n) { state a, b, d; init a; trans a -> b { sync c?; }, a -> d { guard n == 1; sync c?; }; }
        Q1 = Q(1); Q2 = Q(2); system P, Q1, Q2;`;

    test.each([
        ['among three equal delays is fair', `${TIE} system A, B, C;`, 'Pr[<= 2](<> first == 3)', 1 / 3],
        ['respects the priorities of processes', `${TIE} system A < B, C;`, 'Pr[<= 2](<> first == 2)', 1 / 2],
        ['of a partner counts each of its edges', listener('chan'), 'Pr[<= 2](<> Q2.b)', 1 / 3],
        ["of a receiver's edge in a broadcast is even", listener('broadcast chan'), 'Pr[<= 2](<> Q1.d && Q2.b)', 1 / 2],
        [
            'leaves out an edge whose target forbids it',
            alone('state a { x <= 4 }, b { x <= 1 }, c; init a; trans a -> b { }, a -> c { }, b -> c { };'),
            'Pr[<= 9](<> P.b)',
            1 / 8
        ],
        [
            'of a branch reads the weights after the edge into the branchpoint',
            alone(
                'state a { x <= 1 }, b, c, d; branchpoint f; init a; trans a -> f { assign w = 6; }, f -> b { probability w; }, f -> c { probability 0; }, f -> d { probability 2; };',
                'int w;'
            ),
            'Pr[<= 2](<> P.b)',
            3 / 4
        ],
        [
            'counts a branchpoint as one edge',
            alone(
                'state a { x <= 1 }, b, c, d; branchpoint f; init a; trans a -> d { }, a -> f { }, f -> b { }, f -> c { };'
            ),
            'Pr[<= 2](<> P.d)',
            1 / 2
        ],
        [
            'of a branch that synchronises keeps its weight',
            alone(
                'state a { x <= 1 }, b, c; branchpoint f; init a; trans a -> f { }, f -> b { sync go!; probability 4; }, f -> c { probability 1; };',
                'broadcast chan go;'
            ),
            'Pr[<= 2](<> P.b)',
            4 / 5
        ]
    ])('%s', (_, ...rest) => expectProbability(...rest));
});

describe('a property', () => {
    const BLINK = alone(
        'state a { x <= 2 }, b { x <= 1 }; init a; trans a -> b { guard x == 2; assign x = 0; }, b -> a { guard x == 1; assign x = 0; };'
    );
    const FLASH = alone('state a { x <= 2 }, b, c; commit b; init a; trans a -> b { guard x == 2; }, b -> c { };');

    test.each([
        [WINDOW, 'Pr[<= 20](<> P.a && P.x == 9)', 1 / 4],
        [WINDOW, 'Pr[<= 20]([] P.a imply P.x < 7)', 1 / 4],
        [WINDOW, 'Pr[<= 20](P.x <= 8 U P.b)', 1 / 2],
        [WINDOW, 'Pr[<= 20](<> P.a && P.x * P.x > 81)', 1 / 4],
        [WINDOW, 'Pr[<= 5](<> P.x > 5)', 0],
        [WINDOW, 'Pr[<= 5](<> P.x >= 5)', 1],
        [WINDOW, 'Pr[# <= 0](<> P.b)', 0],
        [WINDOW, 'Pr[# <= 1](<> P.b)', 1],
        [BLINK, 'Pr[<= 2](<> P.b)', 1],
        [WINDOW, 'Pr (<>[7, 9] P.a)', 3 / 4],
        [WINDOW, 'Pr ([][0, 9] P.a)', 1 / 4],
        [WINDOW, 'Pr (P.a U[7, 8] P.b)', 1 / 4],
        [WINDOW, 'Pr (X P.b)', 1],
        [WINDOW, 'Pr (X (<>[0, 1] P.x >= 10))', 1 / 4],
        [BLINK, 'Pr ([][0, 30] (<>[0, 2] P.b))', 1],
        [BLINK, 'Pr ([][0, 30] (<>[0, 1] P.b))', 0],
        [FLASH, 'Pr (<>[2, 2] P.b)', 1],
        [FLASH, 'Pr (<>[1, 3] (X P.c))', 1],
        [FLASH, 'Pr (P.a U[1, 3] P.c)', 0]
    ])('%#: %2$s', (...row) => expectProbability(...row));

    test('has its moment on the scale of its bound', () => {
        const network = alone(
            "state a { x <= 3 && cost' == 4 }, b; init a; trans a -> b { guard x == 3; };",
            'clock cost;'
        );
        expect(['<= 99', 'cost <= 99', '# <= 99'].map(bound => valueOf(network, `Pr[${bound}](<> P.b)`))).toEqual([
            3, 12, 1
        ]);
    });
});

describe('a differential equation', () => {
    const flowing = (rates, declarations) => alone(`state a { ${rates} }; init a;`, declarations);
    const SPRING = flowing("p' == v && v' == -p", 'clock p = 0.0, v = 1.0;');

    test.each([
        ['decays', flowing("h' == -h", 'clock h = 1.0;'), 'Pr[<= 9](<> h <= 0.25)', Math.log(4)],
        ['swings', SPRING, 'Pr[<= 99](<> P.x > 50 && p == 0)', 16 * Math.PI],
        ['is seen at a brief peak', SPRING, 'Pr[<= 99](<> p > 0.999999)', Math.asin(0.999999)],
        ['has its largest value between two steps', SPRING, 'E[<= 3; 1](max: p)', 1],
        [
            'drains a tank, though a root of less than 0 is near',
            flowing("h' == -sqrt(h)", 'clock h = 4.0;'),
            'Pr[<= 9](<> h <= 0.0001)',
            3.98
        ]
    ])('%s', (_, network, query, known) => expect(valueOf(network, query)).toBeCloseTo(known, 4));

    test.each([
        ['an urgent edge', "h' == v && v' == -10", 'guard h <= 0 && v < 0; sync now!;'],
        ['an invariant', "h >= 0 && h' == v && v' == -10", 'guard h == 0 && v < 0;'],
        ['a strict guard at the end of an invariant', "h >= 0 && h' == v && v' == -10", 'guard h < 0 && v < 0;']
    ])('bounces a ball by %s', (_, invariant, edge) => {
        const network = alone(
            `state a { ${invariant} }; init a; trans a -> a { ${edge} assign v = -v / 2, bounces++; };`,
            `${NOW} clock h = 20.0, v; int bounces;`
        );
        expect(valueOf(network, 'Pr[<= 9](<> bounces == 3)')).toBeCloseTo(2 + 2 + 1, 5);
    });

    test('bounds a uniform delay, however far off its invariant ends', () => {
        const network = alone(
            "state a { h >= 0.05 && h' == -h }, b { h' == 0 }; init a; trans a -> b { };",
            'clock h = 1.0;'
        );
        expectProbability(network, 'Pr[<= 1](<> P.b)', 1 / Math.log(20));
    });
});

test.each([
    ['random(4)', 2, 4 / 3],
    ['random_normal(3, 2)', 3, 4],
    ['random_poisson(5)', 5, 5],
    ['random_arcsine(2, 6)', 4, 2],
    ['random_beta(2, 3)', 0.4, 0.04],
    ['random_gamma(3, 2)', 6, 12],
    ['random_tri(0, 3, 9)', 4, 3.5],
    ['random_weibull(1, 2)', 2, 4]
])('%s has its mean and its variance', (call, mean, variance) => {
    const network = alone(`state a, b; commit a; init a; trans a -> b { assign d = ${call}; };`, 'double d = -99.0;');
    const values = samplesOf(samplerOf(network, 'E[<= 1; 9](max: d)'), RUNS).map(({ value }) => value);
    expect(Math.abs(meanOf(values) - mean)).toBeLessThan(4 * Math.sqrt(variance / RUNS));
    expect(meanOf(values.map(value => (value - mean) ** 2)) / variance).toBeCloseTo(1, 0.6);
});

test('a run depends on its seed and number, and not on the runs before it', () => {
    const network = alone(
        "state a { h' == -h * d; 2 }; init a; trans a -> a { assign d = random_gamma(2, 1), h = h + 1; };",
        'clock h; double d;'
    );
    const [first, second] = [0, 1].map(() => samplerOf(network, 'E[<= 9; 9](max: h)'));
    const forward = [0, 1, 2, 3].map(number => first.sample(7, number).value);
    expect([3, 2, 1, 0].map(number => second.sample(7, number).value).reverse()).toEqual(forward);
    expect(new Set([...forward, first.sample(8, 0).value]).size).toBe(5);
});

test('a long curve is thinned, and keeps its extremes', () => {
    const network = alone(
        'state a { x <= 1 }; init a; trans a -> a { guard x == 1; assign x = 0, n++, v = n == 12345 ? 9 : n % 2; };',
        'int n, v;'
    );
    const [curve] = samplerOf(network, 'simulate [<= 30000] { v }').sample(1, 0).curves;
    expect(curve.length).toBeLessThanOrEqual(2004);
    expect(curve).toContainEqual([12_345, 9]);
    expect([curve[0], curve.at(-1)]).toEqual([
        [0, 0],
        [30_000, 0]
    ]);
});
