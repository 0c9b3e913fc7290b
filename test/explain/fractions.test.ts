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
