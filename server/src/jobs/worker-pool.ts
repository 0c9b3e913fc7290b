import type { Limit } from '../model/limits.js';
import type { JobWorker, StartWorker, WorkerListener } from './job-worker.js';
import {
    cutShort,
    timeLimitReason,
    type CheckResult,
    type Job,
    type JobListener,
    type ResultOf,
    type WorkerMessage
} from './job.js';
import { platform } from './platform.js';

export interface RunOptions extends JobListener {
    readonly signal?: AbortSignal;
    /** Called if the job has to wait, because all workers are busy. */
    readonly onQueued?: () => void;
    /** Called when the job gets a worker, whether it had to wait or not. */
    readonly onStarted?: () => void;
}

/** A worker that has not noticed its time limit by then is stopped from outside. */
const GRACE_MS = 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Ending a thread is the one sure way to give its memory back. */
const RETIRE_ABOVE_BYTES = 64 * 2 ** 20;

interface Slot {
    readonly worker: JobWorker;
    readonly megabytes: number;
    /** Whoever waits for the job that it is doing. */
    supervisor?: WorkerListener;
}

/** Runs jobs in workers, a limited number at a time. A job never fails: a crash or a limit ends it as unknown. */
export class WorkerPool {
    private readonly idle = new Set<Slot>();
    private readonly waiting = new Set<() => void>();
    private running = 0;

    constructor(
        private readonly size: number = platform.parallelJobs(),
        private readonly startWorker: StartWorker = platform.startWorker
    ) {}

    /** Starts a worker ahead of need, if none is idle. */
    warmUp(megabytes: number): void {
        if (this.idle.size === 0) {
            this.idle.add(this.spawn(megabytes));
        }
    }

    /** Resolves to undefined if the job is cancelled, but a statistical query then gives what is known, if anything is. */
    async run<J extends Job>(job: J, options: RunOptions = {}): Promise<ResultOf<J> | undefined> {
        if (!(await this.takeTurn(options))) {
            return undefined;
        }
        try {
            options.onStarted?.();
            return options.signal?.aborted
                ? undefined
                : ((await this.supervise(this.acquire(job.limits.megabytes), job, options)) as ResultOf<J> | undefined);
        } finally {
            const [next] = this.waiting;
            if (next) {
                next();
            } else {
                this.running--;
            }
        }
    }

    private takeTurn({ signal, onQueued }: RunOptions): Promise<boolean> | boolean {
        if (this.running < this.size) {
            this.running++;
            return true;
        }
        onQueued?.();
        return new Promise(resolve => {
            const leave = (hasTurn: boolean): void => {
                this.waiting.delete(enter);
                resolve(hasTurn);
            };
            const enter = (): void => leave(true);
            this.waiting.add(enter);
            signal?.addEventListener('abort', () => leave(false), { once: true });
        });
    }

    private acquire(megabytes: number): Slot {
        for (const slot of this.idle) {
            this.idle.delete(slot);
            if (slot.megabytes === megabytes) {
                return slot;
            }
            slot.worker.terminate();
        }
        return this.spawn(megabytes);
    }

    private spawn(megabytes: number): Slot {
        const worker = this.startWorker(megabytes, {
            onMessage: message => slot.supervisor?.onMessage(message),
            onLost: (reason, limit) => {
                this.idle.delete(slot);
                slot.supervisor?.onLost(reason, limit);
            }
        });
        const slot: Slot = { worker, megabytes };
        worker.setBusy(false);
        return slot;
    }

    private supervise(
        slot: Slot,
        job: Job,
        { signal, onProgress, onVerdict }: RunOptions
    ): Promise<ResultOf<Job> | undefined> {
        const { worker } = slot;
        const { seconds } = job.limits;
        const started = performance.now();
        let states = 0;
        let verdict: CheckResult | undefined;
        return new Promise(resolve => {
            const finish = (result: ResultOf<Job> | undefined, isReusable: boolean): void => {
                clearTimeout(watchdog);
                signal?.removeEventListener('abort', cancel);
                slot.supervisor = undefined;
                worker.setBusy(false);
                if (isReusable) {
                    this.idle.add(slot);
                } else {
                    worker.terminate();
                }
                resolve(result);
            };
            const giveUp = (reason: string, limit?: Limit): void => {
                const checkMs = Math.round(performance.now() - started);
                finish(cutShort(job, verdict, { limit, reason, states, checkMs }), false);
            };
            const cancel = (): void => finish(undefined, false);
            const receive = (message: WorkerMessage): void => {
                if (message.kind === 'progress') {
                    states = message.progress.states;
                    onProgress?.(message.progress);
                } else if (message.kind === 'verdict') {
                    verdict = message.result;
                    onVerdict?.(verdict);
                } else {
                    finish(message.result, message.peakBytes < RETIRE_ABOVE_BYTES);
                }
            };
            signal?.addEventListener('abort', cancel);
            slot.supervisor = { onMessage: receive, onLost: giveUp };
            worker.setBusy(true);
            worker.postMessage(job);
            // Handing over a large model takes a while, which is not the check's time.
            const allowance = GRACE_MS + job.model.source.length / 10_000;
            const watchdog =
                seconds === undefined
                    ? undefined
                    : setTimeout(
                          () => giveUp(timeLimitReason(seconds), 'time'),
                          Math.min(LONGEST_TIMER_MS, 1000 * seconds + allowance)
                      );
        });
    }
}
