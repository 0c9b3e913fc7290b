// The second worker of a long check. The workers here are played by the test, so that it decides who is quicker.
import { describe, expect, test } from 'vitest';
import { checkJob } from '../../server/src/api/reports.ts';
import { WorkerPool } from '../../server/src/jobs/worker-pool.ts';
import { Discovery, RandomWalks } from '../../server/src/verify/random-walks.ts';
import { RuntimeError } from '../../server/src/verify/runtime-errors.ts';
import { verify } from '../../server/src/verify/verify.ts';
import { modelOf } from '../support/check.ts';
import { KETTLE } from '../support/fixtures.ts';

const settled = () => new Promise(resolve => setTimeout(resolve));
const resultOf = (verdict, more) => ({ verdict, states: 1, reductions: [], checkMs: 1, ...more });

async function longCheck({ size = 2, ...options } = {}) {
    const workers = [];
    const pool = new WorkerPool(size, (_, { onMessage }) => {
        const worker = {
            postMessage: job => (worker.job = job),
            setBusy() {},
            terminate: () => (worker.isEnded = true),
            isEnded: false,
            progress: more => onMessage({ kind: 'progress', progress: { states: 1, seconds: 3, ...more } }),
            finish(result) {
                onMessage({ kind: 'verdict', result });
                onMessage({ kind: 'done', result, peakBytes: 0 });
            }
        };
        workers.push(worker);
        return worker;
    });
    const job = checkJob(modelOf(KETTLE), 0, options);
    const abort = new AbortController();
    const verdicts = [];
    const result = pool.run(job, { signal: abort.signal, onVerdict: ({ verdict }) => verdicts.push(verdict) });
    await settled();
    workers[0].progress({ seconds: 1 });
    expect(workers).toHaveLength(1);
    workers[0].progress();
    const [main, scout] = workers;
    return { pool, job, abort, verdicts, result, main, scout, workers };
}

describe('a scout', () => {
    test('gives the verdict if it has a proof first, and has a part of the memory', async () => {
        const { main, scout, result, verdicts } = await longCheck({ maxMemory: 1000 });
        expect(scout.job).toMatchObject({ scoutsFromMs: 3000, limits: { megabytes: 250 } });
        scout.finish(resultOf('valid'));
        expect([(await result).verdict, verdicts, main.isEnded]).toEqual(['valid', ['valid'], true]);
    });

    test('is ended if the first worker is quicker', async () => {
        const { main, scout, result } = await longCheck();
        main.finish(resultOf('invalid'));
        expect([(await result).verdict, scout.isEnded]).toEqual(['invalid', true]);
    });

    test.each(['error', 'unknown'])('that ends with %s changes nothing, and is not sent again', async ending => {
        const { main, scout, result, verdicts, workers } = await longCheck();
        scout.finish(resultOf(ending));
        scout.job = undefined;
        main.progress();
        main.finish(resultOf('valid'));
        expect([(await result).verdict, verdicts, workers.length, scout.job]).toEqual([
            'valid',
            ['valid'],
            2,
            undefined
        ]);
    });

    test.each([
        [100, 'valid'],
        [99, 'error']
    ])('has a walk that counts only within the reach of the first worker (%i)', async (walkReach, verdict) => {
        const { main, scout, result } = await longCheck();
        scout.finish(resultOf('valid', { walkWork: 100 }));
        main.progress({ walkReach });
        main.finish(resultOf('error'));
        expect((await result).verdict).toBe(verdict);
    });

    test('makes way for another job', async () => {
        const { pool, job, main, scout, workers } = await longCheck();
        void pool.run(job);
        main.progress();
        await settled();
        expect([scout.isEnded, main.isEnded, workers[2].job]).toEqual([true, false, job]);
    });

    test('makes way once the first worker needs the memory', async () => {
        const { main, scout } = await longCheck({ maxMemory: 1000 });
        main.progress({ bytes: 499 * 2 ** 20 });
        expect(scout.isEnded).toBe(false);
        main.progress({ bytes: 501 * 2 ** 20 });
        expect(scout.isEnded).toBe(true);
    });

    test('is cancelled with its check', async () => {
        const { abort, main, scout, result } = await longCheck();
        abort.abort();
        expect([await result, main.isEnded, scout.isEnded]).toEqual([undefined, true, true]);
    });

    test.each([{ size: 1 }, { reduce: false }, { maxMemory: 100 }])('is not sent with %j', async options => {
        expect((await longCheck(options)).scout).toBeUndefined();
    });
});

describe('what a scout finds', () => {
    const verified = (text, more) => verify(modelOf(text), 0, { reduce: true, trace: false, monitor() {}, ...more });

    test('may be a proof by a side search', () => {
        const polling = `CLOCKS: {x, t} CONTROL: {p} EQUATIONS: { 1: nu P = \\AG(p == 1 -> t >= 60000) }
            INVARIANT: p == 0 -> x <= 1
            TRANSITIONS: (p == 0, x == 1 && t < 60000)->{x}; (p == 0, t >= 60000)->(p = 1);`;
        expect(verified(polling, { isScout: true })).toMatchObject({ verdict: 'valid', reductions: ['convex hulls'] });
    });

    test('is never what the main search would find', () => {
        const flat = 'CLOCKS: {x} CONTROL: {p} EQUATIONS: { 1: nu P = \\AG(p == 0) } TRANSITIONS: (p == 0)->(p = 1);';
        expect([verified(flat).verdict, verified(flat, { isScout: true }).verdict]).toEqual(['invalid', 'unknown']);
    });

    test('by a walk outranks an error of the search exactly if the walk is within the reach that was announced', () => {
        const text = `NETWORK: {
            int[0, 5000] count;
            process Counter() { state on; init on; trans on -> on { guard count < 5000; assign count++; }; }
            system Counter;
        } EQUATIONS: { 1: nu X = \\EF(count == 5000) }`;
        const model = modelOf(text);
        const { walkWork } = verified(text, { isScout: true });
        const endingAt = leastReach => {
            let reach = 0;
            const search = monitor => {
                while (reach < leastReach) {
                    monitor(0, 0);
                }
                throw new RuntimeError({ span: model.equations[0].span, message: 'An error.' });
            };
            try {
                RandomWalks.of(model, 0, () => {}).beside(search, {
                    monitor() {},
                    onWalkReach: work => (reach = work)
                });
            } catch (ending) {
                return [ending.constructor, reach >= walkWork];
            }
        };
        expect(endingAt(walkWork / 2)).toEqual([RuntimeError, false]);
        expect(endingAt(walkWork)).toEqual([Discovery, true]);
    });
});
