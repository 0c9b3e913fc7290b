import { distance } from 'fastest-levenshtein';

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
            [best, bestDistance] = [candidate, apart];
        }
    }
    return best;
}
