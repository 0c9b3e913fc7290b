import fc from 'fast-check';
import { EXAMPLES, KETTLE } from './fixtures.ts';

const RICH = `/* all forms */ # define K 2 * (1 + 1)
clocks: {x, y,} Control: {p(3) = 1, q} INITIALLY: x <= K && x - y == 0 PREDICATE: {X, Y} START: X
EQUATIONS: { 1: nu X = {p != 2} |s| !(x > -1) || Y[p = q][x = y]{y}; // expect: valid
2: mu Y = \\exists time\\rel[x < 3](\\ExistAct(Y) || \\AU[<= K](TRUE, q == 0)) && AbleWaitInf }
INVARIANT: p == 1 && (q == 0 || q == 2) -> x <= 5 TRANSITIONS: ()->; (p == 1, x >= 1)->(p = 2, q = p){x}[[y = x]];`;

const PIECES = [
    '(',
    ')',
    '{',
    '}',
    '[',
    ']',
    ';',
    ':',
    ',',
    '->',
    '&&',
    '||',
    '=',
    '==',
    '<',
    '!',
    '-',
    '*',
    '\\',
    '\\AG',
    '\\forall',
    'time',
    '\\rel',
    'mu',
    'nu',
    '1:',
    '7',
    '2.5',
    'x',
    'p',
    'X',
    'TRUE',
    '/*',
    '*/',
    '//',
    '\n',
    '\r',
    '#define',
    '#',
    'CLOCKS:',
    'EQUATIONS:',
    'TRANSITIONS:',
    'INVARIANT:',
    'START',
    'INITIALLY:',
    '≤',
    '😀',
    '`',
    '\u0001',
    '__proto__'
];

function mutate(text, [kind, first, second, piece]) {
    const parts = text.match(/\w+|\s+|->|&&|\|\||[<>=!]=|[^]/g) ?? [''];
    const [i, j] = [first % parts.length, second % parts.length];
    [
        () => parts.splice(i, 1),
        () => parts.splice(i, 1 + (j % 12)),
        () => {
            [parts[i], parts[j]] = [parts[j], parts[i]];
        },
        () => parts.splice(i, 0, piece),
        () => parts.splice(i, 1, piece),
        () => parts.splice(i)
    ][kind]();
    return parts.join('');
}

/** The texts after one to three deletions, swaps, insertions or truncations. */
export function mutationsOf(texts, pieces) {
    const mutation = fc.tuple(fc.nat(5), fc.nat(), fc.nat(), fc.constantFrom(...pieces));
    return fc
        .tuple(fc.constantFrom(...texts), fc.array(mutation, { minLength: 1, maxLength: 3 }))
        .map(([text, mutations]) => mutations.reduce(mutate, text));
}

export const mutatedTexts = mutationsOf(
    [RICH, RICH, RICH, KETTLE, ...EXAMPLES.filter(({ text }) => text.length < 4500).map(({ text }) => text)],
    PIECES
);
