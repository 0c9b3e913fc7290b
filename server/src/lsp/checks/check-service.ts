import { checkJob, healthJob } from '../../api/reports.js';
import type { CheckOptions } from '../../api/types.js';
import type { Run } from '../../explain/run.js';
import type { CheckResult, Job, ResultOf } from '../../jobs/job.js';
import type { WorkerPool } from '../../jobs/worker-pool.js';
import type { Analysis } from '../../language/analysis.js';
import type { Equation } from '../../model/model.js';
import { UriMap } from '../uris.js';
import type { Activity, FileState } from './file-state.js';
import type { SettingsSource } from './settings.js';

export interface CheckObserver {
    /** The lenses of the file have changed, and unless `onlyProgress` is set, its diagnostics too. */
    changed?(file: FileState, onlyProgress: boolean): void;
    finished(file: FileState, equation: Equation, result: CheckResult): void;
    dropped?(file: FileState): void;
}

/** An edit can turn a quick check into an endless one, which nobody asked for. */
const AUTOMATIC_SECONDS = 5;

/** Keeps the state of each file, and runs and stops its checks. */
export class CheckService {
    readonly observers: CheckObserver[] = [];
    private readonly files = new UriMap<FileState>();
    /** Searches for branches belong to no lens, but end with their text too. */
    private readonly lifetimes = new WeakMap<FileState, AbortController>();

    constructor(private readonly pool: WorkerPool, private readonly settings: SettingsSource) { }

    stateOf(uri: string): FileState | undefined {
        return this.files.get(uri);
    }

    statesWithin(fileOrFolder: string): FileState[] {
        return this.files.within(fileOrFolder);
    }

    /** The state for this analysis: the present one if the text is the same, and else a new one. */
    adopt(uri: string, analysis: Analysis, version: number | undefined): FileState {
        this.dropUnless(uri, analysis.syntax.lines.text);
        const file = this.files.get(uri) ?? { uri, version, analysis, checks: new Map(), health: undefined };
        file.uri = uri;
        file.version = version;
        this.files.set(uri, file);
        return file;
    }

    /** Stops all work on a file and forgets its verdicts, unless they were made for this text. */
    dropUnless(uri: string, text?: string): void {
        const file = this.files.get(uri);
        if (file && file.analysis.syntax.lines.text !== text) {
            this.files.delete(uri);
            [...file.checks.values(), file.health].forEach(activity => activity?.abort?.abort());
            this.lifetimes.get(file)?.abort();
            this.observers.forEach(observer => observer.dropped?.(file));
        }
    }

    /** Resolves to undefined if the check is stopped. A check that is already running is joined, not repeated. */
    async check(file: FileState, index: number, isAutomatic: boolean = false): Promise<CheckResult | undefined> {
        const model = file.analysis.model!;
        const equation = model.equations[index];
        let activity = file.checks.get(equation.name);
        if (!activity?.abort || activity.abort.signal.aborted || (activity.isAutomatic && !isAutomatic)) {
            activity?.abort?.abort();
            activity = this.start(file, isAutomatic, options => checkJob(model, index, { ...options, trace: true }), ended => {
                if (ended.result && !(isAutomatic && ended.result.verdict === 'unknown')) {
                    this.observers.forEach(observer => observer.finished(file, equation, ended.result!));
                } else if (file.checks.get(equation.name) === ended) {
                    file.checks.delete(equation.name);
                }
            });
            file.checks.set(equation.name, activity);
            this.notify(file);
        }
        await activity.ended;
        return this.isCurrent(file) ? activity.result : undefined;
    }

    checkHealth(file: FileState): void {
        if (!file.health?.abort || file.health.abort.signal.aborted) {
            file.health = this.start(file, false, options => healthJob(file.analysis.model!, options), ended => {
                file.health = file.health === ended && !ended.result ? undefined : file.health;
            });
            this.notify(file);
        }
    }

    async followBranches(file: FileState, index: number, branches: readonly number[]): Promise<Run | string> {
        const lifetime = this.lifetimes.get(file) ?? new AbortController();
        this.lifetimes.set(file, lifetime);
        const job = checkJob(file.analysis.model!, index, { ...await this.optionsFor(file, false), trace: true, branches });
        const result = await this.pool.run(job, { signal: lifetime.signal });
        return result?.run ?? result?.runError ?? `The branch was not followed: ${result?.reason ?? 'the file has changed'}.`;
    }

    /** Stops one check, or all of a file, or all there are. */
    cancel(uri?: string, equation?: string): void {
        for (const file of uri === undefined ? this.files.values() : this.files.within(uri)) {
            (equation === undefined ? [...file.checks.values(), file.health] : [file.checks.get(equation)]).forEach(activity => activity?.abort?.abort());
        }
    }

    cancelHealth(uri: string): void {
        this.files.get(uri)?.health?.abort?.abort();
    }

    private start<J extends Job>(file: FileState, isAutomatic: boolean, createJob: (options: CheckOptions) => J, onEnd: (activity: Activity<ResultOf<J>>) => void): Activity<ResultOf<J>> {
        const abort = new AbortController();
        const activity: Activity<ResultOf<J>> = { abort, progress: undefined, result: undefined, ended: Promise.resolve(), isAutomatic };
        activity.ended = this.optionsFor(file, isAutomatic).then(async options => {
            const result = await this.pool.run(createJob(options), {
                signal: abort.signal,
                onProgress: progress => {
                    activity.progress = progress;
                    this.notify(file, true);
                },
                onVerdict: verdict => {
                    activity.result = verdict as ResultOf<J>;
                    // Most runs follow their verdict at once, and the two should then appear together.
                    setTimeout(() => activity.abort && this.notify(file), 100);
                }
            });
            activity.result = result ?? activity.result;
            activity.abort = undefined;
            this.pool.warmUp(options.maxMemory!);
            if (this.isCurrent(file)) {
                onEnd(activity);
                this.notify(file);
            }
        });
        return activity;
    }

    private async optionsFor({ uri }: FileState, isAutomatic: boolean): Promise<CheckOptions> {
        const { timeLimit, memoryLimit, reduce } = await this.settings.of(uri);
        return { timeout: isAutomatic ? Math.min(timeLimit || Infinity, AUTOMATIC_SECONDS) : timeLimit || undefined, maxMemory: memoryLimit, reduce };
    }

    private isCurrent(file: FileState): boolean {
        return this.files.get(file.uri) === file;
    }

    private notify(file: FileState, onlyProgress: boolean = false): void {
        if (this.isCurrent(file)) {
            this.observers.forEach(observer => observer.changed?.(file, onlyProgress));
        }
    }
}
