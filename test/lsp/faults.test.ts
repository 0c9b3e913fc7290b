import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { ENDLESS, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const URI = 'file:///models/a.pes';
let client;

beforeEach(async () => {
    client = await LspClient.start({ settings: { timeLimit: 0 }, isProbed: true });
});
afterEach(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const check = (equation, uri = URI) => client.connection.sendRequest('pes/check', { uri, equation });

/** Starts an endless check, and resolves once a worker is busy with it. */
async function startEndless() {
    await client.set(URI, ENDLESS);
    const ended = check('X');
    await expect.poll(async () => (await client.lenses(URI))[0].title, { timeout: 120_000 }).toContain('states');
    return { ended };
}

describe('the real server', () => {
    test.each([
        ['cancel', () => client.execute('pes.cancel')],
        ['an edit', () => client.set(URI, KETTLE)],
        ['closing, as for a delete', () => client.close(URI)],
        [
            'a rename',
            async () => {
                await client.close(URI);
                await client.set('file:///models/b.pes', ENDLESS);
            }
        ]
    ])('%s stops an endless check and its thread', async (_, interrupt) => {
        const { ended } = await startEndless();
        await interrupt();
        expect(await ended).toBeNull();
        // One idle worker stands ready for the next click.
        await expect.poll(async () => (await client.probe()).workers, { timeout: 30_000 }).toBe(1);
        expect(
            client.published.flatMap(({ diagnostics }) => diagnostics).filter(({ code }) => code !== 'unused-name')
        ).toEqual([]);
    });

    test('a killed worker gives a message, and the next click works', async () => {
        const { ended } = await startEndless();
        await client.probe('kill workers');
        expect(await ended).toMatchObject({ status: 'unknown' });
        expect(await client.until(() => client.messages[0])).toBe(
            'The check of X did not finish: the checker was stopped from outside. The next one starts afresh.'
        );
        await client.set(URI, KETTLE);
        expect(await check('Quick')).toMatchObject({ status: 'intended' });
    });

    test('a hundred rapid clicks share one check', async () => {
        await startEndless();
        await Promise.all(Array.from({ length: 100 }, () => client.execute('pes.check', URI, 'X')));
        expect((await client.probe()).workers).toBe(1);
        await client.set(URI, KETTLE);
        const outcomes = await Promise.all(Array.from({ length: 100 }, () => check('Quick')));
        expect(new Set(outcomes.map(outcome => outcome.status))).toEqual(new Set(['intended']));
    });

    test('no order of edits, clicks, cancels and closes yields a wrong or stale verdict', async () => {
        client.settings.recheck = 'onEdit';
        const verdictOfVersion = new Map();
        const actions = fc.sample(
            fc.tuple(
                fc.constantFrom('valid', 'invalid', 'endless', 'click', 'click', 'click', 'cancel', 'close'),
                fc.nat(30)
            ),
            { seed: 9, numRuns: 500 }
        );
        for (const [action, milliseconds] of [['valid', 0], ...actions]) {
            const text = { valid: KETTLE, invalid: SLOW_KETTLE, endless: ENDLESS }[action];
            if (text) {
                verdictOfVersion.set(client.write(URI, text), action);
            } else if (action === 'close') {
                const version = client.versions.get(URI) + 1;
                await client.close(URI);
                client.versions.set(URI, version);
                verdictOfVersion.set(version, 'valid');
                await client.connection.sendNotification('textDocument/didOpen', {
                    textDocument: { uri: URI, languageId: 'pes', version, text: KETTLE }
                });
            } else {
                void client.execute(action === 'click' ? 'pes.check' : 'pes.cancel', URI);
            }
            await pause(milliseconds);
        }
        // On a loaded machine, no check may have ended in those pauses.
        verdictOfVersion.set(client.write(URI, KETTLE), 'valid');
        await check('Quick');
        const seen = client.published.flatMap(({ version, diagnostics }) =>
            diagnostics
                .filter(({ code }) => code !== 'unused-name')
                .map(({ code }) => [code, verdictOfVersion.get(version)])
        );
        expect(seen.length).toBeGreaterThan(0);
        expect(seen.filter(([code, right]) => code !== right)).toEqual([]);
        expect(client.messages).toEqual([]);
        await client.set(URI, `${SLOW_KETTLE} `);
        expect(await check('Quick')).toMatchObject({ status: 'unintended' });
    });

    test('ends with its editor, even in the middle of a check', async () => {
        const { ended } = await startEndless();
        ended.catch(() => {});
        client.process.stdin.end();
        expect(await client.exited).toBe(1);
    });

    test('keeps nothing of 1,000 checks', async () => {
        const run = async count => {
            for (let round = 0; round < count; round++) {
                await client.set(URI, `${round % 2 ? KETTLE : SLOW_KETTLE}// ${client.versions.get(URI)}`);
                expect((await check('Quick')).status).toBe(round % 2 ? 'intended' : 'unintended');
            }
            return client.probe();
        };
        const [before, later] = [await run(200), await run(1000)];
        expect(later.workers).toBe(before.workers);
        expect(later.heapUsed).toBeLessThan(1.15 * before.heapUsed);
    });
});
