import type { Health } from '../explain/health.js';
import type { CheckResult, Progress } from './job.js';

// How results read in both the editor and the terminal.

export const VERDICT_MARKS: Readonly<Record<CheckResult['verdict'], string>> = { valid: '✓ valid', invalid: '✗ invalid', unknown: '? unknown', error: '⚠ error' };

export function count(number: number, noun: string): string {
    // Intl would add its start-up time to every run of the command.
    return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`;
}

export function describeResult({ verdict, states, checkMs }: Pick<CheckResult, 'verdict' | 'states' | 'checkMs'>): string {
    return `${VERDICT_MARKS[verdict]} · ${count(states, 'state')} · ${checkMs < 1000 ? `${checkMs} ms` : `${(checkMs / 1000).toFixed(1)} s`}`;
}

export function describeProgress({ states, seconds }: Progress): string {
    return `${count(states, 'state')} · ${Math.floor(seconds)} s`;
}

export function describeHealth({ deadlock, timelock, deadTransitions }: Health): [deadlock: string, timelock: string, deadTransitions: string] {
    const word = ({ status }: Health['deadlock'], none: string, found: string, what: string): string =>
        status === 'none' ? `✓ ${none}` : status === 'found' ? `✗ ${found}` : `? ${what} unknown`;
    return [
        word(deadlock, 'no deadlock', 'deadlock', 'deadlock'),
        word(timelock, 'no timelock', 'timelock', 'timelock'),
        word(deadTransitions, 'every transition can fire', `${count(deadTransitions.transitions.length, 'transition')} can never fire`, 'dead transitions')
    ];
}
