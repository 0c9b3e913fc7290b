import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { heapMegabytes, needsOwnProcess, workerScript } from './address-space.js';
import { crashReason, type JobWorker, type Platform, type WorkerListener } from './job-worker.js';
import { memoryLimitReason } from './job.js';
import { startProcess } from './worker-process.js';

let spare: { readonly thread: Worker; readonly megabytes: number } | undefined;

function createThread(script: string, megabytes: number): Worker {
    return new Worker(script, { resourceLimits: { maxOldGenerationSizeMb: heapMegabytes(megabytes) } });
}

/** Starts a thread before there is a pool. The first pool that wants one of this size takes it. */
export function startSpareThread(megabytes: number): void {
    if (!needsOwnProcess()) {
        const thread = createThread(workerScript(), megabytes);
        const forget = (): void => { spare = undefined; };
        thread.on('error', forget).on('exit', forget).unref();
        spare = { thread, megabytes };
    }
}

export function startThread(script: string, megabytes: number, listener: WorkerListener): JobWorker {
    const thread = spare?.megabytes === megabytes ? spare.thread : createThread(script, megabytes);
    spare = undefined;
    thread.on('message', listener.onMessage);
    thread.on('exit', () => listener.onLost('the checker was stopped from outside'));
    thread.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') {
            listener.onLost(memoryLimitReason(megabytes), 'memory');
        } else {
            listener.onLost(crashReason(error.message));
        }
    });
    return {
        postMessage: job => thread.postMessage(job),
        setBusy: isBusy => isBusy ? thread.ref() : thread.unref(),
        terminate: () => void thread.terminate()
    };
}

export const platform: Platform = {
    parallelJobs: () => Math.max(2, availableParallelism()),
    startWorker: (megabytes, listener) => (needsOwnProcess() ? startProcess : startThread)(workerScript(), megabytes, listener)
};
