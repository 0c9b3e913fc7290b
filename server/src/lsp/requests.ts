import { LSPErrorCodes, ResponseError, type Connection } from 'vscode-languageserver';
import { generate, PROTOCOLS } from '../benchmarks/generate.js';
import { isError } from '../language/problems.js';
import { propertiesOf } from '../model/model.js';
import { outcomeOf } from './checks/presentation.js';
import { equationIndex, modelOf } from './commands.js';
import { toRange } from './positions.js';
import type { Requests } from './protocol.js';
import type { PesServices } from './services.js';
import { findImportFault, showingOf } from './showing.js';

/** The requests of `protocol.ts`. What they throw reaches the client as a sentence for the user. */
export function registerRequests(connection: Connection, { Documents, Checks }: PesServices['pes']): void {
    const handle = <Method extends keyof Requests>(method: Method, answer: (params: Requests[Method][0]) => Requests[Method][1] | Promise<Requests[Method][1]>): void => {
        connection.onRequest(method, async (params: Requests[Method][0]) => {
            try {
                return await answer(params);
            } catch (error) {
                return new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
            }
        });
    };

    handle('pes/properties', ({ uri }) => {
        const { draft, problems, syntax: { lines } } = Documents.analysisOf(uri);
        const error = problems.find(isError);
        return {
            properties: propertiesOf(draft).map(index => ({ name: draft.equations[index].name, range: toRange(lines, draft.equations[index].span) })),
            error: error && { message: error.message, range: toRange(lines, error) }
        };
    });
    handle('pes/check', async ({ uri, equation }) => {
        const file = Documents.current(uri);
        const index = equationIndex(modelOf(file), equation);
        const result = await Checks.check(file, index);
        return result ? outcomeOf(uri, modelOf(file).equations[index], result) : null;
    });
    handle('pes/model', ({ uri }) => {
        const { model } = Documents.analysisOf(uri);
        return model ? showingOf(uri, model, 'Model') : null;
    });
    handle('pes/followBranch', async ({ uri, equation, branches }) => {
        const file = Documents.current(uri);
        const run = await Checks.followBranches(file, equationIndex(modelOf(file), equation), branches);
        if (typeof run === 'string') {
            throw new Error(run);
        }
        return run;
    });
    handle('pes/importRun', ({ uri, title, run }) => {
        const model = modelOf(Documents.current(uri));
        const fault = findImportFault(model, run);
        if (fault) {
            throw new Error(`The run does not fit its model: ${fault}.`);
        }
        return showingOf(uri, model, title, run);
    });
    handle('pes/protocols', () => [...PROTOCOLS].map(([name, { title, members, minSize, maxSize, network }]) =>
        ({ name, title, members, minSize, maxSize, maxNetworkSize: network.maxSize })));
    handle('pes/generate', ({ protocol, size, network }) => generate(protocol, size, { network }));
}
