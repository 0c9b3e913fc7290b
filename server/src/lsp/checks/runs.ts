// Finds the run that a lens or the run view asks for, among the results of a file.

import type { Strategy } from '../../concrete/strategy.js';
import type { Run } from '../../concrete/run.js';
import type { CheckResult } from '../../jobs/job.js';
import { describeHealth, describeOutcome } from '../../jobs/wording.js';
import { describeValue } from '../../measures/words.js';
import { gameOf } from '../../model/games.js';
import type { Equation } from '../../model/model.js';
import type { ViewContent } from '../../protocol/messages.js';
import { equationIndex } from '../workspace/readings/reading.js';
import { viewContentOf } from '../view-content.js';
import type { CheckService } from './check-service.js';
import { statisticsOf, type FileState } from './file-state.js';
import { findSampleRun } from './sample-runs.js';
import { boundRunName, describeRun, nameOf, verdictMessage } from './presentation.js';

/**
 * An equation's name, or none for the model's health. Then which of its runs, if not the verdict's own: `deadlock`,
 * `timelock`, `bound`, the number of a value of a `sup` or `inf` query, or the name of a statistical query's sample run.
 */
export type RunOrigin = readonly [name: string, finding?: string];

export interface FoundRun {
    readonly title: string;
    readonly run: Run | undefined;
    readonly summary?: string;
    readonly strategy?: Strategy;
}

/** Undefined if that is not checked. */
function findRun({ reading, checks, bounds, health }: FileState, [name, finding]: RunOrigin): FoundRun | undefined {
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
    if (result.strategy && finding === undefined) {
        const { run, strategy, caveat } = result;
        const title = `${name}: ${run ? 'a lost game' : 'winning strategy'}`;
        return { title, run, strategy, summary: caveat?.message };
    }
    const run = finding ? result.caveat?.run : result.run;
    return run
        ? { title: `${name}: ${finding ?? describeRun(result)}`, run, summary: result.statistics?.exact?.message }
        : { title: `${name}: ${describeOutcome(result)}`, run, summary: verdictMessage(equation, result) };
}

/** Undefined if that is not checked. A sample run is made on the spot. */
export async function viewContentOfRun(
    file: FileState,
    origin: RunOrigin,
    checks: CheckService
): Promise<ViewContent | undefined> {
    const {
        uri,
        reading: { model }
    } = file;
    const [name, finding] = origin;
    const index = model?.equations.findIndex(equation => equation.name === name) ?? -1;
    const isStatistical = model?.equations[index]?.statistical !== undefined;
    const check = file.checks.get(name);
    const sample =
        isStatistical && check && finding !== undefined
            ? await findSampleRun(checks, { file, model, index }, statisticsOf(check), finding)
            : undefined;
    const found: FoundRun | undefined = sample ?? findRun(file, origin);
    const hasBranches = name !== '' && finding === undefined && !isStatistical && !check?.result?.values;
    const strategy = found?.strategy;
    return (
        found && {
            ...viewContentOf(uri, model!, found.title, found.run, hasBranches ? name : undefined),
            ...(strategy && { game: { formula: gameOf(model!, index)!, strategy } }),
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
    const hasStatistics = file.checks.get(name)?.result?.statistics !== undefined;
    const { run, strategy } = findRun(file, origin) ?? {};
    const isDue = starts && !hasStatistics && !run && !strategy;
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
