// Workers in a browser. The browser's bundles take this file in the place of `platform.ts`.
import { crashReason, type JobWorker, type Platform, type WorkerListener } from './job-worker.js';
import type { WorkerMessage } from './messages.js';

/** The bundle of `worker.browser.ts`. The build puts it here, since a worker may not be started from another site's URL. */
declare const WORKER_SOURCE: string;

/** All workers of a tab share 4 GB for their objects, of which `heap.browser.ts` allows each one a quarter. */
const PARALLEL_JOBS = 2;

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
    return {
        postMessage: request => worker.postMessage(request),
        setBusy: () => {},
        terminate: () => worker.terminate()
    };
}

export const platform: Platform = { parallelJobs: () => PARALLEL_JOBS, startWorker };
