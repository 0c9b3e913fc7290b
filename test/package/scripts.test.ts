import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import semver from 'semver';
import { expect, onTestFinished, test } from 'vitest';
import { toExtensionPage, webAddressesOf } from '../../scripts/extension-page.mjs';
import { isRunning } from '../support/processes.ts';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

test.skipIf(process.platform === 'win32')('the build makes the command executable', () => {
    expect(statSync(manifest.bin.pes).mode & 0o111).toBe(0o111);
});

test('every tool runs on each Node version that the package allows', () => {
    const tools = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages).filter(
        ([, tool]) => tool.engines?.node && !tool.optional
    );
    expect(tools.length).toBeGreaterThan(100);
    // semver cannot see that a union covers an open range, so single versions are tried.
    const allowed = Array.from({ length: 40 * 30 }, (_, index) => `${Math.floor(index / 30)}.${index % 30}.0`).filter(
        version => semver.satisfies(version, manifest.engines.node)
    );
    expect(
        tools
            .filter(([, tool]) => !allowed.every(version => semver.satisfies(version, tool.engines.node)))
            .map(([name]) => name)
    ).toEqual([]);
});

test.skipIf(process.platform !== 'linux').each(['SIGTERM', 'SIGKILL'])(
    'npm start ends when npm gets %s',
    async signal => {
        const cwd = mkdtempSync(join(tmpdir(), 'pes-start-'));
        cpSync('scripts', join(cwd, 'scripts'), { recursive: true });
        writeFileSync(
            join(cwd, 'package.json'),
            JSON.stringify({ scripts: { start: manifest.scripts.start, package: 'true' } })
        );
        // The real module stops its server when this process exits.
        writeFileSync(
            join(cwd, 'scripts/code-server.mjs'),
            `export const CACHE = '.', findOnPath = () => undefined;
        export const startCodeServer = async () => (setInterval(() => {}, 1000), console.log(process.pid), { url: 'http://127.0.0.1:1' });`
        );
        const npm = spawn('npm', ['start', '--silent'], { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
        const pid = parseInt(await once(npm.stdout, 'data'));
        onTestFinished(() => {
            if (isRunning(pid)) {
                process.kill(pid);
            }
            rmSync(cwd, { recursive: true });
        });
        expect(isRunning(pid)).toBe(true);
        npm.kill(signal);
        await expect.poll(() => isRunning(pid), { timeout: 15_000 }).toBe(false);
    }
);

test("the extension's page names the files that it could not show or link to", () => {
    const kept = '[web](https://example.org/a) [top](#limits) `a[x](b)`\n```\n\\AF[<= 3](done)\n```\n';
    expect(toExtensionPage(`${kept}![A run](run.png) [Limits](docs/language.md#limits)`)).toBe(
        `${kept}Picture: A run (\`run.png\`) Limits (\`docs/language.md\`)`
    );
});

test.each([
    [{ baseUrl: 'https://example.org/pes/', repository: 'a/b' }, 'https://example.org/pes', 'https://example.org/pes'],
    ...['a/b.js', 'github:a/b.js', 'git@github.com:a/b.js.git', { url: 'git+https://github.com/a/b.js.git' }].map(
        repository => [{ repository }, 'https://github.com/a/b.js/raw/HEAD', 'https://github.com/a/b.js/blob/HEAD']
    ),
    [
        { repository: 'https://gitlab.com/a/b/c' },
        'https://gitlab.com/a/b/c/-/raw/HEAD',
        'https://gitlab.com/a/b/c/-/blob/HEAD'
    ]
])("with %j, the extension's page has its pictures and links, and its formulas stay", (place, pictures, pages) => {
    const code = '```\n\\AF[<= 3](done)\n```\n';
    expect(toExtensionPage(`${code}![A run](run.png) [Limits](docs/language.md#limits)`, webAddressesOf(place))).toBe(
        `${code}![A run](${pictures}/run.png) [Limits](${pages}/docs/language.md#limits)`
    );
});

test('no web address is made up, and none but https is taken', () => {
    expect([{}, { repository: 'https://example.org/a/b.git' }].map(webAddressesOf)).toEqual([undefined, undefined]);
    expect(() => webAddressesOf({ baseUrl: 'http://example.org' })).toThrow('https://');
});
