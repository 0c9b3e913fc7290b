// Both verdicts of random models are put up for certifying. The region graph says which is right.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certify } from '../../server/src/certify/certify.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { print } from '../oracle/print.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { RegionGraph } from '../oracle/region-evaluator.ts';
import { FAMILIES } from '../oracle/systems.ts';

test('only the right verdict of a random system is certified, and only the wrong one refuted', () => {
    const seen = new Set();
    const property = fc.property(fc.oneof(...Object.values(FAMILIES)), system => {
        recycleKernels();
        const { text } = print(system);
        const { model } = readPesText(text);
        const { verdict: right } = new RegionGraph(system);
        for (const verdict of model ? ['valid', 'invalid'] : []) {
            const { status } = certify(model, model.start, verdict, { monitor() {} });
            expect(status, text).not.toBe(verdict === right ? 'refuted' : 'certified');
            seen.add(status);
        }
    });
    fc.assert(property, { seed: 1, numRuns: 500, unbiased: true });
    expect(seen).toEqual(new Set(['certified', 'refuted', 'uncovered']));
});
