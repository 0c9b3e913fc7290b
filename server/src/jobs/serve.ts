import type { Job, WorkerMessage } from './job.js';
import { performHere } from './perform.js';

/** A worker's side of one job. */
export function serve(job: Job, post: (message: WorkerMessage) => void): void {
    const outcome = performHere(job, {
        onProgress: progress => post({ kind: 'progress', progress }),
        onVerdict: result => post({ kind: 'verdict', result })
    });
    post({ kind: 'done', ...outcome });
}
