import { expect, test } from 'vitest';
import { generate } from '../../server/src/generators/generate.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { applyEdits, EXAMPLES } from '../support/fixtures.ts';

const asking = formula =>
    `CONTROL: {p, q} EQUATIONS: { 1: nu X = ${formula}\n2: nu Y = TRUE } TRANSITIONS: ()->(p = 1, q = 1);`;

test.each([
    ['p == 1 --> q == 1', '\\AG(a -> \\AF(b))', '\\AG(p == 1 -> \\AF(q == 1))'],
    [
        'p == 1 && (q == 0) --> q == 1 || p == 0 // why',
        'leads to',
        '\\AG(p == 1 && (q == 0) -> \\AF(q == 1 || p == 0)) // why'
    ],
    ['p == 1 -> q == 0 --> q == 1;', 'leads to', '\\AG((p == 1 -> q == 0) -> \\AF(q == 1));'],
    ['Y && \\EU(TRUE, p == 1 --> q == 1)', 'leads to', 'Y && \\EU(TRUE, \\AG(p == 1 -> \\AF(q == 1)))'],
    ['A[] p == 0 || q == 1', '\\AG(a)', '\\AG(p == 0 || q == 1)'],
    ['A [] (p == 0)', '\\AG(a)', '\\AG(p == 0)'],
    ['A[] (p == 0) || (q == 1)', '\\AG(a)', '\\AG((p == 0) || (q == 1))'],
    ['E<> p == 1 && q == 1', '\\EF(a)', '\\EF(p == 1 && q == 1)'],
    ['E <> p == 1', '\\EF(a)', '\\EF(p == 1)'],
    ['(A<> Y) && Y', '\\AF(a)', '(\\AF(Y)) && Y'],
    ['E[] !(p == 1)', '\\EG(a)', '\\EG(!(p == 1))'],
    ['not p == 1', "'!'", '! p == 1'],
    ['Y && not (p == 1)', "'!'", 'Y && ! (p == 1)'],
    ['NOT \\EF(p == 1)', "'!'", '! \\EF(p == 1)'],
    ['p == 1 imply q == 1', "'->'", 'p == 1 -> q == 1'],
    ['p <> 1', "'!='", 'p != 1']
])('%s gets advice that keeps its meaning', (written, advice, mended) => {
    const { problems } = readPesText(asking(written));
    expect(problems).toMatchObject([{ code: 'misspelling', message: expect.stringContaining(advice) }]);
    expect(applyEdits(asking(written), problems[0].fixes[0].edits)).toBe(asking(mended));
    expect(readPesText(asking(mended)).problems.filter(({ code }) => code !== 'unused-name')).toEqual([]);
});

test('each foreign word of a query gets its own error', () => {
    expect(readPesText(asking('A[] not (p == 1 and q == 1)')).problems.map(({ code }) => code)).toEqual(
        Array(3).fill('misspelling')
    );
});

test.each([false, true])('in a transition, a long arrow is an arrow and "not" is "!" (deferred: %s)', defers => {
    const { problems } = readPesText(asking('Y').replace('()->', '(not p == 1)-->'), defers);
    expect(problems.map(({ fixes }) => fixes[0].title)).toEqual(["Change to '!'", "Change to '->'"]);
});

test('A, E and not are still names', () => {
    const text =
        '#define not 1 CLOCKS: {x} CONTROL: {E} EQUATIONS: { 1: nu A = A[] && A[]{x} && E == not 2: nu B = A[] 3: nu C = A }' +
        ' INVARIANT: E == 0 -> x <= not E == not -> x <= 2 TRANSITIONS: ()->(E = not);';
    expect(readPesText(text).problems).toEqual([]);
});

const washer = (
    formula,
    more = ''
) => `#define SHUT 0 #define AJAR 1 #define LOCKED 2 #define STILL 0 #define FILL 1 #define SPIN 2 #define RINSE 3
CONTROL: {door, drum, last}
EQUATIONS: { 1: nu X = \\AG(${formula}) }
TRANSITIONS: (door == SHUT)->(door = AJAR); ()->(door = LOCKED); ()->(door = 3);
(drum == STILL)->(drum = FILL); ()->(drum = SPIN); ()->(drum = RINSE, last = drum); ${more}`;
const foreign = (text, defers) => readPesText(text, defers).problems.filter(({ code }) => code === 'foreign-constant');

test.each([
    [
        'drum == LOCKED',
        "'LOCKED' is otherwise a value of 'door', not of 'drum'. Here it means 2, which 'drum' calls 'SPIN'."
    ],
    ['LOCKED != (drum)', "of 'door', not of 'drum'"],
    ['drum >= LOCKED', "of 'door', not of 'drum'"],
    ['door == RINSE', "'RINSE' is otherwise a value of 'drum', not of 'door'. Here it means 3."]
])('warns that %s mixes two variables', (formula, message) => {
    expect(foreign(washer(formula))).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(foreign(washer('TRUE', `(${formula})->;`), true)).toHaveLength(1);
});

test('offers the variable to which the constant belongs', () => {
    const text = washer('drum == LOCKED');
    expect(applyEdits(text, foreign(text)[0].fixes[0].edits)).toBe(washer('door == LOCKED'));
});

test.each([
    ['its own constants', washer('drum == SPIN -> door == LOCKED')],
    ['a value that it gets by a copy', washer('last == SPIN && last != STILL')],
    ['a constant that both are given', washer('drum == LOCKED', '()->(drum = LOCKED);')],
    [
        'a first value that it never returns to',
        '#define OFF 0 #define ON 1 CONTROL: {a, b} EQUATIONS: { 1: nu X = b == OFF } TRANSITIONS: ()->(a = ON, b = ON); ()->(a = OFF);'
    ],
    ['the examples', ...EXAMPLES.map(({ text }) => text)],
    ['the benchmarks', ...['csma', 'fddi', 'fischer', 'grc', 'leader', 'pathos'].map(name => generate(name, 3))]
])('does not warn of %s', (_, ...texts) => {
    expect(texts.filter(text => !readPesText(text).model)).toEqual([]);
    expect(texts.flatMap(text => foreign(text))).toEqual([]);
});
