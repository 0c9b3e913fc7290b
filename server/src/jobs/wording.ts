// How results read in both the editor and the terminal.
import type { Health } from '../verify/health.js';
import type { Measurement } from '../measures/measure.js';
import { boundText, describeValue } from '../measures/words.js';
import { describeAnswer, describeEstimate } from '../statistics/wording.js';
import type { BoundResult, CheckResult, Progress } from './job.js';

export const VERDICT_MARKS: Readonly<Record<CheckResult['verdict'], string>> = {
    valid: '✓ valid',
    invalid: '✗ invalid',
    unknown: '? unknown',
    error: '⚠ error'
};

export function count(number: number, noun: string): string {
    // Intl would add its start-up time to every run of the command.
    return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`;
}

function describeWork({ states, statistics }: Pick<CheckResult, 'states' | 'statistics'>): string {
    return statistics ? count(statistics.runs, 'run') : count(states, 'state');
}

function describeDuration(milliseconds: number): string {
    return milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** Undefined unless random runs have given an answer. */
export function describeStatistics({
    verdict,
    statistics
}: Pick<CheckResult, 'verdict' | 'statistics'>): string | undefined {
    if (!statistics || verdict === 'unknown' || verdict === 'error') {
        return undefined;
    }
    const { stopped, exact, estimate } = statistics;
    const unseen = estimate?.value === 0 ? 'succeed' : 'fail';
    const exactly = exact && { impossible: `no run can ${unseen}`, rare: `but a run can ${unseen}` }[exact.kind];
    return [describeAnswer(verdict, statistics), stopped && 'stopped early', exactly].filter(Boolean).join(' · ');
}

/** Undefined unless the result is that of a `sup` or `inf` query. */
export function describeValues({ measured, values }: Pick<Measurement, 'measured' | 'values'>): string | undefined {
    return measured && values?.map(value => describeValue(measured, value)).join('; ');
}

export function describeResult(
    result: Pick<CheckResult, 'verdict' | 'states' | 'checkMs' | 'measured' | 'values' | 'statistics'>
): string {
    const answer = describeStatistics(result) ?? describeValues(result) ?? VERDICT_MARKS[result.verdict];
    const { series, estimate } = result.statistics ?? {};
    // A simulation without a filter plots all its runs, so its answer has counted them.
    const work = series && !estimate ? [] : [describeWork(result)];
    return [answer, ...work, describeDuration(result.checkMs)].join(' · ');
}

/** In a word or two, as a sweep groups it. */
export function describeOutcome(
    result: Pick<CheckResult, 'verdict' | 'measured' | 'values' | 'vacuous' | 'statistics'>
): string {
    return (
        describeStatistics(result) ?? describeValues(result) ?? (result.vacuous ? 'vacuously valid' : result.verdict)
    );
}

export function describeBound({ status, bound }: Pick<BoundResult, 'status' | 'bound'>): string {
    const words = {
        none: '✗ no deadline will do',
        any: '✓ any deadline will do',
        unknown: '? deadline unknown',
        error: VERDICT_MARKS.error
    };
    return status === 'found' ? `tightest deadline: ${boundText(bound!)}` : words[status];
}

export function describeProgress(progress: Progress): string {
    const estimate = progress.statistics?.estimate;
    const cost = `${describeWork(progress)} · ${Math.floor(progress.seconds)} s`;
    return estimate ? `${describeEstimate(estimate)} · ${cost}` : cost;
}

export function describeHealth({
    deadlock,
    timelock,
    deadTransitions
}: Health): [deadlock: string, timelock: string, deadTransitions: string] {
    const dead = count(deadTransitions.transitions.length, 'transition');
    return [
        { none: '✓ no deadlock', found: '✗ deadlock', unknown: '? deadlock unknown' }[deadlock.status],
        { none: '✓ no timelock', found: '✗ timelock', unknown: '? timelock unknown' }[timelock.status],
        {
            none: '✓ every transition can fire',
            found: `✗ ${dead} can never fire`,
            unknown: '? dead transitions unknown'
        }[deadTransitions.status]
    ];
}
