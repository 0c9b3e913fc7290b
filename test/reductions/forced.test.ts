// Each reduction, forced on and alone, against the oracle. docs/reductions.md has the argument for each.
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { FaultMet } from '../../server/src/checker/space/faults.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { weighted } from '../oracle/arbitraries.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { chosenOf, firstSeed, isLongRun, totalOr } from '../oracle/settings.ts';
import { FAMILIES } from '../oracle/systems.ts';
import { FORCED, searchUnreduced } from './force.ts';
import {
    ANY_SHAPE,
    coarseTests,
    flatSubjects,
    LOCAL_SAFETY,
    networkSubjects,
    ONE_RUN,
    REACHABILITY,
    symmetricTests
} from './subjects.ts';

const mixOf = (families, weights) =>
    weighted(...Object.entries(weights).map(([name, weight]) => [weight, families[name]]));
const networks = weights => mixOf(NETWORK_FAMILIES, weights);
const ALIKE = networks({
    'strained copies': 4,
    symmetric: 2,
    'nearly symmetric': 2,
    'written out, nearly symmetric': 1
});
const hasThreeCopies = ({ templates: [{ parameters }], system }) =>
    parameters[0]?.type.max > 2 || system.flat().length > 3;
const ANY_ATOM = ['locations', 'values', 'times'];

const FLAT = mixOf(FAMILIES, { plain: 2, 'clock differences': 1, 'clock copies': 1 });
const FLAT_ALIKE = mixOf(FAMILIES, { symmetric: 1, 'nearly symmetric': 1 });

/** The models and questions that each reduction is tried on, and the least share of the cases that it must decide. */
const TRIALS = {
    slicing: {
        subjects: networkSubjects(
            networks({ strained: 8, 'loosely coupled': 1, everything: 1 }),
            ONE_RUN,
            ['first'],
            ['first', 'first', ...ANY_ATOM]
        ),
        leastDecided: 0.25
    },
    'local time': {
        subjects: networkSubjects(
            networks({ strained: 6, 'local clocks': 1, 'loosely coupled': 2, channels: 1, clocks: 1 }),
            REACHABILITY,
            ['locations'],
            ANY_ATOM
        ),
        leastDecided: 0.8
    },
    'convex hulls': {
        subjects: weighted(
            [
                5,
                networkSubjects(
                    networks({ strained: 6, everything: 1, clocks: 1, 'two speeds': 1 }),
                    ANY_SHAPE,
                    ['locations'],
                    ANY_ATOM
                )
            ],
            [1, flatSubjects(FLAT, ANY_SHAPE, coarseTests)]
        ),
        leastDecided: 0.8
    },
    'widened search': {
        subjects: weighted(
            [
                4,
                networkSubjects(
                    networks({ strained: 4, everything: 1, clocks: 1 }),
                    LOCAL_SAFETY,
                    ['locations'],
                    ANY_ATOM
                )
            ],
            [1, networkSubjects(ALIKE, LOCAL_SAFETY, ['allCopies', 'first'], ['allCopies', 'values', 'times'])],
            [1, flatSubjects(FLAT, LOCAL_SAFETY, coarseTests)]
        ),
        leastDecided: 0.25,
        onlyProves: true
    },
    'any renaming': {
        subjects: networkSubjects(
            ALIKE.filter(hasThreeCopies),
            REACHABILITY,
            ['oneCopy'],
            ['oneCopy', 'allCopies', 'values', 'values']
        ),
        leastDecided: 0.15
    },
    symmetry: {
        subjects: weighted(
            [
                8,
                networkSubjects(ALIKE, ANY_SHAPE, ['allCopies', 'allCopies', 'first'], ['allCopies', 'values', 'times'])
            ],
            [1, flatSubjects(FLAT_ALIKE, ANY_SHAPE, symmetricTests)]
        ),
        leastDecided: 0.8
    },
    'idle twins': {
        subjects: networkSubjects(
            ALIKE,
            [...ANY_SHAPE, ...LOCAL_SAFETY],
            ['allCopies', 'allCopies', 'first'],
            ['allCopies', 'values', 'times']
        ),
        leastDecided: 0.8
    },
    'value merging': { subjects: flatSubjects(FLAT, ANY_SHAPE, coarseTests), leastDecided: 1 }
};

/** A case is one property of one model, on which the reduction has run. */
const CASES = totalOr(500);
const BATCH = 5000;
/** A reduction that applies to fewer cases than one for this many models fails its test. */
const MAX_MODELS_A_CASE = 2;

function outcomeOf(force, query) {
    try {
        return force(query);
    } catch (error) {
        if (!(error instanceof FaultMet)) {
            throw error;
        }
        return { valid: undefined };
    }
}

function compare(force, { text, hasFault, properties }, counts) {
    const { model, problems } = readPesText(text);
    if (hasFault && problems.some(({ code }) => code === 'no-initial-state')) {
        return;
    }
    expect(model, `${problems[0]?.message}\n${text}`).toBeDefined();
    counts.models++;
    for (const { equation, isValid } of properties) {
        recycleKernels();
        const query = buildQuery(model, predicateOf(model, equation));
        const decision = outcomeOf(force, query);
        if (decision === undefined) {
            continue;
        }
        counts.cases++;
        if (decision.valid === undefined) {
            continue;
        }
        const name = model.equations[equation].name;
        // A search that has seen everything must have met the error too. A model's own formula may not look that far.
        // The oracle also reads the guard of a receiver that has no sender, which no search does.
        const hasSeenAll = hasFault && equation > 0 && decision.evidence.kind === 'no path';
        if (hasSeenAll && outcomeOf(searchUnreduced, query).valid === undefined) {
            throw new Error(`The verdict on ${name} hides an error at run time.\n${text}`);
        }
        if (!hasFault && decision.valid !== isValid()) {
            throw new Error(`The oracle finds ${name} ${decision.valid ? 'invalid' : 'valid'}.\n${text}`);
        }
        counts[hasFault ? 'despite an error' : decision.valid ? 'valid' : 'invalid']++;
    }
}

describe.each(chosenOf(TRIALS))('%s', (reduction, { subjects, leastDecided, onlyProves }) => {
    const batches = Array.from({ length: Math.ceil(CASES / BATCH) }, (_, index) => ({
        seed: firstSeed + index,
        size: Math.min(BATCH, CASES - index * BATCH)
    }));
    const totals = { models: 0, cases: 0, valid: 0, invalid: 0, 'despite an error': 0 };

    test.each(batches)('agrees with the oracle when it is forced on (seed $seed)', ({ seed, size }) => {
        const counts = Object.fromEntries(Object.keys(totals).map(key => [key, 0]));
        for (let drawn = 0; counts.cases < size; drawn += 10) {
            expect(drawn, 'models drawn').toBeLessThan(MAX_MODELS_A_CASE * size);
            for (const build of fc.sample(subjects, { seed: seed * 100_003 + drawn, numRuns: 10, unbiased: true })) {
                const subject = build();
                if (subject) {
                    compare(FORCED[reduction], subject, counts);
                }
            }
        }
        Object.keys(totals).forEach(key => (totals[key] += counts[key]));
        expect(counts.valid + counts.invalid, 'cases decided').toBeGreaterThanOrEqual(leastDecided * counts.cases);
        // A search that can only prove a property must leave the invalid ones open.
        const others = onlyProves ? counts.cases - counts.valid - counts['despite an error'] : counts.invalid;
        expect(Math.min(counts.valid, others), 'the rarer verdict').toBeGreaterThan(counts.cases / 20);
    });

    afterAll(() => {
        if (isLongRun) {
            console.log(`${reduction}: ${JSON.stringify(totals)}`);
        }
    });
});
