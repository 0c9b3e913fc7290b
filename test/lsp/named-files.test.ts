// A file that another one names: under which names it is found, and how its changes are noticed.
import { linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { lint } from '../../server/src/api/library.ts';
import { mayLieWithin } from '../../server/src/lsp/workspace/uris.ts';
import { LspClient } from '../support/lsp.mjs';

const gate = limit =>
    `clock x;\nprocess P() { state a { x <= ${limit} }; init a; trans a -> a { assign x = 0; }; }\nsystem P;\n`;
const naming = path => `NETWORK: "${path}"\nEQUATIONS: { 1: nu Short = \\AG(x <= 4) }\n`;

const scratch = mkdtempSync(join(tmpdir(), 'pes-named-'));
let client;
let folder;

beforeAll(async () => {
    client = await LspClient.start();
});
beforeEach(() => {
    folder = mkdtempSync(join(scratch, 'case-'));
    mkdirSync(join(folder, 'models'));
    writeFileSync(join(folder, 'models/gate.xta'), gate(4));
});
afterAll(async () => {
    await client.stop();
    rmSync(scratch, { recursive: true });
    expect(client.stderr).toBe('');
});

const at = name => pathToFileURL(join(folder, name)).href;
const check = () => client.request('pes/check', { uri: at('p.pes'), equation: 'Short' });

async function expectVerdictToGo(path, change) {
    await client.set(at('p.pes'), naming(path));
    expect(await check()).toMatchObject({ status: 'intended' });
    await client.verdict(at('p.pes'));
    await change();
    await client.until(() => client.verdicts(at('p.pes')).length === 0);
    expect(await check()).toMatchObject({ status: 'unintended' });
}

test('a change that no watcher reports drops the verdict, even if the size stays', () =>
    expectVerdictToGo('models/gate.xta', () => writeFileSync(join(folder, 'models/gate.xta'), gate(5))));

// A hard link gives a file two names on any disk, as case does on one that ignores it.
test.each([true, false])('an unsaved edit under another name drops the verdict (open before: %s)', async isOpen => {
    linkSync(join(folder, 'models/gate.xta'), join(folder, 'alias.xta'));
    await (isOpen && client.set(at('models/gate.xta'), gate(4)));
    await expectVerdictToGo('alias.xta', () => client.set(at('models/gate.xta'), gate(5)));
});

test("a watcher's report counts in any case of the letters", () => {
    const isReported = mayLieWithin(['file:///m/gate.xta', 'file:///m/%C3%A4lter/']);
    expect(['file:///m/Gate.xta', 'file:///M/%C3%84lter/a.xta', 'file:///m/gate.xta2'].map(isReported)).toEqual([
        true,
        true,
        false
    ]);
});

test.each([
    ['models\\gate.xta', 0],
    ['.\\models\\..\\models/gate.xta', 0],
    ['models\\lost.xta', 1]
])('the library and the server agree on the path %s', async (path, errors) => {
    const found = lint(naming(path), { file: join(folder, 'p.pes'), readFile: readFileSync });
    expect([found.length, (await client.set(at('p.pes'), naming(path))).length]).toEqual([errors, errors]);
});

test('the library still finds a file with a backslash in its name', () => {
    const readFile = path => (path === 'a\\b.xta' ? gate(4) : undefined);
    expect(lint(naming('a\\b.xta'), { file: 'p.pes', readFile })).toEqual([]);
});
