// Spreads the runs of one statistical query over a pool's workers. The study itself stays in this thread, so what is
// known outlasts any worker, and a time limit or a cancellation can simply end them.
import type { Limit } from '../model/limits.js';
import { BatchPlan } from '../statistics/batch-plan.js';
import type { BatchOrder } from '../statistics/batch.js';
import { needsFollowUp } from '../statistics/follow-up.js';
import { Study } from '../statistics/study.js';
import { cutShort, resultOfStudy, timeLimitReason, unfinished, type CheckJob, type CheckResult } from './job.js';
import { startTimer, type Lease, type Lender } from './lease.js';
import type { BatchMessage, WorkerMessage } from './messages.js';
import { handoverMs, supervise, type Supervision } from './supervise.js';

const PROGRESS_INTERVAL_MS = 200;
/** Until the runs have taken this long, they are still warming up, and say little about the time of the rest. */
const WARM_UP_MS = 60;
/** A further worker has to start and compile the model, so it joins only if each would still have this much to do. */
const MIN_SHARE_MS = 120;
/** What a thread needs before it does anything. */
const THREAD_MEGABYTES = 32;
/** After the study's end, a worker that finishes its batch within this time is kept for other jobs. */
const DRAIN_MS = 150;

interface Member {
    readonly lease: Lease;
    /** Undefined while it has nothing to do. */
    order?: BatchOrder;
    hasModel: boolean;
    batchesMade: number;
    peakBytes: number;
    /** Set if the study has ended while it was still at work. */
    drainTimer?: ReturnType<typeof setTimeout>;
}

/** `freeLease` is set if the study has come to its own end. */
type OnEnd = (result: CheckResult | undefined, freeLease?: Lease) => void;

/** Gives all its workers back. Resolves to undefined if it is cancelled before anything is known. */
export async function spreadStudy(
    lease: Lease,
    lender: Lender,
    job: CheckJob,
    supervision: Supervision
): Promise<CheckResult | undefined> {
    const [result, freeLease] = await new Promise<Parameters<OnEnd>>(resolve => {
        new Crew(lender, job, supervision, (...ending) => resolve(ending)).start(lease);
    });
    if (!result || !freeLease) {
        return result;
    }
    if (supervision.signal?.aborted || !needsFollowUp(job.model, job.equation, result.statistics!, job.trace)) {
        freeLease.release(0);
        return result;
    }
    supervision.onVerdict?.(result);
    const completed = await supervise(freeLease, { ...job, studied: result }, { signal: supervision.signal });
    return completed ?? result;
}

/** The workers of one study. */
class Crew {
    private readonly study: Study;
    private readonly plan: BatchPlan;
    private readonly members = new Set<Member>();
    private readonly started = performance.now();
    private workedMs = 0;
    /** Each member has an equal share of the memory limit. It is undefined until a second member is wanted. */
    private maxMembers: number | undefined;
    private ticker: ReturnType<typeof setInterval> | undefined;
    private timeLimit: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly lender: Lender,
        private readonly job: CheckJob,
        private readonly supervision: Supervision,
        private readonly onEnd: OnEnd
    ) {
        this.study = new Study(job.model, job.equation, job.sampling);
        this.plan = new BatchPlan(this.study);
    }

    start(lease: Lease): void {
        const { seconds } = this.job.limits;
        this.enlist(lease);
        this.assignWork();
        this.supervision.signal?.addEventListener('abort', this.cancel);
        this.ticker = setInterval(() => this.tick(), PROGRESS_INTERVAL_MS);
        if (seconds !== undefined) {
            this.timeLimit = startTimer(1000 * seconds + handoverMs(this.job), () =>
                this.end(this.resultSoFar(timeLimitReason(seconds), 'time'))
            );
        }
    }

    private get elapsedMs(): number {
        return Math.round(performance.now() - this.started);
    }

    private readonly cancel = (): void => {
        this.end(this.study.runs > 0 ? this.resultSoFar('the check was cancelled') : undefined);
    };

    private tick(): void {
        this.supervision.onProgress?.({ states: 0, seconds: this.elapsedMs / 1000, statistics: this.study.snapshot() });
        // A member makes way when its batch ends, but a single run may take very long.
        if (this.lender.isInDemand() && this.members.size > 1) {
            this.dismiss([...this.members].at(-1)!);
            this.assignWork();
        }
    }

    private enlist(lease: Lease): void {
        this.members.add({ lease, hasModel: false, batchesMade: 0, peakBytes: 0 });
    }

    private dismiss(member: Member): void {
        this.members.delete(member);
        if (member.order) {
            this.plan.takeBack(member.order);
            member.lease.terminate();
        } else {
            member.lease.release(member.peakBytes);
        }
    }

    private assignWork(): void {
        const { model, equation, limits } = this.job;
        const megabytes = limits.megabytes / (this.maxMembers ?? 1);
        for (const member of [...this.members].filter(({ order }) => !order)) {
            member.order = this.plan.nextOrder(this.members.size);
            if (member.order) {
                const subject = member.hasModel ? undefined : { model, equation };
                member.hasModel = true;
                member.lease.send(
                    { kind: 'batch', subject, order: member.order, megabytes },
                    {
                        onMessage: message => this.receive(member, message),
                        onLost: (reason, limit) => this.lose(member, reason, limit)
                    }
                );
            }
        }
    }

    private receive(member: Member, message: WorkerMessage): void {
        if (message.kind === 'batch stopped') {
            this.lose(member, message.reason, message.limit);
        } else if (message.kind === 'batch') {
            this.takeBatch(member, message);
        }
    }

    private takeBatch(member: Member, { batch, milliseconds, peakBytes }: BatchMessage): void {
        const order = member.order!;
        member.order = undefined;
        member.peakBytes = Math.max(member.peakBytes, peakBytes);
        if (member.drainTimer) {
            clearTimeout(member.drainTimer);
            member.lease.release(member.peakBytes);
            return;
        }
        // A first batch includes compiling the model.
        this.workedMs += member.batchesMade > 0 ? milliseconds : 0;
        member.batchesMade++;
        this.plan.receive(order, batch, milliseconds);
        if (this.study.isFinished) {
            this.finish(member);
            return;
        }
        if (this.lender.isInDemand() && this.members.size > 1) {
            this.dismiss(member);
        } else {
            this.recruit(member.peakBytes);
        }
        this.assignWork();
    }

    private recruit(peakBytes: number): void {
        const { megabytes } = this.job.limits;
        const isWorthOneMore = (): boolean => this.plan.remainingMs > MIN_SHARE_MS * (this.members.size + 1);
        if (this.workedMs < WARM_UP_MS || !isWorthOneMore()) {
            return;
        }
        const affordable = Math.floor(megabytes / (THREAD_MEGABYTES + (2 * peakBytes) / 2 ** 20));
        this.maxMembers ??= Math.max(1, Math.min(this.lender.size, affordable));
        while (this.members.size < this.maxMembers && isWorthOneMore()) {
            const lease = this.lender.lendFree(megabytes);
            if (!lease) {
                return;
            }
            this.enlist(lease);
        }
    }

    private lose(member: Member, reason: string, limit: Limit | undefined): void {
        if (member.drainTimer) {
            clearTimeout(member.drainTimer);
            member.lease.terminate();
        } else if (limit === 'memory' && (this.maxMembers ?? 1) > 1) {
            this.goOnAlone();
        } else {
            this.members.delete(member);
            member.lease.terminate();
            this.end(unfinished(this.job, { reason, limit, states: 0, checkMs: this.elapsedMs }));
        }
    }

    /** A run that outgrows a share of the memory may still fit in all of it. */
    private goOnAlone(): void {
        const [first, ...others] = this.members;
        others.forEach(member => this.dismiss(member));
        this.maxMembers = 1;
        if (first.order) {
            this.plan.takeBack(first.order);
        }
        this.members.clear();
        this.enlist(first.lease.replace());
        this.assignWork();
    }

    private resultSoFar(reason: string, limit?: Limit): CheckResult {
        const result = resultOfStudy(this.study.conclude({ reason, limit }), this.elapsedMs);
        const hasAnswer = result.verdict !== 'unknown';
        return hasAnswer ? cutShort(this.job, result, { reason, limit, states: 0, checkMs: result.checkMs }) : result;
    }

    private finish(last: Member): void {
        this.members.delete(last);
        for (const member of [...this.members].filter(({ order, batchesMade }) => order && batchesMade > 0)) {
            this.members.delete(member);
            member.drainTimer = setTimeout(() => member.lease.terminate(), DRAIN_MS);
        }
        this.end(resultOfStudy(this.study.conclude(), this.elapsedMs), last.lease);
    }

    private end(result: CheckResult | undefined, freeLease?: Lease): void {
        clearInterval(this.ticker);
        clearTimeout(this.timeLimit);
        this.supervision.signal?.removeEventListener('abort', this.cancel);
        this.members.forEach(member => this.dismiss(member));
        this.onEnd(result, freeLease);
    }
}
