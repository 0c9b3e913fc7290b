import { MAX_BATCH_RUNS, type Batch, type BatchOrder } from './batch.js';
import type { Study } from './study.js';

/** Long enough for the messages to cost little, and short enough for little to be wasted at the end. */
const BATCH_MS = 40;
/** The first runs are slow while the code warms up, and may not be typical. */
const MAX_GROWTH = 8;
/** While one slow run holds up the study, only so many later batches are kept waiting. */
const MAX_EARLY_BATCHES = 64;

/** Divides a study's runs into batches of about equal time, and gives them to it in order, whenever they arrive. */
export class BatchPlan {
    private nextRun = 0;
    private size = 1;
    private msPerRun = 0;
    /** What was ordered but not made, by its first run. */
    private readonly leftOver: { readonly from: number; readonly count: number }[] = [];
    /** The batches that wait for an earlier one, by their first run. */
    private readonly early = new Map<number, Batch>();

    constructor(private readonly study: Study) {}

    /** A rough guess at how long one worker would need for the rest. */
    get remainingMs(): number {
        return (this.study.forecast() - this.study.runs) * this.msPerRun;
    }

    /** Undefined if there is nothing to do until another batch has arrived. */
    nextOrder(workers: number): BatchOrder | undefined {
        const { study, nextRun } = this;
        const rest = this.leftOver.shift();
        if (rest) {
            const count = Math.min(rest.count, this.size);
            this.noteLeftOver(rest.from + count, rest.count - count);
            return study.orderFor(rest.from, count);
        }
        if (nextRun >= study.maxRuns || this.early.size >= MAX_EARLY_BATCHES) {
            return undefined;
        }
        // Toward the end, batches shrink, so that the workers finish together and make few runs too many.
        const share = Math.ceil(Math.max(study.forecast() - nextRun, nextRun / 50, 1) / workers);
        const count = Math.min(this.size, share, study.maxRuns - nextRun);
        this.nextRun += count;
        return study.orderFor(nextRun, count);
    }

    receive(order: BatchOrder, batch: Batch, milliseconds: number): void {
        const made = batch.successes.length;
        if (!batch.fault) {
            this.noteLeftOver(order.from + made, order.count - made);
            this.msPerRun = milliseconds / made;
            this.size = Math.min(Math.ceil(BATCH_MS / this.msPerRun), MAX_GROWTH * this.size, MAX_BATCH_RUNS);
        }
        this.early.set(batch.from, batch);
        while (this.early.has(this.study.runs)) {
            const next = this.early.get(this.study.runs)!;
            this.early.delete(next.from);
            this.study.add(next);
        }
    }

    /** For an order that was not carried out. */
    takeBack({ from, count }: BatchOrder): void {
        this.noteLeftOver(from, count);
    }

    private noteLeftOver(from: number, count: number): void {
        if (count > 0) {
            this.leftOver.push({ from, count });
            this.leftOver.sort((a, b) => a.from - b.from);
        }
    }
}
