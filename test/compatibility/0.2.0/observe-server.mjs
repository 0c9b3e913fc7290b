// What release 0.2.0 added to the language server.
import { keyed, setOf, steady } from '../comparing.mjs';
import { commandsOfLenses, withServer } from '../observe-server.mjs';
import { textOf, uriOf, workspace } from './files.mjs';

const OPENED = ['oven.pes', 'kiln.pes', 'models/kiln.xml', 'models/lift.q', 'models/ferry.tck'];
const [OVEN, KILN, KILN_XML] = OPENED.map(uriOf);

/** A network's `model` is the checker's own form of it, which only the run view of the same build reads. */
const withoutModel = ({ model, summary, ...showing }) => ({ ...showing, model: typeof model, summary: typeof summary });

async function observeSweep(client, request) {
    const subject = { uri: OVEN, constant: 'PATIENCE', equation: 'InTime' };
    const observed = {
        choices: await request('pes/sweepChoices', { uri: OVEN }),
        answer: await request('pes/sweep', { ...subject, id: 7, from: 5, to: 6 }),
        cells: keyed(client.heard('pes/sweepCell'), ({ value }) => value),
        verdict: typeof (await request('pes/sweepRun', { ...subject, value: 5 }))
    };
    return { ...observed, showRun: withoutModel(client.heard('pes/showRun').at(-1)) };
}

async function observeQueries(client, request) {
    const observed = {
        noError: await request('pes/queryError', { uri: KILN, query: 'E<> pots == 1' }),
        error: typeof (await request('pes/queryError', { uri: KILN, query: 'E<> missing' })),
        verdict: typeof (await request('pes/checkQuery', { uri: KILN, query: 'E<> pots == 1' }))
    };
    return { ...observed, showRun: withoutModel(client.heard('pes/showRun').at(-1)) };
}

export function observeNetworkServer() {
    return withServer({ files: workspace(), sweeps: true }, async (client, request) => {
        const documents = {};
        for (const name of OPENED) {
            const uri = uriOf(name);
            const problems = await client.set(uri, textOf(name));
            documents[name] = {
                problems: keyed(problems, ({ code }) => code),
                lenses: await commandsOfLenses(client, uri),
                properties: await request('pes/properties', { uri })
            };
        }
        const run = async (origin, check) => {
            const showing = await request('pes/run', { uri: KILN, origin, check });
            return showing && withoutModel(showing);
        };
        const inlineVerdicts = () =>
            client
                .heard('pes/inlineVerdicts')
                .findLast(({ uri, verdicts }) => uri === KILN_XML && verdicts[0]?.kind === 'invalid');
        const observed = {
            ...documents,
            readFile: keyed(
                client.requests.filter(({ method }) => method === 'pes/readFile').map(({ params }) => params),
                ({ uri }) => uri,
                ({ maxBytes }) => typeof maxBytes
            )[uriOf('models/lift.xta')],
            model: withoutModel(await request('pes/model', { uri: KILN })),
            unchecked: await run(['Cools'], false),
            run: await run(['Cools'], true),
            bound: await run(['Cools', 'bound'], true),
            check: await request('pes/check', { uri: KILN_XML, equation: 'Query1' }),
            inlineVerdicts: (await client.until(inlineVerdicts)).verdicts.map(verdict => ({
                ...verdict,
                tooltip: typeof verdict.tooltip
            })),
            queries: await observeQueries(client, request),
            sweep: await observeSweep(client, request),
            networkFile: setOf(
                (await request('pes/networkFile', { uri: KILN_XML })).match(/NETWORK: ".*"|Query\d+(?= =)/g)
            ),
            generate: (await request('pes/generate', { protocol: 'fischer', size: 2, network: true })).includes(
                'NETWORK'
            )
        };
        const readBefore = client.heard('pes/modelRead').length;
        await client.set(KILN_XML, textOf('models/kiln.xml').replace('FIRING = 5', 'FIRING = 4'));
        observed.modelRead = await client.until(() =>
            client
                .heard('pes/modelRead')
                .slice(readBefore)
                .find(({ uri }) => uri === KILN)
        );
        return steady(observed);
    });
}
