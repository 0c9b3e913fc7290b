import { expect, test } from 'vitest';
import { ReachabilitySearch } from '../../server/src/checker/reachability/reachability.ts';
import { StateSpace } from '../../server/src/checker/space/state-space.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { NO_REDUCTIONS } from '../../server/src/reductions/reductions.ts';
import { modelOf } from '../support/check.ts';

/** Its waiting processes may ask again, which makes large zones come late. */
const FISCHER = `NETWORK: {
    int[0, 7] lock;
    process P(const int[1, 7] me) {
        clock x;
        state rests, asks { x <= 10 }, waits, works; init rests;
        trans rests -> asks { guard lock == 0; assign x = 0; }, asks -> waits { assign x = 0, lock = me; },
            waits -> asks { guard lock == 0; assign x = 0; }, waits -> works { guard lock == me && x > 10; },
            works -> rests { assign lock = 0; };
    }
    system P;
} EQUATIONS: { 1: nu X = \\AG(!(P(1).works && P(2).works)) }`;

test('breadth-first expands few states that it later drops', () => {
    const model = modelOf(FISCHER);
    const space = new StateSpace(buildQuery(model, predicateOf(model, 0)), {
        reductions: NO_REDUCTIONS,
        sought: false,
        tick: () => {}
    });
    const search = new ReachabilitySearch(space, false, { order: 'breadth' });
    search.run(Infinity);
    expect([search.exhausted, search.stored]).toEqual([true, 7738]);
    expect(search.expanded).toBeLessThan(1.4 * search.stored);
});
