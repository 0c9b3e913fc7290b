import type { Monitor } from '../checker/decide.js';
import { checkHealth } from '../verify/health.js';
import { assess } from '../measures/assess.js';
import { findTightest } from '../measures/bound.js';
import { LimitReached } from '../model/limits.js';
import { cutShort, type CheckResult, type Job, type JobListener, type FinishedJob, type ResultOf } from './job.js';
import { LimitWatch } from './limit-watch.js';

/** Does a job in this thread, within its limits. */
export function performHere<J extends Job>(job: J, { onProgress, onVerdict }: JobListener = {}): FinishedJob<J> {
    const watch = new LimitWatch(job.limits, onProgress);
    let verdict: CheckResult | undefined;
    const checkMs = (): number => verdict?.checkMs ?? Math.round(watch.elapsedMs);

    const work = (monitor: Monitor): ResultOf<Job> => {
        const { model, reduce } = job;
        if (job.kind === 'health') {
            return checkHealth(model, { reduce, monitor });
        }
        if (job.kind === 'bound') {
            const tightest = findTightest(model, job.equation, { reduce, trace: job.trace, monitor });
            return { ...tightest, checkMs: checkMs() };
        }
        const assessment = assess(model, job.equation, {
            reduce,
            trace: job.trace,
            branches: job.branches,
            monitor,
            onVerdict: bare => {
                verdict = { ...bare, checkMs: checkMs() };
                onVerdict?.(verdict);
            }
        });
        return { ...assessment, checkMs: checkMs() };
    };

    try {
        const result = watch.run(work) as ResultOf<J>;
        return { result, peakBytes: watch.peakBytes };
    } catch (error) {
        if (!(error instanceof LimitReached)) {
            throw error;
        }
        // A search reports its own limit, but one may also be reached before or between searches.
        const why = { limit: error.limit, reason: error.message, states: watch.states, checkMs: checkMs() };
        return { result: cutShort(job, verdict, why), peakBytes: watch.peakBytes };
    }
}
