import { at, type TextEdit } from '../language/common/problems.js';
import { offsetInFile } from '../protocol/diagram-text.js';
import type { DiagramText } from '../protocol/diagram.js';

// What both notations need to read and change a stretch of text.

export function absentAt(offset: number): DiagramText {
    return { text: '', range: at(offset) };
}

export function startOfLine(text: string, offset: number): number {
    let start = offset;
    while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') {
        start--;
    }
    return start;
}

/** That of the line which holds the offset. */
export function indentationAt(text: string, offset: number): string {
    return /^[ \t]*/.exec(text.slice(startOfLine(text, offset), offset))![0];
}

/** Where the white space before an offset begins. */
export function startOfSpace(text: string, offset: number, space: RegExp = /\s/): number {
    let start = offset;
    while (start > 0 && space.test(text[start - 1])) {
        start--;
    }
    return start;
}

/** Replaces only the lines that differ, so that the others keep their bytes. The new lines are still plain text. */
export function changedLines(old: DiagramText, text: string): TextEdit {
    const [before, after] = [old.text, text].map(whole => whole.split(/(?=\n)/));
    const most = Math.min(before.length, after.length);
    let first = 0;
    while (first < most && before[first] === after[first]) {
        first++;
    }
    let last = 0;
    while (first + last < most && before.at(-1 - last) === after.at(-1 - last)) {
        last++;
    }
    const offsetOf = (line: number): number => offsetInFile(old, before.slice(0, line).join('').length);
    return {
        offset: offsetOf(first),
        end: offsetOf(before.length - last),
        text: after.slice(first, after.length - last).join('')
    };
}

/** In the order of the file, with those that touch joined. Insertions at one offset keep their order. */
export function inOrder(edits: readonly TextEdit[]): TextEdit[] {
    const joined: TextEdit[] = [];
    for (const edit of edits.toSorted((a, b) => a.offset - b.offset || a.end - b.end)) {
        const last = joined.at(-1);
        if (last && edit.offset <= last.end) {
            joined.pop();
            joined.push({ offset: last.offset, end: Math.max(last.end, edit.end), text: last.text + edit.text });
        } else {
            joined.push({ offset: edit.offset, end: edit.end, text: edit.text });
        }
    }
    return joined;
}

/** The edits must be in order. */
export function withEdits(text: string, edits: readonly TextEdit[]): string {
    const parts = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.offset) + edit.text);
    return parts.join('') + text.slice(edits.at(-1)?.end ?? 0);
}
