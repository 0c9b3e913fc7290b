// Finds the demands that `fair: …` gives a query, in its comment or in a comment inside it.

import type { Piece } from '../network/source.js';
import type { WrittenQuery } from './written-query.js';

/** It needs the first word of a demand, so that a comment such as "It is fair: all get in" stays a comment. */
export const FAIR_COMMENT: RegExp = /\bfair[ \t]*:[ \t]*((?:weak|strong|often|forall)\b.*?)[ \t]*(?=\*\/|$)/gm;
const ENTITY = /&#?\w+;/y;

/** Each list of demands, with those that the caller gave first. */
export function demandsOf(query: WrittenQuery): Piece[] {
    const texts = [...`${query.text}\n${query.comment}`.matchAll(FAIR_COMMENT)].map(match => match[1]);
    return [
        ...(query.givenDemands ? [query.givenDemands] : []),
        ...[...new Set(texts)].map(text => located(query, text))
    ];
}

/** A comment is kept without its place, so this takes the nearest place in the file that has the same demands. */
function located({ piece: { origin }, range }: WrittenQuery, text: string): Piece {
    const source = origin.lines.text;
    const distanceOf = ([start]: readonly number[]): number => Math.max(range.offset - start, start - range.end);
    const places = [...source.matchAll(/\bfair[ \t]*:[ \t]*/g)]
        .map(match => offsetsOf(text, source, match.index + match[0].length))
        .filter(offsets => offsets !== undefined)
        .sort((a, b) => distanceOf(a) - distanceOf(b));
    return { text, origin, offsetAt: index => places[0]?.[index] ?? range.offset };
}

/** Where each character of the text lies, if the source has it from `start` on. XML may spell one as an entity. */
function offsetsOf(text: string, source: string, start: number): number[] | undefined {
    const offsets = [start];
    for (let index = 0; index < text.length; index++) {
        const offset = offsets[index];
        ENTITY.lastIndex = offset;
        const isEntity = ENTITY.test(source);
        if (!isEntity && source[offset] !== text[index]) {
            return undefined;
        }
        offsets.push(isEntity ? ENTITY.lastIndex : offset + 1);
    }
    return offsets;
}
