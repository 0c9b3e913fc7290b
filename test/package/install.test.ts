import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { graphvizVersion } from '@viz-js/viz';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SLOW_KETTLE } from '../support/fixtures.ts';

const cwd = mkdtempSync(join(tmpdir(), 'pes install ü '));
const run = (command, folder = cwd) => execSync(command, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

beforeAll(() => {
    // Packing from a copy of the manifest's files, since `prepare` would rebuild out/ under the other tests.
    const staging = join(cwd, 'staging');
    const manifest = { ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} };
    manifest.files.forEach(entry => cpSync(entry, join(staging, entry), { recursive: true }));
    writeFileSync(join(staging, 'package.json'), JSON.stringify(manifest));
    const tarball = run('npm pack --silent', staging).trim();
    writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
    writeFileSync(join(cwd, 'kettle.pes'), SLOW_KETTLE.replace('  1:', '// expect: invalid\n1:'));
    cpSync('examples/uppaal/train-gate.xml', join(cwd, 'gate.xml'));
    run(`npm install --offline ./staging/${tarball}`);
    rmSync(staging, { recursive: true });
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('the installed command checks a file', () => {
    expect(run('npx --offline pes check kettle.pes')).toContain('Quick: ✗ invalid');
});

test('the installed command checks a UPPAAL file', () => {
    expect(run('npx --offline pes check gate.xml')).toContain('6 checks: 6 as intended');
});

test('the package has the terms of the libraries in it', () => {
    const notices = readFileSync(join(cwd, 'node_modules/pes/out/THIRD-PARTY-NOTICES.txt'), 'utf8').split(/^-{80}$/m);
    expect(notices.map(notice => notice.trim().split(' ')[0])).toEqual(
        expect.arrayContaining(['langium', 'saxes', '@viz-js/viz'])
    );
    expect(notices.join()).toContain(`Graphviz ${graphvizVersion} in object code`);
    expect(notices.filter(notice => !/permission|grant/i.test(notice))).toEqual([]);
});

test.each([
    ['use.mjs', "import { check } from 'pes';"],
    ['use.cjs', "const { check } = require('pes');"]
])('the installed library works in %s', (name, head) => {
    writeFileSync(
        join(cwd, name),
        `${head} console.log(check(${JSON.stringify(SLOW_KETTLE)}, { trace: true }).trace.steps.length);`
    );
    expect(run(`node ${name}`)).toBe('2\n');
});

test('the installed library has types that need nothing else', () => {
    writeFileSync(
        join(cwd, 'typed.ts'),
        `import { check, type Run } from 'pes';
        export type { CheckOptions, CheckReport, Diagnostic, HealthFinding, HealthReport, RunEnd, RunState, RunStep } from 'pes';
        export const run: Run | undefined = check('', { trace: true }).trace;
        // @ts-expect-error
        export const wrong: number = check('').verdict;`
    );
    const output = execFileSync(
        process.execPath,
        [
            resolve('node_modules/typescript/bin/tsc'),
            '--noEmit',
            '--strict',
            '--lib',
            'es2022',
            '--module',
            'nodenext',
            'typed.ts'
        ],
        { cwd, encoding: 'utf8' }
    );
    expect(output).toBe('');
});
