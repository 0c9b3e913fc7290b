import { afterAll, beforeAll, expect, test } from 'vitest';
import { applyLspEdits, KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';
import { GATE_XML } from '../support/networks.ts';

const XTA = `int n;
process P() {
  state a, b;
  init a;
  trans a -> b { guard n == 0; assign n = 1; };
}
system P;
`;
const inPes = (network, formula = 'P.b') => `NETWORK: {\n${network}}\nEQUATIONS: { 1: nu X = \\EF(${formula}) }\n`;
const guarded = guard => XTA.replace('n == 0', guard);

let client;
let number = 0;
beforeAll(async () => {
    client = await LspClient.start({ files: new Map() });
});
afterAll(() => client.stop());

const errorsIn = async (uri, text) => (await client.set(uri, text)).filter(({ severity }) => severity === 1);

/** The fixes that declare the name of the first error, each with the text that it gives. */
async function declarationsFor(extension, text) {
    const uri = `memfs:/${++number}.${extension}`;
    const [error] = await errorsIn(uri, text);
    const actions = await client.ask('codeAction', uri, { range: error.range, context: { diagnostics: [error] } });
    const fixes = actions
        .filter(({ title }) => title.startsWith('Declare'))
        .map(({ title, edit }) => ({ title, fixed: applyLspEdits(text, edit.changes[uri]) }));
    return { uri, fixes };
}

test.each([
    ["'time' as a clock of P", 'xta', guarded('time >= 2'), '{\n  clock time;\n  state'],
    ["'time' as a clock of P", 'pes', inPes(guarded('time >= 2')), '{\n  clock time;\n  state'],
    ["'time' as a clock of P", 'xta', guarded('time >= 2').replaceAll('\n', '\r\n'), '{\r\n  clock time;\r\n'],
    ["'time' as a clock of P", 'xta', XTA.replace('n = 1', 'time = 0').replaceAll('\n', ' '), '{ clock time; '],
    ["'MOST' as a global constant", 'xta', guarded('n < MOST'), 'const int MOST = 1;\nint n;'],
    ["'MOST' as a global constant", 'pes', inPes(guarded('n < MOST')), '{\nconst int MOST = 1;\nint n;'],
    ["'go' as a global channel", 'xta', XTA.replace('assign', 'sync go!; assign'), 'chan go;\nint n;'],
    ["'time' as a clock", 'pes', inPes(XTA, 'time > 2'), 'CLOCKS: {time}'],
    ["'time' as a clock", 'pes', KETTLE.replace('1){t}', '1){t, time}'), 'CLOCKS: {t, time}'],
    ["'x' as a clock of Gate", 'xml', GATE_XML.replace('clock x;', ''), '<declaration>clock x;</declaration>'],
    ["'x' as a clock of Gate", 'xml', GATE_XML.replace('clock x;', 'int k;'), '>clock x;\nint k;<'],
    [
        "'x' as a clock of Gate",
        'xml',
        GATE_XML.replace('<declaration>clock x;</declaration>', '<declaration/>'),
        '</name><declaration>clock x;<'
    ],
    [
        "'x' as a clock of Gate",
        'xml',
        GATE_XML.replace('<declaration>clock x;</declaration>', ''),
        '<declaration>clock x;</declaration><location'
    ]
])('%#: a quick fix declares %s in a .%s file', async (what, extension, text, part) => {
    const { uri, fixes } = await declarationsFor(extension, text);
    expect(fixes[0]).toEqual({ title: `Declare ${what}`, fixed: expect.stringContaining(part) });
    expect(await errorsIn(uri, fixes[0].fixed)).toEqual([]);
});

test.each([
    ['a function', 'xta', guarded('ready()')],
    ['a name that is declared too late', 'xta', guarded('late > 0').replace('system', 'int late;\nsystem')],
    ["a process's own clock in a formula", 'pes', inPes(XTA.replace('state', 'clock time; state'), 'time > 2')]
])('no quick fix declares %s', async (_, extension, text) => {
    expect((await declarationsFor(extension, text)).fixes).toEqual([]);
});
