import {
    asksSomething,
    trimPiece,
    withoutComments,
    writtenQuery,
    type WrittenQuery
} from '../foreign/written-query.js';
import { partOf, pieceOf, type Origin } from '../network/source.js';

const PARTS = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|\\[ \t]*(?:\r\n?|\n|$)|[\r\n]|$/g;

/** The queries of a `.q` file. Each has a line, which `\` continues. Its comments stand before it or on its line. */
export function readQueryFile(origin: Origin): WrittenQuery[] {
    const { text } = origin.lines;
    const code = withoutComments(text).replace(/\\(?=[ \t]*(?:[\r\n]|$))/g, ' ');
    const whole = { ...pieceOf(origin), text: code };
    const queries: WrittenQuery[] = [];
    let comments: string[] = [];
    let lineStart = 0;
    for (const { 0: part, index } of text.matchAll(PARTS)) {
        if (part.startsWith('/')) {
            comments.push(part.startsWith('//') ? part.slice(2) : part.slice(2).replace(/\*\/$/, ''));
        } else if (!part.startsWith('\\')) {
            const piece = trimPiece(partOf(whole, lineStart, index));
            lineStart = index + part.length;
            if (piece.text !== '') {
                const query = writtenQuery(piece, comments.join('\n'));
                queries.push({ ...query, text: text.slice(query.range.offset, query.range.end) });
                comments = [];
            }
        }
    }
    return queries.filter(asksSomething);
}
