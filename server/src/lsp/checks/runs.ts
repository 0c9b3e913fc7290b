// Finds the run that a lens or the run view asks for, among the results of a file.

import type { Run } from '../../concrete/run.js';
import type { CheckResult } from '../../jobs/job.js';
import { describeHealth, describeOutcome } from '../../jobs/wording.js';
import { describeValue } from '../../measures/words.js';
import type { Equation } from '../../model/model.js';
import type { ViewContent } from '../../protocol/messages.js';
import { equationIndex } from '../workspace/readings/reading.js';
import { viewContentOf } from '../view-content.js';
import type { CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import { boundRunName, nameOf, runName, verdictMessage } from './presentation.js';

/**
 * An equation's name, or none for the model's health. Then which of its runs, if not the verdict's own: `deadlock`,
 * `timelock`, `bound`, or the number of a value of a `sup` or `inf` query.
 */
export type RunOrigin = readonly [name: string, finding?: string];

export interface FoundRun {
    readonly title: string;
    readonly run: Run | undefined;
    readonly summary?: string;
}

/** Undefined if that is not checked. */
export function findRun(
    { reading, checks, bounds, health }: FileState,
    [name, finding]: RunOrigin
): FoundRun | undefined {
    if (name === '') {
        const kind = finding === 'timelock' ? 'timelock' : 'deadlock';
        if (!health?.result) {
            return undefined;
        }
        const { status, run } = health.result[kind];
        const summary = run ? undefined : describeHealth(health.result).join(' · ');
        return { title: status === 'found' ? `A reachable ${kind}` : 'Model health', run, summary };
    }
    const equation = reading.model?.equations.find(candidate => candidate.name === name);
    if (equation && finding === 'bound') {
        const bound = bounds.get(name)?.result;
        return bound && { title: `${name}: ${boundRunName(bound)}`, run: bound.run, summary: bound.message };
    }
    const result = checks.get(name)?.result;
    return equation && result && runOfCheck(equation, result, finding);
}

export function runOfCheck(equation: Equation, result: CheckResult, finding?: string): FoundRun {
    const name = nameOf(equation);
    const { measured, values = [] } = result;
    const value = finding === undefined ? values.find(candidate => candidate.run) : values[Number(finding)];
    if (measured && value) {
        const summary = value.run ? undefined : verdictMessage(equation, result);
        return { title: describeValue(measured, value), run: value.run, summary };
    }
    const run = finding ? result.caveat?.run : result.run;
    return run
        ? { title: `${name}: ${finding ?? runName(result)}`, run }
        : { title: `${name}: ${describeOutcome(result)}`, run, summary: verdictMessage(equation, result) };
}

export function viewContentOfRun(file: FileState, origin: RunOrigin): ViewContent | undefined {
    const found = findRun(file, origin);
    const [name, finding] = origin;
    const isOfVerdict = name !== '' && finding === undefined && !file.checks.get(name)?.result?.values;
    const branching = isOfVerdict ? name : undefined;
    return (
        found && {
            ...viewContentOf(file.uri, file.reading.model!, found.title, found.run, branching),
            summary: found.summary,
            origin: origin.filter(part => part !== undefined)
        }
    );
}

/** Waits for the check that gives a run. With `starts`, it is begun if there is no such run. */
export async function awaitRun(
    file: FileState,
    origin: RunOrigin,
    starts: boolean,
    checks: CheckService
): Promise<void> {
    const [name, finding] = origin;
    const isDue = starts && !findRun(file, origin)?.run;
    if (name === '') {
        if (isDue) {
            checks.checkHealth(file);
        }
        await file.health?.ended;
    } else if (finding === 'bound') {
        if (isDue) {
            checks.findBound(file, equationIndex(file.reading, name));
        }
        await file.bounds.get(name)?.ended;
    } else {
        await (isDue ? checks.check(file, equationIndex(file.reading, name)) : file.checks.get(name)?.ended);
    }
}
