import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { after, applyLspEdits, KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const RESPONSE = KETTLE.replace('t <= 4)', '\\AF[<= 20](kettle == 0))');
const XTA = `clock x; int[0, 3] n;
process P() { state a { x < 7 }, b; init a; trans a -> b { guard x > 2; assign n = 3; }, b -> a { guard n == 1; }; }
system P;
`;

let client;
let uri;
let number = 0;

beforeAll(async () => {
    client = await LspClient.start({ files: new Map(), sweeps: true });
});
beforeEach(() => {
    uri = `memfs:/measures/${++number}.pes`;
    [client.notifications, client.messages, client.requests] = [[], [], []];
});
afterAll(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const lens = title =>
    client.until(async () => (await client.lenses(uri)).find(candidate => candidate.title.includes(title)));
const click = title => lens(title).then(found => client.execute(found.command, ...found.arguments));
const diagnostic = code =>
    client.until(() => client.diagnostics.get(uri).diagnostics.find(found => found.code === code));
const textUnder = (text, { range: { start, end } }) =>
    text.split('\n')[start.line].slice(start.character, end.character);

async function fixed(text, before, title) {
    const position = after(text, before);
    const fixes = await client.ask('codeAction', uri, {
        range: { start: position, end: position },
        context: { diagnostics: [] }
    });
    return applyLspEdits(text, fixes.find(fix => fix.title.includes(title)).edit.changes[uri]);
}

test('a lens finds the tightest deadline and its closest run, and a fix writes it in', async () => {
    await client.set(uri, RESPONSE);
    await click('Tightest deadline');
    await lens('tightest deadline: <= 4');
    const text = `// moved\n${RESPONSE}`;
    await client.set(uri, text);
    const found = await diagnostic('tightest-deadline');
    expect([found.severity, textUnder(text, found)]).toEqual([4, '<= 20']);
    await click('Show closest run');
    expect(client.heard('pes/showRun')).toMatchObject([
        { title: 'Quick: closest run', origin: ['Quick', 'bound'], summary: expect.stringContaining('4') }
    ]);
    expect(await fixed(text, '[<= 2', 'deadline')).toBe(text.replace('<= 20', '<= 4'));
    await click('Write it in');
    const { params } = await client.until(() => client.requests.find(({ method }) => method === 'workspace/applyEdit'));
    expect(applyLspEdits(text, params.edit.changes[uri])).toBe(text.replace('<= 20', '<= 4'));
});

test.each([
    ['under the equation', RESPONSE, 6, ['tightest deadline: <= 4', 'Write it in', 'Show closest run']],
    [
        'first in its row, if another equation follows',
        RESPONSE.replace('\n}', '\n  2: nu Other = t >= 0\n}'),
        5,
        ['tightest deadline: <= 4', 'Write it in', 'Show closest run', '▶ Check']
    ]
])('the lenses of a deadline that was found stand %s', async (_, text, line, titles) => {
    await client.set(uri, text);
    await click('Tightest deadline');
    await lens('Write it in');
    const row = (await client.lenses(uri)).filter(candidate => candidate.line === line);
    expect(row.map(({ title }) => title)).toEqual(titles);
});

test('an equation with no deadline has no such lens, and the command says why', async () => {
    await client.set(uri, KETTLE);
    expect((await client.lenses(uri)).map(({ command }) => command)).not.toContain('pes.findBound');
    await client.execute('pes.findBound', uri, 'Quick');
    expect(await client.until(() => client.messages[0])).toContain('Quick has no deadline');
});

test('sup shows its values in the line, each with its run', async () => {
    client.files.set(uri.replace('.pes', '.xta'), XTA);
    uri = uri.replace('.pes', '.q');
    await client.set(uri, 'sup{P.a}: x, n');
    await click('▶ Check');
    await click('Show run for n');
    expect(client.heard('pes/inlineVerdicts').at(-1).verdicts).toMatchObject([
        { kind: 'value', label: 'sup x = 7 (not attained); sup n = 0' }
    ]);
    await click('Show run for x');
    expect(client.heard('pes/showRun').map(({ title }) => title)).toEqual(['sup n = 0', 'sup x = 7 (not attained)']);
});

test('a vacuous property stays valid, with a warning on its premise', async () => {
    const text = KETTLE.replace('\\AG(kettle == 1', '\\AG(kettle == 1 && t > 4');
    await client.set(uri, text);
    await click('▶ Check');
    const found = await diagnostic('vacuous');
    expect([found.severity, textUnder(text, found), client.verdicts(uri)[0].code]).toEqual([
        2,
        'kettle == 1 && t > 4',
        'valid'
    ]);
    expect((await lens('✓ valid')).title).toContain('vacuous');
});

test('a constant has a lens that sweeps it, unless it names a value', async () => {
    await client.set(uri, `#define ON 1\n${KETTLE.replaceAll('= 1', '= ON')}`);
    const sweeps = (await client.lenses(uri)).filter(({ command }) => command === 'pes.sweep');
    expect(sweeps).toEqual([{ line: 2, title: 'Sweep BOIL…', command: 'pes.sweep', arguments: [uri, 'BOIL'] }]);
});

test('a block of constants has one line of lenses, which names them if they are few', async () => {
    await client.set(
        uri,
        `#define A 1\n#define B 2\n// The third\n#define C 3\n#define D 4\n\n\n#define E 5\n${KETTLE}`
    );
    const sweeps = (await client.lenses(uri)).filter(({ command }) => command === 'pes.sweep');
    expect(sweeps.map(({ line, title }) => `${line} ${title}`)).toEqual([
        '1 Sweep a constant…',
        '8 Sweep E…',
        '8 Sweep BOIL…'
    ]);
});

test('quick fixes mark a deadlock and a dead edge as intended, after which health is asked anew', async () => {
    uri = uri.replace('.pes', '.xta');
    let text = XTA;
    await client.set(uri, text);
    for (const [finding, before, title] of [
        ['✗ deadlock', 'clock', 'final'],
        ['can never fire', 'b -> a', 'never']
    ]) {
        await click('▶ Model health');
        await lens(finding);
        text = await fixed(text, before, title);
        await client.set(uri, text);
    }
    await click('▶ Model health');
    await lens('✓ no deadlock');
    expect(client.diagnostics.get(uri).diagnostics).toEqual([]);
});
