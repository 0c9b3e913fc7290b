// Completion inside the brackets of `\AllAct[…]`, `\ExistAct[…]` and `\Fair[…]`, for flat files and networks alike.

import type { CompletionItem } from 'vscode-languageserver';
import { CROSSING_WORDS, DEMAND_WORDS, PLAYER_WORDS } from '../../language/logic/vocabulary.js';
import { keyword, phrase } from './completion-items.js';

/** Where a demand begins, where a set of actions does, or where the condition of `often` does. */
export type Expected = 'demand' | 'actions' | 'condition';

export const DEMAND_ITEMS: readonly CompletionItem[] = DEMAND_WORDS.map(word => phrase(word, `${word} $1`));
export const ACTION_ITEMS: readonly CompletionItem[] = [
    ...CROSSING_WORDS.map(word => phrase(word, `${word}($1)`)),
    ...PLAYER_WORDS.map(keyword)
];

/** What comes after these words and symbols, if they end inside such brackets and no operand is complete. */
export function expectedAfter(texts: readonly string[]): Expected | undefined {
    const previous = texts.at(-1) ?? '';
    /** Those since the last comma that lie in no closed bracket. */
    const words: string[] = [];
    let isInLastDemand = true;
    let depth = 0;
    for (let index = texts.length - 1; index > 0; index--) {
        const text = texts[index];
        const before = texts[index - 1].toLowerCase();
        if (text === ')' || text === ']') {
            depth++;
        } else if (depth > 0) {
            depth -= Number(text === '(' || text === '[');
        } else if (text === '[') {
            return expectedInBrackets(before, words, previous);
        } else if (text === '(' && /^[\w\\]/.test(before) && !DEMAND_WORDS.includes(before)) {
            return undefined;
        } else if (text === ',') {
            isInLastDemand = false;
        } else if (isInLastDemand) {
            words.unshift(text);
        }
    }
    return undefined;
}

function expectedInBrackets(operator: string, words: readonly string[], previous: string): Expected | undefined {
    const beginsSet = ['[', '(', '!', '&&', '||', 'weak', 'strong'].includes(previous);
    if (operator === '\\allact' || operator === '\\existact') {
        return beginsSet ? 'actions' : undefined;
    }
    if (operator !== '\\fair') {
        return undefined;
    }
    const kind = words.find(word => word !== 'forall');
    if (kind === undefined) {
        return 'demand';
    }
    if (kind === 'often') {
        return previous === 'often' ? 'condition' : undefined;
    }
    return beginsSet ? 'actions' : undefined;
}
