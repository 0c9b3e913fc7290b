import type { CheckResult } from '../../jobs/job.js';
import { count, describeProgress, describeResult } from '../../jobs/wording.js';
import { intendedVerdict, type Equation } from '../../model/model.js';
import type { Outcome } from '../protocol.js';
import type { Activity } from './file-state.js';

const HOW_TO_RAISE: Readonly<Record<string, string>> = {
    time: ' Raise it with the setting pes.timeLimit.',
    memory: ' Raise it with the setting pes.memoryLimit.',
    arithmetic: ' Use a coarser unit of time.'
};

export function statusOf(equation: Equation, { verdict }: CheckResult): Outcome['status'] {
    return verdict === 'unknown' ? 'unknown' : verdict === intendedVerdict(equation) ? 'intended' : 'unintended';
}

export function verdictMessage(equation: Equation, { verdict, reason, limit, states, reductions, run, runError }: CheckResult): string {
    if (verdict === 'unknown') {
        return `${equation.name} is unknown: ${reason}.${HOW_TO_RAISE[limit ?? ''] ?? ' Check again to retry.'}`;
    }
    const expectation = equation.expected === undefined ? '' : equation.expected === verdict ? ', as expected' : `, but was expected to be ${equation.expected}`;
    const effort = `${count(states, 'state')}${reductions.length > 0 ? `, with ${reductions.join(' and ')}` : ''}`;
    return [`${equation.name} is ${verdict}${expectation} (${effort}).`, run?.end.message ?? runError].filter(part => part !== undefined).join(' ');
}

export function outcomeOf(uri: string, equation: Equation, result: CheckResult): Outcome {
    return { uri, equation: equation.name, status: statusOf(equation, result), message: verdictMessage(equation, result), checkMs: result.checkMs, hasRun: result.run !== undefined };
}

export function describeRunning({ progress }: Activity<unknown>): string {
    return progress ? `Checking… ${describeProgress(progress)}` : 'Checking…';
}

export function describeCheck(activity: Activity<CheckResult>): string {
    return activity.result ? describeResult(activity.result) : describeRunning(activity);
}

export function runName({ verdict }: CheckResult): string {
    return verdict === 'valid' ? 'witness' : 'counterexample';
}
