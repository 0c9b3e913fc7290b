// Networks with more clocks than zones can hold, and the share that random walks get beside the searches.
import { describe, expect, test } from 'vitest';
import { findReplayFault } from '../../server/src/concrete/replay.ts';
import { viewContentOf } from '../../server/src/lsp/view-content.ts';
import { assess } from '../../server/src/measures/assess.ts';
import { LimitReached } from '../../server/src/model/limits.ts';
import { checkHealth } from '../../server/src/verify/health.ts';
import { RandomWalks } from '../../server/src/verify/random-walks.ts';
import { discoveryOf } from '../reductions/force.ts';
import { check, modelOf } from '../support/check.ts';

/** A token goes down a line of stations, each of which holds it for more than 1 and less than 2. */
const line = (count, property, passing = '') => `NETWORK: {
    typedef int[0, ${count - 1}] id_t;
    broadcast chan pass[${count + 1}];
    int[0, 5] passed;
    process Start() { state ready, done; urgent ready; init ready; trans ready -> done { sync pass[0]!; }; }
    process Station(const id_t me) {
        clock x;
        state idle, holding { x < 2 }, done;
        init idle;
        trans
            idle -> holding { sync pass[me]?; assign x = 0; },
            holding -> done { guard x > 1; sync pass[me + 1]!; ${passing} };
    }
    system Start, Station;
}
EQUATIONS: { 1: nu X = ${property} }`;

const NO_ZONES = 'the model has 300 clocks, but an exhaustive search can follow only 250';
const transitionsOf = ({ steps }) => steps.filter(({ kind }) => kind === 'transition');

describe('with too many clocks for zones', () => {
    test('a walk refutes safety, with an exact run that the view can show', () => {
        const model = modelOf(line(300, '\\AG(!Station(9).done)'));
        const { verdict, reductions, run } = check(model);
        expect([verdict, reductions]).toEqual(['invalid', ['random walks']]);
        expect(findReplayFault(model, run, () => false)).toBeUndefined();
        expect(transitionsOf(run)).toHaveLength(11);
        expect(run.steps[1]).toEqual({ kind: 'delay', duration: '3/2' });
        expect(viewContentOf('file:///line.pes', model, 'X', run).initial).toEqual(run.states[0]);
    });

    test('5,000 processes open, and a walk proves reachability', () => {
        expect(check(line(5000, '\\EF(Station(2).done)'), { trace: false }).verdict).toBe('valid');
    });

    test('a walk finds an error at run time', () => {
        const { verdict, fault, run } = check(line(300, '\\AG(passed >= 0)', 'assign passed++;'));
        expect([verdict, fault.message]).toEqual(['error', "'passed' would become 6, but its range is 0 to 5."]);
        expect(transitionsOf(run)).toHaveLength(6);
        expect(run.end.message).toMatch(/^The next step, .*Station\(5\).*, fails\./);
    });

    test('a limit leaves a true invariant unknown, and the reason says who searched', () => {
        const monitor = states => {
            if (states > 1000) {
                throw new LimitReached('time', 'the time ran out');
            }
        };
        expect(check(line(300, '\\AG(!(Station(1).holding && Station(2).holding))'), { monitor })).toMatchObject({
            verdict: 'unknown',
            limit: 'time',
            reason: expect.stringMatching(new RegExp(`^the time ran out.*random walks.*${NO_ZONES}$`))
        });
    });

    test('with no limit, walks give up after a fixed effort', () => {
        const walks = RandomWalks.of(modelOf(line(300, '\\AG(passed == 0)')), 0, () => {});
        expect(() => walks.runAlone(100_000)).toThrow(
            new RegExp(`^${NO_ZONES}, and random walks found nothing in \\d+`)
        );
    });

    test('what no walk can answer is unknown, with the reason', () => {
        const model = modelOf(line(300, '\\AF(Station(9).done)'));
        const options = { reduce: true, trace: true, monitor: () => {} };
        expect(assess(model, 0, options)).toMatchObject({ verdict: 'unknown', reason: NO_ZONES });
        for (const finding of Object.values(checkHealth(model, options))) {
            expect(finding).toMatchObject({ status: 'unknown', reason: NO_ZONES });
        }
    });
});

test('a walk is replayed with its stopwatches standing still', () => {
    const model = modelOf(`NETWORK: {
        clock used, age;
        process Job() {
            state running { used <= 3 }, preempted { used' == 0 }, done;
            init running;
            trans running -> preempted {}, preempted -> running {}, running -> done { guard used == 3 && age > 7; };
        }
        system Job;
    }
    EQUATIONS: { 1: nu X = \\AG(!Job.done) }`);
    const { run } = discoveryOf(model, 0, 100_000).explain();
    expect(findReplayFault(model, run, () => false)).toBeUndefined();
    expect(run.states.at(-1)).toMatchObject({ locations: { Job: 'done' }, clocks: { used: '3' } });
});

describe('beside the searches', () => {
    /** The level must rise many times in a row, and the noise makes the states many. */
    const climb = (height, noises) => `NETWORK: {
        int level, noise;
        process P(const int[1, 3] me) {
            clock x;
            state on;
            init on;
            trans
                on -> on { assign level = 0, noise = (3 * noise + me) % ${noises}; },
                on -> on { guard x > me; assign level++, x = 0, noise = (5 * noise + me) % ${noises}; },
                on -> on { assign level = 0, noise = (7 * noise + me) % ${noises}; };
        }
        system P;
    }
    EQUATIONS: { 1: nu X = \\AG(level < ${height}) }`;

    test('a small check is left to the searches', () => {
        expect(check(climb(5, 10)).reductions).not.toContain('random walks');
    });

    test('a walk finds a deep error first, always the same, and its detours are cut', () => {
        const model = modelOf(climb(60, 30011));
        const result = check(model);
        expect([result.verdict, result.reductions]).toEqual(['invalid', ['random walks']]);
        expect(transitionsOf(result.run)).toHaveLength(60);
        expect(check(model)).toEqual(result);
    });
});
