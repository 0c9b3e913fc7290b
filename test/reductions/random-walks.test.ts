// Random walks, forced on and alone, against the oracle. They give only one of the two verdicts, and always a run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { weighted } from '../oracle/arbitraries.ts';
import { replayNetworkRun } from '../oracle/networks/audit.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { firstSeed, isOneFamily, totalOr } from '../oracle/settings.ts';
import { discoveryOf } from './force.ts';
import { networkSubjects, REACHABILITY } from './subjects.ts';

const WEIGHTS = { strained: 4, everything: 2, errors: 1, priorities: 1, clocks: 1, channels: 1 };
const NETWORKS = weighted(...Object.entries(WEIGHTS).map(([name, weight]) => [weight, NETWORK_FAMILIES[name]]));
const SUBJECTS = networkSubjects(NETWORKS, REACHABILITY, ['locations'], ['locations', 'values', 'times']);
const CASES = totalOr(500);
const BATCH = 5000;
const QUESTIONS_A_MODEL = 8;
const WORK = 20_000;

function compare({ text, hasFault, properties, graph, printed }, counts) {
    const { model, problems } = readPesText(text);
    if (hasFault && problems.some(({ code }) => code === 'no-initial-state')) {
        return;
    }
    for (const { equation, isValid } of properties.slice(1, 1 + QUESTIONS_A_MODEL)) {
        const { name, body } = graph.system.equations[equation];
        const sought = body.kind === 'EF';
        const discovery = discoveryOf(model, equation, WORK);
        counts.cases++;
        if (!discovery) {
            counts.missed += Number(!hasFault && isValid() === sought);
            continue;
        }
        const last = replayNetworkRun(graph, printed, discovery.explain().run);
        if (discovery.crash) {
            graph.rules.faults = [];
            graph.rules.options(last);
            expect(graph.rules.faults, `the errors at the end of the run of ${name}\n${text}`).not.toEqual([]);
            counts.errors++;
        } else {
            expect(discovery.valid, `${name}\n${text}`).toBe(hasFault ? sought : isValid());
            counts[discovery.valid ? 'valid' : 'invalid']++;
        }
    }
}

const batches = Array.from({ length: Math.ceil(CASES / BATCH) }, (_, index) => ({
    seed: firstSeed + index,
    size: Math.min(BATCH, CASES - index * BATCH)
}));

test.skipIf(isOneFamily).each(batches)(
    'walks agree with the oracle, and miss little (seed $seed)',
    ({ seed, size }) => {
        const counts = { cases: 0, valid: 0, invalid: 0, errors: 0, missed: 0 };
        for (let drawn = 0; counts.cases < size; drawn += 10) {
            for (const build of fc.sample(SUBJECTS, { seed: seed * 100_003 + drawn, numRuns: 10, unbiased: true })) {
                const subject = build();
                if (subject) {
                    compare(subject, counts);
                }
            }
        }
        expect(Math.min(counts.valid, counts.invalid), 'the rarer verdict').toBeGreaterThan(counts.cases / 20);
        expect(counts.errors, 'errors found').toBeGreaterThan(0);
        expect(counts.missed, 'reachable targets missed').toBeLessThan((counts.valid + counts.invalid) / 20);
    }
);
