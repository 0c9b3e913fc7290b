// Small helpers to lay out text and comments.

import { inOrder, withEdits } from '../diagram/plain-text.js';
import type { TextEdit } from '../language/common/problems.js';

export function indented(text: string): string {
    return text.replace(/^(?=.)/gm, '  ');
}

/** Without the blank lines around it, and without the indentation that its lines share. */
export function dedented(text: string): string {
    const lines = text.split(/\r\n?|\n/);
    const widths = lines.filter(line => line.trim() !== '').map(line => line.length - line.trimStart().length);
    const shared = widths.reduce((least, width) => Math.min(least, width), Infinity);
    return lines
        .map(line => line.slice(shared))
        .join('\n')
        .trim();
}

export function asLines(...parts: readonly (string | undefined)[]): string {
    return parts.filter(part => part).join('\n');
}

export function asParagraphs(parts: readonly string[]): string {
    return parts.filter(part => part !== '').join('\n\n');
}

export function asLineComments(text: string): string {
    const lines = text === '' ? [] : text.split(/\r\n?|\n/);
    return lines.map(line => `// ${line}`.trimEnd()).join('\n');
}

/** What a comment of either kind says. */
export function wordsOfComment(comment: string): string {
    return dedented(comment.startsWith('//') ? comment.slice(2) : comment.slice(2, -2));
}

export function commentsIn(code: string): string[] {
    const found = code.match(/\/\/[^\r\n]*|\/\*[^]*?\*\//g) ?? [];
    return found.map(wordsOfComment);
}

export function edited(text: string, edits: readonly TextEdit[]): string {
    return withEdits(text, inOrder([...edits]));
}
