import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { platform } from '../../server/src/jobs/platform.ts';
import { ENDLESS, EXAMPLES, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const URI = 'untitled:Untitled-1';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
let client;

beforeEach(async () => {
    client = await LspClient.start();
});
afterEach(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const titles = async () => (await client.lenses(URI)).map(lens => lens.title);
const click = async title => {
    const lens = await client.until(async () =>
        (await client.lenses(URI)).find(candidate => candidate.title.includes(title))
    );
    await client.execute(lens.command, ...lens.arguments);
};
const notification = method =>
    client.until(() => client.notifications.find(candidate => candidate.method === method)?.params);

test('a click on the lens gives the verdict in the lens, inline and as a diagnostic', async () => {
    await client.set(URI, KETTLE);
    expect(await client.lenses(URI)).toMatchObject([
        { line: 5, title: '▶ Check', command: 'pes.check' },
        { line: 9, title: '▶ Model health' },
        { title: 'Diagram' },
        { title: 'Simulate' }
    ]);
    await click('Check');
    expect(await client.verdict(URI)).toMatchObject({
        code: 'valid',
        severity: 4,
        range: { start: { line: 4, character: 8 }, end: { line: 4, character: 13 } }
    });
    expect((await titles())[0]).toMatch(/^✓ valid · \d+ states · [\d.]+ m?s$/);
    expect(await client.ask('inlayHint', URI, { range: WHOLE })).toMatchObject([
        { label: '✓ valid', position: { line: 4, character: 13 } }
    ]);
    expect((await client.ask('hover', URI, { position: { line: 4, character: 9 } })).contents.value).toContain(
        'Verdict: ✓ valid'
    );
});

test('START has a lens for its equation', async () => {
    await client.set(URI, 'START: B\nEQUATIONS: {\n1: nu A = TRUE\n1: nu B = FALSE }');
    expect((await client.lenses(URI)).map(lens => [lens.line, lens.arguments[1]])).toEqual([
        [3, 'A'],
        [4, 'B'],
        [1, 'B']
    ]);
});

test('an unintended verdict is an error that lists its steps, and an expected one is not', async () => {
    await client.set(URI, SLOW_KETTLE);
    await click('Check');
    const { severity, relatedInformation } = await client.until(() =>
        client.verdicts(URI).find(verdict => verdict.relatedInformation)
    );
    expect([
        severity,
        ...relatedInformation.map(({ location, message }) => `${location.range.start.line + 1} ${message}`)
    ]).toEqual([1, '10 1. line 10: kettle = 1', '5 2. wait 5', expect.stringContaining('5 In this state')]);
    await click('Show counterexample');
    expect(await notification('pes/showRun')).toMatchObject({
        title: 'Quick: counterexample',
        run: { steps: [{ index: 0 }, { duration: '5' }] }
    });

    await client.set(URI, SLOW_KETTLE.replace('  1:', '// expect: invalid\n1:'));
    expect(await client.verdict(URI)).toMatchObject({ code: 'invalid', severity: 4 });
});

test('a verdict goes with the model that it was computed for', async () => {
    await client.set(URI, KETTLE);
    await click('Check');
    await client.verdict(URI);
    expect(await client.set(URI, SLOW_KETTLE)).toEqual([]);
    expect([(await titles())[0], await client.ask('inlayHint', URI, { range: WHOLE })]).toEqual(['▶ Check', []]);
});

test('a file with an error is never checked', async () => {
    await client.set(URI, KETTLE.replace('{t};', '{u};'));
    expect((await client.lenses(URI)).map(lens => lens.command)).toEqual(['', '']);
    await client.execute('pes.check', URI, 'Quick');
    expect(await client.until(() => client.messages[0])).toContain("has errors, so it cannot be checked. Line 10: 'u'");
    expect(client.verdicts(URI)).toEqual([]);
});

test('a running check shows progress, leaves the server free, and can be cancelled', async () => {
    await client.set(URI, ENDLESS);
    await click('Check');
    await client.until(async () => (await titles()).some(title => /^Checking… [\d,]+ states · \d+ s$/.test(title)));
    expect(await client.set('untitled:other', 'CLOCKS: {')).toMatchObject([{ code: 'missing-bracket' }]);
    await click('Cancel');
    await client.until(async () => (await titles())[0] === '▶ Check');
    expect(client.verdicts(URI)).toEqual([]);
});

test('a check that waits for a worker is queued, until it gets one', async () => {
    const others = Array.from({ length: platform.parallelJobs() }, (_, index) => `untitled:busy-${index}`);
    for (const other of others) {
        await client.set(other, ENDLESS);
        await client.execute('pes.check', other);
    }
    await client.set(URI, ENDLESS);
    await click('Check');
    await client.until(async () => (await titles())[0] === 'Queued…');
    await client.execute('pes.cancel', others[0]);
    await client.until(async () => (await titles())[0].startsWith('Checking…'));
});

test.each([
    [{ timeLimit: 0.3 }, 'time limit of 0.3 s', 'pes.timeLimit'],
    [{ memoryLimit: 8 }, 'memory limit of 8 MB', 'pes.memoryLimit']
])('%j ends in unknown', async (settings, limit, advice) => {
    Object.assign(client.settings, settings);
    await client.set(URI, ENDLESS);
    await click('Check');
    const { code, severity, message } = await client.verdict(URI);
    expect([code, severity, message.includes(limit), message.includes(advice)]).toEqual(['unknown', 2, true, true]);
});

describe('live verdicts', () => {
    test('flip after an edit, even across a broken text', async () => {
        client.settings.recheck = 'onEdit';
        await client.set(URI, KETTLE);
        await click('Check');
        await notification('pes/outcome');
        await client.set(URI, KETTLE.replace('BOIL 4', 'BOIL'));
        await client.set(URI, SLOW_KETTLE);
        expect((await client.verdict(URI)).code).toBe('invalid');
    });

    test('can wait for a save', async () => {
        client.settings.recheck = 'onSave';
        await client.set(URI, SLOW_KETTLE);
        await client.connection.sendNotification('textDocument/didSave', { textDocument: { uri: URI } });
        expect((await client.verdict(URI)).code).toBe('invalid');
    });
});

test('model health finds a timelock with its run, and greys out a dead transition', async () => {
    await client.set(
        URI,
        `${EXAMPLES.find(({ name }) => name.includes('timelock')).text}  (parcel == COLLECTED && parcel != COLLECTED)->;\n`
    );
    await click('Model health');
    const diagnostics = await client.until(
        () => client.diagnostics.get(URI).diagnostics.length > 1 && client.diagnostics.get(URI).diagnostics
    );
    expect(diagnostics.map(({ code, tags }) => [code, tags])).toEqual([
        ['impossible-guard', undefined],
        ['deadlock', undefined],
        ['timelock', undefined],
        ['dead-transition', [1]]
    ]);
    await click('✗ timelock');
    expect((await notification('pes/showRun')).run.end.message).toContain('This is a timelock');
});

test('an editor with no run view gets the run as a message', async () => {
    await client.stop();
    client = await LspClient.start({ runView: false });
    await client.set(URI, SLOW_KETTLE);
    await click('Check');
    await click('Show counterexample');
    expect(await client.until(() => client.messages[0])).toContain('1. line 10: kettle = 1\n2. wait 5');
    expect(await titles()).not.toContain('Diagram');
});

test('an imported run is replayed first', async () => {
    await client.set(URI, SLOW_KETTLE);
    await click('Check');
    await click('Show counterexample');
    const { run } = await notification('pes/showRun');
    const importing = candidate =>
        client.connection.sendRequest('pes/importRun', { uri: URI, title: 'T', run: candidate });
    expect((await importing(run)).run).toEqual(run);
    await expect(importing({ ...run, steps: [run.steps[0], { kind: 'delay', duration: '99' }] })).rejects.toThrow(
        'step 2 is not possible'
    );
    await expect(importing({ states: 3 })).rejects.toThrow('not in the form');
    await expect(importing({ ...run, end: { ...run.end, branches: 'none' } })).rejects.toThrow('not in the form');
    await expect(importing({ ...run, end: { ...run.end, names: 7 } })).rejects.toThrow('not in the form');
});

test('a file that is not open is checked from disk, and loses its verdict when it changes or goes', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'pes ü '));
    const path = join(folder, 'a b.pes');
    const uri = pathToFileURL(path).href;
    for (const [text, status, change] of [
        [KETTLE, 'intended', () => writeFileSync(path, SLOW_KETTLE)],
        [SLOW_KETTLE, 'unintended', () => rmSync(folder, { recursive: true })]
    ]) {
        writeFileSync(path, text);
        expect(await client.connection.sendRequest('pes/properties', { uri })).toMatchObject({
            properties: [{ name: 'Quick' }]
        });
        expect(await client.connection.sendRequest('pes/check', { uri, equation: 'Quick' })).toMatchObject({ status });
        await client.verdict(uri);
        change();
        await client.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
        await client.until(() => client.verdicts(uri).length === 0);
    }
});
