import { expect, test } from 'vitest';
import { check } from '../support/check.ts';

test('a run in which many open delays share little room keeps its fractions short', () => {
    // The fewest rounds that take g past 70 leave less than one time unit to spare in all.
    const { run } = check(`CLOCKS: {x, g} CONTROL: {p}
        EQUATIONS: { 1: nu X = \\AG(g <= 70) }
        INVARIANT: p == 0 -> x <= 1  p == 1 -> x < 1
        TRANSITIONS: (p == 0, x >= 1)->(p=1){x}; (p == 1)->(p=0){x};`);
    expect(run.steps.length).toBeGreaterThan(130);
    expect(Math.max(...run.states.map(({ clocks }) => clocks.g.length))).toBeLessThan(60);
});

const strictSteps = (count, formula) => `NETWORK: {
    int[0,${count}] v; clock y, z;
    process P() { clock x; state s { y < 1 }, t { x < 1 }; init s;
        trans s -> s { guard x > 0 && v < ${count}; assign v++, z = x, x = 0; }, s -> t { guard v == ${count}; },
            t -> t { guard x > 0; assign x = 0; }; }
    system P;
} EQUATIONS: { 1: nu X = ${formula} }`;

test.each([
    ['a state', '\\AG(v < 100)', 'state'],
    ['a loop', '\\AG(P.t -> \\AF(P.s))', 'loop']
])('the fractions of many strict delays on the way to %s grow no faster than their number', (_, formula, kind) => {
    const { run, runError } = check(strictSteps(100, formula));
    expect([runError, run.end.kind]).toEqual([undefined, kind]);
    expect(run.steps.length).toBeGreaterThanOrEqual(200);
    expect(Math.max(...run.states.map(({ clocks }) => clocks.y.length))).toBeLessThan(16);
});
