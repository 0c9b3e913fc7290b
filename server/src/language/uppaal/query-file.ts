import { withoutComments } from '../../model/comments.js';
import type { TextRange } from '../common/problems.js';
import { asksSomething, trimPiece, writtenQuery, type WrittenQuery } from '../load/written-query.js';
import { partOf, pieceOf, type Origin } from '../network/source.js';

/** A comment, a `\` that continues its line, or the end of a line or of the text. */
const PARTS = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|\\[ \t]*(?:\r\n?|\n|$)|[\r\n]|$/g;

/** UPPAAL's mark of the intended verdict, which may stand in a list with a time or a size. */
const MARK = /EXPECT:(?:[^\s,]*,)*?(?:(T|TRUE|SAT|SATISFIED)|F|FALSE|UNSAT|UNSATISFIED)\b/i;

function markIn(comment: string): WrittenQuery['marked'] {
    const mark = comment.startsWith('/*') && comment.includes('EXPECT:') ? MARK.exec(comment) : null;
    if (!mark) {
        return undefined;
    }
    return mark[1] ? 'valid' : 'invalid';
}

/** The queries of a `.q` file. Each has a line, which `\` continues. Its comments stand before it or on its line. */
export function readQueryFile(origin: Origin, range?: TextRange): WrittenQuery[] {
    const written = pieceOf(origin, range);
    const { text } = written;
    const code = withoutComments(text).replace(/\\(?=[ \t]*(?:[\r\n]|$))/g, ' ');
    const whole = { ...written, text: code };
    const queries: WrittenQuery[] = [];
    let comments: string[] = [];
    let lineStart = 0;
    let marked: WrittenQuery['marked'];
    for (const { 0: part, index } of text.matchAll(PARTS)) {
        if (part.startsWith('/')) {
            marked = markIn(part) ?? marked;
            comments.push(part.startsWith('//') ? part.slice(2) : part.slice(2).replace(/\*\/$/, ''));
        } else if (!part.startsWith('\\')) {
            const piece = trimPiece(partOf(whole, lineStart, index));
            lineStart = index + part.length;
            if (piece.text !== '') {
                const query = writtenQuery(piece, comments.join('\n'));
                queries.push({ ...query, text: origin.lines.text.slice(query.range.offset, query.range.end) });
                comments = [];
            }
            // Unlike a comment, a mark follows its query.
            if (marked && queries.length > 0) {
                queries.push({ ...queries.pop()!, marked });
                marked = undefined;
            }
        }
    }
    return queries.filter(asksSomething);
}
