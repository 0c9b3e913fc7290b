// How statistical results read in both the editor and the terminal. An estimate never reads as a proof.
import type { Estimate, SampleRun, Statistics } from './result.js';

const ROLES: Readonly<Record<SampleRun['role'], string>> = {
    success: 'a run that meets the property',
    failure: 'a run that does not meet the property',
    least: 'the run with the least value',
    greatest: 'the run with the greatest value',
    error: 'the run to the error'
};

/** As in `≈ 0.25 ± 0.01`. An interval that is far from even about its value is spelled out: `≈ 0 (0 to 0.01)`. */
export function describeEstimate({ value, low, high }: Estimate): string {
    const margin = Math.max(value - low, high - value);
    if (margin <= 1e-12 * Math.abs(value)) {
        return `≈ ${Number(value.toPrecision(7))}`;
    }
    const smallerMargin = Math.min(value - low, high - value);
    const isLopsided = smallerMargin < 0.7 * margin;
    const step = lastPlaceOf(isLopsided && smallerMargin > 0 ? smallerMargin : margin);
    const written = (number: number, round: (steps: number) => number): string => {
        const rounded = round(Number((number / step).toPrecision(12))) * step;
        const decimals = Math.round(-Math.log10(step));
        return decimals > 0 && decimals <= 12 && rounded !== 0 && number !== 1
            ? rounded.toFixed(decimals)
            : String(Number(rounded.toPrecision(13)));
    };
    return isLopsided
        ? `≈ ${written(value, Math.round)} (${written(low, Math.floor)} to ${written(high, Math.ceil)})`
        : `≈ ${written(value, Math.round)} ± ${written(margin, Math.round)}`;
}

/** The power of ten at which a margin is cut off: it keeps two digits, or one if that says nearly as much. */
function lastPlaceOf(margin: number): number {
    const firstPlace = 10 ** Math.floor(Math.log10(margin * 1.05));
    const digits = margin / firstPlace;
    return Math.abs(Math.round(digits) - digits) <= 0.05 * digits ? firstPlace : firstPlace / 10;
}

/** The answer in a few words: an estimate, a test's verdict, or how many runs a simulation shows. */
export function describeAnswer(verdict: 'valid' | 'invalid', { estimate, series, test }: Statistics): string {
    if (test) {
        return test.isTie ? '≈ equally likely' : `≈ probably ${verdict}`;
    }
    if (!series) {
        return estimate ? describeEstimate(estimate) : 'too few runs for an estimate';
    }
    const shown = new Set(series.map(({ run }) => run)).size;
    const plotted = `${shown === 0 ? 'no' : shown} run${shown === 1 ? '' : 's'} plotted`;
    return estimate ? `${plotted} · filter met ${describeEstimate(estimate)}` : plotted;
}

/** What there is to know about an answer, in sentences. */
export function explainStatistics({ kind, estimate, test, stopped, exact, seed }: Statistics): string[] {
    const sentences: string[] = [];
    if (test && estimate) {
        const [low, high] = test.indifference;
        const sides = test.second
            ? `The left side is ${describeEstimate(estimate)}, and the right side ${describeEstimate(test.second)}.`
            : `The probability is ${describeEstimate(estimate)}.`;
        const subject = test.second ? 'the difference' : 'the probability';
        sentences.push(
            `${sides} This is a statistical test, with the seed ${seed}.`,
            `Unless ${subject} is between ${low} and ${high}, a true claim fails it at most ${percent(test.alpha)} ` +
                `of the time, and a false one passes at most ${percent(test.beta)}.`
        );
    } else if (estimate?.confidence === 0) {
        sentences.push('These runs give no interval for the mean.');
    } else if (estimate) {
        const subject = kind === 'mean' ? 'mean' : 'probability';
        const [low, high] = [estimate.low, estimate.high].map(end => Number(end.toPrecision(6)));
        sentences.push(
            `With ${percent(estimate.confidence)} confidence, the ${subject} is between ${low} and ${high} (seed ${seed}).`
        );
    }
    if (stopped !== undefined) {
        sentences.push(`This is only what was known when ${stopped}.`);
    }
    return exact ? [...sentences, exact.message] : sentences;
}

export function describeSampleRun({ role, isOfSecond }: SampleRun, { kind, estimate }: Statistics): string {
    if (kind === 'simulation' && role !== 'error') {
        // Only a simulation with a filter has an estimate, and something that a run can meet.
        return estimate ? ROLES[role].replace('property', 'filter') : 'the first run';
    }
    return isOfSecond ? `${ROLES[role]} on the right` : ROLES[role];
}

function percent(share: number): string {
    return `${Number((100 * share).toPrecision(10))}%`;
}
