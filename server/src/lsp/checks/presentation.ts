// The results of checks in words, for lenses, diagnostics, messages and the Test Explorer.

import { summariseStep } from '../../concrete/describe.js';
import type { Run } from '../../concrete/run.js';
import { hitOwnLimit, type BoundResult, type CheckResult, type Progress } from '../../jobs/job.js';
import {
    count,
    describeProgress,
    describeResult,
    describeStatistics,
    describeValues,
    VERDICT_MARKS
} from '../../jobs/wording.js';
import { isUnnamedQuery, intendedVerdict, type Equation, type Model } from '../../model/model.js';
import { describeAnswer, describeEstimate, describeSampleRun, explainStatistics } from '../../statistics/wording.js';
import { toPosition } from '../positions.js';
import type { InlineVerdict, FinishedCheck } from '../../protocol/messages.js';
import type { CheckState, FileState, JobState } from './file-state.js';

export const MAX_LISTED_STEPS = 100;
const MAX_QUERY_IN_MESSAGE = 60;

const HOW_TO_RAISE: Readonly<Record<string, string>> = {
    time: ' Raise it with the setting pes.timeLimit.',
    memory: ' Raise it with the setting pes.memoryLimit.',
    arithmetic: ' Use a coarser unit of time.'
};

export function onOneLine(query: string): string {
    return query
        .replace(/\/\/[^\r\n]*|\/\*[^]*?\*\/|\\\s*[\r\n]/g, ' ')
        .replace(/\s+/g, ' ')
        .trim();
}

/** A query is known by its text, unless the user has named it. */
export function nameOf({ name, query }: Equation): string {
    if (!isUnnamedQuery({ name, query })) {
        return name;
    }
    const text = onOneLine(query!);
    return `'${text.length > MAX_QUERY_IN_MESSAGE ? `${text.slice(0, MAX_QUERY_IN_MESSAGE - 1)}…` : text}'`;
}

/** Whether a query asks for a number or a plot. Its answer is then neither right nor wrong, unlike that of a test. */
export function asksForEstimate({ statistical }: Equation): boolean {
    return statistical !== undefined && statistical.kind !== 'test' && statistical.kind !== 'comparison';
}

export function statusOf(equation: Equation, { verdict }: CheckResult): FinishedCheck['status'] {
    if (verdict === 'unknown' || verdict === 'error') {
        return verdict;
    }
    return asksForEstimate(equation) || verdict === intendedVerdict(equation) ? 'intended' : 'unintended';
}

export function adviceOn({ limit, reason }: Pick<CheckResult, 'limit' | 'reason'>): string {
    return limit === 'memory' && !hitOwnLimit({ reason })
        ? ''
        : (HOW_TO_RAISE[limit ?? ''] ?? ' Check again to retry.');
}

export function verdictMessage(equation: Equation, result: CheckResult): string {
    const { verdict, reason, fault, states, reductions, run, runError, statistics } = result;
    const name = nameOf(equation);
    if (verdict === 'unknown') {
        const soFar = statistics?.estimate
            ? ` So far, the probability is ${describeEstimate(statistics.estimate)}.`
            : '';
        return `${name} is unknown: ${reason}.${soFar}${result.isRefuted ? '' : adviceOn(result)}`;
    }
    if (fault) {
        const place = `line ${fault.span.line}${fault.span.file === undefined ? '' : ` of ${fault.span.file}`}`;
        return `${name} has no verdict, since a run meets an error at ${place}. ${fault.message}`;
    }
    if (statistics && verdict !== 'error') {
        const surprise =
            statusOf(equation, result) === 'unintended' && equation.expected ? ', which is not as expected' : '';
        const answer = `${name}: ${describeAnswer(verdict, statistics)}${surprise} (${count(statistics.runs, 'random run')}).`;
        return [answer, ...explainStatistics(statistics)].join(' ');
    }
    const effort = `${count(states, 'state')}${reductions.length > 0 ? `, with ${reductions.join(' and ')}` : ''}`;
    if (result.values) {
        return [`${describeValues(result)} (${effort}).`, ...(runError === undefined ? [] : [runError])].join(' ');
    }
    const { expected } = equation;
    const comparison = expected === verdict ? ', as expected' : `, but was expected to be ${expected}`;
    const expectation = expected === undefined ? '' : comparison;
    return [`${name} is ${verdict}${expectation} (${effort}).`, run?.end.message ?? runError]
        .filter(part => part !== undefined)
        .join(' ');
}

/** A numbered line for each of a run's first steps, and one that counts the rest. */
export function listSteps(model: Model, { steps, states }: Run, limit: number = MAX_LISTED_STEPS): string[] {
    const listed = steps
        .slice(0, limit)
        .map((step, index) => `${index + 1}. ${summariseStep(model, step, states[index], states[index + 1])}`);
    return steps.length > limit ? [...listed, `… and ${count(steps.length - limit, 'more step')}`] : listed;
}

export function finishedCheckOf({ uri, reading }: FileState, equation: Equation, result: CheckResult): FinishedCheck {
    const { checkMs } = result;
    const run = evidenceOf(result);
    return {
        uri,
        checkMs,
        equation: equation.name,
        status: statusOf(equation, result),
        message: verdictMessage(equation, result),
        hasRun: run !== undefined,
        steps: run ? listSteps(reading.model!, run) : []
    };
}

/** A verdict stands after an equation's name, but before a query, whose end may be off the screen. Values and estimates follow their query. */
export function inlineVerdictsOf({ reading: { model, lines }, checks }: FileState): InlineVerdict[] {
    return (model?.equations ?? []).flatMap(equation => {
        const { result, progress } = checks.get(equation.name) ?? {};
        const estimate = result ? describeStatistics(result) : estimateSoFar(progress);
        if (estimate !== undefined) {
            const tooltip = result ? verdictMessage(equation, result) : 'The runs go on, and narrow this estimate.';
            return { position: toPosition(lines, equation.span.end), label: estimate, kind: 'estimate', tooltip };
        }
        if (!result) {
            return [];
        }
        const values = describeValues(result);
        return {
            position: toPosition(lines, equation.span[equation.query === undefined || values ? 'end' : 'offset']),
            label: values ?? VERDICT_MARKS[result.verdict],
            kind: values ? 'value' : result.verdict,
            tooltip: verdictMessage(equation, result)
        };
    });
}

function estimateSoFar(progress: Progress | undefined): string | undefined {
    const estimate = progress?.statistics?.estimate;
    return estimate && `${describeEstimate(estimate)} …`;
}

export function describeRunning(
    { isQueued, progress }: Pick<JobState<unknown>, 'isQueued' | 'progress'>,
    doing: string = 'Checking'
): string {
    if (isQueued) {
        return 'Queued…';
    }
    return progress ? `${doing}… ${describeProgress(progress)}` : `${doing}…`;
}

export function describeCheck(jobState: CheckState, equation?: Equation): string {
    const { result } = jobState;
    if (!result) {
        return describeRunning(jobState);
    }
    const remarks: Partial<Record<FinishedCheck['status'], string>> = {
        intended: ' · as expected',
        unintended: ' · not as expected'
    };
    const hasExpectation = equation?.expected !== undefined && !asksForEstimate(equation);
    const remark = hasExpectation ? (remarks[statusOf(equation, result)] ?? '') : '';
    return `${describeResult(result)}${remark}${result.vacuous?.length ? ' · ⚠ vacuous' : ''}`;
}

/** The run that shows why a result is as it is. A random run does that only for an error, and else is just an example. */
export function evidenceOf({ run, fault }: CheckResult): Run | undefined {
    return run?.sampled && !fault ? undefined : run;
}

export function runName({ verdict, statistics, run }: CheckResult): string {
    if (verdict === 'error') {
        return 'run to the error';
    }
    if (statistics) {
        return run?.sampled ? 'sample run' : 'rare run';
    }
    return verdict === 'valid' ? 'witness' : 'counterexample';
}

/** For the title of a result's own run. If that is a random one, it is the first of the sample runs. */
export function describeRun(result: CheckResult): string {
    const [sample] = result.run?.sampled && !result.fault ? result.statistics!.sampleRuns : [];
    return sample ? describeSampleRun(sample, result.statistics!) : runName(result);
}

export function boundRunName({ status }: BoundResult): string {
    if (status === 'error') {
        return 'run to the error';
    }
    return status === 'found' ? 'closest run' : 'run';
}
