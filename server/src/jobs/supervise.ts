import type { Limit } from '../model/limits.js';
import {
    cutShort,
    earlierResultOf,
    spentMsOf,
    timeLimitReason,
    type CheckResult,
    type Job,
    type JobListener,
    type ResultOf
} from './job.js';
import { startTimer, type Lease } from './lease.js';
import type { WorkerMessage } from './messages.js';

export interface Supervision extends JobListener {
    readonly signal?: AbortSignal;
}

/** A worker that has not noticed its time limit by then is stopped from outside. */
const GRACE_MS = 500;
/** Handing over a large model takes a while, which is not the check's time. */
const SOURCE_CHARACTERS_PER_MS = 10_000;

export function handoverMs({ model }: Job): number {
    return model.source.length / SOURCE_CHARACTERS_PER_MS;
}

/** Has one worker do a job, and then gives the worker back. Resolves to undefined if the job is cancelled. */
export function supervise<J extends Job>(
    lease: Lease,
    job: J,
    { signal, onProgress, onVerdict }: Supervision
): Promise<ResultOf<J> | undefined> {
    let verdict: CheckResult | undefined = earlierResultOf(job);
    let states = 0;
    const spentMs = spentMsOf(job);
    const started = performance.now();
    return new Promise(resolve => {
        const finish = (result: ResultOf<J> | undefined): void => {
            clearTimeout(watchdog);
            signal?.removeEventListener('abort', cancel);
            resolve(result);
        };
        const giveUp = (reason: string, limit?: Limit): void => {
            const checkMs = Math.round(performance.now() - started);
            lease.terminate();
            finish(cutShort(job, verdict, { limit, reason, states, checkMs }));
        };
        const cancel = (): void => {
            lease.terminate();
            finish(undefined);
        };
        const receive = (message: WorkerMessage): void => {
            if (message.kind === 'progress') {
                states = message.progress.states;
                onProgress?.(message.progress);
            } else if (message.kind === 'verdict') {
                verdict = message.result;
                onVerdict?.(verdict);
            } else if (message.kind === 'done') {
                lease.release(message.peakBytes);
                finish(message.result as ResultOf<J>);
            }
        };
        signal?.addEventListener('abort', cancel);
        lease.send(job, { onMessage: receive, onLost: giveUp });
        const { seconds } = job.limits;
        const watchdog =
            seconds === undefined
                ? undefined
                : startTimer(1000 * seconds - spentMs + GRACE_MS + handoverMs(job), () =>
                      giveUp(timeLimitReason(seconds), 'time')
                  );
    });
}
