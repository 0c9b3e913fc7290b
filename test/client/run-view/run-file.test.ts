import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeRunFile, readRunFile, writeRunFile } from '../../../client/src/run-view/run-file.ts';
import { findImportFault } from '../../../server/src/lsp/imported-run.ts';
import { check, modelOf } from '../../support/check.ts';
import { networkOf } from '../models.ts';

// One such file stays here for each format version that was ever released.
const VERSION_1 = readFileSync('test/client/run-view/version-1.run.json', 'utf8');

test('a run exported in version 1 opens whole, and replays', () => {
    const file = readRunFile(VERSION_1);
    expect(findImportFault(modelOf(file.source), file.trace)).toBeUndefined();
    expect(writeRunFile(file)).toBe(VERSION_1);
});

test('a run saved again as UTF-16 is read, and one in a code page is refused', () => {
    expect(decodeRunFile(Buffer.from('\uFEFF"é"', 'utf16le'))).toBe('"é"');
    expect(() => decodeRunFile(Buffer.from('"é"', 'latin1'))).toThrow('not in UTF-8');
});

test('a run keeps its other files and the constants of its sweep', () => {
    const file = { ...readRunFile(VERSION_1), otherSources: { 'a.xml': '<nta/>' }, fileName: 'a.pes', set: { N: 3 } };
    expect(readRunFile(writeRunFile(file))).toEqual(file);
});

test.each([
    ['{', 'not JSON'],
    ['null', 'not a run that PES exported'],
    [VERSION_1.replace('"version": 1', '"version": 2'), 'format version 2'],
    [VERSION_1.replace('"source"', '"text"'), 'damaged'],
    [VERSION_1.replace('"source"', '"otherSources": {"a.xml": 1}, "source"'), 'other sources']
])('what is not such a file is refused with the reason (%#)', (text, words) => {
    expect(() => readRunFile(text)).toThrow(words);
});

test.each([
    ['nothing', () => {}, undefined],
    [
        'the name of a location',
        run => {
            run.steps[0].edges[0].to = 'elsewhere';
        },
        'not in the form'
    ],
    [
        'the list of edges',
        run => {
            delete run.steps[0].edges;
        },
        'not in the form'
    ],
    [
        'the start of the deadline',
        run => {
            run.deadline = { start: 7, bound: 1 };
        },
        'not in the form'
    ],
    [
        'a state',
        run => {
            run.states[1].locations.P = 'a';
        },
        'step 1 is not possible'
    ]
])("a network's run with %s changed by hand", (_, change, words) => {
    const model = networkOf('process P() { state a, b; init a; trans a -> b { }; } system P;', '\\AG(P.a)');
    const run = structuredClone(check(model).run);
    change(run);
    expect(findImportFault(model, run)).toEqual(words && expect.stringContaining(words));
});
