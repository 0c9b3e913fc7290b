// The interfaces that Node and the browser each implement for the worker pool.
import type { Limit } from '../model/limits.js';
import type { WorkerMessage, WorkerRequest } from './messages.js';

/** A thread, a process or a web worker that does one job at a time. */
export interface JobWorker {
    postMessage(request: WorkerRequest): void;
    /** Only a busy worker keeps a program from ending. */
    setBusy(isBusy: boolean): void;
    terminate(): void;
}

export interface WorkerListener {
    onMessage(message: WorkerMessage): void;
    /** The worker has crashed or ended. This may be called twice for one worker. */
    onLost(reason: string, limit?: Limit): void;
}

export type StartWorker = (megabytes: number, listener: WorkerListener) => JobWorker;

/** What jobs need of the place where they run. `platform.ts` is Node, and `platform.browser.ts` a browser. */
export interface Platform {
    /** How many jobs an editor runs at once. */
    parallelJobs(): number;
    readonly startWorker: StartWorker;
}

/** Starts to watch a job's objects and typed arrays. The function that it returns tells their bytes. */
export type WatchHeap = () => (zoneBytes: number) => number;

export function crashReason(message: string): string {
    return `the checker crashed (${message})`;
}
