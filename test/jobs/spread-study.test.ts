import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { checkJob } from '../../server/src/api/reports.ts';
import { readSource } from '../../server/src/api/sources.ts';
import { performHere } from '../../server/src/jobs/perform.ts';
import { startThread } from '../../server/src/jobs/platform.ts';
import { WorkerPool } from '../../server/src/jobs/worker-pool.ts';
import { BatchPlan } from '../../server/src/statistics/batch-plan.ts';
import { BatchMaker } from '../../server/src/statistics/batch.ts';
import { Study } from '../../server/src/statistics/study.ts';
import { ARRIVALS, UNIFORM } from '../support/stochastic-models.ts';

const jobFor = (query, options = {}, text = UNIFORM) => checkJob(readSource(text, { query }).model, 0, options);
const ENDLESS = jobFor('Pr[<=5](<> P.b)', { runs: 1e15 });
const timeless = result => ({ ...result, checkMs: 0 });

/** A pool of real threads, with the requests that each has been sent. `intercept` may answer one in its place. */
function spiedPool(size, intercept = () => undefined) {
    const requests = [];
    const pool = new WorkerPool(size, (megabytes, listener) => {
        const worker = startThread(resolve('out/worker.cjs'), megabytes, listener);
        const own = [];
        requests.push(own);
        const postMessage = request => {
            own.push(request);
            const answer = intercept(request, requests.indexOf(own));
            return answer ? setImmediate(() => listener.onMessage(answer)) : worker.postMessage(request);
        };
        return { ...worker, postMessage };
    });
    return { pool, requests };
}

test.each([
    ['Pr[<=5](<> n > 4)', 'valid'],
    ['E[<=3; 3000](max: n)', 'valid'],
    ['Pr[<=5](<> n > 4) >= Pr[<=6](<> n > 4)', 'invalid'],
    ['simulate [<=3; 3000] { n } : 20 : n > 6', 'valid'],
    ['Pr[<=13; 100000]([] n >= 0)', 'error']
])('%s has the same answer in whatever order its batches end', (query, verdict) => {
    const job = jobFor(query, {}, ARRIVALS);
    const study = new Study(job.model, 0);
    const plan = new BatchPlan(study);
    const maker = new BatchMaker(job.model, 0);
    while (!study.isFinished) {
        const orders = [1, 2, 3, 4, 5].flatMap(() => plan.nextOrder(5) ?? []);
        for (const order of orders.reverse()) {
            const shortened = { ...order, count: Math.ceil(0.7 * order.count) };
            plan.receive(
                order,
                maker.make(shortened, () => {}),
                7
            );
        }
    }
    const { result } = performHere(job);
    expect(result.verdict).toBe(verdict);
    expect(result).toMatchObject(study.conclude());
});

test('threads give the answer of one, and each gets the model once', async () => {
    const job = jobFor('E[<=5; 600000](max: n)', { trace: true, seed: 7 }, ARRIVALS.replace('24', '99'));
    const { pool, requests } = spiedPool(3);
    expect(timeless(await pool.run(job))).toEqual(timeless(performHere(job).result));
    expect(requests.length).toBeGreaterThan(1);
    expect(requests.map(own => own.filter(({ subject }) => subject).length)).toEqual(requests.map(() => 1));
});

test('a small query takes one thread, and any of its runs can be asked for later', async () => {
    const job = jobFor('Pr[<=5; 50](<> P.b)');
    const { pool, requests } = spiedPool(4);
    const { sampleRuns } = (await pool.run(job)).statistics;
    const ends = [];
    for (const sampleRun of sampleRuns) {
        ends.push([sampleRun.role, (await pool.run({ ...job, sampleRun })).run.states.at(-1).locations.P]);
    }
    expect(ends).toEqual([
        ['success', 'b'],
        ['failure', 'a']
    ]);
    expect(requests).toHaveLength(1);
});

test('a study makes way for another job, and Cancel keeps what is known', async () => {
    const { pool, requests } = spiedPool(2);
    const abort = new AbortController();
    const progress = [];
    const study = pool.run(ENDLESS, {
        signal: abort.signal,
        onProgress: ({ statistics }) => progress.push(statistics)
    });
    await expect.poll(() => requests.length === 2 && progress.at(-1)?.runs > 0, { timeout: 20_000 }).toBe(true);
    expect(await pool.run(jobFor('E<> P.b'))).toMatchObject({ verdict: 'valid' });
    abort.abort();
    const { verdict, statistics } = await study;
    expect([verdict, statistics.stopped]).toEqual(['valid', 'the check was cancelled']);
    expect(statistics.estimate.runs).toBeGreaterThanOrEqual(progress.at(-1).estimate.runs);
    expect([1, 2, 3].map(() => pool.lendFree(4096)).map(lease => lease?.terminate() ?? lease !== undefined)).toEqual([
        true,
        true,
        false
    ]);
});

test('the threads share the memory limit, and a run that needs more gets all of it', async () => {
    const tooSmall = { kind: 'batch stopped', limit: 'memory', reason: 'a share was too small' };
    const { pool, requests } = spiedPool(2, (_, thread) => (thread === 1 ? tooSmall : undefined));
    const abort = new AbortController();
    const study = pool.run(ENDLESS, { signal: abort.signal });
    await expect.poll(() => requests[2]?.length, { timeout: 20_000 }).toBeGreaterThan(3);
    abort.abort();
    expect((await study).verdict).toBe('valid');
    expect(requests.map(own => own.at(-1).megabytes)).toEqual([2048, 2048, 4096]);
});
