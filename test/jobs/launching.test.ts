import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { KETTLE } from '../support/fixtures.ts';

const CACHES = readdirSync('out').filter(name => name.endsWith('.cache'));

/** Makes each script say whether V8 took its cache. */
const SPY = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
        constructor(...args) {
            super(...args);
            require('node:fs').writeSync(2, { false: 'taken ', true: 'refused ', undefined: 'none ' }[this.cachedDataRejected]);
        }
    };`;

test.each([
    ['whole', () => {}, 'taken taken '],
    ['missing', cache => rmSync(cache), 'none none '],
    ['cut short', cache => truncateSync(cache, 1000), 'refused refused ']
])('the command checks with code caches that are %s', (_, damage, uses) => {
    const cwd = mkdtempSync(join(tmpdir(), 'pes-launch-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    ['pes.cjs', 'command.cjs', 'worker.cjs', 'checker.cjs', ...CACHES].forEach(name =>
        cpSync(join('out', name), join(cwd, name))
    );
    CACHES.forEach(name => damage(join(cwd, name)));
    writeFileSync(join(cwd, 'spy.cjs'), SPY);
    const run = spawnSync(process.execPath, ['--require', './spy.cjs', 'pes.cjs', 'check', '-'], {
        cwd,
        input: KETTLE,
        encoding: 'utf8'
    });
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('✓ valid'), stderr: uses });
});

test('the code caches do not tell where they were built', () => {
    expect(CACHES.map(name => readFileSync(join('out', name)).includes(join(process.cwd(), 'out')))).toEqual([
        false,
        false
    ]);
});
