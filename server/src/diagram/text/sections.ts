import { SECTION_WORDS } from '../../language/pes/syntax/vocabulary.js';
import type { Tokens } from './tokens.js';

/** A section of a .pes file, by the indices of its tokens. */
export interface Section {
    readonly word: string;
    /** The token after its colon. */
    readonly opener: number;
    /** Its closing brace, or the token after it if it has none. */
    readonly closer: number;
    readonly isClosed: boolean;
}

const WORDS = new Set<string>([...SECTION_WORDS, 'QUERIES']);

/** A section reaches to the next, so that brackets which do not pair up in one spoil no other. */
export function sectionsOf(tokens: Tokens): Section[] {
    const { words } = tokens;
    const starts: number[] = [];
    let depth = 0;
    words.forEach((word, index) => {
        const isHeading =
            words[index + 1] === ':' &&
            WORDS.has(word.toUpperCase()) &&
            (depth === 0 || (WORDS.has(word) && tokens.beginsLine(index)));
        if (isHeading || (word === '#' && depth === 0)) {
            starts.push(index);
            depth = 0;
        }
        depth += Number(word === '{') - Number(word === '}');
    });
    return starts.map((start, place) => {
        const next = starts[place + 1] ?? words.length;
        const isClosed = words[next - 1] === '}';
        return { word: words[start].toUpperCase(), opener: start + 2, closer: isClosed ? next - 1 : next, isClosed };
    });
}
