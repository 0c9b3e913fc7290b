import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { checkJob } from '../../server/src/api/reports.ts';
import { startThread } from '../../server/src/jobs/platform.ts';
import { WorkerPool } from '../../server/src/jobs/worker-pool.ts';
import { modelOf } from '../support/check.ts';
import { ENDLESS, KETTLE } from '../support/fixtures.ts';

const folder = mkdtempSync(join(tmpdir(), 'pes-pool-'));
const poolOf = script => new WorkerPool(1, (megabytes, listener) => startThread(script, megabytes, listener));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
    ['throws', 'throw new Error("boom")', {}, 'the checker crashed (boom)'],
    ['exits', 'process.exit(3)', {}, 'the checker was stopped from outside'],
    ['never looks at its time limit', 'for (;;);', { timeout: 0.1 }, 'the time limit of 0.1 s was reached'],
    [
        'outgrows its heap',
        'for (const hoard = []; ;) hoard.push(new Array(100000).fill(0.5));',
        { maxMemory: 1 },
        'the memory limit of 1 MB was reached'
    ]
])('a worker that %s ends its job as unknown', async (name, code, options, reason) => {
    const script = join(folder, `${name}.cjs`);
    writeFileSync(script, `require('node:worker_threads').parentPort.on('message', () => { ${code} });`);
    expect(await poolOf(script).run(checkJob(modelOf(KETTLE), 0, options))).toMatchObject({
        verdict: 'unknown',
        reason
    });
});

test('jobs wait for a free worker, and can be cancelled while they wait', async () => {
    const pool = poolOf(resolve('out/worker.cjs'));
    const [first, second] = [new AbortController(), new AbortController()];
    const results = [[ENDLESS, first], [ENDLESS, second], [KETTLE]].map(([text, abort]) =>
        pool.run(checkJob(modelOf(text), 0, {}), { signal: abort?.signal })
    );
    second.abort();
    expect(await results[1]).toBeUndefined();
    first.abort();
    expect((await Promise.all(results)).map(result => result?.verdict)).toEqual([undefined, undefined, 'valid']);
});
