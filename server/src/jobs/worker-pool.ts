import type { EventEmitter } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Limit } from '../model/limits.js';
import { heapMegabytes, needsOwnProcess, OUT_OF_ADDRESS_SPACE, workerScript } from './address-space.js';
import { memoryLimitReason, timeLimitReason, unfinished, type CheckResult, type Job, type JobListener, type ResultOf, type WorkerMessage } from './job.js';
import { WorkerProcess } from './worker-process.js';

export interface RunOptions extends JobListener {
    readonly signal?: AbortSignal;
}

/** A worker that has not noticed its time limit by then is stopped from outside. */
const GRACE_MS = 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Ending a thread is the one sure way to give its memory back. */
const RETIRE_ABOVE_BYTES = 64 * 2 ** 20;

interface Slot {
    readonly worker: EventEmitter & Pick<WorkerProcess, 'postMessage' | 'ref' | 'unref' | 'terminate'>;
    readonly megabytes: number;
}

/** Runs jobs in worker threads, a limited number at a time. A job never fails: a crash or a limit ends it as unknown. */
export class WorkerPool {
    private readonly idle = new Set<Slot>();
    private readonly waiting = new Set<() => void>();
    private running = 0;

    constructor(private readonly size: number, private readonly script: string = workerScript()) { }

    /** Starts a worker ahead of need, if none is idle. */
    warmUp(megabytes: number): void {
        if (this.idle.size === 0) {
            this.idle.add(this.spawn(megabytes));
        }
    }

    /** Resolves to undefined if the job is cancelled. */
    async run<J extends Job>(job: J, options: RunOptions = {}): Promise<ResultOf<J> | undefined> {
        if (!await this.takeTurn(options.signal)) {
            return undefined;
        }
        try {
            return options.signal?.aborted ? undefined : await this.supervise(this.acquire(job.limits.megabytes), job, options) as ResultOf<J> | undefined;
        } finally {
            const [next] = this.waiting;
            if (next) {
                next();
            } else {
                this.running--;
            }
        }
    }

    private takeTurn(signal: AbortSignal | undefined): Promise<boolean> | boolean {
        if (this.running < this.size) {
            this.running++;
            return true;
        }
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
        const worker: Slot['worker'] = needsOwnProcess()
            ? new WorkerProcess(this.script, megabytes)
            : new Worker(this.script, { resourceLimits: { maxOldGenerationSizeMb: heapMegabytes(megabytes) } });
        const slot = { worker, megabytes };
        worker.on('error', () => this.idle.delete(slot)).on('exit', () => this.idle.delete(slot)).unref();
        return slot;
    }

    private supervise(slot: Slot, job: Job, { signal, onProgress, onVerdict }: RunOptions): Promise<ResultOf<Job> | undefined> {
        const { worker } = slot;
        const { seconds, megabytes } = job.limits;
        const started = performance.now();
        let states = 0;
        let verdict: CheckResult | undefined;
        return new Promise(resolve => {
            const finish = (result: ResultOf<Job> | undefined, isReusable: boolean): void => {
                clearTimeout(watchdog);
                signal?.removeEventListener('abort', cancel);
                worker.off('message', receive).off('error', crash).off('exit', vanish).unref();
                if (isReusable) {
                    this.idle.add(slot);
                } else {
                    worker.terminate();
                }
                resolve(result);
            };
            const giveUp = (reason: string, limit?: Limit): void => finish(
                verdict && job.kind === 'check'
                    ? { ...verdict, runError: job.trace ? `The verdict stands, but it has no run: ${reason}.` : undefined }
                    : unfinished(job, { limit, reason, states, checkMs: Math.round(performance.now() - started) }),
                false);
            const cancel = (): void => finish(undefined, false);
            const vanish = (): void => giveUp(needsOwnProcess() ? OUT_OF_ADDRESS_SPACE : 'the checker was stopped from outside');
            const crash = (error: NodeJS.ErrnoException): void =>
                error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? giveUp(memoryLimitReason(megabytes), 'memory') : giveUp(`the checker crashed (${error.message})`);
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
            worker.on('message', receive).on('error', crash).on('exit', vanish).ref();
            worker.postMessage(job);
            // Handing over a large model takes a while, which is not the check's time.
            const allowance = GRACE_MS + job.model.source.length / 10_000;
            const watchdog = seconds === undefined ? undefined : setTimeout(() => giveUp(timeLimitReason(seconds), 'time'), Math.min(LONGEST_TIMER_MS, 1000 * seconds + allowance));
        });
    }
}
