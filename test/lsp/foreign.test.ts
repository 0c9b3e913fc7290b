import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { after, applyLspEdits } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const XML = `<?xml version="1.0" encoding="utf-8"?>
<nta><declaration>clock x; int[0, 2] n;</declaration>
<template><name>P</name>
<location id="a" x="0" y="0"><name>idle</name></location>
<location id="b" x="9" y="0"><name>busy</name><label kind="invariant">x &lt;= 4</label></location>
<init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="assignment">x = 0, n = 1</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="guard">x &gt;= 2 &amp;&amp; n &lt; 2</label></transition>
</template><system>system P;</system><queries>
<query><formula>A[] P.busy imply x &lt;= 4</formula></query>
<query><formula>E&lt;&gt; P.nowhere</formula></query>
<query><formula>A[] P.idle</formula><comment>expect: valid</comment></query>
</queries></nta>`;
const OVERFLOWING = XML.replace('n = 1', 'n++').replace('n &lt; 2', 'true');
const XTA =
    'clock x;\nprocess P() { state idle, busy { x <= 4 }; init idle; trans idle -> busy { assign x = 0; }; }\nsystem P;\n';
const PROPERTIES =
    'NETWORK: "my gate.xml"\nEQUATIONS: {\n  1: nu Short = \\AG(P.busy -> x <= 3)\n  2: nu Small = \\AG(n <= 2 && x >= 0)\n}\n';

let client;
let at;
let number = 0;

beforeAll(async () => {
    client = await LspClient.start({ files: new Map() });
});
beforeEach(() => {
    const folder = `memfs:/foreign/${++number}`;
    at = name => `${folder}/${encodeURIComponent(name)}`;
    [client.notifications, client.messages] = [[], []];
});
afterAll(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const check = (uri, equation) => client.request('pes/check', { uri, equation });
const rows = async uri => (await client.lenses(uri)).map(({ line, title }) => `${line} ${title}`);
const diagnosticsOf = uri => client.diagnostics.get(uri)?.diagnostics ?? [];
const textUnder = (text, { range: { start, end } }) =>
    text.split('\n')[start.line].slice(start.character, end.character);

describe('a UPPAAL file', () => {
    test('has a lens and a verdict on each query, and a bad one stops no other', async () => {
        const uri = at('gate.xml');
        expect((await client.set(uri, XML)).map(found => textUnder(XML, found))).toEqual(['nowhere']);
        expect(await rows(uri)).toEqual([
            '10 ▶ Check',
            '11 Fix this query to check it',
            '12 ▶ Check',
            '1 ▶ Check all 3 queries',
            '1 ▶ Model health',
            '1 Diagram',
            '1 Simulate',
            '1 Type a query…'
        ]);
        await client.execute('pes.checkAll', uri);
        expect(await client.until(() => client.messages[0])).toBe(
            "gate.xml: 1 valid, 1 invalid, 1 with an error. Not as expected: 'A[] P.idle'."
        );
        expect(client.verdicts(uri).map(found => [found.code, textUnder(XML, found)])).toEqual([
            ['valid', 'A[] P.busy imply x &lt;= 4'],
            ['invalid', 'A[] P.idle']
        ]);
        expect(client.heard('pes/inlineVerdicts').at(-1).verdicts).toMatchObject([
            { label: '✓ valid', position: { line: 9, character: 16 } },
            { label: '✗ invalid' }
        ]);
        await client.execute('pes.showRun', uri, 'Query3');
        expect(client.heard('pes/showRun')).toMatchObject([
            { title: "'A[] P.idle': counterexample", run: { steps: [{ line: 7 }] } }
        ]);
    });

    test('marks an error inside a label, behind entities', async () => {
        const text = XML.replace('n &lt; 2', 'missing &lt; 2');
        expect((await client.set(at('gate.xml'), text)).map(found => [found.code, textUnder(text, found)])).toEqual([
            ['unknown-name', 'missing']
        ]);
        expect(new Set((await client.lenses(at('gate.xml'))).map(({ title }) => title))).toEqual(
            new Set(['Fix the errors to check'])
        );
    });

    test('is listed and checked while closed, in the encoding that it declares', async () => {
        const uri = at('gate.xml');
        client.files.set(
            uri,
            Buffer.from(XML.replace('utf-8', 'iso-8859-1').replace('A[] P.idle', '/* Größe */ A[] P.idle'), 'latin1')
        );
        const { properties } = await client.request('pes/properties', { uri });
        expect(properties.map(({ query }) => query)).toEqual([
            'A[] P.busy imply x <= 4',
            'E<> P.nowhere',
            'A[] P.idle'
        ]);
        expect(await check(uri, 'Query3')).toMatchObject({
            status: 'unintended',
            steps: [expect.stringContaining('idle → busy')]
        });
        await expect(check(uri, 'Query2')).rejects.toThrow('nowhere');
    });

    test('keeps its verdicts when its drawing or an expectation changes', async () => {
        const uri = at('gate.xml');
        await client.set(uri, XML);
        await check(uri, 'Query3');
        const position = after(XML, 'A[] P.id');
        const [{ edit }] = await client.ask('codeAction', uri, {
            range: { start: position, end: position },
            context: { diagnostics: [] }
        });
        const fixed = applyLspEdits(XML, edit.changes[uri]);
        expect(fixed).toBe(XML.replace('expect: valid', 'expect: invalid'));
        await client.set(uri, fixed.replace('x="9"', 'x="90"'));
        expect(client.verdicts(uri)).toMatchObject([{ code: 'invalid', severity: 4 }]);
    });

    test('is never formatted', async () => {
        await client.set(at('gate.xta'), XTA);
        expect((await client.ask('formatting', at('gate.xta'), { options: {} })) ?? []).toEqual([]);
    });

    test('shows an error at run time at its expression, once, with the run', async () => {
        const uri = at('gate.xml');
        await client.set(uri, OVERFLOWING.replace('A[] P.idle', 'A[] n &lt;= 2'));
        expect([(await check(uri, 'Query1')).status, (await check(uri, 'Query3')).status]).toEqual(['error', 'error']);
        const faults = diagnosticsOf(uri).filter(({ code }) => code === 'runtime-error');
        expect(
            faults.map(found => [found.severity, textUnder(OVERFLOWING, found), found.relatedInformation.length > 4])
        ).toEqual([[1, 'n++', true]]);
        expect(await rows(uri)).toEqual(
            expect.arrayContaining([expect.stringMatching(/^10 ⚠ error/), '10 Show run to the error'])
        );
    });

    test('checks a query that is typed, and says what is wrong with one', async () => {
        const uri = at('gate.xml');
        await client.set(uri, XML);
        expect(await client.request('pes/queryError', { uri, query: 'E<> P.bussy' })).toContain('bussy');
        expect(await client.request('pes/queryError', { uri, query: 'E<> P.busy' })).toBeNull();
        expect(await client.request('pes/checkQuery', { uri, query: 'E<> P.busy' })).toMatch(/^'E<> P.busy' is valid/);
        expect(client.heard('pes/showRun')).toMatchObject([{ title: "'E<> P.busy': witness" }]);
    });

    test('gives a PES file that names it, with the same verdicts', async () => {
        await client.set(at('my gate.xml'), XML);
        const text = await client.request('pes/networkFile', { uri: at('my gate.xml') });
        expect(await client.set(at('my gate.pes'), text)).toEqual([]);
        await client.execute('pes.checkAll', at('my gate.pes'));
        await client.until(() => client.messages[0]);
        expect(client.verdicts(at('my gate.pes')).map(({ code }) => code)).toEqual(['valid', 'invalid']);
    });
});

test('other XML is left alone', async () => {
    expect([await client.set(at('pom.xml'), '<project><name>x</project>'), await rows(at('pom.xml'))]).toEqual([
        [],
        []
    ]);
});

test("a TChecker file's queries and health are checked", async () => {
    const uri = at('fischer.tck');
    await client.set(uri, readFileSync('examples/uppaal/fischer.tck', 'utf8'));
    await client.execute('pes.check', uri);
    expect(await client.until(() => client.messages[0])).toBe('fischer.tck: 2 valid, 1 invalid. All as expected.');
    await client.execute('pes.checkHealth', uri);
    await client.until(async () => (await rows(uri)).includes('1 ✓ no deadlock'));
});

describe('a .q file', () => {
    test('puts its queries to the model of its name', async () => {
        client.files.set(at('m.q'), '// first\nE<> P.busy\n');
        await client.set(at('m.xta'), XTA);
        expect(await rows(at('m.xta'))).toContain('1 Queries: m.q');
        await client.execute('pes.checkAll', at('m.xta'));
        expect(await client.until(() => client.messages[0])).toBe('m.q: 1 valid.');
        const [{ range, relatedInformation }] = await client.set(at('m.q'), client.files.get(at('m.q')));
        expect([range.start.line, relatedInformation[0].location.uri]).toEqual([1, at('m.xta')]);
        await client.set(at('m.xta'), XTA.replace('<= 4', '<= 5'));
        await client.until(() => client.verdicts(at('m.q')).length === 0);
    });

    test('says so if there is none, until there is', async () => {
        expect(await client.set(at('m.q'), 'E<> P.busy')).toMatchObject([
            { message: expect.stringContaining('as m.xta or') }
        ]);
        await client.store(at('m.xta'), XTA);
        await client.until(() => diagnosticsOf(at('m.q')).length === 0);
    });
});

describe('NETWORK: "file"', () => {
    async function checked(model = XML, equation = 'Short') {
        client.files.set(at('my gate.xml'), model);
        await client.set(at('p.pes'), PROPERTIES);
        return check(at('p.pes'), equation);
    }

    test.each([
        ['on disk', text => client.store(at('my gate.xml'), text)],
        ['in the editor', text => client.write(at('my gate.xml'), text)]
    ])('keeps its verdict for a comment %s, and drops it for any other edit there', async (_, change) => {
        expect(await checked()).toMatchObject({ status: 'unintended' });
        await change(XML.replace('<nta>', '<!-- new -->\n<nta>'));
        await client.until(() => client.verdicts(at('p.pes'))[0].relatedInformation[0].location.range.start.line === 7);
        await change(XML.replace('x &lt;= 4</label>', 'x &lt;= 3</label>'));
        await client.until(() => client.verdicts(at('p.pes')).length === 0);
        expect(await check(at('p.pes'), 'Short')).toMatchObject({ status: 'intended' });
    });

    test('goes back to the file on disk when its edits are thrown away', async () => {
        await client.set(at('my gate.xml'), XML.replace('x &lt;= 4</label>', 'x &lt;= 3</label>'));
        expect(await checked()).toMatchObject({ status: 'intended' });
        await client.close(at('my gate.xml'));
        await client.until(() => client.verdicts(at('p.pes')).length === 0);
    });

    test.each([
        ['missing', undefined, 'no such file'],
        ['broken', XML.replace('n = 1', 'm = 1'), 'error at line 7']
    ])('has an error on that line while the file is %s', async (_, text, words) => {
        await checked();
        await client.store(at('my gate.xml'), text);
        await client.until(() => client.verdicts(at('p.pes')).length === 0 && diagnosticsOf(at('p.pes')).length > 0);
        expect(diagnosticsOf(at('p.pes'))).toMatchObject([
            { severity: 1, range: { start: { line: 0 } }, message: expect.stringContaining(words) }
        ]);
    });

    test('shows an error at run time in the other file, beside its own problems', async () => {
        await client.set(at('my gate.xml'), OVERFLOWING);
        expect((await checked(OVERFLOWING, 'Small')).message).toContain('line 7 of my gate.xml');
        expect(diagnosticsOf(at('my gate.xml')).map(found => textUnder(OVERFLOWING, found))).toEqual([
            'nowhere',
            'n++'
        ]);
        await client.close(at('p.pes'));
        await client.until(() => diagnosticsOf(at('my gate.xml')).length === 1);
    });

    test('is read from the disk for a client that reads no files', async () => {
        const folder = mkdtempSync(join(tmpdir(), 'pes #'));
        const plain = await LspClient.start({ runView: false });
        try {
            writeFileSync(join(folder, 'my gate.xml'), XML);
            expect(await plain.set(pathToFileURL(join(folder, 'p.pes')).href, PROPERTIES)).toEqual([]);
            expect(await plain.set('untitled:Untitled-1', PROPERTIES)).toMatchObject([
                { message: expect.stringContaining('Save this file first') }
            ]);
        } finally {
            await plain.stop();
            rmSync(folder, { recursive: true });
        }
    });
});
