import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { heapMegabytes, needsOwnProcess, workerScript } from './address-space.js';
import { crashReason, type JobWorker, type Platform, type WorkerListener } from './job-worker.js';
import { memoryLimitReason } from './job.js';
import { startProcess } from './worker-process.js';

export function startThread(script: string, megabytes: number, listener: WorkerListener): JobWorker {
    const thread = new Worker(script, { resourceLimits: { maxOldGenerationSizeMb: heapMegabytes(megabytes) } });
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

function heapBytes(): number {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
}

export const platform: Platform = {
    parallelJobs: () => Math.max(2, availableParallelism()),
    startWorker: (megabytes, listener) => (needsOwnProcess() ? startProcess : startThread)(workerScript(), megabytes, listener),
    watchHeap() {
        let baseline = heapBytes();
        return () => {
            const bytes = heapBytes();
            // Garbage from before the job may have been collected since.
            baseline = Math.min(baseline, bytes);
            return bytes - baseline;
        };
    }
};
