import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startWebServer } from '../../scripts/web/server.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'pes-web-'));
const examples = join(scratch, 'models');
let server;

beforeAll(async () => {
    ['models/für uns', 'models-private'].forEach(folder => mkdirSync(join(scratch, folder), { recursive: true }));
    ['secret', 'models/.hidden', 'models/für uns/a #1.pes', 'models-private/secret'].forEach(name =>
        writeFileSync(join(scratch, name), name)
    );
    symlinkSync(join(scratch, 'models-private'), join(examples, 'link'), 'junction');
    mkdirSync(join(examples, '.drafts'));
    writeFileSync(join(examples, '.drafts/answers.pes'), 'answers');
    symlinkSync(join(examples, '.drafts'), join(examples, 'drafts'), 'junction');
    symlinkSync(join(examples, '.hidden'), join(examples, 'shown.pes'));
    server = await startWebServer({ examples });
});
afterAll(() => {
    server.stop();
    rmSync(scratch, { recursive: true });
});

const portOf = url => new URL(url).port;

/** Sends the path as it is, which `fetch` would tidy first. */
async function ask(path, { port = portOf(server.url), ...options } = {}) {
    const sent = request({
        host: '127.0.0.1',
        port,
        path,
        agent: false,
        headers: { host: `pes.localhost:${port}` },
        ...options
    }).end();
    const [response] = await once(sent, 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test.each([
    '/',
    '/?folder=x',
    '/workspace/extension.js',
    '/pes/package.json',
    '/pes/out/browser/server.js',
    '/editor/out/vs/loader.js'
])('serves %s', async path => {
    expect((await ask(path)).status).toBe(200);
});

test('lists and serves the examples, whatever their names', async () => {
    expect(JSON.parse((await ask('/examples.json')).body)).toEqual(['für uns/a #1.pes']);
    expect((await ask('/examples/f%C3%BCr%20uns/a%20%231.pes')).body).toBe('models/für uns/a #1.pes');
});

test.each([
    '/examples/../secret',
    '/examples/%2e%2e/secret',
    '/examples/..%2fsecret',
    '/examples/..\\secret',
    '/examples/link/secret',
    '/examples-private/secret',
    '/examples/.hidden',
    '/examples/shown.pes',
    '/examples/drafts/answers.pes',
    '/examples/',
    '/examples/%00',
    '/examples/%E0%A4%A',
    '//package.json',
    '/pes/esbuild.mjs',
    '/pes/out/../esbuild.mjs',
    '/pes/package.json/../esbuild.mjs',
    '/pes/.git/HEAD',
    '/editor/../package.json'
])('does not serve %s', async path => {
    expect((await ask(path)).status).toBe(404);
});

test('takes no writes', async () => {
    expect((await ask('/examples/new.pes', { method: 'PUT' })).status).toBe(405);
});

test('sends a file again only if it has changed', async () => {
    const { headers } = await ask('/pes/package.json');
    expect((await ask('/pes/package.json', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
});

test.each(['localhost:81', '127.0.0.1:81'])(
    'does not redirect for the Host %s, which a proxy may have written',
    async host => {
        expect((await ask('/', { headers: { host } })).status).toBe(200);
    }
);

test.each([
    [() => ['--port', portOf(server.url)], 'Another program uses that port'],
    [() => ['--port', '70000'], 'from 0 to 65535'],
    [() => ['--host', ''], 'must be an address']
])('says what is wrong with its options (%#)', (args, words) => {
    const { status, stderr } = spawnSync(process.execPath, ['scripts/web.mjs', ...args()], {
        encoding: 'utf8',
        timeout: 60_000
    });
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(words)]);
});

test.skipIf(process.platform !== 'linux')('npm run web listens on loopback, and ends with npm', async () => {
    const scripts = { web: `true && node ${JSON.stringify(resolve('scripts/web.mjs'))}` };
    writeFileSync(join(scratch, 'package.json'), JSON.stringify({ scripts }));
    const npm = spawn('npm', ['run', '--silent', 'web', '--', '--port', '0'], {
        cwd: scratch,
        stdio: ['ignore', 'pipe', 'inherit']
    });
    onTestFinished(() => npm.kill());
    const port = portOf(/http:\S+/.exec(await once(npm.stdout, 'data'))[0]);
    expect((await ask('/', { port })).status).toBe(200);
    // 0100007F is 127.0.0.1, and 0A means listening.
    const hexPort = Number(port).toString(16).toUpperCase().padStart(4, '0');
    expect(readFileSync('/proc/net/tcp', 'utf8')).toContain(`0100007F:${hexPort} 00000000:0000 0A`);
    const ended = once(npm.stdout.resume(), 'close');
    npm.kill('SIGKILL');
    await ended;
});
