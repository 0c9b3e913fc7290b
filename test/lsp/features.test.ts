import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { after, applyLspEdits, KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';
import { mutatedTexts } from '../support/mutations.ts';

const URI = 'file:///models/timesolver.in';
const BROKEN = KETTLE.replace('t >= 3)', 't >= 3');
const LARGE = `${KETTLE}// ${'long '.repeat(2000)}\n`;
let client;

beforeAll(async () => {
    client = await LspClient.start();
});
afterAll(() => client.stop());

async function askAfter(method, text, before, params = {}) {
    await client.set(URI, text);
    return client.ask(method, URI, { position: after(text, before), ...params });
}

describe.each([
    ['whole', KETTLE],
    ['broken', BROKEN],
    ['large', LARGE]
])('in a %s file', (_, text) => {
    test.each([
        [
            '1, t',
            [
                'Clock `t`',
                'line 10: `(kettle == 0)->(kettle = 1){t};`',
                'line 8: `kettle == 1 -> t <= BOIL`',
                'Largest constant: 4'
            ]
        ],
        ['->(ket', ['Initial value: 0', 'Assigned values:', 'line 10']],
        ['<= BO', ['BOIL = 4']],
        ['nu Qu', ['greatest fixpoint', 'block 1', 'not checked yet']],
        ['= \\A', ['Always', 'nu Z = \\forall time(a && \\AllAct(Z))']],
        ['== 0)-', ['When the guard']]
    ])('hover after %j', async (before, parts) => {
        const { value } = (await askAfter('hover', text, before)).contents;
        parts.forEach(part => expect(value).toContain(part));
    });

    test('definition, references and highlights', async () => {
        expect(await askAfter('definition', text, '1, t')).toMatchObject([
            { targetSelectionRange: { start: { line: 1, character: 9 } } }
        ]);
        const references = await askAfter('references', text, '1, t', { context: { includeDeclaration: false } });
        expect(references.map(({ range }) => range.start.line + 1)).toEqual([5, 8, 10, 11]);
        expect(await askAfter('documentHighlight', text, '1, t')).toHaveLength(5);
    });

    test('rename reaches every use', async () => {
        const { changes } = await askAfter('rename', text, '{ket', { newName: 'pot' });
        expect(applyLspEdits(text, changes[URI])).toBe(text.replaceAll('kettle', 'pot'));
    });

    test('outline and folding', async () => {
        await client.set(URI, text);
        const outline = await client.ask('documentSymbol', URI);
        expect(outline.map(({ name, children }) => [name, children?.[0].name].join())).toEqual([
            'BOIL,',
            'CLOCKS,t',
            'CONTROL,kettle',
            'EQUATIONS,Quick',
            'INVARIANT,kettle == 1 -> t <= BOIL',
            'TRANSITIONS,(kettle == 0)->(kettle = 1){t};'
        ]);
        expect(
            (await client.ask('foldingRange', URI)).map(({ startLine, endLine }) => [startLine + 1, endLine + 1])
        ).toEqual([
            [4, 6],
            [7, 8],
            [9, 11]
        ]);
    });

    test('the four kinds of names get four colours', async () => {
        await client.set(URI, text);
        const { data } = await client.ask('semanticTokens/full', URI);
        const types = data
            .filter((_, index) => index % 5 === 3)
            .map(type => client.capabilities.semanticTokensProvider.legend.tokenTypes[type]);
        expect([...types.slice(0, 4), types.length]).toEqual(['enumMember', 'type', 'variable', 'function', 15]);
    });
});

test.each([
    ['BOIL', 'already a constant'],
    ['2x', 'cannot be a name'],
    ['TRUE', 'cannot be a name']
])('rename to %s is refused', async (newName, words) => {
    await expect(askAfter('rename', KETTLE, '{ket', { newName })).rejects.toThrow(words);
});

test('hover says which standard encoding an equation is', async () => {
    const text = KETTLE.replace(
        /nu Quick.*/,
        'mu Ends = kettle == 0 || (UnableWaitInf && \\forall time(\\AllAct(Ends)))'
    );
    expect((await askAfter('hover', text, 'mu En')).contents.value).toContain('`inevitably kettle == 0`');
});

test("the user's text cannot break out of a hover's code span", async () => {
    const text = KETTLE.replace('(kettle = 1){t}', '(kettle = 1)`/* `[x](command:evil) */{t}');
    expect((await askAfter('hover', text, 'CLOCKS: {t')).contents.value).toContain(
        "`(kettle == 0)->(kettle = 1)' {t};`"
    );
});

test.each([
    ['(kettle == 1, ', '', ['t']],
    ['(kettle == 1, t >= ', '', ['BOIL']],
    ['(kettle == 0)->(', '', ['kettle']],
    ['(kettle == 0)->(kettle = ', '', ['BOIL', 'kettle']],
    ['(kettle == 0)->{', '}', ['t']],
    ['(ke', '', ['kettle', 't']],
    ['', '', ['transition', 'INITIALLY', 'PREDICATE', 'START', '#define']],
    ['START: ', '', ['Quick']],
    ['INVARIANT: kettle == 0 -> ', '', ['t']],
    ['EQUATIONS: { 2: ', '}', ['nu', 'mu']],
    ['EQUATIONS: { 2: nu Y = Quick[', '] }', ['t', 'kettle']],
    ['EQUATIONS: { 2: nu Y = \\forall ', '}', ['time']],
    ['EQUATIONS: { 2: nu Y = \\A', '}', expect.arrayContaining(['\\AG', '\\forall time', 'Quick', 'kettle', 'TRUE'])],
    ['EQUATIONS: { 2: nu Y = TRUE\n', '}', ['always', 'reachable', 'inevitable', 'leads-to', 'deadlock-free']],
    ['// ket', '', []]
])('completion after %j', async (typed, rest, labels) => {
    const { items } = await askAfter('completion', `${KETTLE}\n${typed}${rest}`, `${KETTLE}\n${typed}`);
    expect(items.map(item => item.label)).toEqual(labels);
});

test.each(['new network', 'new model'])('the snippets make a file without problems: %s', async label => {
    const expand = ({ textEdit: { newText } }) => {
        const defaults = Object.fromEntries([...newText.matchAll(/\$\{(\d):([^}]*)}/g)].map(match => match.slice(1)));
        return newText.replace(/\$\{?(\d)(:[^}]*})?/g, (_, number) => defaults[number] ?? '').replaceAll('\\\\', '\\');
    };
    const file = expand((await askAfter('completion', '', '')).items.find(item => item.label === label));
    const properties = (await askAfter('completion', file, 'EQUATIONS: {')).items.map(expand);
    expect(readPesText(file.replace('EQUATIONS: {', `$& ${properties.join('\n')}`))).toMatchObject({
        problems: [],
        model: { equations: { length: 6 } }
    });
});

test('a quick fix mends the file', async () => {
    const [diagnostic] = await client.set(URI, BROKEN);
    const [action] = await client.ask('codeAction', URI, {
        range: diagnostic.range,
        context: { diagnostics: [diagnostic] }
    });
    expect([action.title, applyLspEdits(BROKEN, action.edit.changes[URI])]).toEqual(["Insert ')'", KETTLE]);
});

test('formatting edits only the white space that is wrong, and nothing in a broken file', async () => {
    const options = { tabSize: 2, insertSpaces: true };
    const cramped = KETTLE.replace('t >= 3', 't>=3').trimEnd();
    await client.set(URI, cramped);
    const edits = await client.ask('formatting', URI, { options });
    expect([edits.length, applyLspEdits(cramped, edits)]).toEqual([3, KETTLE]);
    await client.set(URI, BROKEN.replace('t <= 4', 't<=4'));
    expect(await client.ask('formatting', URI, { options })).toEqual([]);
});

describe('range formatting', () => {
    const [CRAMPED, NEAT] = ['     (kettle==0)->(kettle=1); \n', '  (kettle == 0)->(kettle = 1);\n'];

    test.each([
        ['ends before the line at whose start it stops', 3, [12, 0], [13, 0], CRAMPED + NEAT + CRAMPED],
        ['takes in a line that it reaches into', 3, [12, 7], [13, 1], CRAMPED + NEAT + NEAT],
        ['takes the line of an empty range', 3, [11, 0], [11, 0], NEAT + CRAMPED + CRAMPED],
        ['stays in its range in a file with very many faults', 2500, [11, 0], [12, 0], NEAT + CRAMPED.repeat(2499)]
    ])('%s', async (_, count, from, to, expected) => {
        const text = KETTLE + CRAMPED.repeat(count);
        const [start, end] = [from, to].map(([line, character]) => ({ line, character }));
        await client.set(URI, text);
        expect(
            applyLspEdits(text, await client.ask('rangeFormatting', URI, { range: { start, end }, options: {} }))
        ).toBe(KETTLE + expected);
    });
});

/** A rename may be refused with a reason. */
const unlessRefused = error => expect(error.message).toMatch(/^Mend the error|a rename cannot follow it/);

test('no feature fails on a damaged file', async () => {
    await fc.assert(
        fc.asyncProperty(mutatedTexts, fc.array(fc.nat(), { minLength: 3, maxLength: 3 }), async (text, places) => {
            const diagnostics = await client.set(URI, text);
            const range = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
            const positions = [
                ...places.map(place => after(text, text.slice(0, place % (text.length + 1)))),
                ...diagnostics.slice(0, 1).map(diagnostic => diagnostic.range.end)
            ];
            await Promise.all([
                ...[
                    'codeLens',
                    'documentSymbol',
                    'foldingRange',
                    'semanticTokens/full',
                    'semanticTokens/range',
                    'inlayHint',
                    'formatting',
                    'rangeFormatting',
                    'codeAction'
                ].map(method => client.ask(method, URI, { range, context: { diagnostics }, options: {} })),
                ...positions.flatMap(position =>
                    [
                        'hover',
                        'completion',
                        'definition',
                        'references',
                        'documentHighlight',
                        'prepareRename',
                        'rename'
                    ].map(method =>
                        client.ask(method, URI, { position, newName: 'fresh', context: {} }).catch(unlessRefused)
                    )
                ),
                client.connection.sendRequest('pes/properties', { uri: URI }),
                client.connection.sendRequest('pes/model', { uri: URI })
            ]);
            diagnostics.forEach(({ message }) => expect(message).not.toMatch(/undefined|Expecting|\[object|NaN/));
        }),
        {
            seed: Number(process.env.PES_RANDOM_SEED ?? 11),
            numRuns: Number(process.env.PES_MUTATIONS ?? 500),
            includeErrorInReport: true
        }
    );
    expect(client.stderr).toBe('');
});
