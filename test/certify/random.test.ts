// Both verdicts of random models are put up for certifying. The region graph says which is right.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSource } from '../../server/src/api/sources.ts';
import { certify } from '../../server/src/certify/certify.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { graphOf } from '../oracle/networks/graph.ts';
import { printNetwork } from '../oracle/networks/print.ts';
import { print } from '../oracle/print.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { RegionGraph } from '../oracle/region-evaluator.ts';
import { FAMILIES } from '../oracle/systems.ts';

const ofSystem = system => ({ source: readSource(print(system).text), right: () => new RegionGraph(system).verdict });

function ofNetwork(network) {
    const { text, queries } = printNetwork(network);
    return { source: readSource(text, { query: queries }), right: () => graphOf(network)?.verdict };
}

test.each([
    ['flat system', FAMILIES, ofSystem],
    ['network', NETWORK_FAMILIES, ofNetwork]
])(
    'only the right verdict of a random %s is certified, and only the wrong one refuted',
    (_, families, prepare) => {
        const seen = new Set();
        const property = fc.property(fc.oneof(...Object.values(families)), drawn => {
            recycleKernels();
            const { source, right } = prepare(drawn);
            const { model } = source;
            const outcomes = (model ? ['valid', 'invalid'] : [])
                .map(verdict => ({ verdict, ...certify(model, model.start, verdict, { monitor() {} }) }))
                .filter(({ status }) => status !== 'uncovered');
            // A network's region graph may be too large to say.
            const expected = outcomes.length > 0 ? right() : undefined;
            for (const { verdict, status } of expected ? outcomes : []) {
                expect(status, model.source).toBe(verdict === expected ? 'certified' : 'refuted');
                seen.add(status);
            }
        });
        fc.assert(property, { seed: 1, numRuns: 200, unbiased: true, endOnFailure: true });
        expect(seen).toEqual(new Set(['certified', 'refuted']));
    },
    120_000
);
