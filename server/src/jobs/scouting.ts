// A long check gets a second core, for a scout: the same check, but only with the searches that the first worker gives a
// small share. "The second core" in docs/reductions.md says why the verdict does not depend on which is quicker.
import { gameOf } from '../model/games.js';
import { whyNoZones } from '../model/limits.js';
import type { CheckJob, CheckResult, Progress } from './job.js';
import type { Lease, Lender } from './lease.js';
import { handoverMs, supervise, type Supervision } from './supervise.js';

/** Until then the engine needs the second core to optimise the first worker's code, and a scout slows the check down. */
const SCOUT_AFTER_SECONDS = 2;
/** A huge model takes long to hand over, so its check waits this many times as long on top of that. */
const HANDOVER_FACTOR = 10;
/** Of the memory limit: what the scout may use, and the use by the first worker at which it has to make way. */
const SCOUT_MEMORY = 1 / 4;
const MAIN_MEMORY = 1 / 2;
/** Below this limit, a second thread would itself take too much of it. */
const LEAST_MEGABYTES = 256;

export function canBeScouted(job: CheckJob): boolean {
    if (!job.reduce || job.branches?.length || job.limits.megabytes < LEAST_MEGABYTES) {
        return false;
    }
    const { model, equation } = job;
    const { statistical, measure, body } = model.equations[equation];
    return !statistical && !measure && body.kind !== 'under' && !gameOf(model, equation) && !whyNoZones(model);
}

interface Scout {
    readonly stop: AbortController;
    readonly result: Promise<CheckResult | undefined>;
    /** Set once it has a verdict. */
    report?: CheckResult;
}

/** One check, with its first worker and at times a scout. */
export class ScoutedCheck {
    private readonly stopMain = new AbortController();
    private scout: Scout | undefined;
    private hasVerdict = false;
    private isScoutAdopted = false;
    private walkReach = 0;

    constructor(
        private readonly lender: Lender,
        private readonly job: CheckJob,
        private readonly supervision: Supervision
    ) {}

    /** Gives all its workers back. Resolves to undefined if it is cancelled. */
    async run(lease: Lease): Promise<CheckResult | undefined> {
        const { signal } = this.supervision;
        signal?.addEventListener('abort', this.stop);
        const result = await supervise(lease, this.job, {
            signal: this.stopMain.signal,
            onProgress: progress => this.noteProgress(progress),
            onVerdict: verdict => {
                this.scout?.stop.abort();
                this.announce(verdict);
            }
        });
        const final = this.isScoutAdopted ? await this.scout!.result : result;
        signal?.removeEventListener('abort', this.stop);
        this.stop();
        return signal?.aborted ? undefined : final;
    }

    private get secondsBeforeScout(): number {
        return SCOUT_AFTER_SECONDS + (HANDOVER_FACTOR * handoverMs(this.job)) / 1000;
    }

    private readonly stop = (): void => {
        this.stopMain.abort();
        this.scout?.stop.abort();
    };

    private announce(verdict: CheckResult): void {
        this.hasVerdict = true;
        this.supervision.onVerdict?.(verdict);
    }

    private noteProgress(progress: Progress): void {
        const { seconds, bytes = 0, walkReach = 0 } = progress;
        this.supervision.onProgress?.(progress);
        this.walkReach = walkReach;
        const hasRoom = !this.lender.isInDemand() && bytes < MAIN_MEMORY * this.job.limits.megabytes * 2 ** 20;
        if (this.scout?.report) {
            this.adoptIfDue();
        } else if (!hasRoom) {
            this.scout?.stop.abort();
            this.scout = undefined;
        } else if (!this.scout && !this.hasVerdict && seconds >= this.secondsBeforeScout) {
            this.sendScout(seconds);
        }
    }

    private sendScout(seconds: number): void {
        const { job } = this;
        const lease = this.lender.lendFree(job.limits.megabytes);
        if (!lease) {
            return;
        }
        const limits = { ...job.limits, megabytes: Math.floor(SCOUT_MEMORY * job.limits.megabytes) };
        const stop = new AbortController();
        const result = supervise(
            lease,
            { ...job, limits, scoutsFromMs: Math.round(1000 * seconds) },
            {
                signal: stop.signal,
                onProgress: progress => this.isScoutAdopted && this.supervision.onProgress?.(progress),
                onVerdict: report => {
                    // An error is left to the first worker, which may have a verdict before it gets there.
                    if (report.verdict === 'valid' || report.verdict === 'invalid') {
                        this.scout!.report = report;
                        this.adoptIfDue();
                    }
                }
            }
        );
        this.scout = { stop, result };
    }

    /** A walk counts only once the first worker would make it too before it reported an error. */
    private adoptIfDue(): void {
        const report = this.scout?.report;
        if (report && !this.hasVerdict && (report.walkWork ?? 0) <= this.walkReach) {
            this.isScoutAdopted = true;
            this.stopMain.abort();
            this.announce(report);
        }
    }
}
