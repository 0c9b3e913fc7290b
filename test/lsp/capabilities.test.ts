import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { after, applyLspEdits, KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const URI = 'file:///models/a.pes';
const BROKEN = KETTLE.replace('t >= 3)', 't >= 3');
/** The last kind of symbol, and of completion item, that the first version of LSP had. */
const LAST_BASIC_KIND = 18;

function useClient(options) {
    const holder = {};
    beforeAll(async () => {
        holder.client = await LspClient.start({ runView: false, ...options });
    });
    afterAll(() => holder.client.stop());
    return holder;
}

async function fixesFor(client, context = {}) {
    const [diagnostic] = await client.set(URI, BROKEN);
    return client.ask('codeAction', URI, {
        range: diagnostic.range,
        context: { diagnostics: [diagnostic], ...context }
    });
}

describe('a client that refuses every request', () => {
    const workspace = {
        configuration: true,
        applyEdit: true,
        codeLens: { refreshSupport: true },
        didChangeWatchedFiles: { dynamicRegistration: true }
    };
    const holder = useClient({ capabilities: { workspace }, refuses: true });

    test('still gets its verdict', async () => {
        const { client } = holder;
        client.write(URI, KETTLE);
        await client.execute('pes.check', URI);
        expect(await Promise.race([client.verdict(URI), client.exited])).toMatchObject({ code: 'valid' });
        expect(client.stderr).toBe('');
    });

    test('is told that a fix was not made', async () => {
        const { client } = holder;
        const [fix] = await fixesFor(client);
        await client.execute(fix.command, ...fix.arguments);
        expect(await client.until(() => client.messages[0])).toBe('The editor did not make the change.');
    });
});

describe('a client that declares nothing', () => {
    const holder = useClient({ capabilities: {} });
    const askAfter = async (method, text, before) => {
        await holder.client.set(URI, text);
        return holder.client.ask(method, URI, { position: after(text, before) });
    };

    test('is offered only what works', () => {
        const { workspaceSymbolProvider, renameProvider } = holder.client.capabilities;
        expect([workspaceSymbolProvider, renameProvider]).toEqual([undefined, true]);
    });

    test('gets completions as plain text, of the basic kinds', async () => {
        const [
            {
                textEdit: { newText: file }
            }
        ] = (await askAfter('completion', '', '')).items;
        expect(readPesText(file).problems).toEqual([]);
        const items = [];
        for (const before of ['= \\AG(', 'EQUATIONS: {', 'TRANSITIONS:\n', '<= ']) {
            items.push(...(await askAfter('completion', KETTLE, before)).items);
        }
        expect(items.map(item => item.textEdit.newText)).toEqual(
            expect.arrayContaining(['\\AG()', '(kettle == 0, t >= 1)->(kettle = 1){t};', 'BOIL'])
        );
        expect(
            items.filter(
                item =>
                    item.insertTextFormat === 2 || item.kind > LAST_BASIC_KIND || /\$|\\\\/.test(item.textEdit.newText)
            )
        ).toEqual([]);
    });

    test('gets a definition as a location', async () => {
        const range = { start: { line: 1, character: 9 }, end: { line: 1, character: 10 } };
        expect(await askAfter('definition', KETTLE, '1, t')).toEqual([{ uri: URI, range }]);
    });

    test('gets a flat outline, of the basic kinds', async () => {
        const symbols = await askAfter('documentSymbol', KETTLE, '');
        expect(symbols.slice(0, 3)).toMatchObject([
            { name: 'BOIL' },
            { name: 'CLOCKS' },
            { name: 't', containerName: 'CLOCKS' }
        ]);
        expect(
            symbols.filter(
                ({ location, children, kind }) => location?.uri !== URI || children || kind > LAST_BASIC_KIND
            )
        ).toEqual([]);
    });

    test('gets a hover as plain text', async () => {
        const { kind, value } = (await askAfter('hover', KETTLE, '= \\A')).contents;
        expect([kind, value.includes('```'), value.includes('nu Z =')]).toEqual(['plaintext', false, true]);
    });

    test('gets no fix, since it could apply none', async () => {
        expect(await fixesFor(holder.client)).toEqual([]);
    });
});

describe('a client that only applies edits', () => {
    const holder = useClient({
        capabilities: {
            workspace: { applyEdit: true },
            textDocument: { publishDiagnostics: { relatedInformation: false } }
        }
    });

    test('gets a fix as a command, which holds for that text only', async () => {
        const { client } = holder;
        const [fix] = await fixesFor(client);
        await client.execute(fix.command, ...fix.arguments);
        const { params } = await client.until(() =>
            client.requests.find(({ method }) => method === 'workspace/applyEdit')
        );
        expect(applyLspEdits(BROKEN, params.edit.changes[URI])).toBe(KETTLE);
        await client.set(URI, `\n${BROKEN}`);
        await client.execute(fix.command, ...fix.arguments);
        await client.until(() => client.messages.includes('The file has changed since this fix was offered.'));
        expect(client.requests).toHaveLength(1);
    });

    test('gets no fix when it asks for other actions', async () => {
        expect(await fixesFor(holder.client, { only: ['source.organizeImports'] })).toEqual([]);
    });

    test('gets no related information, which it declined', async () => {
        const { client } = holder;
        client.write(URI, SLOW_KETTLE);
        await client.connection.sendRequest('pes/check', { uri: URI, equation: 'Quick' });
        expect(client.verdicts(URI).map(({ code, relatedInformation }) => [code, relatedInformation])).toEqual([
            ['invalid', undefined]
        ]);
    });
});
