// The results of checks in words, for lenses, diagnostics, messages and the Test Explorer.

import { summariseStep } from '../../concrete/describe.js';
import type { Run } from '../../concrete/run.js';
import { hitOwnLimit, type BoundResult, type CheckResult } from '../../jobs/job.js';
import { count, describeProgress, describeResult, describeValues, VERDICT_MARKS } from '../../jobs/wording.js';
import { intendedVerdict, type Equation, type Model } from '../../model/model.js';
import { toPosition } from '../positions.js';
import type { InlineVerdict, FinishedCheck } from '../../protocol/messages.js';
import type { JobState, FileState } from './file-state.js';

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

/** A query is known by its text. */
export function nameOf({ name, query }: Equation): string {
    if (query === undefined) {
        return name;
    }
    const text = onOneLine(query);
    return `'${text.length > MAX_QUERY_IN_MESSAGE ? `${text.slice(0, MAX_QUERY_IN_MESSAGE - 1)}…` : text}'`;
}

export function statusOf(equation: Equation, { verdict }: CheckResult): FinishedCheck['status'] {
    if (verdict === 'unknown' || verdict === 'error') {
        return verdict;
    }
    return verdict === intendedVerdict(equation) ? 'intended' : 'unintended';
}

export function adviceOn({ limit, reason }: Pick<CheckResult, 'limit' | 'reason'>): string {
    return limit === 'memory' && !hitOwnLimit({ reason })
        ? ''
        : (HOW_TO_RAISE[limit ?? ''] ?? ' Check again to retry.');
}

export function verdictMessage(equation: Equation, result: CheckResult): string {
    const { verdict, reason, fault, states, reductions, run, runError } = result;
    const name = nameOf(equation);
    if (verdict === 'unknown') {
        return `${name} is unknown: ${reason}.${adviceOn(result)}`;
    }
    if (fault) {
        const place = `line ${fault.span.line}${fault.span.file === undefined ? '' : ` of ${fault.span.file}`}`;
        return `${name} has no verdict, since a run meets an error at ${place}. ${fault.message}`;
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
    const { run, checkMs } = result;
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

/** A verdict stands after an equation's name, but before a query, whose end may be off the screen. Values follow their query. */
export function inlineVerdictsOf({ reading: { model, lines }, checks }: FileState): InlineVerdict[] {
    return (model?.equations ?? []).flatMap(equation => {
        const result = checks.get(equation.name)?.result;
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

export function describeRunning({ isQueued, progress }: JobState<unknown>, doing: string = 'Checking'): string {
    if (isQueued) {
        return 'Queued…';
    }
    return progress ? `${doing}… ${describeProgress(progress)}` : `${doing}…`;
}

export function describeCheck(jobState: JobState<CheckResult>, equation?: Equation): string {
    const { result } = jobState;
    if (!result) {
        return describeRunning(jobState);
    }
    const remarks: Partial<Record<FinishedCheck['status'], string>> = {
        intended: ' · as expected',
        unintended: ' · not as expected'
    };
    const remark = equation?.expected === undefined ? '' : (remarks[statusOf(equation, result)] ?? '');
    return `${describeResult(result)}${remark}${result.vacuous?.length ? ' · ⚠ vacuous' : ''}`;
}

export function runName({ verdict }: CheckResult): string {
    if (verdict === 'error') {
        return 'run to the error';
    }
    return verdict === 'valid' ? 'witness' : 'counterexample';
}

export function boundRunName({ status }: BoundResult): string {
    if (status === 'error') {
        return 'run to the error';
    }
    return status === 'found' ? 'closest run' : 'run';
}
