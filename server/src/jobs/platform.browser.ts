import { LimitReached } from '../model/limits.js';
import { crashReason, type JobWorker, type Platform, type WorkerListener } from './job-worker.js';
import type { WorkerMessage } from './job.js';

/** The bundle of `worker.browser.ts`. The build puts it here, since a worker may not be started from another site's URL. */
declare const WORKER_SOURCE: string;

// All workers of a tab share 4 GB for their objects, and one that finds it full takes the tab down.
const PARALLEL_JOBS = 2;
const MAX_HEAP_MEGABYTES = 1024;
const BYTES_PER_STATE = 600;

let workerUrl: string | undefined;

function startWorker(_megabytes: number, listener: WorkerListener): JobWorker {
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const worker = new Worker(workerUrl, { name: 'PES check' });
    worker.onmessage = (event: MessageEvent<WorkerMessage>) => listener.onMessage(event.data);
    worker.onmessageerror = () => listener.onLost(crashReason('its answer could not be read'));
    worker.onerror = event => {
        // Or else it would count as an error of the language server too.
        event.preventDefault();
        listener.onLost(crashReason(event.message ?? 'the browser did not start it'));
    };
    return { postMessage: job => worker.postMessage(job), setBusy: () => { }, terminate: () => worker.terminate() };
}

/** A worker cannot ask for the size of its heap. */
function estimateHeap(states: number): number {
    const bytes = states * BYTES_PER_STATE;
    if (bytes > MAX_HEAP_MEGABYTES * 2 ** 20) {
        throw new LimitReached('memory', 'the check needs more memory than a browser tab can give it');
    }
    return bytes;
}

export const platform: Platform = { parallelJobs: () => PARALLEL_JOBS, startWorker, watchHeap: () => estimateHeap };
