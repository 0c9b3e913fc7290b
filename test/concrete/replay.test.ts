import { expect, test } from 'vitest';
import { ZERO } from '../../server/src/concrete/intervals.ts';
import { stateAfter } from '../../server/src/concrete/replay.ts';
import { stepOf } from '../../server/src/concrete/firings.ts';
import { systemOf } from '../../server/src/system/system-of.ts';
import { modelOf } from '../support/check.ts';

test('a step of a wide broadcast is replayed without listing its other outcomes', () => {
    const model = modelOf(`NETWORK: { broadcast chan b;
        process S() { state s; init s; trans s -> s { sync b!; }; }
        process R(const int[1,30] i) { state a, c, d; init a; trans a -> c { sync b?; }, a -> d { sync b?; }; }
        system S, R;
    } EQUATIONS: { 1: nu X = true }`);
    const start = { control: systemOf(model).starts[0], clocks: [ZERO] };
    const choices = Array.from({ length: 30 }, (_, receiver) => receiver % 2);
    const edges = [0, ...choices.map((choice, receiver) => 1 + 2 * receiver + choice)];
    const after = edges => stateAfter(model, start, stepOf(model, { edges, channel: 'b' }));
    expect(after(edges).control).toEqual([0, ...choices.map(choice => 1 + choice)]);
    // A receiver that can take part has to.
    expect(after(edges.slice(0, -1))).toBeUndefined();
});
