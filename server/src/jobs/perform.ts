import { certify } from '../certify/certify.js';
import type { Monitor } from '../checker/decide.js';
import { assess } from '../measures/assess.js';
import { findTightest } from '../measures/bound.js';
import { LimitReached } from '../model/limits.js';
import { obstacleTo, type Model } from '../model/model.js';
import { BatchPlan } from '../statistics/batch-plan.js';
import { BatchMaker } from '../statistics/batch.js';
import { followUp, recordRun } from '../statistics/follow-up.js';
import { DEFAULT_SEED } from '../statistics/result.js';
import { Study, type Conclusion } from '../statistics/study.js';
import { EXACT_ROUTINES } from '../stepper/compile/exact-routines.js';
import { generatingRoutines } from '../system/network/compile/routine-generator.js';
import { checkHealth } from '../verify/health.js';
import {
    cutShort,
    earlierResultOf,
    resultOfStudy,
    spentMsOf,
    unfinished,
    type CheckJob,
    type CheckResult,
    type FinishedJob,
    type Job,
    type JobListener,
    type ResultOf
} from './job.js';
import { LimitWatch } from './limit-watch.js';
import { ignoringUnreadStopwatches } from './unread-stopwatches.js';

/** Does a job in this thread, within its limits. */
export function performHere<J extends Job>(job: J, { onProgress, onVerdict }: JobListener = {}): FinishedJob<J> {
    const obstacle = job.kind === 'health' ? job.model.obstacle : obstacleTo(job.model, job.equation);
    if (obstacle) {
        // The front ends refuse such a job with its place. This makes sure that none ever gets a verdict.
        const reason = `an exact check cannot follow the real numbers or rates at line ${obstacle.span.line}`;
        return { result: unfinished(job, { reason, states: 0, checkMs: 0 }), peakBytes: 0 };
    }
    let verdict = earlierResultOf(job);
    const watch = new LimitWatch(job.limits, onProgress, spentMsOf(job));
    const checkMs = (): number => verdict?.checkMs ?? Math.round(watch.elapsedMs);
    const announce = (result: CheckResult): CheckResult => {
        verdict = result;
        onVerdict?.(result);
        return result;
    };

    const checkStatistically = (check: CheckJob, monitor: Monitor): CheckResult => {
        const { model, equation, reduce, trace, sampling, sampleRun } = check;
        if (sampleRun) {
            const recorded = recordRun(model, equation, sampling?.seed ?? DEFAULT_SEED, sampleRun, { reduce, monitor });
            return { verdict: 'valid', states: 0, reductions: [], ...recorded, checkMs: checkMs() };
        }
        const studied = verdict ?? announce(resultOfStudy(studyHere(check, monitor), checkMs()));
        return { ...studied, ...followUp(model, equation, studied.statistics!, { reduce, trace, monitor }) };
    };

    const work = (model: Model, monitor: Monitor): ResultOf<Job> => {
        const { reduce } = job;
        if (job.kind === 'health') {
            return checkHealth(model, { reduce, monitor });
        }
        if (job.kind === 'certify') {
            const { keepsCertificate, explains } = job;
            return certify(model, job.equation, job.verdict, { monitor, keepsCertificate, explains });
        }
        if (job.kind === 'bound') {
            const tightest = findTightest(model, job.equation, { reduce, trace: job.trace, monitor });
            return { ...tightest, checkMs: checkMs() };
        }
        if (model.equations[job.equation].statistical) {
            return checkStatistically(job, monitor);
        }
        const assessment = assess(model, job.equation, {
            reduce,
            trace: job.trace,
            branches: job.branches,
            isScout: job.scoutsFromMs !== undefined,
            monitor,
            onWalkReach: work => {
                watch.walkReach = work;
            },
            onVerdict: bare => announce({ ...bare, checkMs: checkMs() })
        });
        return { ...assessment, checkMs: checkMs() };
    };

    try {
        const workWithin = (monitor: Monitor): ResultOf<Job> =>
            ignoringUnreadStopwatches(job, model => work(model, monitor));
        const result = generatingRoutines(EXACT_ROUTINES, () => watch.run(workWithin)) as ResultOf<J>;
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

/** At the time limit, it concludes from the runs so far. */
function studyHere({ model, equation, sampling }: CheckJob, monitor: Monitor): Conclusion {
    const study = new Study(model, equation, sampling);
    const plan = new BatchPlan(study);
    const maker = new BatchMaker(model, equation);
    try {
        while (!study.isFinished) {
            const order = plan.nextOrder(1)!;
            const started = performance.now();
            const batch = maker.make(order, () => monitor(0, 0));
            plan.receive(order, batch, performance.now() - started);
        }
        return study.conclude();
    } catch (error) {
        if (error instanceof LimitReached && error.limit === 'time') {
            return study.conclude({ reason: error.message, limit: error.limit });
        }
        throw error;
    }
}
