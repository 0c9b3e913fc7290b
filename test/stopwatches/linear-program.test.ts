import { expect, test } from 'vitest';
import { LinearProgram } from '../../server/src/stopwatches/linear-program.js';
import { seeded } from './seeded.js';

const SIZE = 3;

/** Fourier-Motzkin elimination of the first variables. A row means `weights · x <= limit`, or `<`. */
function eliminated(rows, count) {
    let left = rows;
    for (let at = 0; at < count; at++) {
        const [uppers, lowers] = [1, -1].map(sign => left.filter(({ weights }) => sign * weights[at] > 0));
        const sums = uppers.flatMap(upper =>
            lowers.map(lower => {
                const [a, b] = [-lower.weights[at], upper.weights[at]];
                return {
                    weights: upper.weights.map((weight, index) => a * weight + b * lower.weights[index]),
                    limit: a * upper.limit + b * lower.limit,
                    isStrict: upper.isStrict || lower.isStrict
                };
            })
        );
        left = [...left.filter(({ weights }) => weights[at] === 0), ...sums];
    }
    return left;
}

test('feasibility, optimum and solution agree with Fourier-Motzkin elimination', () => {
    const random = seeded(7);
    const outcomes = new Set();
    for (let round = 0; round < 1500; round++) {
        const weightsAtRandom = () => Array.from({ length: SIZE }, () => random(-2, 2));
        const rows = Array.from({ length: random(1, 5) }, () => ({
            weights: weightsAtRandom(),
            limit: random(-3, 5),
            isStrict: random(0, 2) === 0
        }));
        const signs = [0, 1, 2].map(at => ({ weights: [0, 0, 0].with(at, -1), limit: 0, isStrict: false }));
        const aim = weightsAtRandom();
        // The last variable is at most the objective.
        const withAim = [
            ...[...rows, ...signs].map(row => ({ ...row, weights: [...row.weights, 0] })),
            { weights: [...aim.map(weight => -weight), 1], limit: 0, isStrict: false }
        ];
        const left = eliminated(withAim, SIZE);
        const isFeasible = left.every(
            ({ weights, limit, isStrict }) => weights[SIZE] > 0 || (isStrict ? limit > 0 : limit >= 0)
        );

        const program = new LinearProgram();
        const variables = aim.map(() => program.addNonNegative());
        const define = weights => program.define(weights.map((weight, at) => [variables[at], weight]));
        expect(rows.every(row => program.bound(define(row.weights), 1, row.limit, row.isStrict))).toBe(isFeasible);
        if (!isFeasible) {
            outcomes.add('infeasible');
            continue;
        }
        const limits = left.filter(({ weights }) => weights[SIZE] > 0);
        const best = Math.min(...limits.map(({ weights, limit }) => limit / weights[SIZE])) || 0;
        const isAttained = !limits.some(({ weights, limit, isStrict }) => isStrict && limit / weights[SIZE] === best);
        const objective = define(aim);
        expect(program.maximise(objective) ? objective.value.real.valueOf() : Infinity).toBe(best);
        expect(best === Infinity || objective.value.tiny.equals(0)).toBe(isAttained);
        const values = variables.map(program.solution());
        for (const { weights, limit, isStrict } of [...rows, ...signs]) {
            const sum = values.map((value, at) => value.mul(weights[at])).reduce((a, b) => a.add(b));
            expect(isStrict ? sum.lt(limit) : sum.lte(limit)).toBe(true);
        }
        outcomes.add(best === Infinity ? 'unbounded' : isAttained);
    }
    expect(outcomes.size).toBe(4);
});
