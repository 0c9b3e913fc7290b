import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check as checkContent, lint } from '../../server/src/api/library.ts';
import { encodeSource } from '../../server/src/language/common/encoding.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { recogniseShorthand } from '../../server/src/model/recognise-shorthand.ts';
import { MAX_ZONE_CLOCKS, MAX_FILE_BYTES, MAX_NESTING } from '../../server/src/model/limits.ts';
import { propertiesOf } from '../../server/src/model/model.ts';
import { SHORTHAND_EQUATIONS } from '../../server/src/lsp/features/meanings.ts';
import { print } from '../oracle/print.ts';
import { FAMILIES } from '../oracle/systems.ts';
import { check, modelOf } from '../support/check.ts';
import { SLOW_KETTLE } from '../support/fixtures.ts';
import { mutatedTexts } from '../support/mutations.ts';

describe('files as people save them', () => {
    const text = `// Café\n${SLOW_KETTLE}`;
    const outcome = content => {
        const { verdict, diagnostics, trace } = checkContent(content, { trace: true });
        return [verdict, diagnostics, trace?.steps.map(step => step.line ?? step.duration)];
    };
    test.each([
        ['CRLF', text.replaceAll('\n', '\r\n')],
        ['CR', text.replaceAll('\n', '\r')],
        ['a BOM in a string', `\uFEFF${text}`],
        ...[
            ['utf-8', true],
            ['utf-16le', true],
            ['utf-16be', true],
            ['windows-1252', false]
        ].map(([name, bom]) => [name, encodeSource(text.replace('t <= 4', 't\u00A0<= 4'), { name, bom })]),
        [
            'a paste from a PDF',
            text
                .replace('->', '→')
                .replace('->', '−>')
                .replaceAll('<=', '≤')
                .replace('>=', '≥')
                .replace('kettle == 0', 'kettle ≠ 1')
                .replace('define', 'deﬁne')
        ],
        [
            'other letter case',
            text
                .replace('CLOCKS:', 'clocks /* c */ :')
                .replace('TRANSITIONS', 'Transitions')
                .replace('\\AG', '\\ag')
                .replace('#define', '#  define')
        ],
        ['keywords as names', text.replaceAll('kettle', 'start').replace(/\bt\b/g, 'time').replaceAll('BOIL', 'mu')],
        ['names that objects have', text.replaceAll('kettle', '__proto__').replace(/\bt\b/g, 'constructor')],
        [
            'empty sections and trailing commas',
            text.replace('{t}', '{t,} INITIALLY: START: PREDICATE: {}').replace('= 1)', '= 1,)')
        ]
    ])('%s', (_, content) => {
        expect(outcome(content)).toEqual(['invalid', [], [11, '5']]);
    });

    test.each([
        [Buffer.from([0x7f, 0x45, 0, 1, 2]), 'binary'],
        [Buffer.from(text, 'utf16le'), 'without a byte-order mark']
    ])('what is not text is named as such', (bytes, words) => {
        expect(lint(bytes)).toMatchObject([{ code: 'unreadable-file', message: expect.stringContaining(words) }]);
    });
});

describe('the direct reader', () => {
    const both = text => [false, true].map(defers => readPesText(text, defers));

    test('gives the model that the grammar gives', () => {
        fc.assert(
            fc.property(FAMILIES['differences and copies'], fc.boolean(), (system, isTight) => {
                const { text } = print(system);
                const [byGrammar, direct] = both(
                    isTight
                        ? text.replace(/TRANSITIONS[^]*/, section =>
                              section.replaceAll(' ', '').replaceAll('->', '\r\n\t->')
                          )
                        : text
                );
                expect(direct.syntax.deferred).toHaveLength(system.transitions.length);
                expect(direct.draft).toEqual(byGrammar.draft);
            }),
            { seed: 3, numRuns: 300 }
        );
    });

    test('accepts exactly the damaged files that the grammar accepts', () => {
        fc.assert(
            fc.property(mutatedTexts, text => {
                const [byGrammar, direct] = both(text);
                expect(direct.model).toEqual(byGrammar.model);
                expect(direct.hasSyntaxErrors).toBe(byGrammar.hasSyntaxErrors);
            }),
            { seed: 3, numRuns: 1000 }
        );
    });
});

describe('limits', () => {
    const file = (formula, rest = '') => `CLOCKS: {x} CONTROL: {p} EQUATIONS: { 1: nu X = ${formula} } ${rest}`;
    const chain = (operator, part) => Array.from({ length: 20_000 }, (_, index) => part(index)).join(operator);

    test.each([
        ['||', file(chain(' || ', index => (index % 2 ? `p == ${index}` : `x > ${index}`))), 'invalid'],
        ['&&', file(`\\AG(${chain(' && ', index => `p != ${index + 1}`)})`), 'valid'],
        ['|| of separate moments', file(`\\EF(x > 19998 && (${chain(' || ', index => `x == ${index}`)}))`), 'valid'],
        [
            '|| of stretches that leave one moment out',
            file(
                `\\AG(x > 20000 || ${chain(' || ', index => `x ${index === 12_345 ? '>' : '>='} ${index} && x < ${index + 1}`)} || x == 20000)`
            ),
            'invalid'
        ],
        ['&& of separate moments', file(`\\AG(x > 0 -> ${chain(' && ', index => `x != ${index}`)})`), 'invalid'],
        ['|| of modal formulas', file(chain(' || ', index => `\\EF(p == ${index + 1})`)), 'invalid'],
        ['->', file(chain(' -> ', () => 'p == 0')), 'valid'],
        ['+', file(`x < ${chain(' + ', () => '1')}`), 'valid'],
        [
            '|| in a guard',
            file('\\ExistAct(TRUE)', `TRANSITIONS: (${chain(' || ', index => `p == ${19_999 - index}`)})->;`),
            'valid'
        ]
    ])('a chain of 20,000 %s is an ordinary formula', (_, text, verdict) => {
        expect(check(text)).toMatchObject({ verdict });
    });

    test('the run for a long chain ends at its first violation', () => {
        const gaps = Array.from(
            { length: 200 },
            (_, index) => `x ${[77, 150].includes(index) ? '>' : '>='} ${index} && x < ${index + 1}`
        );
        expect(check(file(`\\AG(${gaps.join(' || ')})`)).run.steps).toEqual([{ kind: 'delay', duration: '77' }]);
    });

    const NESTINGS = [
        ['(', ')'],
        ['!', ''],
        ['!(', ')'],
        ['\\EF(', ')'],
        ['\\forall time\\rel[x > 1](', ')'],
        ['\\AllAct(', ')'],
        ['(x > 1 -> x > 2 || x < 1 && ', ')'],
        ['', '[x]']
    ];
    const nested = ([open, close], depth) =>
        file(`${open.repeat(depth)}x == 0${close.repeat(depth)}`, 'TRANSITIONS: ()->;');

    test.each(NESTINGS)('%s…%s may be nested deeply, and is refused beyond the limit', (...nesting) => {
        const { verdict, runError } = check(structuredClone(modelOf(nested(nesting, MAX_NESTING))));
        expect([verdict, runError]).toEqual([expect.stringMatching(/valid$/), undefined]);
        for (const depth of [MAX_NESTING + 1, nesting[0] === '(' ? 200_000 : 5000]) {
            expect(lint(nested(nesting, depth))).toMatchObject([
                { code: 'limit-exceeded', message: expect.stringContaining(`${MAX_NESTING}`) }
            ]);
        }
    });

    test('clocks', () => {
        const withClocks = count =>
            `CLOCKS: {${Array.from({ length: count }, (_, index) => `x${index}`)}} EQUATIONS: { 1: nu X = \\AF(x0 > 1) }`;
        expect(check(withClocks(MAX_ZONE_CLOCKS)).verdict).toBe('valid');
        expect(lint(withClocks(MAX_ZONE_CLOCKS + 1))).toMatchObject([
            { code: 'limit-exceeded', message: expect.stringContaining(`${MAX_ZONE_CLOCKS}`) }
        ]);
    });

    test('tokens outside transitions', () => {
        expect(lint(file(`TRUE${' || TRUE'.repeat(500_000)}`))).toMatchObject([
            { code: 'limit-exceeded', message: expect.stringContaining('1,000,000') }
        ]);
    });

    test('file size', () => {
        for (const content of [' '.repeat(MAX_FILE_BYTES + 1), Buffer.alloc(MAX_FILE_BYTES + 1, 32)]) {
            expect(lint(content)).toMatchObject([
                { code: 'limit-exceeded', message: expect.stringContaining('64 MB') }
            ]);
        }
    });
});

test('the properties of a file are START, those with an expectation, and those that no other names', () => {
    const model = modelOf(
        'START: B EQUATIONS: {\n1: nu A = B && C && D\n1: nu B = TRUE\n// expect: invalid\n1: nu C = FALSE\n1: nu D = TRUE\n1: nu E = E }'
    );
    expect(propertiesOf(model).map(index => model.equations[index].name)).toEqual(['A', 'B', 'C', 'E']);
});

describe('standard encodings', () => {
    const withEquation = equation =>
        modelOf(
            `CLOCKS: {x} CONTROL: {p} EQUATIONS: { 1: ${equation.replace(/\ba\b/g, '(p == 1 || x > 2)').replace(/\bb\b/g, '(p == 2)')} }`
        );

    test.each(Object.entries(SHORTHAND_EQUATIONS))(
        '%s is recognised in the equation that hover shows for it',
        (operator, equation) => {
            expect(recogniseShorthand(withEquation(equation), 0).operator).toBe(operator);
        }
    );

    test.each([
        ['mu Z = b || (\\forall time(\\AllAct(Z)) && UnableWaitInf)', 'AF'],
        ['nu Z = p < 1 && p < 2 && \\forall time(\\AllAct(Z))', 'AG'],
        ['nu Z = a && \\forall time(\\AllAct(Z))', undefined],
        ['nu Z = \\exists time(a || \\ExistAct(Z))', undefined]
    ])('%s is %s', (equation, operator) => {
        expect(recogniseShorthand(withEquation(equation), 0)?.operator).toBe(operator);
    });
});
