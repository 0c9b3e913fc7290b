import { expect, test } from 'vitest';
import { explain } from '../../server/src/explain/explain.ts';
import { withinWork, WorkMeter } from '../../server/src/verify/side-checks.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { modelOf } from '../support/check.ts';

test("a decision that was cheap enough may go on to a run that costs more than its question's allowance", () => {
    const model = modelOf(`CLOCKS: {x, y}  CONTROL: {p}  EQUATIONS: { 1: nu X = \\AG(y < 300) }
        INVARIANT: p == 0 -> x <= 1  TRANSITIONS: (x == 1)->{x};`);
    const meter = new WorkMeter({ reduce: false, monitor: () => {} });
    const ask = maxWork =>
        withinWork(maxWork, meter.options, decideHere => decideHere(buildQuery(model, predicateOf(model, 0))));
    ask(Infinity);
    const cost = meter.work;
    expect(ask(cost / 2)).toBeUndefined();
    expect(explain(ask(cost), { branches: [], tick: () => {} }).states.at(-1).clocks.y).toBe('300');
});
