import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { check, lint } from '../../server/src/api/library.ts';
import { MAX_NESTING } from '../../server/src/model/limits.ts';
import { LspClient } from '../support/lsp.mjs';

const nest = (open, middle, close, depth = MAX_NESTING) => open.repeat(depth) + middle + close.repeat(depth);
const flat = (formula, guard = '') =>
    `CLOCKS: {x} CONTROL: {p} EQUATIONS: { 1: nu X = ${formula} } TRANSITIONS: (${guard})->;`;
const network = ({
    declared = '',
    update = 'v = 1',
    formula = '\\EF(v == 1)'
}) => `NETWORK: { clock x; int[0, 1] v; ${declared}
    process P() { state s; init s; trans s -> s { assign ${update}; }; } system P; } EQUATIONS: { 1: nu X = ${formula} }`;

/** Each is valid. */
const DEEPEST = {
    brackets: flat(nest('(', 'x == 0', ')')),
    negations: flat(nest('!(', 'x == 0', ')')),
    relatives: flat(nest('\\exists time\\rel[', 'x >= 0', '](x >= 0)')),
    chains: flat(nest('x >= 0 && \\EU(x >= 0, ', 'x > 1', ')')),
    guard: flat('\\ExistAct(TRUE)', nest('(p == 1 || p == 0 && ', 'p == 0', ')', MAX_NESTING - 1)),
    formula: network({ formula: nest('x >= 0 && \\EU(x >= 0, ', 'v == 1', ')') }),
    calls: network({ declared: 'int same(int k) { return k; }', update: `v = ${nest('same(', '1', ')')}` }),
    indices: network({ declared: 'int a[2] = {1, 1};', update: `v = ${nest('a[', 'v', ']')}` }),
    statements: network({
        declared: `void set() { ${nest('if (v == 0) ', 'v = 1;', '', MAX_NESTING - 1)} }`,
        update: 'set()'
    })
};
const TEXTS = Object.values(DEEPEST);

/** Each function calls the one before it, beneath its operators. */
function chained(functions, operators) {
    const declared = Array.from(
        { length: functions },
        (_, index) =>
            `\nint f${index}() { return ${index ? `f${index - 1}()` : '1'}${' * (1 - v)'.repeat(operators)}; }`
    );
    return network({ declared: declared.join(''), update: `v = v || f${functions - 1}()` });
}

function inNewProcess(expression, texts, options = []) {
    const script = `const pes = require('./out/library.cjs');
        console.log(JSON.stringify(JSON.parse(require('fs').readFileSync(0, 'utf8')).map(text => ${expression})));`;
    return JSON.parse(
        execFileSync(process.execPath, [...options, '-e', script], { input: JSON.stringify(texts), encoding: 'utf8' })
    );
}

// Code that V8 has not compiled yet takes the most stack.
describe('nesting up to the limit works in a new process', () => {
    const folder = mkdtempSync(join(tmpdir(), 'pes-nesting-'));
    afterAll(() => rmSync(folder, { recursive: true }));

    test('of the command', () => {
        const files = Object.keys(DEEPEST).map(name => join(folder, `${name}.pes`));
        files.forEach((file, index) => writeFileSync(file, TEXTS[index]));
        const output = execFileSync(process.execPath, ['out/pes.cjs', 'check', '--trace', ...files], {
            encoding: 'utf8'
        });
        expect(output.match(/✓ valid/g)).toHaveLength(files.length);
    });

    test('of the library', () => {
        const texts = [chained(3, 320), ...TEXTS];
        expect(inNewProcess('[pes.check(text, { trace: true }).verdict, typeof pes.format(text)]', texts)).toEqual(
            texts.map(() => ['valid', 'string'])
        );
    });

    test('of the language server', async () => {
        const client = await LspClient.start();
        for (const [name, text] of Object.entries(DEEPEST)) {
            const uri = `file:///${name}.pes`;
            expect((await client.set(uri, text)).filter(({ severity }) => severity === 1)).toEqual([]);
            const lens = (await client.lenses(uri)).find(({ command }) => command === 'pes.check');
            await client.execute(lens.command, ...lens.arguments);
            expect((await client.verdict(uri)).code).toBe('valid');
        }
        await client.stop();
    });
});

test.each([
    ['a flat formula', inner => flat(nest('(', inner, ')', 30))],
    ['a network', inner => network({ formula: nest('(', inner, ')', 30) })]
])('a mistake deep in %s is reported at its place', (_, around) => {
    const text = around('x > 1 && && x > 2');
    const { line, column } = lint(text).find(({ severity }) => severity === 'error');
    expect(text.split('\n')[line - 1].slice(column - 1)).toMatch(/^(&& )?&& x > 2/);
});

test.each([
    ['a flat formula', (inner, depth) => flat(nest('\\EF(', `x > ${inner}`, ')', depth))],
    ['a network', (inner, depth) => network({ update: `v = ${nest('(', inner, ')', depth)}` })]
])(
    'where a mistake in %s lies deeper than the stack, that is an error, and the next file is read as usual',
    (_, nested) => {
        const errors = "pes.lint(text).filter(({ severity }) => severity === 'error').map(({ message }) => message)";
        expect(inNewProcess(errors, [nested('1 1', 190), nested('1 + 1', 190)], ['--stack-size=400'])).toEqual([
            [expect.stringMatching(/^This is nested too deeply/)],
            []
        ]);
    }
);

test('operators inside each other are counted through calls, and refused at the call that passes the limit', () => {
    const { verdict, diagnostics } = check(chained(48, 400));
    expect([verdict, diagnostics]).toMatchObject([
        'error',
        [{ code: 'limit-exceeded', line: 4, column: 19, message: expect.stringContaining('1,000') }]
    ]);
});
