import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readRunFile, writeRunFile } from '../../client/src/run-view/run-file.ts';
import { findImportFault } from '../../server/src/lsp/showing.ts';
import { modelOf } from '../support/check.ts';

// One such file stays here for each format version that was ever released.
const VERSION_1 = readFileSync('test/client/version-1.run.json', 'utf8');

test('a run exported in version 1 opens whole, and replays', () => {
    const file = readRunFile(VERSION_1);
    expect(findImportFault(modelOf(file.source), file.trace)).toBeUndefined();
    expect(writeRunFile(file)).toBe(VERSION_1);
});

test.each([
    ['{', 'not JSON'],
    ['null', 'not a run that PES exported'],
    [VERSION_1.replace('"version": 1', '"version": 2'), 'format version 2'],
    [VERSION_1.replace('"source"', '"text"'), 'damaged']
])('what is not such a file is refused with the reason (%#)', (text, words) => {
    expect(() => readRunFile(text)).toThrow(words);
});
