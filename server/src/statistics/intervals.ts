// Confidence intervals. Each misses the true value with a probability of at most `alpha`.
import jStat from 'jstat';

export interface Interval {
    readonly low: number;
    readonly high: number;
}

/** Beyond this, jStat's quantile loses precision, and the true one no longer changes. */
const MAX_DEGREES_OF_FREEDOM = 1e6;
const BISECTIONS = 60;

/**
 * For a number of runs that was fixed beforehand. Its ends are the probabilities at which so many successes or more,
 * and so many or fewer, have the chance α/2 (Clopper and Pearson, Biometrika, 1934).
 */
export function clopperPearson(successes: number, runs: number, alpha: number): Interval {
    const failures = runs - successes;
    return {
        low: successes === 0 ? 0 : jStat.beta.inv(alpha / 2, successes, failures + 1),
        high: failures === 0 ? 1 : jStat.beta.inv(1 - alpha / 2, successes + 1, failures)
    };
}

/**
 * A wider interval that holds whatever rule has ended the runs, as a test's does. With k successes in n runs, it has
 * each p with (n + 1) C(n, k) p^k (1 - p)^(n - k) > α (Robbins, "Statistical Methods Related to the Law of the Iterated
 * Logarithm", Annals of Mathematical Statistics, 1970).
 */
export function robbinsInterval(successes: number, runs: number, alpha: number): Interval {
    const failures = runs - successes;
    const logFactor = jStat.gammaln(runs + 2) - jStat.gammaln(successes + 1) - jStat.gammaln(failures + 1);
    const isInside = (p: number): boolean =>
        logFactor + successes * Math.log(p) + failures * Math.log1p(-p) > Math.log(alpha);
    const endToward = (limit: number): number => {
        let inside = successes / runs;
        let outside = limit;
        for (let step = 0; step < BISECTIONS; step++) {
            const middle = (inside + outside) / 2;
            if (isInside(middle)) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        return outside;
    };
    return { low: endToward(0), high: endToward(1) };
}

/** Student's interval for a mean of at least two values. It is exact for normal values, and nearly so for many values. */
export function studentInterval(mean: number, deviation: number, runs: number, alpha: number): Interval {
    const quantile = jStat.studentt.inv(1 - alpha / 2, Math.min(runs - 1, MAX_DEGREES_OF_FREEDOM));
    const margin = (quantile * deviation) / Math.sqrt(runs);
    return { low: mean - margin, high: mean + margin };
}
