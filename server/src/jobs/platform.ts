// Workers in Node: threads, or child processes where the address space is limited.
import { availableParallelism } from 'node:os';
import { needsOwnProcess, workerScript } from './address-space.js';
import { crashReason, type JobWorker, type Platform, type WorkerListener } from './job-worker.js';
import { memoryLimitReason } from './job.js';
import { takeThread } from './threads.js';
import { startProcess } from './worker-process.js';

export function startThread(script: string, megabytes: number, listener: WorkerListener): JobWorker {
    const thread = takeThread(script, megabytes);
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
        postMessage: request => thread.postMessage(request),
        setBusy: isBusy => (isBusy ? thread.ref() : thread.unref()),
        terminate: () => void thread.terminate()
    };
}

export const platform: Platform = {
    parallelJobs: () => Math.max(2, availableParallelism()),
    startWorker: (megabytes, listener) => {
        const start = needsOwnProcess() ? startProcess : startThread;
        return start(workerScript(), megabytes, listener);
    }
};
