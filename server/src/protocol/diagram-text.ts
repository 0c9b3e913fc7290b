import type { DiagramText, FileRange } from './diagram.js';

// Between a plain text of a diagram and its file: for completion one way, and for diagnostics the other.

/** Where an index of the text, from 0 to its length, lies in the file. */
export function offsetInFile({ range, jumps }: DiagramText, index: number): number {
    const [from, offset] = jumps?.findLast(([first]) => first <= index) ?? [0, range.offset];
    return offset + index - from;
}

/** The index for an offset of the file, or the nearest end if the offset lies outside the text. */
export function indexInText({ text, range, jumps = [] }: DiagramText, offset: number): number {
    const jump = jumps.findLastIndex(([, first]) => first <= offset);
    const [from, start] = jumps[jump] ?? [0, range.offset];
    // An offset inside an escape belongs to the character that it spells.
    const last = jump + 1 < jumps.length ? jumps[jump + 1][0] - 1 : text.length;
    return Math.max(0, Math.min(last, from + offset - start));
}

/** The ends count, since the error of an unfinished text lies just behind it. An absent part has no range to touch. */
export function touches({ offset, end }: FileRange, other: FileRange): boolean {
    return offset < end && other.offset <= end && offset <= other.end;
}

/** Those that lie in the text, with its indices for their offsets. */
export function rangesInText<Range extends FileRange>(text: DiagramText, ranges: readonly Range[]): Range[] {
    return ranges
        .filter(range => touches(text.range, range))
        .map(range => ({ ...range, offset: indexInText(text, range.offset), end: indexInText(text, range.end) }));
}
