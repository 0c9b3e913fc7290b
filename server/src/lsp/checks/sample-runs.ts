// The random runs that stand for a statistical result, such as the first that met the property. A result only names
// them, and each is made again from its seed when the user asks to see it.

import type { Model } from '../../model/model.js';
import type { SampleRun, Statistics } from '../../statistics/result.js';
import { describeSampleRun } from '../../statistics/wording.js';
import type { Run } from '../../concrete/run.js';
import type { CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import { nameOf } from './presentation.js';

/** The run to an error is left out, since it comes with the result. */
export function sampleRunsOf(statistics: Statistics | undefined): SampleRun[] {
    return statistics?.sampleRuns.filter(({ role }) => role !== 'error') ?? [];
}

/** As `pes.showRun` takes it. It stays the same when the query is checked again, though the run may not. */
export function nameOfSample({ role, isOfSecond }: SampleRun): string {
    return isOfSecond ? `second-${role}` : role;
}

/** Undefined if the result has no run of that name, or if the file changes meanwhile. */
export async function findSampleRun(
    checks: CheckService,
    { file, model, index }: { readonly file: FileState; readonly model: Model; readonly index: number },
    statistics: Statistics | undefined,
    name: string
): Promise<{ readonly title: string; readonly run: Run } | undefined> {
    const sample = sampleRunsOf(statistics).find(candidate => nameOfSample(candidate) === name);
    const run = sample && (await checks.recordSample(file, model, index, statistics!.seed, sample));
    return run && { title: `${nameOf(model.equations[index])}: ${describeSampleRun(sample, statistics!)}`, run };
}
