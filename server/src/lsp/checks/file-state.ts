import type { Certification } from '../../certify/certify.js';
import type { Health } from '../../verify/health.js';
import type { BoundResult, CheckResult, Progress } from '../../jobs/job.js';
import type { Statistics } from '../../statistics/result.js';
import type { Reading } from '../workspace/readings/reading.js';

/** A job from its start to its result. While `abort` is set it is running, though it may have its verdict already. */
export interface JobState<Result> {
    abort: AbortController | undefined;
    /** Whether it is waiting for a worker, because all are busy. */
    isQueued: boolean;
    progress: Progress | undefined;
    /** Its places are those of the file's present reading. */
    result: Result | undefined;
    /** Settles when the job gets a worker, and never if it is stopped before that. */
    readonly started: Promise<void>;
    /** Settles when the job ends, however it does. */
    ended: Promise<void>;
    /** Started by an edit, not by the user. */
    readonly isAutomatic: boolean;
}

/** What there is to show of a check. */
export type CheckState = Pick<JobState<CheckResult>, 'abort' | 'isQueued' | 'progress' | 'result'>;

/** All that is known about one model of a file. Another model gets a new state, so no verdict can outlive its own. */
export interface FileState {
    /** As the client spells it. */
    uri: string;
    /** Undefined for a file that was read from disk. */
    version: number | undefined;
    reading: Reading;
    readonly checks: Map<string, JobState<CheckResult>>;
    /** The searches for tightest deadlines, by equation as the checks are. */
    readonly bounds: Map<string, JobState<BoundResult>>;
    /** The certifying of valid verdicts, likewise. It outlasts another check, since the model is the same. */
    readonly certifications: Map<string, JobState<Certification>>;
    health: JobState<Health> | undefined;
    /** Made for work that belongs to no lens, but must end with the model too. */
    lifetime?: AbortController;
}

export function jobsOf({ checks, bounds, certifications, health }: FileState): JobState<unknown>[] {
    return [...checks.values(), ...bounds.values(), ...certifications.values(), ...(health ? [health] : [])];
}

export function isRunning(jobState: Pick<JobState<unknown>, 'abort'> | undefined): boolean {
    return jobState?.abort?.signal.aborted === false;
}

export function stopWork(file: FileState): void {
    jobsOf(file).forEach(jobState => jobState.abort?.abort());
    file.lifetime?.abort();
    file.lifetime = undefined;
}

/** What random runs have shown, by the end of a check or so far. */
export function statisticsOf({ result, progress }: CheckState): Statistics | undefined {
    return result ? result.statistics : progress?.statistics;
}
