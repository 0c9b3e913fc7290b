// What a pool and its workers send each other.
import type { Limit } from '../model/limits.js';
import type { Model } from '../model/model.js';
import type { Batch, BatchOrder } from '../statistics/batch.js';
import type { CheckResult, Job, Progress, ResultOf } from './job.js';

/** Asks for some runs of a statistical query. */
export interface BatchRequest {
    readonly kind: 'batch';
    /** Only a worker's first batch has it. The worker keeps it, compiled, for those that follow. */
    readonly subject?: { readonly model: Model; readonly equation: number };
    readonly order: BatchOrder;
    /** The worker's share of the job's memory limit. */
    readonly megabytes: number;
}

export type WorkerRequest = Job | BatchRequest;

export interface BatchMessage {
    readonly kind: 'batch';
    readonly batch: Batch;
    readonly milliseconds: number;
    readonly peakBytes: number;
}

export type WorkerMessage =
    | { readonly kind: 'progress'; readonly progress: Progress }
    | { readonly kind: 'verdict'; readonly result: CheckResult }
    | { readonly kind: 'done'; readonly result: ResultOf<Job>; readonly peakBytes: number }
    | BatchMessage
    | { readonly kind: 'batch stopped'; readonly limit: Limit; readonly reason: string };
