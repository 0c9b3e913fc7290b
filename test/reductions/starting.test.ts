// When the reductions start by themselves, and what they leave alone. forced.test.ts compares each with the oracle.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Accesses } from '../../server/src/analysis/effects.ts';
import { generate } from '../../server/src/generators/generate.ts';
import { check } from '../support/check.ts';

const philosophers = (count, property) => `NETWORK: {
    typedef int[0, ${count - 1}] id_t;
    chan take[id_t], drop[id_t];
    process P(const id_t me) {
        clock x;
        state thinking, hungry { x <= 3 }, eating { x <= 10 }, done { x <= 0 };
        init thinking;
        trans
            thinking -> hungry { sync take[me]!; assign x = 0; },
            hungry -> thinking { guard x >= 3; sync drop[me]!; },
            hungry -> eating { sync take[(me + 1) % ${count}]!; assign x = 0; },
            eating -> done { guard x >= 10; sync drop[(me + 1) % ${count}]!; assign x = 0; },
            done -> thinking { sync drop[me]!; };
    }
    process Fork(const id_t me) {
        state free, held;
        init free;
        trans free -> held { sync take[me]?; }, held -> free { sync drop[me]?; };
    }
    system P, Fork;
}
EQUATIONS: { 1: nu X = ${property} }`;

test('a property of two neighbours is proved without the rest of the ring', () => {
    const result = check(philosophers(30, '\\AG(!(P(0).eating && P(1).eating))'));
    expect(result).toMatchObject({ verdict: 'valid', reductions: ['slicing'] });
    expect(result.states).toBeLessThan(200);
});

test('a property of the whole ring is proved in local time, with fewer states', () => {
    const text = philosophers(6, '\\AG(!forall (i : id_t) P(i).eating)');
    const [reduced, plain] = [check(text), check(text, { reduce: false })];
    expect([reduced.verdict, reduced.reductions, plain.verdict]).toEqual(['valid', ['local time'], 'valid']);
    expect(4 * reduced.states).toBeLessThan(plain.states);
});

test.each([
    ['valid', 'n = (n + 1) % 3000'],
    ['invalid', 'n++']
])('freedom from deadlock is %s on a model that is large enough for the widened search', (verdict, update) => {
    const result = check(
        `NETWORK: {
        process P() {
            int n; clock x;
            state on { x <= 2 }; init on;
            trans on -> on { guard x >= 1 && n < 3000; assign ${update}, x = 0; };
        }
        system P;
    }
    EQUATIONS: { 1: nu X = \\AG(!deadlock) }`,
        { trace: false }
    );
    expect(result.verdict).toBe(verdict);
    expect(result.states).toBeGreaterThanOrEqual(3000);
});

test('liveness does not list all the outcomes of a broadcast to many stations', () => {
    const text = generate('csma', 20, { network: true });
    expect(check(text, { equation: 'CollisionClears', trace: false })).toMatchObject({ verdict: 'valid' });
});

test('a slice does not hide an error in a process that it leaves out', () => {
    const text = philosophers(6, '\\AG(!(P(0).eating && P(1).eating))').replace(
        'system P,',
        'process Counter() { int[0, 40] n; clock y; state on; init on; trans on -> on { guard y > 1; assign n++, y = 0; }; }\nsystem Counter, P,'
    );
    expect(check(text, { trace: false })).toMatchObject({
        verdict: 'error',
        fault: { message: expect.stringContaining('41') }
    });
});

describe('a slice keeps a step whose protection it cannot know', () => {
    // Only `Other` writes `u`, so the slice of `P` does not know it. The counter makes the search long enough to slice.
    const network = (invariant, guard) => `NETWORK: {
        const int limit[2] = { 3, 4 };
        int[0, 2] k = 2, u = 2;
        process P() {
            clock x;
            state start, waiting { ${invariant} }, bad;
            init start;
            trans start -> waiting { }, waiting -> bad { guard ${guard}; };
        }
        process Other() {
            int[0, 600] n;
            clock y;
            state on { y <= 1 };
            init on;
            trans on -> on { guard y == 1 && n < 600; assign n++, y = 0, u = 2; };
        }
        system P, Other;
    }
    EQUATIONS: { 1: nu X = \\AG(!P.bad) }`;

    test.each([
        ['an index in a guard', 'true', '(k < u && x < limit[k]) || x > 500'],
        ['a division in a guard', 'true', '(k < u && x < 6 / (2 - k)) || x > 500'],
        ['an index in an invariant', '(k < u && x <= limit[k]) || k == 2', 'x > 500'],
        ['a division in an invariant', '(k < u && x <= 6 / (2 - k)) || k == 2', 'x > 500']
    ])('%s', (_, invariant, guard) => {
        expect(check(network(invariant, guard), { trace: false }).verdict).toBe('invalid');
    });
});

describe('setting up a reduction counts against its share', () => {
    afterEach(() => vi.restoreAllMocks());

    // Each edge may write every cell, so the analysis grows with the square of the size, and the search does not.
    function edgesAnalysed(size) {
        const ofEdge = vi.spyOn(Accesses.prototype, 'ofEdge');
        const { verdict } = check(`NETWORK: {
            typedef int[0, ${size - 1}] cell_t;
            bool seen[cell_t];
            cell_t last;
            int[0, 100] round;
            process P() {
                state on, bad;
                init on;
                trans on -> on { select i : cell_t; guard i == round % ${size} && round < 100; assign seen[last] = true, last = i, round++; };
            }
            process Idle() { state on; init on; }
            system P, Idle;
        }
        EQUATIONS: { 1: nu X = \\AG(!P.bad) }`);
        expect(verdict).toBe('valid');
        return ofEdge.mock.calls.length;
    }

    test('a cheap analysis runs', () => expect(edgesAnalysed(20)).toBe(20));
    test('one that costs more than the search does not', () => expect(edgesAnalysed(300)).toBe(0));
});

const polling = (guard, property) => `CLOCKS: {x, y}  CONTROL: {p}  EQUATIONS: { 1: mu X = ${property} }
    INVARIANT: p == 0 -> x <= 10
    TRANSITIONS: (p == 0, x >= 5 ${guard})->{x}; (p == 0, y >= 900000)->(p = 1);`;

test('a loop that ignores a slow clock is found without counting it up, and shown as a short run', () => {
    const { verdict, states, run } = check(polling('', '\\AF(p == 1)'));
    expect([verdict, run.steps.length, run.end]).toMatchObject([
        'invalid',
        2,
        { kind: 'loop', zeno: false, idleClocks: ['y'] }
    ]);
    expect(states).toBeLessThan(100);
});

test('a loop that a slow clock ends is no loop', () => {
    const { verdict, run } = check(
        polling('&& y < 4000', '\\AF(p == 1)').replace('y >= 900000)->(p = 1)', 'y >= 4000)->(p = 2)')
    );
    expect([verdict, run.end.kind, run.states.at(-1).control.p]).toEqual(['invalid', 'diverges', 2]);
});
