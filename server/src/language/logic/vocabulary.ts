// The words of the logic, which formulas about flat automata and about networks share.

import { problem, quote, type Problem, type TextRange } from '../common/problems.js';
import { closestTo, reportSlip } from '../common/suggestions.js';

export const BACKSLASH_OPERATORS: readonly string[] = [
    '\\forall',
    '\\exists',
    '\\rel',
    '\\AllAct',
    '\\ExistAct',
    '\\AG',
    '\\EF',
    '\\AF',
    '\\EG',
    '\\AU',
    '\\EU',
    '\\Fair',
    '\\Control'
];
export const RESERVED_WORDS: readonly string[] = ['TRUE', 'FALSE', 'AbleWaitInf', 'UnableWaitInf'];
/** These are words of the logic only in a set of actions, and a declared name wins. */
export const CROSSING_WORDS: readonly string[] = ['enter', 'leave'];
export const PLAYER_WORDS: readonly string[] = ['controllable', 'uncontrollable'];
/** These are words of the logic only where a demand begins. */
export const DEMAND_WORDS: readonly string[] = ['weak', 'strong', 'often'];
export const BRACKET_WORDS: readonly string[] = [...CROSSING_WORDS, ...PLAYER_WORDS, ...DEMAND_WORDS];

/** The operators by their names in lower case, without the backslash. */
export const OPERATOR_BY_NAME: ReadonlyMap<string, string> = new Map(
    BACKSLASH_OPERATORS.map(operator => [operator.slice(1).toLowerCase(), operator])
);

/** The usual spelling of a word that begins with a backslash. An unknown one is reported, and parsing goes on with a stand-in. */
export function operatorMeant(word: string, range: TextRange, problems: Problem[]): string {
    const exact = OPERATOR_BY_NAME.get(word.slice(1).toLowerCase());
    if (exact) {
        return exact;
    }
    const meant = closestTo(word, [...BACKSLASH_OPERATORS, ...RESERVED_WORDS]);
    if (meant) {
        return reportSlip(word, range, 'an operator', meant, problems);
    }
    const message = `${quote(word)} is not an operator. The operators are ${BACKSLASH_OPERATORS.join(', ')}.`;
    problems.push(problem('misspelling', range, message));
    return '\\AG';
}
