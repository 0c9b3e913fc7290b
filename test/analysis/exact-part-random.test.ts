// Doubles and a hybrid clock are woven into random networks. Removing them must leave the verdict of the region graph.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSource } from '../../server/src/api/sources.ts';
import { verify } from '../../server/src/verify/verify.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { graphOf } from '../oracle/networks/graph.ts';
import { printNetwork } from '../oracle/networks/print.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { firstSeed, totalOr } from '../oracle/settings.ts';

const REALS = `double heat = 0.5, log[2]; hybrid clock cost;
    double warmed(double by) { if (heat > 2) heat = random(1); else heat += by; return heat; }
    void cool(double &value) { while (value > 1) value /= 2; }`;
/** Each keeps what the updates do to integers and clocks, in their order. */
const WEAVINGS = [
    updates => `heat = heat * 0.5 + 1, ${updates}, cost = 0`,
    updates => `${updates}, log[heat > 1] = warmed(cost), cool(heat)`,
    updates => (/^\w+(\+\+|--)$/.test(updates) ? `heat = warmed(${updates}) / 3` : updates),
    updates => (/^[nmk]\w* = [^,]*$/.test(updates) ? `log[0] += (${updates})` : `cool(log[1]), ${updates}`)
];

test('an exact check gives the verdict of the network without its real numbers', () => {
    const networks = fc.oneof(NETWORK_FAMILIES.data, NETWORK_FAMILIES.clocks, NETWORK_FAMILIES.strained);
    const verdicts = [];
    let turn = 0;
    for (const network of fc.sample(networks, { seed: firstSeed, numRuns: totalOr(60), unbiased: true })) {
        const graph = graphOf(network);
        if (!graph || graph.hasFault || graph.initial.length === 0) {
            continue;
        }
        const text = printNetwork(network)
            .text.replace(/assign (.*); }/g, (_, updates) => `assign ${WEAVINGS[turn++ % WEAVINGS.length](updates)}; }`)
            .replace('NETWORK: {', `NETWORK: { ${REALS}`);
        const { model, diagnostics } = readSource(text);
        expect(model?.whole, `${diagnostics[0]?.message}\n${text}`).toBeDefined();
        recycleKernels();
        const { verdict } = verify(model, 0, { reduce: true, trace: false, monitor() {} });
        expect([model.obstacle, verdict], text).toEqual([undefined, graph.verdict]);
        verdicts.push(verdict);
    }
    expect(new Set(verdicts)).toEqual(new Set(['valid', 'invalid']));
    expect(verdicts.length).toBeGreaterThan(totalOr(60) / 3);
});
