import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import rpc from 'vscode-languageserver/node.js';
import { abortOn } from '../../server/src/lsp/cancellation.ts';
import { ENDLESS } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

let client;
beforeAll(async () => {
    client = await LspClient.start();
});
afterAll(() => client.stop());

const cellsOf = id =>
    client
        .heard('pes/sweepCell')
        .filter(cell => cell.id === id)
        .sort((a, b) => a.value - b.value);

test("a sweep fills in each value, and opens its run, while the file's verdicts stay as they are", async () => {
    const subject = { uri: 'untitled:fischer', constant: 'CB', equation: 'MutualExclusion' };
    await client.set(subject.uri, readFileSync('examples/fischer.pes', 'utf8'));
    const { constants, properties } = await client.request('pes/sweepChoices', subject);
    expect([constants, properties[0].name]).toEqual([
        expect.arrayContaining([{ name: 'CA', value: 10 }]),
        'MutualExclusion'
    ]);

    await client.request('pes/sweep', { ...subject, id: 1, from: 8, to: 11 });
    expect(cellsOf(1).map(({ kind }) => kind)).toEqual(['invalid', 'invalid', 'valid', 'valid']);
    await client.request('pes/sweepRun', { ...subject, value: 9 });
    expect(client.heard('pes/showRun')).toMatchObject([
        { title: 'MutualExclusion with CB = 9: counterexample', run: { end: { kind: 'state' } } }
    ]);
    const [{ run, set }] = client.heard('pes/showRun');
    const exported = { uri: subject.uri, title: 'Run', run };
    await expect(client.request('pes/importRun', exported)).rejects.toThrow('does not fit');
    expect((await client.request('pes/importRun', { ...exported, set })).summary).toBe(
        'This run has CB = 9, where the file says 19.'
    );
    expect(client.heard('pes/outcome')).toEqual([]);
    await expect(client.request('pes/sweep', { ...subject, id: 2, from: 2, to: 1 })).rejects.toThrow('is empty');
});

test('a value that makes the model wrong is an error of its own, in a UPPAAL file too', async () => {
    const uri = 'untitled:gate.xml';
    await client.set(uri, readFileSync('examples/uppaal/train-gate.xml', 'utf8'));
    await client.request('pes/sweep', { uri, constant: 'N', equation: 'Query1', id: 3, from: 0, to: 2 });
    expect(cellsOf(3).map(({ kind }) => kind)).toEqual(['error', 'valid', 'valid']);
});

test.each(['a cancellation', 'an edit'])('%s ends a sweep', async cause => {
    const uri = `untitled:${cause.replace(' ', '-')}`;
    await client.set(uri, `#define UNUSED 1\n${ENDLESS}`);
    const {
        properties: [{ name }]
    } = await client.request('pes/sweepChoices', { uri });
    const source = new rpc.CancellationTokenSource();
    const sweep = client.connection.sendRequest(
        'pes/sweep',
        { uri, constant: 'UNUSED', equation: name, id: 4, from: 1, to: 9 },
        source.token
    );
    // Requests about one file take turns, so the sweep has begun once this is answered.
    await client.request('pes/sweepChoices', { uri });
    void (cause === 'an edit' ? client.write(uri, 'EQUATIONS: { 1: nu X = TRUE }') : source.cancel());
    expect([await sweep, cellsOf(4)]).toEqual([null, []]);
});

test('a request that was cancelled before its turn is stopped too', () => {
    const source = new rpc.CancellationTokenSource();
    source.cancel();
    expect(abortOn(source.token).signal.aborted).toBe(true);
});

test('a sweep starts after the verdicts of the edit before it are dropped', async () => {
    const uri = 'untitled:edited';
    const text = readFileSync('examples/fischer.pes', 'utf8');
    const sweep = id =>
        client.request('pes/sweep', { uri, constant: 'CB', equation: 'MutualExclusion', id, from: 9, to: 9 });
    await client.set(uri, text);
    await sweep(6);
    const before = client.notifications.length;
    client.write(uri, text.replace('CA 10', 'CA 8'));
    await sweep(7);
    const methods = ['pes/verdictsDropped', 'pes/sweepStarted', 'pes/sweepCell'];
    const heard = client.notifications.slice(before).filter(({ method }) => methods.includes(method));
    expect([heard.map(({ method }) => method), cellsOf(7)[0].kind]).toEqual([methods, 'valid']);
});
