// Sequential tests. Each weighs the runs by a ratio whose expected value stays at most 1 if some hypothesis is true.
// Such a ratio ever reaches 1/α with a probability of at most α, so it may be looked at as often as one likes
// (Wald, "Sequential Tests of Statistical Hypotheses", Annals of Mathematical Statistics, 1945).
import { clopperPearson } from './intervals.js';

export interface ErrorBounds {
    /** How often a true claim may be rejected. */
    readonly alpha: number;
    /** How often a false claim may be accepted. */
    readonly beta: number;
}

/** The claim that a probability is at least `high`, against it being at most `low`. */
export interface ThresholdClaim extends ErrorBounds {
    readonly low: number;
    readonly high: number;
}

/** The claim that a first probability is at least a second, against it being smaller by `indifference` or more. */
export interface ComparisonClaim extends ErrorBounds {
    readonly indifference: number;
}

/** Of pairs of runs, how many met only the first property, only the second, and both or neither. */
export interface PairCounts {
    readonly wins: number;
    readonly losses: number;
    readonly draws: number;
}

export type Judgement = 'accepted' | 'rejected' | 'tie';

/** The best stake is about the gap to be shown over the share of pairs that differ. Neither is known, so all are tried. */
const STAKES = [0.9, 0.45, 0.2, 0.08, 0.03, 0.012];

/** Wald's sequential probability ratio test. Undefined while it needs more runs. */
export function waldTest(successes: number, runs: number, claim: ThresholdClaim): Judgement | undefined {
    const { low, high, alpha, beta } = claim;
    const logRatio = logPower(high / low, successes) + logPower((1 - high) / (1 - low), runs - successes);
    if (logRatio >= -Math.log(beta)) {
        return 'accepted';
    }
    // The ratio is NaN if `low` is 0, `high` is 1, and the runs have refuted both.
    return logRatio > Math.log(alpha) ? undefined : 'rejected';
}

/** The exact binomial test, for a number of runs that was fixed beforehand. Undefined if they are too few. */
export function binomialTest(successes: number, runs: number, claim: ThresholdClaim): Judgement | undefined {
    const { low, high, alpha, beta } = claim;
    if (successes / runs >= (low + high) / 2) {
        return clopperPearson(successes, runs, 2 * Math.min(beta, 0.5)).low > low ? 'accepted' : undefined;
    }
    return clopperPearson(successes, runs, 2 * Math.min(alpha, 0.5)).high < high ? 'rejected' : undefined;
}

/**
 * Tells whether the difference of two probabilities is above 0, below it, or within the indifference of it. One of the
 * three always comes to be shown, so the test ends for equal probabilities too. Undefined while it needs more runs.
 */
export function comparisonTest(counts: PairCounts, claim: ComparisonClaim): Judgement | undefined {
    const { alpha, beta, indifference } = claim;
    const swapped = { wins: counts.losses, losses: counts.wins, draws: counts.draws };
    // The two ways to miss a tie share the bound.
    if (evidenceAbove(0, counts) >= 2 / Math.min(alpha, beta)) {
        return 'accepted';
    }
    if (evidenceAbove(0, swapped) >= 2 / alpha) {
        return 'rejected';
    }
    const isTie = Math.min(evidenceAbove(-indifference, counts), evidenceAbove(-indifference, swapped)) >= 1 / beta;
    return isTie ? 'tie' : undefined;
}

/**
 * The ratio against the hypothesis that the difference is at most `bound`. A pair scores 1, -1 or 0, and multiplies the
 * ratio by 1 + stake × (score - bound), whose expected value is then at most 1 (Waudby-Smith and Ramdas, "Estimating
 * Means of Bounded Random Variables by Betting", Journal of the Royal Statistical Society B, 2024).
 */
function evidenceAbove(bound: number, { wins, losses, draws }: PairCounts): number {
    const ratios = STAKES.map(stake => {
        const logFactor = (score: number): number => Math.log1p(stake * (score - bound));
        return Math.exp(wins * logFactor(1) + losses * logFactor(-1) + draws * logFactor(0));
    });
    return ratios.reduce((sum, ratio) => sum + ratio) / ratios.length;
}

function logPower(base: number, exponent: number): number {
    return exponent === 0 ? 0 : exponent * Math.log(base);
}
