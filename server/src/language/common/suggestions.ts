import { distance } from 'fastest-levenshtein';
import { problem, quote, replaceWith, type Problem, type TextRange } from './problems.js';

/** The candidate that a word is most likely a slip for, if any is close. */
export function closestTo(word: string, candidates: Iterable<string>): string | undefined {
    let best: string | undefined;
    let bestDistance = Math.min(4, Math.floor(word.length / 3) + (word.length === 1 ? 1 : 2));
    for (const candidate of candidates) {
        const apart =
            Math.abs(candidate.length - word.length) < bestDistance
                ? distance(word.toLowerCase(), candidate.toLowerCase())
                : Infinity;
        if (apart < bestDistance && apart < Math.max(word.length, candidate.length)) {
            best = candidate;
            bestDistance = apart;
        }
    }
    return best;
}

/** Reports a misspelt word, and returns the word that was meant, which the reader then goes on with. */
export function reportSlip(word: string, range: TextRange, what: string, meant: string, problems: Problem[]): string {
    problems.push(
        problem(
            'misspelling',
            range,
            `${quote(word)} is not ${what}. Did you mean '${meant}'?`,
            replaceWith(range, meant)
        )
    );
    return meant;
}
