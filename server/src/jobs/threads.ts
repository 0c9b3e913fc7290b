// Starts worker threads. The command starts its first one early, while it is still loading.
import { Worker } from 'node:worker_threads';
import { heapMegabytes, needsOwnProcess, workerScript } from './address-space.js';

/** The launcher starts the spare thread and the command takes it. They are two bundles, so it is kept in a global. */
const shared = globalThis as { pesSpareThread?: { readonly thread: Worker; readonly megabytes: number } };

function createThread(script: string, megabytes: number): Worker {
    return new Worker(script, { resourceLimits: { maxOldGenerationSizeMb: heapMegabytes(megabytes) } });
}

/** Starts a thread before there is a pool. The first pool that wants one of this size takes it. */
export function startSpareThread(megabytes: number): void {
    if (!needsOwnProcess()) {
        const thread = createThread(workerScript(), megabytes);
        const forget = (): void => {
            shared.pesSpareThread = undefined;
        };
        thread.on('error', forget).on('exit', forget).unref();
        shared.pesSpareThread = { thread, megabytes };
    }
}

export function takeThread(script: string, megabytes: number): Worker {
    const spare = shared.pesSpareThread;
    shared.pesSpareThread = undefined;
    return spare?.megabytes === megabytes ? spare.thread : createThread(script, megabytes);
}
