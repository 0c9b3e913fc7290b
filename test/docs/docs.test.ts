import { execFileSync, spawnSync } from 'node:child_process';
import {
    cpSync,
    existsSync,
    mkdirSync,
    mkdtempSync,
    readdirSync,
    readFileSync,
    rmSync,
    symlinkSync,
    writeFileSync
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { checkAll, health, lint } from '../../server/src/api/library.ts';
import { SEVERITY_OF } from '../../server/src/language/common/problems.ts';
import { DEFAULT_SETTINGS } from '../../server/src/lsp/checks/settings.ts';
import { SHORTHAND_EQUATIONS } from '../../server/src/lsp/features/meanings.ts';
import { DEFAULT_SEED } from '../../server/src/statistics/result.ts';
import { EXAMPLES } from '../support/fixtures.ts';

const read = path => readFileSync(path, 'utf8');
const PAGES = [
    'README.md',
    ...readdirSync('docs')
        .filter(name => name.endsWith('.md'))
        .map(name => `docs/${name}`)
];
const blocksOf = page =>
    [...read(page).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(([, language, name, text]) => ({
        language,
        name,
        text
    }));

const cwd = mkdtempSync(join(tmpdir(), 'pes-docs-'));
cpSync('examples', join(cwd, 'examples'), { recursive: true });
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(resolve('.'), join(cwd, 'node_modules', 'pes'), 'junction');
afterAll(() => rmSync(cwd, { recursive: true }));

/** Times, and counts that tuning may change. */
const steady = output => output.replace(/[\d,]+ states? · [\d.]+ m?s/g, 'EFFORT').replace(/"stats":{[^}]*}/g, 'EFFORT');

function runPipeline(line) {
    return line.split(' | ').reduce(
        (input, command) =>
            spawnSync(process.execPath, [resolve('out/pes.cjs'), ...command.split(' ').slice(1)], {
                cwd,
                input,
                encoding: 'utf8'
            }).stdout,
        ''
    );
}

describe.each(PAGES)('%s', page => {
    const examples = blocksOf(page).filter(({ language }) => ['pes', 'console', 'js'].includes(language));

    // In order, since a command may read the model above it.
    test.each(examples)('has a $language example that works', ({ language, name, text }) => {
        if (language === 'console') {
            const [command, ...output] = text.split('\n');
            expect(steady(runPipeline(command.slice(2)))).toBe(steady(output.join('\n')));
        } else if (language === 'js') {
            writeFileSync(join(cwd, 'example.mjs'), text);
            expect(execFileSync(process.execPath, ['example.mjs'], { cwd, encoding: 'utf8' })).toBe(
                /(?:^\/\/ .*\n)+(?![^])/m.exec(text)[0].replaceAll('// ', '')
            );
        } else {
            expect(lint(text)).toEqual([]);
            if (name) {
                writeFileSync(join(cwd, name), text);
            } else {
                expect(checkAll(text).filter(report => report.verdict !== report.expected)).toEqual([]);
            }
        }
    });

    test('has no broken link', () => {
        const prose = read(page).replace(/^```[^]*?^```|`[^`\n]*`/gm, '');
        const broken = [...prose.matchAll(/\]\((?!https:)([^)# ]*)(?:#([\w-]+))?\)/g)].filter(([, path, anchor]) => {
            const target = path ? join(dirname(page), path) : page;
            return (
                /^(\w+\/)*[\w-]+\.\w+$|^$|^LICENSE$/.test(path) &&
                (!existsSync(target) ||
                    (anchor && !new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im').test(read(target))))
            );
        });
        expect(broken.map(([link]) => link)).toEqual([]);
    });
});

test("the README's picture shows the run of its example", () => {
    const [model, picture] = ['pes', 'text'].map(
        wanted => blocksOf('README.md').find(({ language }) => language === wanted).text
    );
    const [
        {
            trace: { states, steps, deadline }
        }
    ] = checkAll(model, { trace: true });
    const times = states.map((_, index) =>
        steps.slice(0, index).reduce((sum, { duration = 0 }) => sum + Number(duration), 0)
    );
    expect([...picture.matchAll(/(\d+) +(\w+) +(\w+) +x = (\d+)$/gm)].map(row => row.slice(1))).toEqual(
        states.map(({ locations, clocks }, index) => [
            `${times[index]}`,
            locations.User,
            locations.Lamp,
            clocks['Lamp.x']
        ])
    );
    expect(picture).toMatch(
        new RegExp(`─ ${steps[0].channel} ─[^]* ${times[deadline.start] + deadline.bound} .* deadline`)
    );
});

test('the language page lists each diagnostic code under its severity, and each shorthand', () => {
    const [, errors, warnings, notes] = read('docs/language.md')
        .split(/\| (?:Error|Warning|Note) \| Cause \|/)
        .map(part => [...part.matchAll(/^\| `([a-z-]+)` \|/gm)].map(match => match[1]));
    expect(
        Object.fromEntries([
            ...errors.map(code => [code, 'error']),
            ...warnings.map(code => [code, 'warning']),
            ...notes.map(code => [code, 'info'])
        ])
    ).toEqual(SEVERITY_OF);
    Object.values(SHORTHAND_EQUATIONS).forEach(equation =>
        expect(read('docs/language.md')).toContain(equation.replaceAll('|', '\\|'))
    );
});

test('the manifest, the server and the editor page agree on the settings', () => {
    const settings = Object.entries(JSON.parse(read('package.json')).contributes.configuration.properties);
    expect(Object.fromEntries(settings.map(([name, setting]) => [name.slice(4), setting.default]))).toEqual(
        // The server takes a 0 to mean that the query or its file decides.
        { ...DEFAULT_SETTINGS, runs: 0, precision: 0, seed: DEFAULT_SEED }
    );
    settings.forEach(([name, setting]) =>
        expect(read('docs/editor.md')).toContain(`| \`${name}\` | \`${JSON.stringify(setting.default)}\` |`)
    );
});

test('the table of verdicts is what its command makes', () => {
    expect(read('docs/benchmarks.md')).toContain(
        execFileSync(process.execPath, ['scripts/verdict-table.mjs'], { encoding: 'utf8' })
    );
});

test('the tutorial, the walkthrough and the examples keep their promises about edits', () => {
    const verdictOf = text => checkAll(text)[0].verdict;
    const [{ text: crossing }] = blocksOf('docs/tutorial.md');
    expect(
        [
            crossing.replace('y <= 4', 'y < 3'),
            crossing.replace('y <= 4', 'y <= 3'),
            read('examples/tour/2-deadline.pes').replace('WORK 4', 'WORK 5'),
            read('examples/tour/4-zeno.pes').replace('POLLING)->{y}', 'POLLING, y >= 1)->{y}'),
            read('client/walkthrough/starter.pes'),
            read('client/walkthrough/starter.pes').replace('TIMEOUT = 5', 'TIMEOUT = 12'),
            read('examples/networks/retransmission.pes').replace('TIMEOUT = 5', 'TIMEOUT = 4'),
            read('examples/networks/scheduler.pes').replace('{ 20, 3, 4 }', '{ 20, 3, 5 }')
        ].map(verdictOf)
    ).toEqual(['valid', 'invalid', 'invalid', 'valid', 'valid', 'invalid', 'invalid', 'invalid']);
});

test.each(EXAMPLES)('$name speaks of model health in its header exactly if that finds something', ({ text }) => {
    const { deadlock, timelock, deadTransitions } = health(text);
    // A model that depends on real numbers has no exact runs, and so no findings.
    const findings = deadlock ? [deadlock, timelock, deadTransitions] : [];
    const [header] = /^(?:\/\/.*\n)*/.exec(text);
    expect(header.includes('Model health')).toBe(findings.some(({ status }) => status !== 'none'));
});
