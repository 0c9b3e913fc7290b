// What a program can see of the build in the current folder. Each part is plain data, for `differences`.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { keyed, mapValues, setOf, steady } from './comparing.mjs';

const FILES = fileURLToPath(new URL('files', import.meta.url));
export const textOf = name => readFileSync(join(FILES, name), 'utf8');

export const PROTOCOLS = ['csma', 'fischer', 'grc', 'leader', 'fddi', 'pathos'];
/** Far too large for any limit of these checks. */
const ENDLESS = ['pathos', 14, { spec: 'as' }];

export const loadLibrary = () => createRequire(resolve('package.json'))('pes');

export function outcomeOf(action) {
    try {
        return action();
    } catch {
        return 'throws';
    }
}

/** Of a generated text, all but its comments and its layout. */
export function digest(text) {
    return createHash('sha256')
        .update(text.replace(/\/\/.*|\s/g, ''))
        .digest('hex')
        .slice(0, 16);
}

export function observeManifest() {
    const { name, publisher, bin, exports, engines, contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
    return {
        name,
        publisher,
        bin,
        exports,
        engines: { vscode: engines.vscode },
        extensions: keyed(
            contributes.languages,
            language => language.id,
            language => setOf(language.extensions ?? [])
        ),
        scopes: setOf(contributes.grammars.map(grammar => grammar.scopeName)),
        commands: setOf(contributes.commands.map(({ command }) => command)),
        settings: mapValues(contributes.configuration.properties, setting => ({
            type: setting.type,
            default: setting.default,
            minimum: setting.minimum,
            scope: setting.scope,
            enum: setOf(setting.enum ?? [])
        }))
    };
}

export function observeLibrary() {
    const pes = loadLibrary();
    const lamp = textOf('1-lamp.pes');
    return steady({
        exports: mapValues({ ...pes }, value => typeof value),
        start: pes.check(textOf('every-form.pes')),
        utf16: pes.check(Buffer.from(`\uFEFF${lamp.replaceAll('\n', '\r\n')}`, 'utf16le'), {
            equation: 'OffWithinThree'
        }),
        windows1252: pes.check(Buffer.from(`// Café\n${lamp}`, 'latin1')),
        binary: pes.lint(Uint8Array.of(0, 1, 2)),
        unknownEquation: pes.check(lamp, { equation: 'Missing' }),
        branches: pes.check(textOf('endings.pes'), { equation: 'EveryMove', trace: true, branches: [1] }),
        reduce: [true, false].map(reduce =>
            pes.check(textOf('fischer.pes'), { reduce }).reductions.includes('symmetry')
        ),
        limits: [{ timeout: 0.05 }, { maxMemory: 1 }].map(limit =>
            pes.check(pes.generate(...ENDLESS), { ...limit, reduce: false })
        ),
        format: [pes.format(textOf('untidy.pes')), pes.format('CLOCKS: {') === undefined],
        generate: {
            ...keyed(
                PROTOCOLS,
                name => name,
                name => [{}, { spec: 'al' }].map(options => digest(pes.generate(name, 4, options)))
            ),
            set: digest(pes.generate('fischer', 3, { spec: 'as', set: { CB: 9 } })),
            refused: [
                ['none', 3],
                ['fischer', 0],
                ['fischer', 3, { spec: 'none' }]
            ].map(args => outcomeOf(() => pes.generate(...args)))
        }
    });
}

/** The protocol has many equally good runs, so only the small files are held to theirs. */
export function observeFiles() {
    const pes = loadLibrary();
    return steady(
        keyed(
            readdirSync(FILES),
            name => name,
            name => {
                const [text, trace] = [textOf(name), name !== 'fischer.pes'];
                const reports = pes.checkAll(text, { trace });
                return {
                    lint: { diagnostics: pes.lint(text) },
                    checks: keyed(reports, report => report.equation ?? 'none'),
                    health: pes.health(text, { trace })
                };
            }
        )
    );
}

/** Ways to run the command in a folder. A command line is a list of arguments, or a text with spaces between them. */
export function commandIn(cwd) {
    const argumentsOf = line => (Array.isArray(line) ? line : line.split(' '));
    const runCommand = (line, input = '') =>
        new Promise(done => {
            const args = [resolve('out/pes.cjs'), ...argumentsOf(line)];
            const child = execFile(process.execPath, args, { cwd }, (_, stdout) =>
                done({ status: child.exitCode, stdout })
            );
            child.stdin.on('error', () => {}).end(input);
        });
    const status = async (line, input) => (await runCommand(line, input)).status;
    const json = async (line, input) => {
        const { status, stdout } = await runCommand([...argumentsOf(line), '--json'], input);
        return {
            status,
            lines: stdout
                .trim()
                .split('\n')
                .map(text => JSON.parse(text))
        };
    };
    const flagsOf = async command =>
        setOf((await runCommand([command, '--help'])).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm));
    return { runCommand, status, json, flagsOf };
}

export async function observeCommand() {
    const { runCommand, status, json, flagsOf } = commandIn(FILES);
    const scratch = mkdtempSync(join(tmpdir(), 'pes-compatibility-'));
    const junit = join(scratch, 'junit.xml');
    const flags = {};
    for (const command of ['check', 'health', 'lint', 'format', 'generate', 'lsp']) {
        flags[command] = await flagsOf(command);
    }
    const endless = loadLibrary().generate(...ENDLESS);
    const observed = {
        flags,
        version: /^\d+\.\d+\.\d+\n$/.test((await runCommand(['--version'])).stdout),
        check: await json('check --all --trace --timeout 600 --max-memory 500 --no-reduce 1-lamp.pes'),
        unintended: await json('check --equation EveryMove --branches 1 endings.pes'),
        errors: await json('check broken.pes missing.pes 1-lamp.pes'),
        unknown: await json('check --timeout 0.05 --no-reduce -', endless),
        health: await json('health --trace 3-timelock.pes'),
        lint: await json('lint untidy.pes broken.pes'),
        format: await runCommand(['format', '-'], textOf('untidy.pes')),
        generate: digest((await runCommand('generate fischer 3 --spec as --set CB=9'.split(' '))).stdout),
        statuses: {
            folder: await status('lint .'),
            warnings: await status('lint untidy.pes'),
            healthy: await status('health 1-lamp.pes'),
            untidy: await status('format --check untidy.pes'),
            usage: await status('check --all --equation X 1-lamp.pes'),
            junit: (
                await runCommand(
                    ['check', '--jobs', '2', '--junit', junit, '1-lamp.pes', 'broken.pes', '-'],
                    textOf('4-zeno.pes').replace('expect', '')
                )
            ).status
        },
        junit: setOf(
            readFileSync(junit, 'utf8')
                .match(/<\w+|\s(?:name|classname|tests|failures|errors)="[^"]*"/g)
                .map(part => part.trim())
        )
    };
    rmSync(scratch, { recursive: true });
    return steady(observed);
}
