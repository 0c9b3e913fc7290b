import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { LineMap } from '../language/common/line-map.js';
import { at, type TextEdit as Edit, type TextRange } from '../language/common/problems.js';

export function toPosition(lines: LineMap, offset: number): Position {
    const { line, column } = lines.span(at(offset));
    return { line: line - 1, character: column - 1 };
}

export function toRange(lines: LineMap, { offset, end }: TextRange): Range {
    return { start: toPosition(lines, offset), end: toPosition(lines, end) };
}

export function toOffset(lines: LineMap, { line, character }: Position): number {
    return lines.startOf(line + 1) + Math.min(character, lines.textOf(line + 1).length);
}

export function toTextEdits(lines: LineMap, edits: readonly Edit[]): TextEdit[] {
    return edits.map(edit => ({ range: toRange(lines, edit), newText: edit.text }));
}
