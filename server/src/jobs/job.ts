// A job is one piece of work on a model, as plain data that can be sent to a worker. Each kind has its own result.
import type { Certification, CertifyOptions } from '../certify/certify.js';
import type { Health } from '../verify/health.js';
import type { Assessment } from '../measures/assess.js';
import type { Tightest } from '../measures/bound.js';
import type { Model } from '../model/model.js';
import type { SampleRun, SamplingOptions, Statistics } from '../statistics/result.js';
import type { Conclusion } from '../statistics/study.js';

export const DEFAULT_MEGABYTES = 4096;

export interface JobLimits {
    /** Undefined for no limit. */
    readonly seconds: number | undefined;
    readonly megabytes: number;
}

interface JobBase {
    readonly model: Model;
    readonly reduce: boolean;
    readonly limits: JobLimits;
}

export interface CheckJob extends JobBase {
    readonly kind: 'check';
    readonly equation: number;
    readonly trace: boolean;
    readonly branches?: readonly number[];
    /** For a statistical query. */
    readonly sampling?: SamplingOptions;
    /** Asks only for this run of a statistical query, which comes as the result's `run`. Give the same seed as before. */
    readonly sampleRun?: SampleRun;
    /** Set by the pool once its workers have made the runs of a statistical query, so that only the follow-up is left. */
    readonly studied?: CheckResult;
    /** Set by the pool for a scout (scouting.ts): how long the check has been running. */
    readonly scoutsFromMs?: number;
}

export interface HealthJob extends JobBase {
    readonly kind: 'health';
}

/** Finds the tightest deadline of an equation. */
export interface BoundJob extends JobBase {
    readonly kind: 'bound';
    readonly equation: number;
    readonly trace: boolean;
}

/** Certifies the verdict that a check has given. */
export interface CertifyJob extends JobBase, Omit<CertifyOptions, 'monitor'> {
    readonly kind: 'certify';
    readonly equation: number;
    readonly verdict: 'valid' | 'invalid';
}

export type Job = CheckJob | HealthJob | BoundJob | CertifyJob;

export interface CheckResult extends Assessment {
    /** The time to the verdict, without the work on its run. */
    readonly checkMs: number;
    /** Set if the verdict is unknown because certifying has shown that of the search to be wrong. */
    readonly isRefuted?: boolean;
    /** For a statistical query. Unless that is a test, the verdict `valid` means only that there is an answer. */
    readonly statistics?: Statistics;
}

export interface BoundResult extends Tightest {
    readonly checkMs: number;
}

export type ResultOf<J extends Job> = {
    check: CheckResult;
    bound: BoundResult;
    health: Health;
    certify: Certification;
}[J['kind']];

export interface FinishedJob<J extends Job> {
    readonly result: ResultOf<J>;
    /** The most memory that it was seen to need. */
    readonly peakBytes: number;
}

export interface Progress {
    readonly states: number;
    readonly seconds: number;
    /** The most memory that the worker has been seen to use. */
    readonly bytes?: number;
    /** What `onWalkReach` of the check was last told. */
    readonly walkReach?: number;
    /** For a statistical query, what is known so far. It has no series. */
    readonly statistics?: Statistics;
}

/** What a job says before it ends. */
export interface JobListener {
    readonly onProgress?: (progress: Progress) => void;
    /** The verdict, while its run is still being worked out. */
    readonly onVerdict?: (result: CheckResult) => void;
}

/** Whether the job is to make the runs of a statistical query. */
export function isStudy(job: Job): job is CheckJob {
    return job.kind === 'check' && job.model.equations[job.equation].statistical !== undefined && !job.sampleRun;
}

export function earlierResultOf(job: Job): CheckResult | undefined {
    return job.kind === 'check' ? job.studied : undefined;
}

/** The part of the time limit that earlier work has used. */
export function spentMsOf(job: Job): number {
    return (job.kind === 'check' ? (job.studied?.checkMs ?? job.scoutsFromMs) : undefined) ?? 0;
}

export function resultOfStudy(conclusion: Conclusion, checkMs: number): CheckResult {
    return { ...conclusion, states: 0, reductions: [], checkMs };
}

type Interruption = Pick<CheckResult, 'limit' | 'states' | 'checkMs'> & { reason: string };

/** The result of a job that was stopped. A verdict that it had reported by then stands. */
export function cutShort<J extends Job>(job: J, verdict: CheckResult | undefined, why: Interruption): ResultOf<J> {
    if (!verdict || job.kind !== 'check') {
        return unfinished(job, why);
    }
    const answer = verdict.statistics ? 'answer' : 'verdict';
    const runError = job.trace ? `The ${answer} stands, but it has no run: ${why.reason}.` : undefined;
    return { ...verdict, runError } as ResultOf<J>;
}

/** The result of a job that did not come to its end. */
export function unfinished<J extends Job>(job: J, why: Interruption): ResultOf<J> {
    const unknown = { status: 'unknown', reason: why.reason } as const;
    const health: Health = { deadlock: unknown, timelock: unknown, deadTransitions: { ...unknown, transitions: [] } };
    const check: CheckResult = { verdict: 'unknown', ...why, reductions: [] };
    const bound: BoundResult = {
        status: 'unknown',
        message: `The tightest deadline is unknown: ${why.reason}.`,
        ...why
    };
    const certify: Certification = { status: 'stopped', reason: why.reason, limit: why.limit };
    return { health, check, bound, certify }[job.kind] as ResultOf<J>;
}

/** A verdict that the checker of certificates refutes becomes unknown. */
export function afterCertifying(result: CheckResult, { status, reason }: Certification): CheckResult {
    if (status !== 'refuted') {
        return result;
    }
    const { verdict, states, reductions, checkMs } = result;
    const conflict = `the search says ${verdict}, but certifying it shows otherwise: ${reason}`;
    const request = 'This is a fault in PES Tools, so please report it with the model';
    return { verdict: 'unknown', reason: `${conflict}. ${request}`, isRefuted: true, states, reductions, checkMs };
}

export function timeLimitReason(seconds: number): string {
    return `the time limit of ${seconds} s was reached`;
}

export function memoryLimitReason(megabytes: number): string {
    return `the memory limit of ${megabytes} MB was reached`;
}

/** Whether a job ended at one of its own limits. Nobody can raise those of the system, the browser or WebAssembly. */
export function hitOwnLimit({ reason }: Pick<CheckResult, 'reason'>): boolean {
    return reason !== undefined && /^the (time|memory) limit of /.test(reason);
}
