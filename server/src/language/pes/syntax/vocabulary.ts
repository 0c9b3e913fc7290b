// The words and symbols of a .pes file. Those of the logic itself are in logic/vocabulary.ts.

import { CLOSERS } from '../../common/brackets.js';
import { RESERVED_WORDS } from '../../logic/vocabulary.js';

export const SECTION_WORDS = [
    'CLOCKS',
    'CONTROL',
    'INITIALLY',
    'PREDICATE',
    'START',
    'EQUATIONS',
    'INVARIANT',
    'TRANSITIONS',
    'NETWORK',
    'QUERIES'
] as const;
export type SectionKind = (typeof SECTION_WORDS)[number] | '#define';

export const COMPARISONS: readonly string[] = ['<', '<=', '==', '!=', '>=', '>', '='];
const CONNECTIVES: readonly string[] = ['&&', '||', '|s|', '->'];
export const BINARY_OPERATORS: readonly string[] = [...COMPARISONS, ...CONNECTIVES, '+', '-', '*'];

export function isSectionKind(kind: string): kind is SectionKind {
    return kind === '#define' || (SECTION_WORDS as readonly string[]).includes(kind);
}

export function startsOperand(kind: string): boolean {
    return (
        ['ID', 'NUMBER', 'CROSSING', '(', '!', ...RESERVED_WORDS].includes(kind) ||
        (kind.startsWith('\\') && kind !== '\\rel')
    );
}

export function endsOperand(kind: string): boolean {
    return ['ID', 'NUMBER', 'EMBEDDED', ...CLOSERS, ...RESERVED_WORDS].includes(kind);
}

/** How each section is written, for messages. */
export const SECTION_EXAMPLES: Readonly<Record<SectionKind, string>> = {
    '#define': 'A constant is written #define NAME 10',
    CLOCKS: 'Clocks are declared as CLOCKS: {x, y}',
    CONTROL: 'Control variables are declared as CONTROL: {p, q = 1}',
    INITIALLY: 'Initial clock values are written INITIALLY: x == 0 && y <= 3',
    PREDICATE: 'Predicates are listed as PREDICATE: {X, Y}',
    START: 'START names one equation, as in START: X',
    EQUATIONS: 'Equations stand inside EQUATIONS: { }, each written like 1: nu X = \\AG(p != 2)',
    INVARIANT: 'An invariant is written p == 1 -> x <= 5',
    TRANSITIONS: 'A transition is written (p == 0, x >= 2)->(p = 1){x};',
    NETWORK: 'A network is written NETWORK: { … }, or NETWORK: "gate.xml" if another file holds it',
    QUERIES: 'A file with a NETWORK can have QUERIES: { … }, with one query on each line'
};
