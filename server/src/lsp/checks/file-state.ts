import type { Health } from '../../explain/health.js';
import type { CheckResult, Progress } from '../../jobs/job.js';
import type { Analysis } from '../../language/analysis.js';

/** A job from its start to its result. While `abort` is set it is running, though it may have its verdict already. */
export interface Activity<Result> {
    abort: AbortController | undefined;
    progress: Progress | undefined;
    result: Result | undefined;
    /** Settles when the job ends, however it does. */
    ended: Promise<void>;
    /** Started by an edit, not by the user. */
    readonly isAutomatic: boolean;
}

/** All that is known about one text of a file. A new text gets a new state, which is why no verdict can outlive its own. */
export interface FileState {
    /** As the client spells it. */
    uri: string;
    /** Undefined for a file that was read from disk. */
    version: number | undefined;
    readonly analysis: Analysis;
    readonly checks: Map<string, Activity<CheckResult>>;
    health: Activity<Health> | undefined;
}
