import { withoutComments } from '../../model/comments.js';
import type { StatisticalOptions } from '../../model/statistical-query.js';
import { LineMap } from '../common/line-map.js';
import { partOf, pieceOf, type Piece } from '../network/source.js';
import type { TextRange } from '../common/problems.js';

/** A query as its file or the command line has it, before it is parsed. */
export interface WrittenQuery {
    /** What the grammar reads. Its origin is the file that holds the query. */
    readonly piece: Piece;
    readonly text: string;
    readonly range: TextRange;
    /** The name that stands before it in a QUERIES section. */
    readonly label?: TextRange & { readonly text: string };
    /** What the author says about it. */
    readonly comment: string;
    /** The demands of fairness that the caller adds to those of the comment. They are known to have no error. */
    readonly givenDemands?: Piece;
    /** The expected verdict, if the file states one in UPPAAL's own way. */
    readonly marked?: 'valid' | 'invalid';
    /** Those that its file has saved. */
    readonly options?: StatisticalOptions;
}

export const EXPECTATION: RegExp = /\bexpect[ \t]*:\s*(valid|invalid)\b/i;

export function writtenQuery(whole: Piece, comment: string = ''): WrittenQuery {
    const piece = trimPiece(whole);
    return { piece, text: piece.text, range: rangeOfPiece(piece), comment: comment.trim() };
}

/** A query that stands in no file. Spans name its text by `file`. */
export function typedQuery(text: string, file: string = '<query>'): WrittenQuery {
    return writtenQuery(pieceOf({ file, lines: new LineMap(text) }));
}

export function trimPiece(piece: Piece): Piece {
    const end = piece.text.trimEnd().length;
    return partOf(piece, end - piece.text.trim().length, end);
}

export function rangeOfPiece(piece: Piece): TextRange {
    return { offset: piece.offsetAt(0), end: piece.offsetAt(piece.text.length) };
}

/** The verdict that `expect: invalid` states, in the query's comment or in a comment inside it, or else a mark. */
export function expectationOf({ text, comment, marked }: WrittenQuery): 'valid' | 'invalid' | undefined {
    const verdict = EXPECTATION.exec(`${text}\n${comment}`)?.[1];
    return (verdict?.toLowerCase() as 'valid' | 'invalid' | undefined) ?? marked;
}

/** Authors fill their lists of queries with blanks, comments and headings such as `=== Safety ===`. */
export function asksSomething({ piece }: WrittenQuery): boolean {
    return !/^\s*(?:$|==|---)/.test(withoutComments(piece.text));
}
