import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { after, applyLspEdits, ENDLESS, EXAMPLES, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

let client;
let uri;
let number = 0;

beforeAll(async () => {
    client = await LspClient.start({ files: new Map() });
});
beforeEach(() => {
    uri = `memfs:/edits/${++number}.pes`;
    [client.notifications, client.messages, client.progress] = [[], [], []];
});
afterAll(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const check = (equation = 'Quick', target = uri) => client.request('pes/check', { uri: target, equation });
const runOf = (origin, target = uri) => client.request('pes/run', { uri: target, origin, check: false });
const titles = async () => (await client.lenses(uri)).map(lens => lens.title);
const drops = () => client.heard('pes/verdictsDropped').filter(dropped => dropped.uri === uri);
const spread = text => `// A new first line.\n\n${text.replaceAll('  ', '\t').replaceAll(' -> ', '  /* so */\n -> ')}`;
const expecting = verdict => SLOW_KETTLE.replace('  1:', `  // expect: ${verdict}\n  1:`);

async function fixAt(text, before) {
    const position = after(text, before);
    const fixes = await client.ask('codeAction', uri, {
        range: { start: position, end: position },
        context: { diagnostics: [] }
    });
    return fixes.map(({ title, edit }) => ({ title, text: applyLspEdits(text, edit.changes[uri]) }));
}

describe('an edit that leaves the model as it was', () => {
    test.each([
        ['a counterexample', SLOW_KETTLE, ['Quick']],
        ['a deadlock', EXAMPLES.find(({ name }) => name.includes('timelock')).text, ['', 'deadlock']]
    ])('keeps %s, with the places and words that a new check gives', async (_, text, origin) => {
        const fresh = `${uri}.fresh.pes`;
        await client.set(uri, text);
        await client.set(fresh, spread(text));
        const [before, wanted] = await Promise.all(
            [uri, fresh].map(target => client.request('pes/run', { uri: target, origin, check: true }))
        );
        const diagnostics = await client.set(uri, spread(text));
        expect((await runOf(origin)).run).toEqual(wanted.run);
        expect(before.run).not.toEqual(wanted.run);
        expect(JSON.stringify(diagnostics)).toBe(
            JSON.stringify(client.diagnostics.get(fresh).diagnostics).replaceAll(fresh, uri)
        );
        expect(drops()).toEqual([]);
    });

    test('lets a running check go on, and places its run in the new text', async () => {
        client.write(uri, SLOW_KETTLE);
        const outcome = check();
        client.write(uri, `\n\n${SLOW_KETTLE}`);
        await outcome;
        await client.verdict(uri);
        expect((await runOf(['Quick'])).run).toMatchObject({ steps: [{ line: 12 }, {}], end: { line: 7 } });
    });

    test('does not stop an endless check, but a real edit does', async () => {
        await client.set(uri, ENDLESS);
        const ended = check('X');
        await client.until(async () => (await titles()).includes('Cancel'));
        await client.set(uri, `// slow\n${ENDLESS}`);
        expect(await titles()).toContain('Cancel');
        await client.set(uri, KETTLE);
        expect(await ended).toBeNull();
    });

    test('brings the verdict back after the error that typing a comment passes through', async () => {
        await client.set(uri, KETTLE);
        await check();
        expect(await client.set(uri, `/\n${KETTLE}`)).toMatchObject([{ severity: 1 }]);
        expect([drops().length, client.heard('pes/inlineVerdicts').at(-1).verdicts]).toEqual([1, []]);
        expect(await client.set(uri, `//\n${KETTLE}`)).toMatchObject([
            { code: 'valid', range: { start: { line: 5 } } }
        ]);
        await client.until(() => client.heard('pes/outcome').length === 2);
        expect(client.heard('pes/inlineVerdicts').at(-1).verdicts).toMatchObject([
            { kind: 'valid', position: { line: 5, character: 13 } }
        ]);
    });

    test('keeps the verdict of a large file, which is out of sight while that is read', async () => {
        const large = `${KETTLE}// ${'long '.repeat(42_000)}\n`;
        await client.set(uri, large);
        await check();
        expect(await client.set(uri, `\n${large}`)).toMatchObject([{ code: 'valid', range: { start: { line: 5 } } }]);
        expect(drops()).toHaveLength(1);
    });
});

test.each([
    ['a constant', 'BOIL 4', 'BOIL 3'],
    ['a guard', 't >= 3', 't > 3'],
    ['the formula', 't <= 4)', 't <= 5)'],
    ['a name', /kettle/g, 'pot'],
    ['a reset', '{t};', ';'],
    ['a comment that swallows a transition', '  (kettle == 1, t', '//(kettle == 1, t'],
    ['a sign', 'nu', 'mu']
])('a change of %s drops the verdict', async (_, old, fresh) => {
    await client.set(uri, KETTLE);
    await check();
    await client.set(uri, KETTLE.replace(old, fresh));
    expect([client.verdicts(uri), (await titles())[0], await runOf(['Quick']), drops().length]).toEqual([
        [],
        '▶ Check',
        null,
        1
    ]);
});

describe('closing a file', () => {
    test.each([
        ['keeps', 'is the same', KETTLE, 0],
        ['keeps', 'lacks a comment', `//\n${KETTLE}`, 0],
        ['drops', 'differs', SLOW_KETTLE, 1]
    ])('%s its results if the file on disk %s', async (_, __, edited, dropped) => {
        client.files.set(uri, KETTLE);
        await client.set(uri, edited);
        await check();
        await client.close(uri);
        await client.until(() => client.heard('pes/modelRead').filter(read => read.uri === uri).length === 2);
        expect([drops().length, client.diagnostics.get(uri).diagnostics]).toEqual([dropped, []]);
        expect(await client.set(uri, KETTLE)).toHaveLength(1 - dropped);
    });
});

describe('an expectation', () => {
    test('that is stale is named in the lens, and its quick fix keeps the verdict', async () => {
        await client.set(uri, expecting('valid'));
        await check();
        expect((await titles())[0]).toMatch(/^✗ invalid .* · not as expected$/);
        const fixes = await fixAt(expecting('valid'), 'nu Qu');
        expect(fixes).toEqual([{ title: "Change the expectation to 'invalid'", text: expecting('invalid') }]);
        expect(await fixAt(expecting('valid'), 'expect: va')).toEqual(fixes);
        expect(await client.set(uri, fixes[0].text)).toMatchObject([{ code: 'invalid', severity: 4 }]);
        expect((await titles())[0]).toMatch(/^✗ invalid .* · as expected$/);
        expect(client.heard('pes/outcome').map(({ status }) => status)).toEqual(['unintended', 'intended']);
        expect(await fixAt(fixes[0].text, 'nu Qu')).toEqual([]);
    });

    test('can be added by a quick fix', async () => {
        await client.set(uri, SLOW_KETTLE);
        await check();
        expect(await fixAt(SLOW_KETTLE, 'nu Qu')).toEqual([
            { title: "Add '// expect: invalid'", text: expecting('invalid') }
        ]);
    });
});

test('an outcome lists the steps of its run', async () => {
    await client.set(uri, SLOW_KETTLE);
    expect((await check()).steps).toEqual([expect.stringMatching(/^1\. .*kettle/), '2. wait 5']);
});

test.each([
    ['// expect: invalid\n', '2 valid, 1 invalid. All as expected.'],
    ['// expect: valid\n', '2 valid, 1 invalid. Not as expected: B.'],
    ['', '2 valid, 1 invalid. Invalid: B.']
])('Check All shows progress, and with %j sums up as %s', async (comment, summary) => {
    await client.set(uri, `EQUATIONS: {\n1: nu A = TRUE\n${comment}1: nu B = FALSE\n1: nu C = TRUE }`);
    await client.execute('pes.checkAll', uri);
    expect(await client.until(() => client.messages[0])).toBe(`${number}.pes: ${summary}`);
    expect(client.progress.map(({ kind, message }) => message ?? kind)).toEqual([
        '0 of 3',
        '1 of 3',
        '2 of 3',
        '3 of 3',
        'end'
    ]);
});
