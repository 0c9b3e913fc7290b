import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CURSOR_WORD } from '../../server/src/protocol/diagram-feedback.ts';
import { touches } from '../../server/src/protocol/diagram-text.ts';
import { PES, XML, XTA } from '../diagram/models.ts';
import { applyLspEdits, KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

let client;
const files = new Map([['memfs:/diagrams/beside.q', 'E<> Second.only\n']]);

beforeAll(async () => {
    client = await LspClient.start({ files });
});
afterAll(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

function opened(name, start) {
    const uri = `memfs:/diagrams/${name}`;
    client.write(uri, start);
    const file = {
        uri,
        text: start,
        diagram: () => client.request('pes/diagram', { uri }),
        async perform(gesture) {
            const { version } = await file.diagram();
            const answer = await client.request('pes/gesture', { uri, version, gesture: { template: 0, ...gesture } });
            if (answer.edits) {
                file.text = applyLspEdits(file.text, answer.edits);
                client.write(uri, file.text);
                expect((await file.diagram()).diagram).toEqual(answer.diagram);
            }
            return answer;
        }
    };
    return file;
}

describe.each([
    ['xml', XML.replace('n &lt; 9', 'Second.only')],
    ['xta', XTA.replace('n < 9', 'Second.only')],
    ['pes', PES.replace('n < 9', 'Second.only')]
])('in .%s', (extension, start) => {
    test('moving things keeps the verdicts, and a new guard drops them', async () => {
        const { uri, perform } = opened(`moved.${extension}`, start);
        const [{ name }] = (await client.request('pes/properties', { uri })).properties;
        await client.request('pes/check', { uri, equation: name });
        const verdict = () => client.request('pes/run', { uri, origin: [name], check: false });
        await perform({ kind: 'move', locations: [0, 2], by: { x: 17, y: 340 } });
        await perform({ kind: 'move', template: 1, locations: [0], by: { x: 17, y: 0 } });
        await perform({ kind: 'bend', edge: 1, nails: [{ x: 500, y: 500 }] });
        await perform({ kind: 'moveLabel', owner: { edge: 1 }, label: 'guard', at: { x: 1, y: 1 } });
        expect((await verdict()).model.network.templates[0].locations[0].at).toEqual({ x: 17, y: 340 });
        await perform({ kind: 'setLabel', owner: { edge: 0 }, label: 'guard', text: 'x > 2' });
        expect(await verdict()).toBeNull();
    });

    test('a rename goes through every use', async () => {
        const file = opened(`renamed.${extension}`, start);
        await file.perform({ kind: 'renameLocation', template: 1, location: 0, name: 'alone' });
        await file.perform({ kind: 'renameTemplate', template: 1, name: 'Other' });
        expect(file.text).toBe(start.replace(/\bonly\b/g, 'alone').replaceAll('Second', 'Other'));
    });

    test('a gesture on an outdated picture is refused', async () => {
        const { uri, diagram } = opened(`outdated.${extension}`, start);
        const { version } = await diagram();
        client.write(uri, `${start}\n`);
        const gesture = { kind: 'delete', template: 0, locations: [1], edges: [] };
        expect(await client.request('pes/gesture', { uri, version, gesture })).toEqual({
            refusal: expect.stringContaining('has changed'),
            isOutdated: true
        });
    });

    test('an empty file becomes a model', async () => {
        const { uri, perform } = opened(`empty.${extension}`, '');
        await perform({ kind: 'addTemplate', name: 'Lamp' });
        await perform({ kind: 'renameLocation', location: 0, name: 'off' });
        const { diagram } = await perform({ kind: 'addEdge', from: 0, to: 0 });
        expect(diagram.templates[0].edges[0].course).toHaveLength(4);
        expect((await client.request('pes/properties', { uri })).error?.message ?? 'EQUATIONS').toMatch(/EQUATIONS/);
    });
});

test('the queries of a .q file are renamed too, and never hidden', async () => {
    const { perform } = opened('beside.xta', XTA.replace(/query.*/, ''));
    const { otherEdits } = await perform({ kind: 'renameLocation', template: 1, location: 0, name: 'alone' });
    const [[uri, text]] = files;
    expect(applyLspEdits(text, otherEdits[uri])).toBe('E<> Second.alone\n');
    expect((await perform({ kind: 'addQuery', formula: 'E<> true' })).refusal).toContain('beside.q');
});

test('the formatter keeps the layout comments where they are', async () => {
    const { uri, text } = opened('formatted.pes', PES.replace('a -> b', 'a->b'));
    const edits = await client.ask('formatting', uri, { options: { tabSize: 2, insertSpaces: true } });
    expect(applyLspEdits(text, edits)).toContain('a -> b { guard x > 1; sync go!; } /*@ 100,-40 */, // KEEP6');
});

test.each([
    ['flat.pes', KETTLE, /no NETWORK section/],
    ['named.pes', 'NETWORK: "gate.xml"', /"gate.xml"/],
    ['pom.xml', '<project/>', /Only a UPPAAL model/]
])('%s has no diagram', async (name, text, sentence) => {
    expect((await opened(name, text).diagram()).refusal).toMatch(sentence);
});

describe.each([
    ['xml', XML],
    ['xta', XTA],
    ['pes', PES]
])('feedback in .%s', (extension, start) => {
    const guard = text => ({ kind: 'setLabel', template: 0, owner: { edge: 0 }, label: 'guard', text });

    test('typed text gets its problems and proposals, and the file stays as it is', async () => {
        const { uri } = opened(`typed.${extension}`, start);
        const { problems } = await client.request('pes/tryText', { uri, gesture: guard('n < 1 && nope') });
        expect(problems).toEqual([{ offset: 9, end: 13, severity: 'error', message: expect.stringContaining('nope') }]);
        const unfinished = await client.request('pes/tryText', { uri, gesture: guard('n <') });
        expect(unfinished.problems).toMatchObject([{ severity: 'error' }]);
        const proposals = await client.request('pes/completeText', { uri, gesture: guard(`1 < ${CURSOR_WORD}`) });
        expect(proposals.map(({ label }) => label)).toContain('n');
        const findings = await client.request('pes/findings', { uri });
        expect(findings.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    });

    test('a verdict is found by the place of its query', async () => {
        const { uri, perform } = opened(`found.${extension}`, start);
        const { diagram } = await perform({ kind: 'addQuery', formula: 'A[] false' });
        const { range } = diagram.queries.at(-1);
        const property = async () =>
            (await client.request('pes/findings', { uri })).properties.find(found => touches(range, found.range));
        const [, equation] = (await property()).actions[0].arguments;
        await client.request('pes/check', { uri, equation });
        expect((await property()).verdict.kind).toBe('invalid');
    });
});
