import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { replaceFile } from '../../server/src/disk/replace-file.ts';

test('a file that is not there yet, such as an export, gets the mode of any new file', () => {
    const folder = mkdtempSync(join(tmpdir(), 'pes-replace-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [made, usual] = ['made', 'usual'].map(name => join(folder, name));
    writeFileSync(usual, '');
    replaceFile(made, Buffer.from('a run'));
    expect([readFileSync(made, 'utf8'), statSync(made).mode, readdirSync(folder)]).toEqual([
        'a run',
        statSync(usual).mode,
        ['made', 'usual']
    ]);
});
