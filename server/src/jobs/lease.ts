import type { WorkerListener } from './job-worker.js';
import type { WorkerRequest } from './messages.js';

/** The use of one of a pool's workers, from the moment that a job gets it until it gives it back. */
export interface Lease {
    /** From now on the worker's messages go to this listener. */
    send(request: WorkerRequest, listener: WorkerListener): void;
    /** Gives back a worker that has nothing more to do. `peakBytes` is the most memory that its work has needed. */
    release(peakBytes: number): void;
    /** Ends a worker that may still be at work, or is lost. */
    terminate(): void;
    /** Ends the worker too, but leases another in its place. */
    replace(): Lease;
}

/** What a job that can use several workers needs of its pool. */
export interface Lender {
    readonly size: number;
    /** Whether another job is waiting for a worker. */
    isInDemand(): boolean;
    /** Undefined if no worker is free. */
    lendFree(megabytes: number): Lease | undefined;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A longer delay would make the timer go off at once. */
export function startTimer(milliseconds: number, action: () => void): ReturnType<typeof setTimeout> {
    return setTimeout(action, Math.min(LONGEST_TIMER_MS, milliseconds));
}
