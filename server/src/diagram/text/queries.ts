import type { TextRange } from '../../language/common/problems.js';
import type { DiagramQuery } from '../../protocol/diagram.js';
import { byOldIndex, isNew, type DraftQuery } from '../draft.js';
import { indentationAt, startOfSpace } from '../plain-text.js';
import type { TextEditor } from './editor.js';
import type { Section } from './sections.js';
import { beginsLine, COMMENT_OR_STRING, endsInLineComment, plainTextIn, type Tokens } from './tokens.js';

// A query has a line of the QUERIES section in a .pes file, and a block `query { … }` in an .xta file.
// In both, its comment stands before it.

export interface TextQuery extends DiagramQuery {
    /** From its first comment to its formula. */
    readonly lead: TextRange;
}

export function queriesOfSection(tokens: Tokens, { opener, closer }: Section): TextQuery[] {
    const { text, words } = tokens;
    const queries: TextQuery[] = [];
    const endOfLine = (offset: number, limit: number): number =>
        offset + /^[^\r\n]*/.exec(text.slice(offset, limit))![0].replace(/\/\*(?!.*\*\/).*/, '').length;
    let first = opener + 1;
    let from =
        first < closer && tokens.beginsLine(first)
            ? endOfLine(tokens.end(opener), tokens.offset(first))
            : tokens.end(opener);
    while (first < closer) {
        const next = tokens.find(first + 1, closer, index => tokens.beginsLine(index) && words[index - 1] !== '\\');
        const to = endOfLine(tokens.end(next - 1), tokens.offset(next));
        queries.push(queryIn(text, from, tokens.offset(first), to));
        [first, from] = [next, to];
    }
    return queries;
}

/** `limit` is the token at which the blocks begin that end the file. */
export function queriesOfBlocks(tokens: Tokens): { queries: TextQuery[]; limit: number } {
    const { text, words } = tokens;
    const beginsBlock = (index: number): boolean => words[index] === 'query' && words[index + 1] === '{';
    const starts = [...words.keys()].filter(
        index => beginsBlock(index) && ([';', '}', undefined].includes(words[index - 1]) || tokens.beginsLine(index))
    );
    const blocks = starts
        .map(start => [start, tokens.closerOf(start + 1, words.length)])
        .filter(([, closer]) => closer < words.length);
    const queries = blocks.map(([start, closer]) => ({
        ...queryIn(text, tokens.end(start + 1), tokens.offset(start + 2), tokens.offset(closer)),
        range: tokens.range(start, closer)
    }));
    const limit = blocks.reduceRight((next, [start, closer]) => (closer + 1 === next ? start : next), words.length);
    return { queries, limit };
}

function queryIn(text: string, from: number, start: number, to: number): TextQuery {
    const before = text.slice(from, start);
    const comments = (before.match(COMMENT_OR_STRING) ?? []).map(comment =>
        comment.startsWith('//') ? comment.replace(/^\/\/ ?/, '') : comment.slice(2, -2).replace(/\r\n?/g, '\n').trim()
    );
    const formula = plainTextIn(text, start, to);
    const offset = start - before.trimStart().length;
    const range = { offset, end: formula.range.end };
    return { formula, comment: comments.join('\n').trim(), range, lead: { offset, end: start } };
}

/** Changes and removes those that are written, and gives the new ones as plain text. */
export function changeQueries(
    editor: TextEditor,
    written: readonly TextQuery[],
    queries: readonly DraftQuery[]
): string[] {
    const kept = byOldIndex(queries);
    written.forEach((old, index) => {
        const query = kept.get(index);
        if (!query) {
            return editor.remove(old.range);
        }
        if (query.comment !== old.comment) {
            const { offset } = old.lead;
            // In a section, a comment beside the opening brace belongs to no query.
            const gap = beginsLine(editor.text, offset) ? '' : '\n';
            editor.replace(old.lead, editor.indented(gap + spellComment(query), indentationAt(editor.text, offset)));
        }
        editor.setText(old.formula, query.formula);
    });
    return queries.filter(isNew).map(query => spellComment(query) + query.formula);
}

function spellComment({ comment }: DraftQuery): string {
    return comment === '' ? '' : comment.replace(/^/gm, '// ').replace(/ +$/gm, '') + '\n';
}

export function addToSection(editor: TextEditor, tokens: Tokens, section: Section | undefined, query: string): void {
    const { text, step } = editor;
    if (!section) {
        return append(editor, `\nQUERIES: ${braced(query, step)}`);
    }
    const last = queriesOfSection(tokens, section).at(-1)?.formula.range.offset;
    const indentation = last !== undefined && beginsLine(text, last) ? indentationAt(text, last) : step;
    editor.insertLines(startOfSpace(text, tokens.offset(section.closer)), query, indentation);
}

export function addBlock(editor: TextEditor, query: string): void {
    const needsLines = query.includes('\n') || endsInLineComment(query);
    append(editor, `query ${needsLines ? braced(query, editor.step) : `{ ${query} }`}`);
}

function braced(text: string, step: string): string {
    return `{\n${text.replace(/^(?=.)/gm, step)}\n}`;
}

function append(editor: TextEditor, lines: string): void {
    const { text } = editor;
    const gap = text === '' || /[\r\n]$/.test(text) ? '' : '\n';
    editor.insert(text.length, editor.indented(`${gap}${lines}\n`, ''));
}
