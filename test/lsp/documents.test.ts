import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { after, ENDLESS, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const BROKEN = KETTLE.replace('t >= 3)', 't >= 3');
const LARGE = `${KETTLE}// ${'long '.repeat(42_000)}\n`;
const FILES = ['a', 'b', 'c'].map(name => `file:///models/${name}.pes`);
let client;

beforeEach(async () => {
    client = await LspClient.start();
});
afterEach(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const codesOf = uri => client.diagnostics.get(uri).diagnostics.map(({ code }) => code);
const isUpToDate = uri => client.diagnostics.get(uri)?.version === client.versions.get(uri);
const check = uri => client.connection.sendRequest('pes/check', { uri, equation: 'Quick' });

describe('several files', () => {
    test('that are opened or changed together each get their diagnostics', async () => {
        for (const [text, codes] of [
            [BROKEN, ['missing-bracket']],
            [KETTLE, []],
            [BROKEN, ['missing-bracket']]
        ]) {
            FILES.forEach(uri => client.write(uri, text));
            await client.until(() => FILES.every(isUpToDate));
            expect(FILES.map(codesOf)).toEqual([codes, codes, codes]);
        }
    });

    test.each([
        ['another', FILES[1]],
        ['that file', FILES[0]]
    ])('a request about %s is answered when a large file closes unread', async (_, uri) => {
        await client.set(FILES[1], KETTLE);
        client.write(FILES[0], LARGE);
        const answer = client.ask('formatting', uri, { options: {} }).catch(error => error.message);
        await pause(100);
        await client.close(FILES[0]);
        // On a slow machine, the large file is read before it closes.
        expect(uri === FILES[0] ? [[], 'The file was closed.'] : [[]]).toContainEqual(await answer);
    });

    test('in any order of edits, requests and closes, each request is answered and each last text diagnosed', async () => {
        const step = fc.tuple(
            fc.constantFrom(...FILES),
            fc.constantFrom(KETTLE, BROKEN, BROKEN, LARGE, 'ask', 'close'),
            fc.nat(3)
        );
        for (const steps of fc.sample(fc.array(step, { minLength: 12, maxLength: 12 }), { seed: 4, numRuns: 12 })) {
            const [texts, answers] = [new Map(), []];
            for (const [uri, action, milliseconds] of steps) {
                if (action === 'ask') {
                    answers.push(
                        client
                            .ask('foldingRange', uri)
                            .catch(error => expect(error.message).toBe('The file was closed.'))
                    );
                } else if (action === 'close') {
                    texts.delete(uri);
                    void client.close(uri);
                } else {
                    texts.set(uri, action);
                    client.write(uri, action);
                }
                await (milliseconds > 1 && pause(milliseconds));
            }
            await Promise.all(answers);
            // The answer comes after all that the server published about earlier texts.
            await client.connection.sendRequest('pes/protocols', {});
            await client.until(() =>
                [...texts].every(([uri, text]) => isUpToDate(uri) && codesOf(uri).length === Number(text === BROKEN))
            );
        }
    });
});

describe.each(['file:///C:/Models/a.pes', 'file:///m/lamp(1).pes', 'file:///c++/a.pes', 'file:///mod%c3%a8le.pes'])(
    'a client that writes %s',
    uri => {
        test('sees the verdict everywhere, and only ever hears its own spelling', async () => {
            client.settings.recheck = 'onEdit';
            client.write(uri, SLOW_KETTLE);
            await check(uri);
            const position = after(KETTLE, 'nu Qu');
            expect((await client.lenses(uri))[0].title).toContain('✗ invalid');
            expect(await client.ask('inlayHint', uri, { range: { start: position, end: position } })).toMatchObject([
                { label: '✗ invalid' }
            ]);
            expect((await client.ask('hover', uri, { position })).contents.value).toContain('✗ invalid');
            const links = await client.ask('definition', uri, { position: after(KETTLE, '1, t') });
            await client.set(uri, KETTLE);
            expect((await client.verdict(uri)).code).toBe('valid');
            await client.close(uri);
            await client.until(() => codesOf(uri).length === 0);
            await client.set('untitled:last', KETTLE);
            expect(
                new Set(JSON.stringify([links, client.published, client.notifications]).match(/file:[^"]*/g))
            ).toEqual(new Set([uri]));
        });

        test.each([
            ['pes.check', 'pes.cancel', '▶ Check'],
            ['pes.checkHealth', 'pes.cancelHealth', '▶ Model health']
        ])('can cancel %s', async (start, cancel, idle) => {
            const titles = async () => (await client.lenses(uri)).map(lens => lens.title);
            client.write(uri, ENDLESS);
            await client.execute(start, uri);
            expect(await titles()).toContain('Cancel');
            await client.execute(cancel, uri);
            await client.until(async () => !(await titles()).includes('Cancel'));
            expect(await titles()).toContain(idle);
        });
    }
);

describe('a file that was checked from disk', () => {
    let folder;
    beforeEach(() => {
        folder = mkdtempSync(join(tmpdir(), 'pes-'));
    });
    afterEach(() => rmSync(folder, { recursive: true }));

    async function checked(name, text) {
        writeFileSync(join(folder, name), text);
        const uri = pathToFileURL(join(folder, name)).href;
        await check(uri);
        return uri;
    }

    const CRLF = KETTLE.replaceAll('\n', '\r\n');
    test.each([
        ['mostly LF', KETTLE.replace('\n', '\r\n'), KETTLE],
        ['mostly CRLF', CRLF.replace('\r\n', '\n'), CRLF],
        ['CR', KETTLE.replaceAll('\n', '\r'), CRLF]
    ])(
        'keeps its verdict when the editor opens it and evens out line ends that are %s',
        async (_, onDisk, inEditor) => {
            const uri = await checked('a.pes', onDisk);
            expect(await client.set(uri, inEditor)).toMatchObject([{ code: 'valid' }]);
            expect(client.notifications.map(({ method }) => method)).not.toContain('pes/verdictsDropped');
        }
    );

    test('loses its verdict when its folder is deleted', async () => {
        mkdirSync(join(folder, 'old'));
        const [gone, kept] = [await checked('old/a.pes', KETTLE), await checked('older.pes', KETTLE)];
        rmSync(join(folder, 'old'), { recursive: true });
        await client.connection.sendNotification('workspace/didChangeWatchedFiles', {
            changes: [{ uri: pathToFileURL(join(folder, 'old')).href, type: 3 }]
        });
        await client.set('untitled:last', KETTLE);
        expect([codesOf(gone), codesOf(kept)]).toEqual([[], ['valid']]);
    });
});
