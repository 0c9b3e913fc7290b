// Release 0.1.0 (commit 121c71c) wrote 0.1.0.json and the runs, and the files are in its language.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readRunFile } from '../../client/src/run-view/run-file.ts';
import { differences } from './comparing.mjs';
import { observeServer, openRuns } from './observe-server.mjs';
import { observeCommand, observeFiles, observeLibrary, observeManifest } from './observe.mjs';

const RELEASED = JSON.parse(readFileSync(new URL('0.1.0.json', import.meta.url), 'utf8'));

/** Results that were wrong in the release. Other tests hold the right ones. */
const CORRECTED = [
    // The run went on after its deadline had passed.
    'files/2-deadline.pes/checks/DoneInSix/trace/',
    // The end of an invalid \EF pointed at all of it, and not at the goal that cannot be reached.
    'files/3-timelock.pes/checks/TimeCanPass/trace/end/column',
    'files/3-timelock.pes/checks/TimeCanPass/trace/end/length',
    // It was advertised, and always empty.
    'server/providers/workspaceSymbolProvider',
    // An intended verdict was underlined like a problem.
    'server/verdicts/0/invalid/severity'
];

test.each([
    ['manifest', observeManifest],
    ['library', observeLibrary],
    ['files', observeFiles],
    ['command', observeCommand],
    ['server', observeServer]
])('nothing that the release promised is gone or changed: %s', async (part, observe) => {
    const found = differences(RELEASED[part], await observe(), part);
    expect(found.filter(difference => !CORRECTED.some(path => difference.startsWith(path)))).toEqual([]);
});

test('each kind of run that the release exported opens whole', async () => {
    const { opened, stored } = await openRuns(readRunFile);
    expect(new Set(Object.values(stored).map(({ trace }) => trace.end?.kind))).toEqual(
        new Set(['state', 'loop', 'diverges', 'stuck', 'branches', undefined])
    );
    expect(opened).toEqual(stored);
});

test.each([
    ['a new key', { a: [{ b: 1, c: 2 }], d: 3 }, []],
    ['a changed value', { a: [{ b: '1' }] }, ['/a/0/b: 1 became "1"']],
    ['a removed key', { a: [{}] }, ['/a/0/b: 1 became undefined']],
    ['a longer list', { a: [{ b: 1 }, { b: 1 }] }, ['/a: 1 items became 2']],
    ['a list that became an object', { a: { 0: { b: 1 } } }, ['/a: [{"b":1}] became {"0":{"b":1}}']]
])('the comparison judges %s', (_, present, found) => {
    expect(differences({ a: [{ b: 1 }] }, present)).toEqual(found);
});
