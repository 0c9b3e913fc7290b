// Intervals and tests err no more often than they claim. Where the stopping rule depends only on the number of
// successes, the probabilities are summed exactly over all sequences of runs. The rest is counted over many seeds.
import jStat from 'jstat';
import { describe, expect, test } from 'vitest';
import { MET_FIRST, MET_SECOND } from '../../server/src/statistics/batch.ts';
import { clopperPearson, studentInterval } from '../../server/src/statistics/intervals.ts';
import { procedureFor } from '../../server/src/statistics/procedures.ts';
import { nextLookAfter, Study } from '../../server/src/statistics/study.ts';
import { RandomStream } from '../../server/src/stepper/random-stream.ts';

const property = { kind: 'eventually', bound: { kind: 'time', limit: 1 } };

/** Each way in which the procedure can end within `maxRuns`, with its probability as a function of the true one. */
function endingsOf(query, options = {}, maxRuns = Infinity) {
    const procedure = procedureFor({ property, ...query }, { seed: 1, ...options });
    const endings = [];
    // By the number of successes, the share of the sequences that have not ended before.
    let alive = new Float64Array([1]);
    for (let runs = 1, look = 1; runs <= maxRuns && alive.some(share => share > 0); runs++) {
        const next = new Float64Array(runs + 1);
        for (let successes = 0; successes < runs; successes++) {
            next[successes] += (alive[successes] * (runs - successes)) / runs;
            next[successes + 1] += (alive[successes] * (successes + 1)) / runs;
        }
        alive = next;
        const isLook = runs === look && procedure.maxRuns === Infinity;
        look = runs === look ? nextLookAfter(look) : look;
        if (!isLook && runs !== procedure.maxRuns) {
            continue;
        }
        // The runs end at very few or very many successes, so each scan stops at the first count that goes on.
        for (const direction of [1, -1]) {
            for (let successes = direction > 0 ? 0 : runs; successes in alive; successes += direction) {
                const tally = { runs, first: { successes } };
                if (alive[successes] === 0) {
                    continue;
                }
                if (isLook && !procedure.isEnough(tally)) {
                    break;
                }
                const logWays = Math.log(alive[successes]) + jStat.combinationln(runs, successes);
                const chance = p => Math.exp(logWays + successes * Math.log(p) + (runs - successes) * Math.log1p(-p));
                endings.push({ ...procedure.findingOf(tally), chance });
                alive[successes] = 0;
            }
        }
    }
    return endings;
}

const chanceOf = (endings, p, isCounted) =>
    endings.reduce((sum, ending) => sum + (isCounted(ending) ? ending.chance(p) : 0), 0);
const missing = p => ending => p < ending.estimate.low || p > ending.estimate.high;

/** Concludes a study from made-up runs. `draw` gives the successes and the value of one. */
function conclude(query, seed, draw) {
    const study = new Study({ equations: [{ statistical: query }] }, 0);
    const random = new RandomStream();
    random.restart(seed, 0);
    const batch = { successes: new Uint8Array(256), values: new Float64Array(256), curves: new Map() };
    while (!study.isFinished) {
        for (let index = 0; index < 256; index++) {
            [batch.successes[index], batch.values[index]] = draw(random);
        }
        study.add({ ...batch, from: study.runs });
    }
    return study.conclude();
}

const shareOf = (seeds, isCounted) => Array.from({ length: seeds }, (_, seed) => seed).filter(isCounted).length / seeds;

test('intervals have their textbook values', () => {
    const digits = ({ low, high }) => [low.toFixed(4), high.toFixed(4)];
    expect(digits(clopperPearson(5, 10, 0.05))).toEqual(['0.1871', '0.8129']);
    expect(clopperPearson(0, 72, 0.05)).toEqual({ low: 0, high: expect.closeTo(1 - 0.025 ** (1 / 72), 9) });
    expect(digits(studentInterval(0, Math.sqrt(10), 10, 0.05))).toEqual(['-2.2622', '2.2622']);
    expect(digits(studentInterval(0, 1e5, 1e10, 0.05))).toEqual(['-1.9600', '1.9600']);
});

test.each([
    ['the defaults', {}, {}, 0.05, 0.02],
    ["UPPAAL's defaults", { options: { epsilon: 0.05 } }, {}, 0.05, 0.1],
    ['99%', { options: { alpha: 0.01 } }, { precision: 0.1 }, 0.01, 0.1],
    ['90%', { options: { alpha: 0.1, epsilon: 0.3 } }, { precision: 0.05 }, 0.1, 0.05],
    ['a wide interval', {}, { precision: 0.3 }, 0.05, 0.3],
    ['100 runs', { runs: 100 }, { runs: 7 }, 0.05, 0.204]
])('with %s, the interval is narrow enough and covers every probability', (_, query, options, alpha, width) => {
    const endings = endingsOf({ kind: 'probability', ...query }, options);
    const probabilities = Array.from({ length: 400 }, (_, index) => 0.5 * ((index + 1) / 400) ** 2);
    const worstMiss = Math.max(...probabilities.map(p => chanceOf(endings, p, missing(p))));
    expect(chanceOf(endings, 0.3, () => true)).toBeCloseTo(1, 6);
    expect(worstMiss).toBeLessThanOrEqual(alpha);
    expect(worstMiss).toBeGreaterThan(alpha / 2);
    expect(endings.filter(({ estimate }) => estimate.high - estimate.low > width)).toEqual([]);
    expect(endings[0].estimate.confidence).toBe(1 - alpha);
});

describe('a test against a threshold', () => {
    const options = { alpha: 0.02, beta: 0.1, lowerDelta: 0.05, upperDelta: 0.03 };

    test.each([
        ['>=', 0.96, undefined, undefined],
        ['<=', 0.02, undefined, undefined],
        ['>=', 0.5, options, undefined],
        ['<=', 0.3, options, undefined],
        ['>=', 0.5, options, 300]
    ])('errs within its bounds for %s %s with %j and %s runs', (op, threshold, options, runs) => {
        const endings = endingsOf({ kind: 'test', op, threshold, options, runs }, {}, 4000);
        const { alpha, beta, indifference } = endings[0].test;
        const [whereFalse, whereTrue] = op === '>=' ? indifference : indifference.toReversed();
        const giving = verdict => ending => ending.verdict === verdict;
        // What has not ended by then counts as an error too.
        const unended = p => 1 - chanceOf(endings, p, () => true);
        expect([alpha, beta]).toEqual(options ? [0.02, 0.1] : [0.05, 0.05]);
        expect(chanceOf(endings, whereTrue, giving('invalid')) + unended(whereTrue)).toBeLessThanOrEqual(alpha);
        expect(chanceOf(endings, whereFalse, giving('valid')) + unended(whereFalse)).toBeLessThanOrEqual(beta);
        expect(chanceOf(endings, whereTrue, giving('valid'))).toBeGreaterThan(0.8);
        for (const p of [whereTrue, whereFalse, 0.8 * threshold]) {
            expect(chanceOf(endings, p, missing(p))).toBeLessThanOrEqual(alpha);
        }
    });

    test.each([
        ['>=', 0, 0, 'valid'],
        ['<=', 1, 1, 'valid'],
        ['>=', 1, 1, 'valid'],
        ['>=', 1, 0.5, 'invalid'],
        ['<=', 0, 0, 'valid'],
        ['<=', 0, 0.5, 'invalid']
    ])('%s %s with the probability %s is %s', (op, threshold, p, verdict) => {
        const draw = random => [random.uniform() < p ? MET_FIRST : 0, NaN];
        expect(conclude({ kind: 'test', property, op, threshold }, 1, draw).verdict).toBe(verdict);
    });
});

describe('a comparison', () => {
    const compare = (first, second, seed, options = { lowerDelta: 0.1 }) =>
        conclude({ kind: 'comparison', first: property, second: property, options }, seed, random => [
            (random.uniform() < first ? MET_FIRST : 0) + (random.uniform() < second ? MET_SECOND : 0),
            NaN
        ]);

    test.each([0.5, 0.05, 0])('calls two probabilities of %s equal', p => {
        expect(shareOf(400, seed => compare(p, p, seed).statistics.test.isTie)).toBeGreaterThanOrEqual(0.95);
    });

    test.each([0.5, 0.1])('rarely accepts a first side that is below %s by the indifference', p => {
        expect(shareOf(400, seed => compare(p - 0.1, p, seed).verdict === 'valid')).toBeLessThanOrEqual(0.05);
        expect(shareOf(400, seed => compare(p, p - 0.1, seed).verdict === 'invalid')).toBeLessThanOrEqual(0.05);
    });

    test('ends on equal sides with the default indifference too', () => {
        expect(compare(0.5, 0.5, 1, {})).toMatchObject({ verdict: 'valid', statistics: { test: { isTie: true } } });
    });
});

test.each([
    ['30 uniform values', 30, 0.5, random => random.uniform()],
    ['as many exponential values as it takes', undefined, 0.15, random => random.exponential(1 / 0.15)]
])('the interval of the mean of %s covers it', (_, runs, mean, draw) => {
    const query = { kind: 'mean', runs, bound: property.bound, extremum: 'max', observable: { text: 'v' } };
    const seeds = 1500;
    const covered = shareOf(seeds, seed => {
        const { low, high } = conclude(query, seed, random => [MET_FIRST, draw(random)]).statistics.estimate;
        return low <= mean && mean <= high;
    });
    expect(Math.abs(covered - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / seeds));
});
