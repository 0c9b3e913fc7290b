import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { compareChecks, compareHealth, HEALTH_EQUATIONS } from './networks/compare.ts';
import { NETWORK_FAMILIES } from './networks/families.ts';
import { graphOf } from './networks/graph.ts';
import { chosenOf, isLongRun, seedsFor } from './settings.ts';

/** Many random networks are stuck at once, or their processes never meet. Only some of those are kept. */
function isWorthChecking(graph, luck) {
    const meets = graph.reachable.some(({ options }) => options.actions.some(({ edges }) => edges.length > 1));
    const isTiny = graph.reachableControls.length < 4 && graph.states.length < 100;
    return luck % (isTiny ? 8 : meets ? 1 : 2) === 0;
}

/** Runs `compare` on networks whose region graph is small enough. */
function forNetworks(networks, seed, numRuns, compare) {
    let drawn = 0;
    let hasFailed = false;
    const property = fc.property(networks, network => {
        const graph = graphOf(network);
        fc.pre(graph !== undefined && (hasFailed || isWorthChecking(graph, drawn++)));
        try {
            compare(network, graph);
        } catch (error) {
            hasFailed = true;
            throw error;
        }
    });
    // The message has the text of the network, which says more than its tree.
    const { failed, errorInstance } = fc.check(property, { seed, numRuns, unbiased: true });
    if (failed) {
        throw errorInstance ?? new Error('Too few networks were small enough.');
    }
}

describe.each(chosenOf(NETWORK_FAMILIES))('%s networks', (family, networks) => {
    const batches = seedsFor(NETWORK_FAMILIES, { quick: 300, batch: 500 });
    const counts = {};
    const tally = (...kinds) =>
        kinds.forEach(kind => {
            counts[kind] = (counts[kind] ?? 0) + 1;
        });

    test.each(batches)('agree with the region graph, and their runs replay (seed $seed)', ({ seed, count }) => {
        forNetworks(networks, seed, count, (network, graph) => compareChecks(network, graph, tally));
        expect(Object.keys(counts)).toEqual(
            expect.arrayContaining(['valid', 'invalid', 'runs', ...(family === 'errors' ? ['error'] : [])])
        );
    });

    test.each(batches)('have the health that the region graph shows (seed $seed)', ({ seed, count }) => {
        const withoutProperty = networks.map(network => ({
            ...network,
            query: undefined,
            equations: HEALTH_EQUATIONS
        }));
        forNetworks(withoutProperty, seed, Math.ceil(count / 20), (network, graph) => {
            fc.pre(!graph.hasFault);
            compareHealth(network, graph);
        });
    });

    afterAll(() => {
        if (isLongRun) {
            console.log(
                `${family}: ${Object.entries(counts)
                    .map(([kind, count]) => `${count} ${kind}`)
                    .join(', ')}`
            );
        }
    });
});
