import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
    chmodSync,
    lstatSync,
    mkdirSync,
    mkdtempSync,
    readdirSync,
    readFileSync,
    rmSync,
    statSync,
    symlinkSync,
    writeFileSync
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { encodeSource } from '../../server/src/language/common/encoding.ts';
import { ENDLESS, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';

const PES = resolve('out/pes.cjs');
const cwd = mkdtempSync(join(tmpdir(), 'pes cli ü '));
afterAll(() => rmSync(cwd, { recursive: true }));

const file = (name, content) => (writeFileSync(join(cwd, name), content), name);
const pes = (args, input = '') => spawnSync(process.execPath, [PES, ...args], { cwd, input, encoding: 'utf8' });
const jsonOf = ({ stdout }) =>
    stdout
        .trim()
        .split('\n')
        .map(line => JSON.parse(line));
const [good, bad, broken, endless] = [
    file('good.in', KETTLE),
    file('bäd file.pes', SLOW_KETTLE),
    file('broken.pes', KETTLE.replace('{t};', '{t}')),
    file('endless.pes', ENDLESS)
];

describe('check', () => {
    test.each([
        [[good], 0],
        [[good, endless], 3],
        [[endless, bad], 1],
        [[bad, broken, endless], 2]
    ])('%j exits with %i', (files, status) => {
        const run = pes(['check', '--json', '--timeout', '1', ...files]);
        expect([run.status, jsonOf(run).map(line => line.file), run.stderr]).toEqual([status, files, '']);
    });

    test('has the JSON of the interface', () => {
        expect(
            jsonOf(pes(['check', '--json', '--trace', '--max-memory', '8', '-', broken, endless], SLOW_KETTLE))
        ).toMatchObject([
            {
                file: '-',
                equation: 'Quick',
                verdict: 'invalid',
                diagnostics: [],
                stats: { parseMs: expect.any(Number), checkMs: expect.any(Number), states: expect.any(Number) },
                trace: {
                    states: { length: 3 },
                    steps: [
                        { kind: 'transition', index: 0, line: 10 },
                        { kind: 'delay', duration: '5' }
                    ],
                    end: { kind: 'state', line: 5, column: 21 }
                }
            },
            { verdict: 'error', diagnostics: [{ severity: 'error', line: 10, column: 33, code: 'missing-semicolon' }] },
            { verdict: 'unknown', reason: 'the memory limit of 8 MB was reached' }
        ]);
    });

    test('prints a run as a table', () => {
        expect(pes(['check', '--trace', bad]).stdout.split('\n').slice(1, 5)).toEqual([
            '    #  time  step                 kettle  t',
            '    0  0     start                0       0',
            '    1  0     line 10: kettle = 1  1       0',
            '    2  5     wait 5               1       5'
        ]);
    });

    test('takes folders and several jobs, and ends with a summary', () => {
        const { status, stdout } = pes(['check', '--all', '--jobs', '2', resolve('examples')]);
        expect([status, stdout.trim().split('\n').at(-1)]).toEqual([
            0,
            expect.stringMatching(
                /^\d\d+ checks: \d\d+ as intended, 0 not as intended, \d+ estimated or simulated, 0 unknown$/
            )
        ]);
    });

    test('writes JUnit XML in which names and source stay text', () => {
        const odd = file("a&b's.pes", `${KETTLE.replace('{t};', '{t} // <![CDATA[ \u001b[2J')}`);
        const { stdout } = pes(['check', '--junit', 'reports/out.xml', good, bad, odd]);
        const xml = readFileSync(join(cwd, 'reports', 'out.xml'), 'utf8');
        expect(xml).toContain('<testsuites name="pes" tests="3" failures="1" errors="1"');
        expect([xml.includes('a&#38;b'), xml.includes('<![CDATA['), (xml + stdout).includes('\u001b')]).toEqual([
            true,
            false,
            false
        ]);
    });

    test('says in one line why a file cannot be read, and goes on', () => {
        mkdirSync(join(cwd, 'hollow'));
        const { status, stdout } = pes([
            'check',
            'missing.pes',
            'hollow',
            file('image.png', Buffer.from([137, 80, 0, 0])),
            good
        ]);
        expect([status, ...stdout.split('\n').slice(0, 4)]).toEqual([
            2,
            'missing.pes: error: There is no such file or folder.',
            'hollow: error: This is a folder with no .pes file in it.',
            'image.png: error: This is a binary file, not PES text.',
            expect.stringContaining('✓ valid')
        ]);
    });

    test('names the equation that was meant', () => {
        expect(pes(['check', '--equation', 'Quik', good])).toMatchObject({
            status: 2,
            stdout: "good.in: error: There is no equation 'Quik'. Did you mean 'Quick'?\n"
        });
    });

    test.skipIf(process.platform === 'win32')('ends quietly on Ctrl-C', async () => {
        const child = spawn(process.execPath, [PES, 'check', good, endless], { cwd });
        const errors = child.stderr.toArray();
        await once(child.stdout, 'data');
        child.kill('SIGINT');
        expect([(await once(child, 'exit'))[1], await errors]).toEqual(['SIGINT', []]);
    });

    test('ends quietly when its reader leaves', async () => {
        const child = spawn(process.execPath, [PES, 'check', good, endless], { cwd });
        const errors = child.stderr.toArray();
        child.stdout.destroy();
        expect([(await once(child, 'exit'))[0], await errors]).toEqual([141, []]);
    });
});

test.each([
    [[]],
    [['chek']],
    [['check']],
    [['check', '--timeout', 'soon', good]],
    [['check', '--jobs', '0', good]],
    [['check', '--all', '--equation', 'X', good]],
    [['generate', 'csma', '99']]
])('%j is a usage error', args => {
    expect(pes(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^(error: |Usage: )/) });
});

test('lint shows the place with a caret, and fails only for errors', () => {
    expect(pes(['lint', file('tab.pes', KETTLE.replace('  (kettle == 1, t', '\t(kettle == 1, tt'))])).toMatchObject({
        status: 2,
        stdout: "tab.pes:11:16: error: 'tt' is not declared as a clock or control variable. Did you mean 't'? [unknown-name]\n  \t(kettle == 1, tt >= 3)->(kettle = 0);\n  \t              ^^\n"
    });
    const warned = pes(['lint', '--json', '-'], `#define SPARE 1\n${KETTLE}`);
    expect([warned.status, jsonOf(warned)]).toMatchObject([
        0,
        [{ file: '-', diagnostics: [{ severity: 'warning', code: 'unused-name' }] }]
    ]);
});

test('health reports each finding, with its run', () => {
    const locked = file('locked.pes', KETTLE.replace('t >= 3', 't >= 5'));
    expect(pes(['health', good])).toMatchObject({
        status: 0,
        stdout: 'good.in: ✓ no deadlock\ngood.in: ✓ no timelock\ngood.in: ✓ every transition can fire\n'
    });
    const run = pes(['health', '--json', '--trace', locked]);
    expect([run.status, jsonOf(run)]).toMatchObject([
        1,
        [
            {
                deadlock: { status: 'found', trace: { end: { kind: 'stuck' } } },
                timelock: { status: 'found' },
                deadTransitions: { transitions: [{ index: 1, line: 11 }] }
            }
        ]
    ]);
});

test('generate feeds check', () => {
    expect(
        pes(['check', '-'], pes(['generate', 'fischer', '3', '--spec', 'as', '--set', 'CB=9']).stdout)
    ).toMatchObject({ status: 1, stdout: expect.stringContaining('✗ invalid') });
});

describe('format', () => {
    const tidy = `// Café\r\n${KETTLE.replaceAll('\n', '\r\n')}`;
    const untidy = tidy.replaceAll(' == ', '==');
    const bytesOf = name => readFileSync(join(cwd, name));

    test.each([
        ['utf-8', false],
        ['utf-8', true],
        ['utf-16le', true],
        ['utf-16be', true],
        ['windows-1252', false]
    ])('keeps %s (BOM: %s) and the line ends', (name, bom) => {
        const target = file('format.pes', encodeSource(untidy, { name, bom }));
        expect([
            pes(['format', '--check', target]).status,
            pes(['format', target]).status,
            pes(['format', '--check', target]).status
        ]).toEqual([1, 0, 0]);
        expect(bytesOf(target)).toEqual(Buffer.from(encodeSource(tidy, { name, bom })));
    });

    test.each([
        ['syntax errors', Buffer.from(untidy.replace('{t};', '{t}'))],
        ['bytes that are not', Buffer.concat([Buffer.from('\uFEFF//'), Buffer.from([0xff]), Buffer.from(untidy)])]
    ])('leaves a file with %s untouched', (words, bytes) => {
        expect(pes(['format', file('keep.pes', bytes)])).toMatchObject({
            status: 2,
            stderr: expect.stringContaining(words)
        });
        expect(bytesOf('keep.pes')).toEqual(bytes);
    });

    test.skipIf(process.platform === 'win32')('replaces the file as a whole, and keeps its link and its mode', () => {
        mkdirSync(join(cwd, 'real'));
        const target = join(cwd, file('real/model.pes', untidy));
        chmodSync(target, 0o640);
        symlinkSync(target, join(cwd, 'link.pes'));
        const { ino } = statSync(target);
        pes(['format', 'link.pes']);
        expect([
            `${bytesOf('link.pes')}`,
            lstatSync(join(cwd, 'link.pes')).isSymbolicLink(),
            statSync(target).mode & 0o777,
            statSync(target).ino === ino,
            readdirSync(join(cwd, 'real'))
        ]).toEqual([tidy, true, 0o640, false, ['model.pes']]);
    });

    test('filters standard input', () => {
        expect(pes(['format', '-'], untidy).stdout).toBe(tidy);
    });
});
