import type { Monitor } from '../checker/decide.js';
import { checkHealth } from '../explain/health.js';
import { assess } from '../measures/assess.js';
import { findTightest } from '../measures/bound.js';
import { LimitReached } from '../model/limits.js';
import { watchHeap } from './heap.js';
import { memoryLimitReason, timeLimitReason, type Job, type JobListener, type Outcome, type ResultOf } from './job.js';

const MEMORY_INTERVAL_MS = 25;
const PROGRESS_INTERVAL_MS = 200;

/** Does a job in this thread, within its limits. */
export function performHere<J extends Job>(job: J, { onProgress, onVerdict }: JobListener = {}): Outcome<J> {
    const { seconds, megabytes } = job.limits;
    const started = performance.now();
    const heapBytes = watchHeap();
    let [lastMeasured, lastReported, peakBytes] = [0, 0, 0];
    const monitor: Monitor = (states, zoneBytes) => {
        const elapsed = performance.now() - started;
        if (seconds !== undefined && elapsed > 1000 * seconds) {
            throw new LimitReached('time', timeLimitReason(seconds));
        }
        if (elapsed - lastMeasured > MEMORY_INTERVAL_MS) {
            lastMeasured = elapsed;
            const bytes = heapBytes(zoneBytes) + zoneBytes;
            peakBytes = Math.max(peakBytes, bytes);
            if (bytes > megabytes * 2 ** 20) {
                throw new LimitReached('memory', memoryLimitReason(megabytes));
            }
        }
        if (elapsed - lastReported > PROGRESS_INTERVAL_MS) {
            lastReported = elapsed;
            onProgress?.({ states, seconds: elapsed / 1000 });
        }
    };
    if (job.kind === 'health') {
        return { result: checkHealth(job.model, { reduce: job.reduce, monitor }) as ResultOf<J>, peakBytes };
    }
    let checkMs: number | undefined;
    const elapsedMs = (): number => (checkMs ??= Math.round(performance.now() - started));
    if (job.kind === 'bound') {
        const tightest = findTightest(job.model, job.equation, { reduce: job.reduce, trace: job.trace, monitor });
        return { result: { ...tightest, checkMs: elapsedMs() } as ResultOf<J>, peakBytes };
    }
    const assessment = assess(job.model, job.equation, {
        reduce: job.reduce,
        trace: job.trace,
        branches: job.branches,
        monitor,
        onVerdict: verdict => {
            const result = { ...verdict, checkMs: elapsedMs() };
            onVerdict?.(result);
        }
    });
    return { result: { ...assessment, checkMs: elapsedMs() } as ResultOf<J>, peakBytes };
}
