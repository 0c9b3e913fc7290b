import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { ENDLESS, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { isRunning } from '../support/processes.ts';

const PES = resolve('out/pes.cjs');
const cwd = mkdtempSync(join(tmpdir(), 'pes-limited-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const file = (name, content) => (writeFileSync(join(cwd, name), content), name);
const shell = (limit, args, redirection = '') => [
    '-c',
    `ulimit ${limit} && exec "$@" ${redirection}`,
    'sh',
    process.execPath,
    ...args
];
const under = (...command) => spawnSync('sh', shell(...command), { cwd, encoding: 'utf8' });
const jsonOf = ({ stdout }) =>
    stdout
        .trim()
        .split('\n')
        .map(line => JSON.parse(line));

describe.skipIf(process.platform === 'win32')('with little room for files', () => {
    const long = `${KETTLE.replaceAll(' == ', '==')}// ${'long '.repeat(2000)}\n`;

    test('format leaves the file whole, and says why', () => {
        mkdirSync(join(cwd, 'own'));
        const run = under('-f 4', [PES, 'format', file('own/long.pes', long)]);
        expect(readFileSync(join(cwd, 'own/long.pes'), 'utf8')).toBe(long);
        expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(/left as it is.*ulimit -f/) });
        expect(readdirSync(join(cwd, 'own'))).toEqual(['long.pes']);
    });

    test.each([
        [['format', '-'], `< ${file('long.pes', long)} > out`],
        [['generate', 'fischer', '9'], '> out'],
        [
            [
                'lint',
                '--json',
                file(
                    'noisy.pes',
                    `CLOCKS: {${Array.from({ length: 99 }, (_, index) => `c${index}`)}} EQUATIONS: {1: nu X = X}`
                )
            ],
            '> out'
        ],
        [['check', '--junit', 'out', 'noisy.pes'], '']
    ])('%j does not pass off a part of its output as the whole', (args, redirection) => {
        const extra = args[0] === 'check' ? Array(60).fill('missing.pes') : [];
        expect(under('-f 4', [PES, ...args, ...extra], redirection)).toMatchObject({
            status: 2,
            stderr: expect.stringContaining('cannot be written')
        });
    });
});

describe.skipIf(process.platform !== 'linux')('with 8 GB of address space', () => {
    const LIMIT = '-v 8000000';
    const [good, bad, endless] = [file('good.pes', KETTLE), file('bad.pes', SLOW_KETTLE), file('endless.pes', ENDLESS)];

    test('the command gives verdicts, runs and limits', () => {
        expect(
            jsonOf(under(LIMIT, [PES, 'check', '--json', '--trace', '--max-memory', '40', good, bad, endless, good]))
        ).toMatchObject([
            { verdict: 'valid' },
            { verdict: 'invalid', trace: { steps: { length: 2 } } },
            { verdict: 'unknown', reason: 'the memory limit of 40 MB was reached' },
            { verdict: 'valid' }
        ]);
    });

    test('the library checks, and looks at health', () => {
        const program = `const pes = require(${JSON.stringify(resolve('out/library.cjs'))}), text = ${JSON.stringify(SLOW_KETTLE)};
            console.log(pes.check(text, { trace: true }).trace?.steps.length, pes.health(text).deadlock.status);`;
        expect(under(LIMIT, ['-e', program]).stdout).toBe('2 none\n');
    });

    test('the language server checks', () => {
        const program = `import { LspClient } from ${JSON.stringify(resolve('test/support/lsp.mjs'))};
            process.chdir(${JSON.stringify(resolve('.'))});
            const client = await LspClient.start(), uri = 'file:///kettle.pes';
            await client.set(uri, ${JSON.stringify(KETTLE)});
            console.log((await client.connection.sendRequest('pes/check', { uri, equation: 'Quick' })).status);
            await client.stop();`;
        expect(under(LIMIT, [file('editor.mjs', program)]).stdout).toBe('intended\n');
    });

    test('a check does not outlive a command that is killed', async () => {
        const command = spawn('sh', shell(LIMIT, [PES, 'check', good, endless]), { cwd });
        await once(command.stdout, 'data');
        const checker = Number(readFileSync(`/proc/${command.pid}/task/${command.pid}/children`, 'utf8'));
        const cpuTicks = () => Number(readFileSync(`/proc/${checker}/stat`, 'utf8').split(') ')[1].split(' ')[11]);
        await expect.poll(cpuTicks, { timeout: 60_000 }).toBeGreaterThan(cpuTicks() + 30);
        command.kill('SIGKILL');
        await expect.poll(() => isRunning(checker), { timeout: 30_000 }).toBe(false);
    });

    test('a Node that cannot do with less gives a clear unknown', () => {
        const old = file(
            'old-node.cjs',
            'process.allowedNodeEnvironmentFlags = new Set(); WebAssembly.Instance = function () { throw new RangeError(); };'
        );
        const run = under(LIMIT, ['--require', `./${old}`, PES, 'check', good]);
        expect(run).toMatchObject({ status: 3, stdout: expect.stringContaining('ulimit -v') });
        expect(run.stdout).not.toContain('--max-memory');
    });
});

test.skipIf(process.platform === 'win32')('a folder includes its linked folders, each once', () => {
    ['models/real', 'elsewhere'].forEach(folder => mkdirSync(join(cwd, folder), { recursive: true }));
    ['models/real/a.pes', 'elsewhere/b.pes'].forEach(name => file(name, KETTLE));
    Object.entries({
        'models/alias': 'real',
        'models/far': '../elsewhere',
        'elsewhere/back': '../models',
        'models/broken': 'nowhere'
    }).forEach(([link, target]) => symlinkSync(target, join(cwd, link)));
    const run = spawnSync(process.execPath, [PES, 'lint', '--json', 'models'], { cwd, encoding: 'utf8' });
    expect(jsonOf(run).map(line => line.file)).toEqual(['models/real/a.pes', 'models/far/b.pes']);
});
