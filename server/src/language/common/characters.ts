// What both scanners know of characters and comments that they cannot take as they are.

import { quote } from './problems.js';

/** The symbols that text pasted from a PDF has, and the operators that they stand for. */
export const TYPESET: ReadonlyMap<string, string> = new Map([
    ['−', '-'],
    ['–', '-'],
    ['−>', '->'],
    ['–>', '->'],
    ['→', '->'],
    ['≤', '<='],
    ['≥', '>='],
    ['≠', '!='],
    ['∗', '*']
]);

export const UNCLOSED_COMMENT = "This comment is never closed. End it with '*/'.";

/** The message for a character that is no part of any token. */
export function describeCharacter(symbol: string, language: string): string {
    if (symbol === '\uFFFD') {
        return 'This character was lost when the file was opened. Reopen the file with its own encoding, such as Windows-1252.';
    }
    if (symbol === '\\') {
        return 'A backslash is followed at once by the name of an operator, as in \\AllAct.';
    }
    const code = `U+${symbol.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    const character = `The character ${/\p{C}/u.test(symbol) ? code : `${quote(symbol)} (${code})`}`;
    return `${/^[!-~]+$/.test(symbol) ? quote(symbol) : character} has no meaning in ${language}.`;
}
