// Pieces of text in the network language, each with the way back to its place in a file.
import type { Span } from '../../model/span.js';
import type { LineMap } from '../common/line-map.js';
import type { TextRange } from '../common/problems.js';

/** A file. It has a name here only if it is not the one whose model is being made. */
export interface Origin {
    readonly lines: LineMap;
    readonly file?: string;
}

/** Text of the network language, which its file may spell otherwise, as XML does with `&lt;`. */
export interface Piece {
    readonly text: string;
    readonly origin: Origin;
    /** Where in the file an index of the text lies, from 0 to its length. */
    offsetAt(index: number): number;
}

export function pieceOf(
    origin: Origin,
    { offset, end }: TextRange = { offset: 0, end: origin.lines.text.length }
): Piece {
    return { text: origin.lines.text.slice(offset, end), origin, offsetAt: index => offset + index };
}

export function partOf(piece: Piece, from: number, to: number): Piece {
    return { text: piece.text.slice(from, to), origin: piece.origin, offsetAt: index => piece.offsetAt(from + index) };
}

export function spanIn({ lines, file }: Origin, range: TextRange): Span {
    return file === undefined ? lines.span(range) : { ...lines.span(range), file };
}
