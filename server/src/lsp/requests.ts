import { LSPErrorCodes, ResponseError, type CancellationToken, type Connection } from 'vscode-languageserver';
import { generate, PROTOCOLS } from '../generators/generate.js';
import { abortOn } from './cancellation.js';
import { certifiedFactsOf } from './checks/certified.js';
import { asksForEstimate, onOneLine, finishedCheckOf, verdictMessage } from './checks/presentation.js';
import { awaitRun, runOfCheck, viewContentOfRun } from './checks/runs.js';
import { conversionOf } from './workspace/conversion.js';
import { networkFileFor } from './workspace/network-file.js';
import { toRange } from './positions.js';
import type { Requests } from '../protocol/messages.js';
import { equationIndex, modelOf } from './workspace/readings/reading.js';
import { withTypedQuery } from './workspace/readings/typed-query.js';
import type { PesServices } from './services.js';
import { findImportFault } from './imported-run.js';
import { inexactContentOf, viewContentOf } from './view-content.js';
import { describeSet } from './sweep/sweep-service.js';

type Answer<Method extends keyof Requests> = (
    params: Requests[Method][0],
    token: CancellationToken
) => Requests[Method][1] | Promise<Requests[Method][1]>;

/** The requests of `protocol/messages.ts`. What they throw reaches the client as a sentence for the user. */
export function registerRequests(
    connection: Connection,
    { Documents, Checks, Client, DiagramFeedback, Diagrams, Plots, Sweeps }: PesServices['pes']
): void {
    const handle = <Method extends keyof Requests>(method: Method, answer: Answer<Method>): void => {
        connection.onRequest(method, async (params: Requests[Method][0], token: CancellationToken) => {
            try {
                return await answer(params, token);
            } catch (error) {
                return new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
            }
        });
    };

    handle('pes/properties', async ({ uri }) => {
        const { properties, error, lines, model } = await Documents.readingOf(uri);
        const equations = new Map(model?.equations.map(equation => [equation.name, equation]));
        const estimates = new Set(model?.equations.filter(asksForEstimate).map(({ name }) => name));
        return {
            properties: properties
                .filter(({ isTest }) => isTest)
                .map(({ name, range, query }) => ({
                    name,
                    range: toRange(lines, range),
                    query: query && onOneLine(query),
                    isStatistical: equations.get(name)?.statistical && true,
                    isEstimate: estimates.has(name) || undefined
                })),
            error: error && { message: error.message, range: toRange(lines, error) }
        };
    });
    handle('pes/check', async ({ uri, equation }) => {
        const file = await Documents.current(uri);
        const index = equationIndex(file.reading, equation);
        const checking = Checks.check(file, index);
        void file.checks.get(equation)?.started.then(() => Client.notify('pes/checkStarted', { uri, equation }));
        const result = await checking;
        return result ? finishedCheckOf(file, modelOf(file.reading).equations[index], result) : null;
    });
    handle('pes/model', async ({ uri, isInexact }) => {
        const { model } = await Documents.readingOf(uri);
        const contentOf = isInexact ? inexactContentOf : viewContentOf;
        return model ? contentOf(uri, model, 'Model') : null;
    });
    handle('pes/run', async ({ uri, origin: [name, finding], check }) => {
        await awaitRun(await Documents.current(uri), [name, finding], check, Checks);
        return (await viewContentOfRun(await Documents.current(uri), [name, finding], Checks)) ?? null;
    });
    handle('pes/certifiedFacts', ({ uri }) => certifiedFactsOf(Checks.stateOf(uri)) ?? null);
    handle('pes/convert', async ({ uri, to }) => conversionOf(uri, to, Documents));
    handle('pes/networkFile', async ({ uri }) => networkFileFor(uri, Documents));
    handle('pes/queryError', ({ uri, query }) =>
        Documents.readingOf(uri)
            .then(reading => withTypedQuery(reading, query))
            .then(
                () => null,
                (error: Error) => error.message
            )
    );
    handle('pes/checkQuery', async ({ uri, query }, token) => {
        const cancelled = abortOn(token);
        const file = await Documents.current(uri);
        const model = withTypedQuery(file.reading, query);
        const [equation] = model.equations;
        if (equation.statistical && Client.hasPlots) {
            const estimated = await Plots.checkTyped(file, model, cancelled);
            return estimated ? verdictMessage(equation, estimated) : null;
        }
        const result = await Checks.checkAside(file, model, cancelled.signal);
        if (!result) {
            return null;
        }
        const { title, run } = runOfCheck(equation, result);
        if (run) {
            Client.notify('pes/showRun', viewContentOf(file.uri, model, title, run));
        }
        const warnings = [...(result.caveat ? [result.caveat] : []), ...(result.vacuous ?? [])];
        return [verdictMessage(equation, result), ...warnings.map(({ message }) => message)].join(' ');
    });
    handle('pes/followBranch', async ({ uri, equation, branches }) => {
        const file = await Documents.current(uri);
        const run = await Checks.followBranches(file, equationIndex(file.reading, equation), branches);
        if (typeof run === 'string') {
            throw new Error(run);
        }
        return run;
    });
    handle('pes/importRun', async ({ uri, title, run, set }) => {
        const asWritten = await Documents.readingOf(uri);
        const model = modelOf(set ? Sweeps.readWith(uri, asWritten, set) : asWritten);
        const fault = findImportFault(model, run);
        if (fault) {
            throw new Error(`The run does not fit its model: ${fault}.`);
        }
        return { ...viewContentOf(uri, model, title, run), ...(set && describeSet(asWritten, set)) };
    });
    handle('pes/plot', subject => Plots.contentOf(subject));
    handle('pes/plotRun', ({ run, ...subject }) => Plots.runOf(subject, run));
    handle('pes/plotCheck', subject => Plots.check(subject));
    handle('pes/plotCancel', subject => Plots.cancel(subject));

    handle('pes/diagram', request => Diagrams.diagram(request));
    handle('pes/gesture', request => Diagrams.gesture(request));
    handle('pes/findings', ({ uri }) => DiagramFeedback.findings(uri));
    handle('pes/tryText', request => DiagramFeedback.tryText(request));
    handle('pes/completeText', request => DiagramFeedback.completeText(request));
    handle('pes/sweepChoices', ({ uri }) => Sweeps.choicesOf(uri));
    handle('pes/sweep', (request, token) => Sweeps.sweep(request, token));
    handle('pes/sweepRun', (request, token) => Sweeps.showRun(request, token));
    handle('pes/protocols', () =>
        [...PROTOCOLS].map(([name, { title, members, minSize, maxSize, network }]) => ({
            name,
            title,
            members,
            minSize,
            maxSize,
            maxNetworkSize: network.maxSize
        }))
    );
    handle('pes/generate', ({ protocol, size, network }) => generate(protocol, size, { network }));
}
