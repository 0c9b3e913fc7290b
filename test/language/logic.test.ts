import { describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';

const FILES = {
    'a flat automaton': formula => `CLOCKS: {x} EQUATIONS: { 1: nu X = ${formula} }`,
    'a network': formula =>
        `NETWORK: { clock x; process P() { state s; init s; } system P; } EQUATIONS: { 1: nu X = ${formula} }`
};

describe.each(Object.entries(FILES))('a formula about %s', (_, fileWith) => {
    const late = { kind: 'constraint', constraint: { op: '>', bound: 1 } };
    const self = { kind: 'predicate', equation: 0 };

    test.each([
        ['!(x > 1)', { kind: 'not', operand: late }],
        ['x > 1 || X && X', { kind: 'or', operands: [late, { kind: 'and', operands: [self, self] }] }],
        ['x > 1 -> X', { kind: 'implies', premise: late, conclusion: self }],
        ['\\AllAct(UnableWaitInf)', { kind: 'allAct', operand: { kind: 'unableWaitInf' } }],
        ['\\exists time\\rel[x > 1](X)', { kind: 'existsTime', relative: late, operand: self }],
        ['\\AU[<= 3](x > 1, X)', { operator: 'AU', bound: { op: '<=', value: 3 }, operands: [late, self] }]
    ])('lowers %s', (formula, body) => {
        expect(readPesText(fileWith(formula)).model.equations[0].body).toMatchObject(body);
    });

    test.each([
        ['!X', 'negated-predicate', 'X'],
        ['X -> x > 1', 'negated-predicate', 'X'],
        ['\\AU(x > 1)', 'bad-shorthand', '\\AU'],
        ['\\AG(x > 1, x > 2)', 'bad-shorthand', '\\AG'],
        ['\\AF[!= 3](x > 1)', 'bad-shorthand', '!=']
    ])('refuses %s', (formula, code, place) => {
        const text = fileWith(formula);
        const found = readPesText(text).problems.map(({ code, offset, end }) => [code, text.slice(offset, end)]);
        expect(found).toEqual([[code, place]]);
    });
});
