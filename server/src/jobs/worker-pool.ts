import type { JobWorker, StartWorker, WorkerListener } from './job-worker.js';
import { isStudy, type Job, type ResultOf } from './job.js';
import type { Lease, Lender } from './lease.js';
import { platform } from './platform.js';
import { canBeScouted, ScoutedCheck } from './scouting.js';
import { spreadStudy } from './spread-study.js';
import { supervise, type Supervision } from './supervise.js';

export interface RunOptions extends Supervision {
    /** Called if the job has to wait, because all workers are busy. */
    readonly onQueued?: () => void;
    /** Called when the job gets a worker, whether it had to wait or not. */
    readonly onStarted?: () => void;
}

/** Ending a thread is the one sure way to give its memory back. */
const RETIRE_ABOVE_BYTES = 64 * 2 ** 20;

interface PooledWorker {
    readonly worker: JobWorker;
    /** The memory limit for which it was started. */
    readonly megabytes: number;
    /** Whoever waits for the work that it is doing. */
    listener?: WorkerListener;
}

/**
 * Runs jobs in a limited number of workers. A statistical query or a long check also borrows those that are free,
 * until another job wants them. A job never fails: a crash or a limit ends it as unknown.
 */
export class WorkerPool implements Lender {
    private readonly idle = new Set<PooledWorker>();
    /** For each job in the queue, the function that gives it its turn. */
    private readonly waiting = new Set<() => void>();
    private turnsTaken = 0;

    constructor(
        readonly size: number = platform.parallelJobs(),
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
        options.onStarted?.();
        if (options.signal?.aborted) {
            this.passTurn();
            return undefined;
        }
        const lease = this.lease(job.limits.megabytes);
        return (await this.perform(lease, job, options)) as ResultOf<J> | undefined;
    }

    private perform(lease: Lease, job: Job, options: Supervision): Promise<ResultOf<Job> | undefined> {
        if (job.kind === 'check' && canBeScouted(job)) {
            return new ScoutedCheck(this, job, options).run(lease);
        }
        return isStudy(job) ? spreadStudy(lease, this, job, options) : supervise(lease, job, options);
    }

    isInDemand(): boolean {
        return this.waiting.size > 0;
    }

    lendFree(megabytes: number): Lease | undefined {
        return this.takeFreeTurn() ? this.lease(megabytes) : undefined;
    }

    private takeFreeTurn(): boolean {
        const isFree = this.turnsTaken < this.size;
        if (isFree) {
            this.turnsTaken++;
        }
        return isFree;
    }

    /** Gives false if the job is cancelled while it waits. */
    private takeTurn({ signal, onQueued }: RunOptions): Promise<boolean> | boolean {
        if (this.takeFreeTurn()) {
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

    private passTurn(): void {
        const [next] = this.waiting;
        if (next) {
            next();
        } else {
            this.turnsTaken--;
        }
    }

    /** The caller has taken a turn, which ends with the lease. */
    private lease(megabytes: number): Lease {
        let pooled: PooledWorker;
        try {
            pooled = this.acquire(megabytes);
        } catch (error) {
            this.passTurn();
            throw error;
        }
        const { worker } = pooled;
        const detach = (isReusable: boolean): void => {
            pooled.listener = undefined;
            worker.setBusy(false);
            if (isReusable) {
                this.idle.add(pooled);
            } else {
                worker.terminate();
            }
        };
        const end = (isReusable: boolean): void => {
            detach(isReusable);
            this.passTurn();
        };
        return {
            send: (request, listener) => {
                pooled.listener = listener;
                worker.setBusy(true);
                worker.postMessage(request);
            },
            release: peakBytes => end(peakBytes < RETIRE_ABOVE_BYTES),
            terminate: () => end(false),
            replace: () => {
                detach(false);
                return this.lease(megabytes);
            }
        };
    }

    private acquire(megabytes: number): PooledWorker {
        for (const pooled of this.idle) {
            this.idle.delete(pooled);
            if (pooled.megabytes === megabytes) {
                return pooled;
            }
            pooled.worker.terminate();
        }
        return this.spawn(megabytes);
    }

    private spawn(megabytes: number): PooledWorker {
        const worker = this.startWorker(megabytes, {
            onMessage: message => pooled.listener?.onMessage(message),
            onLost: (reason, limit) => {
                this.idle.delete(pooled);
                pooled.listener?.onLost(reason, limit);
            }
        });
        const pooled: PooledWorker = { worker, megabytes };
        worker.setBusy(false);
        return pooled;
    }
}
