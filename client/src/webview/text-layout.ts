// All drawn text is monospaced, so its size is known without a page to measure it in.

export const CHARACTER_WIDTH = 6.7;
export const LINE_HEIGHT = 13;

export function widthOf(text: string): number {
    return CHARACTER_WIDTH * text.length;
}

/** After a name, a number needs `=`, or it would read as part of the name. */
export function isNumeral(text: string): boolean {
    return /^-?\d/.test(text);
}

export function largest(numbers: Iterable<number>, least: number = 0): number {
    let most = least;
    for (const number of numbers) {
        most = Math.max(most, number);
    }
    return most;
}

export function smallest(numbers: readonly number[]): number {
    return numbers.reduce((least, number) => Math.min(least, number), Infinity);
}

export function sum(numbers: readonly number[]): number {
    return numbers.reduce((total, number) => total + number, 0);
}

/** Fills lines with whole phrases where it can, and else with whole words. A word that is too long sticks out. */
export function wrap(phrases: readonly string[], columns: number): string[] {
    const lines: string[] = [];
    for (const phrase of phrases) {
        const pieces = phrase.length > columns ? phrase.split(/ (?!&&|\|\|)/) : [phrase];
        pieces.forEach((piece, index) => {
            const joined = `${lines.at(-1)} ${piece}`;
            const startsLongPhrase = index === 0 && pieces.length > 1;
            if (lines.length > 0 && joined.length <= columns && !startsLongPhrase) {
                lines[lines.length - 1] = joined;
            } else {
                lines.push(piece);
            }
        });
    }
    return lines;
}

/** At most so many lines, of which the last says if there is more. */
export function abridge(lines: readonly string[], most: number): string[] {
    return lines.length > most ? [...lines.slice(0, most - 1), `${lines[most - 1]} …`] : [...lines];
}

/** The items as phrases of a list. */
export function withCommas(items: readonly string[]): string[] {
    return items.map((item, index) => (index < items.length - 1 ? `${item},` : item));
}
