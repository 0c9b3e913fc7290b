import { parentPort } from 'node:worker_threads';
import type { Job, WorkerMessage } from './job.js';
import { perform } from './perform.js';

const post = (message: WorkerMessage): void => parentPort!.postMessage(message);

parentPort!.on('message', (job: Job) => {
    const outcome = perform(job, {
        onProgress: progress => post({ kind: 'progress', progress }),
        onVerdict: result => post({ kind: 'verdict', result })
    });
    post({ kind: 'done', ...outcome });
});
