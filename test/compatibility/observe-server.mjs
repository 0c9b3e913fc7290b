// What another editor can see of the language server in the current folder.
import { LspClient } from '../support/lsp.mjs';
import { keyed, setOf, steady } from './comparing.mjs';
import { textOf } from './observe.mjs';

const [LAMP, TIMELOCK, ENDINGS, BROKEN] = ['1-lamp.pes', '3-timelock.pes', 'endings.pes', 'broken.pes'].map(
    name => `untitled:${name}`
);
const USE_OF_LAMP = { position: { line: 10, character: 24 } };
const WHOLE_FILE = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

export async function withServer(options, observe) {
    const client = await LspClient.start(options);
    try {
        return await observe(client, (method, params) =>
            client.connection.sendRequest(method, params).catch(({ code }) => ({ failed: code }))
        );
    } finally {
        await client.stop();
    }
}

const placeOf = ({ range: { start } }) => `${start.line}:${start.character}`;
const byPlace = items => keyed(items, placeOf);

export async function commandsOfLenses(client, uri) {
    const lenses = (await client.lenses(uri)).filter(({ command }) => command);
    return setOf(lenses.map(({ line, command, arguments: args }) => `${line} ${command} ${args.slice(1)}`.trim()));
}

async function observeFeatures(client) {
    const at = method =>
        client.ask(method, LAMP, { ...USE_OF_LAMP, context: { includeDeclaration: true }, newName: 'light' });
    const completions = await client.ask('completion', LAMP, USE_OF_LAMP);
    const renaming = await at('rename');
    return {
        // The wider `targetRange` was the name or its whole declaration, depending on how far the build had come.
        definition: (await at('definition')).map(({ targetUri, targetSelectionRange }) => ({
            targetUri,
            targetSelectionRange
        })),
        references: byPlace(await at('references')),
        rename: byPlace(renaming.changes?.[LAMP] ?? renaming.documentChanges[0].edits),
        hover: (await at('hover')).contents.kind,
        completes: (completions.items ?? completions).some(({ label }) => label === 'lamp'),
        symbols: setOf(
            (await client.ask('documentSymbol', LAMP))
                .flatMap(symbol => [symbol, ...(symbol.children ?? [])])
                .map(({ name }) => name)
        )
    };
}

export function observeServer() {
    return withServer({}, async (client, request) => {
        const notified = method =>
            client.until(() => client.notifications.findLast(notice => notice.method === method)?.params);
        for (const uri of [LAMP, TIMELOCK, ENDINGS, BROKEN]) {
            await client.set(uri, textOf(uri.slice('untitled:'.length)));
        }
        const { executeCommandProvider, ...providers } = client.capabilities;
        const observed = {
            providers: setOf(Object.keys(providers).filter(name => providers[name])),
            commands: setOf(executeCommandProvider.commands),
            problems: keyed(client.diagnostics.get(BROKEN).diagnostics, ({ code }) => code),
            features: await observeFeatures(client),
            lenses: await commandsOfLenses(client, LAMP),
            properties: [
                await request('pes/properties', { uri: LAMP }),
                await request('pes/properties', { uri: BROKEN })
            ],
            model: [await request('pes/model', { uri: LAMP }), await request('pes/model', { uri: BROKEN })],
            protocols: await request('pes/protocols', {}),
            generate: (await request('pes/generate', { protocol: 'fischer', size: 2 })).includes('TRANSITIONS'),
            refused: await request('pes/check', { uri: LAMP, equation: 'Missing' }),
            intended: await request('pes/check', { uri: LAMP, equation: 'OffWithinThree' }),
            unintended: await request('pes/check', { uri: ENDINGS, equation: 'EveryMove' }),
            outcome: await notified('pes/outcome'),
            branch: await request('pes/followBranch', { uri: ENDINGS, equation: 'EveryMove', branches: [1] }),
            checkedLenses: await commandsOfLenses(client, LAMP),
            verdicts: [LAMP, ENDINGS].map(uri => keyed(client.verdicts(uri), ({ code }) => code)),
            hints: (await client.ask('inlayHint', LAMP, WHOLE_FILE)).map(({ position }) => position)
        };
        await client.execute('pes.showRun', LAMP, 'OffWithinThree');
        observed.showRun = { ...(await notified('pes/showRun')), model: undefined };
        await client.execute('pes.checkHealth', TIMELOCK);
        observed.health = await client.until(
            () => client.diagnostics.get(TIMELOCK).diagnostics.find(({ code }) => code === 'timelock')?.code
        );
        await client.set(LAMP, textOf('2-deadline.pes'));
        observed.dropped = await notified('pes/verdictsDropped');
        return steady(observed);
    });
}
