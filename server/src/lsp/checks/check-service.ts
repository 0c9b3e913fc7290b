import { boundJob } from '../../api/bounds.js';
import { checkJob, healthJob } from '../../api/reports.js';
import type { CheckOptions } from '../../api/types.js';
import type { Run } from '../../concrete/run.js';
import type { Certification } from '../../certify/certify.js';
import {
    afterCertifying,
    type BoundJob,
    type CertifyJob,
    type CheckJob,
    type CheckResult,
    type Job,
    type JobListener,
    type ResultOf
} from '../../jobs/job.js';
import type { WorkerPool } from '../../jobs/worker-pool.js';
import { findDeadline } from '../../measures/deadline.js';
import { requireExactRuns, type Equation, type Model } from '../../model/model.js';
import { spanMapBetween } from '../../protocol/span-map.js';
import type { SampleRun } from '../../statistics/result.js';
import { modelOf } from '../workspace/readings/reading.js';
import { wantsCertificate } from './certified.js';
import { isRunning, stopWork, type JobState, type FileState } from './file-state.js';
import type { FileStates } from './file-states.js';
import type { SettingsSource } from './settings.js';

export interface CheckObserver {
    /** The lenses of the file have changed, and unless `onlyProgress` is set, its diagnostics too. */
    changed?(file: FileState, onlyProgress: boolean): void;
    /** The check of a statistical query has begun, got further, or ended. */
    sampled?(file: FileState, equation: string): void;
    finished(file: FileState, equation: Equation, result: CheckResult): void;
    certified?(file: FileState): void;
}

type JobMaker<J extends Job> = (model: Model, options: CheckOptions) => J;

/** An edit can turn a quick check into an endless one, which nobody asked for. */
const AUTOMATIC_SECONDS = 5;

/** Runs and stops the checks of files in every format. */
export class CheckService {
    readonly observers: CheckObserver[] = [];

    constructor(
        private readonly states: FileStates,
        private readonly pool: WorkerPool,
        private readonly settings: SettingsSource
    ) {}

    stateOf(uri: string): FileState | undefined {
        return this.states.get(uri);
    }

    /** Fires when the file gets another model, or its checks are cancelled. */
    lifetimeOf(file: FileState): AbortSignal {
        file.lifetime ??= new AbortController();
        return file.lifetime.signal;
    }

    /**
     * Resolves to undefined if the check is stopped, but a statistical query then gives what is known. A check that is
     * already running is joined, not repeated.
     */
    async check(file: FileState, index: number, isAutomatic: boolean = false): Promise<CheckResult | undefined> {
        const equation = file.reading.model!.equations[index];
        let jobState = file.checks.get(equation.name);
        if (!jobState || !isRunning(jobState) || (jobState.isAutomatic && !isAutomatic)) {
            jobState?.abort?.abort();
            const createJob: JobMaker<CheckJob> = (model, options) =>
                checkJob(model, index, { ...options, trace: true });
            const onNews = (): void => {
                if (equation.statistical && this.states.isCurrent(file)) {
                    this.observers.forEach(observer => observer.sampled?.(file, equation.name));
                }
            };
            const onEnd = (ended: JobState<CheckResult>): void => {
                const certification = file.certifications.get(equation.name)?.result;
                if (ended.result && certification) {
                    ended.result = afterCertifying(ended.result, certification);
                }
                if (ended.result && !(isAutomatic && ended.result.verdict === 'unknown')) {
                    this.observers.forEach(observer => observer.finished(file, equation, ended.result!));
                } else if (file.checks.get(equation.name) === ended) {
                    file.checks.delete(equation.name);
                }
                onNews();
            };
            jobState = this.start(file, isAutomatic, createJob, onEnd, onNews);
            file.checks.set(equation.name, jobState);
            this.notify(file);
            onNews();
        }
        await jobState.ended;
        return this.states.isCurrent(file) ? jobState.result : undefined;
    }

    /**
     * Certifies a valid verdict, unless that is done already. Resolves to undefined if it is stopped. One that nobody
     * asked for leaves no trace if it meets a limit.
     */
    async certify(file: FileState, index: number, isAutomatic: boolean = false): Promise<Certification | undefined> {
        const equation = file.reading.model!.equations[index];
        const { name } = equation;
        if (!wantsCertificate(file.checks.get(name)?.result)) {
            throw new Error('There is no valid verdict to certify for the present text. Check it first.');
        }
        let jobState = file.certifications.get(name);
        const isOpen = jobState?.result
            ? jobState.result.status === 'stopped'
            : !isRunning(jobState) || jobState!.isAutomatic;
        if (!jobState || (isOpen && !isAutomatic)) {
            jobState?.abort?.abort();
            const createJob: JobMaker<CertifyJob> = (model, options) => ({
                ...healthJob(model, options),
                kind: 'certify',
                equation: index,
                verdict: 'valid',
                explains: true
            });
            jobState = this.start(file, isAutomatic, createJob, ended => this.endCertifying(file, equation, ended));
            file.certifications.set(name, jobState);
            this.notify(file, true);
        }
        await jobState.ended;
        return jobState.result;
    }

    /** Throws a message for the user if the file has errors. */
    checkHealth(file: FileState): void {
        requireExactRuns(modelOf(file.reading));
        if (!isRunning(file.health)) {
            file.health = this.start(file, false, healthJob, ended => {
                if (file.health === ended && !ended.result) {
                    file.health = undefined;
                }
            });
            this.notify(file);
        }
    }

    /** Throws a message for the user unless the equation has exactly one deadline. */
    findBound(file: FileState, index: number): void {
        const { name } = file.reading.model!.equations[index];
        const deadline = findDeadline(file.reading.model!, index);
        if (typeof deadline === 'string') {
            throw new Error(deadline);
        }
        if (!isRunning(file.bounds.get(name))) {
            const createJob: JobMaker<BoundJob> = (model, options) =>
                boundJob(model, index, { ...options, trace: true });
            file.bounds.set(
                name,
                this.start(file, false, createJob, ended => {
                    if (!ended.result && file.bounds.get(name) === ended) {
                        file.bounds.delete(name);
                    }
                })
            );
            this.notify(file);
        }
    }

    /** Checks the one equation of a model that was made from the file's. No lens shows it. */
    async checkAside(
        file: FileState,
        model: Model,
        cancelled: AbortSignal,
        listener: JobListener = {}
    ): Promise<CheckResult | undefined> {
        const abort = new AbortController();
        [cancelled, this.lifetimeOf(file)].forEach(signal => signal.addEventListener('abort', () => abort.abort()));
        const job = checkJob(model, 0, { ...(await this.optionsFor(file)), trace: true });
        return cancelled.aborted ? undefined : this.pool.run(job, { ...listener, signal: abort.signal });
    }

    /** Makes one run of a statistical query again, and writes it down. Undefined if that is stopped. */
    async recordSample(
        file: FileState,
        model: Model,
        index: number,
        seed: number,
        sampleRun: SampleRun
    ): Promise<Run | undefined> {
        const signal = this.lifetimeOf(file);
        const job = checkJob(model, index, { ...(await this.optionsFor(file)), seed, trace: true });
        const result = await this.pool.run({ ...job, sampleRun }, { signal });
        if (result && !result.run && !signal.aborted) {
            throw new Error(result.runError ?? `The run could not be made: ${result.reason}.`);
        }
        return result?.run;
    }

    async followBranches(file: FileState, index: number, branches: readonly number[]): Promise<Run | string> {
        const signal = this.lifetimeOf(file);
        const job = checkJob(file.reading.model!, index, { ...(await this.optionsFor(file)), trace: true, branches });
        const result = upToDate(await this.pool.run(job, { signal }), job, file);
        return (
            result?.run ??
            result?.runError ??
            `The branch was not followed: ${result?.reason ?? 'the file has changed'}.`
        );
    }

    /** Stops one check, or all of a file, or all there are. */
    cancel(uri?: string, equation?: string): void {
        for (const file of this.states.all(uri)) {
            if (equation === undefined) {
                stopWork(file);
            } else {
                file.checks.get(equation)?.abort?.abort();
                file.certifications.get(equation)?.abort?.abort();
            }
        }
    }

    cancelHealth(uri: string): void {
        this.states.get(uri)?.health?.abort?.abort();
    }

    cancelBound(uri: string, equation: string): void {
        this.states.get(uri)?.bounds.get(equation)?.abort?.abort();
    }

    async optionsFor({ uri }: FileState, isAutomatic: boolean = false): Promise<CheckOptions> {
        const { timeLimit, memoryLimit, reduce, runs, precision, seed } = await this.settings.of(uri);
        const timeout = isAutomatic ? Math.min(timeLimit || Infinity, AUTOMATIC_SECONDS) : timeLimit || undefined;
        return { timeout, maxMemory: memoryLimit, reduce, runs, precision, seed };
    }

    private endCertifying(file: FileState, equation: Equation, ended: JobState<Certification>): void {
        const { result, isAutomatic } = ended;
        const check = file.checks.get(equation.name);
        if (!result || (isAutomatic && result.status === 'stopped')) {
            if (file.certifications.get(equation.name) === ended) {
                file.certifications.delete(equation.name);
            }
        } else if (result.status === 'refuted' && check?.result) {
            const withdrawn = afterCertifying(check.result, result);
            check.result = withdrawn;
            this.observers.forEach(observer => observer.finished(file, equation, withdrawn));
        } else if (this.states.isCurrent(file)) {
            this.observers.forEach(observer => observer.certified?.(file));
        }
    }

    /** Certifying that nobody asked for gives its worker up, once it has shown that it takes a while. */
    private freeWorkers(): void {
        this.states
            .all()
            .flatMap(({ certifications }) => [...certifications.values()])
            .filter(({ isAutomatic, progress }) => isAutomatic && progress)
            .forEach(({ abort }) => abort?.abort());
    }

    private start<J extends Job>(
        file: FileState,
        isAutomatic: boolean,
        createJob: JobMaker<J>,
        onEnd: (jobState: JobState<ResultOf<J>>) => void,
        onProgress?: () => void
    ): JobState<ResultOf<J>> {
        const abort = new AbortController();
        let markStarted: () => void;
        const jobState: JobState<ResultOf<J>> = {
            abort,
            isQueued: false,
            progress: undefined,
            result: undefined,
            started: new Promise(resolve => {
                markStarted = resolve;
            }),
            ended: Promise.resolve(),
            isAutomatic
        };
        jobState.ended = this.optionsFor(file, isAutomatic).then(async options => {
            const job = createJob(file.reading.model!, options);
            const result = await this.pool.run(job, {
                signal: abort.signal,
                onQueued: () => {
                    jobState.isQueued = true;
                    if (!isAutomatic) {
                        this.freeWorkers();
                    }
                    this.notify(file, true);
                },
                onStarted: () => {
                    markStarted();
                    if (jobState.isQueued) {
                        jobState.isQueued = false;
                        this.notify(file, true);
                    }
                },
                onProgress: progress => {
                    jobState.progress = progress;
                    onProgress?.();
                    this.notify(file, true);
                },
                onVerdict: verdict => {
                    jobState.result = upToDate(verdict, job, file) as ResultOf<J>;
                    // Most runs follow their verdict at once, and the two should then appear together.
                    setTimeout(() => jobState.abort && this.notify(file), 100);
                }
            });
            jobState.result = upToDate(result, job, file) ?? jobState.result;
            jobState.abort = undefined;
            this.pool.warmUp(options.maxMemory!);
            onEnd(jobState);
            this.notify(file);
        });
        return jobState;
    }

    private notify(file: FileState, onlyProgress: boolean = false): void {
        if (this.states.isCurrent(file)) {
            this.observers.forEach(observer => observer.changed?.(file, onlyProgress));
        }
    }
}

/** The text may have moved while the job ran. */
function upToDate<Result>(result: Result, { model }: Job, { reading }: FileState): Result {
    return result === undefined || model === reading.model
        ? result
        : spanMapBetween(model, reading.model!)!.apply(result);
}
