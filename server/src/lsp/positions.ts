import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { PesReading } from '../language/pes/read-pes.js';
import type { LineMap } from '../language/common/line-map.js';
import { at, type TextEdit as Edit, type TextRange } from '../language/common/problems.js';
import { phantoms } from '../language/pes/syntax/recovery.js';
import { scan, type Token } from '../language/pes/syntax/scanner.js';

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

/** The tokens of the file, or those of the one deferred transition that holds the offset. */
export function tokensAround({ syntax }: PesReading, offset: number): readonly Token[] {
    const deferred = syntax.deferred.find(range => range.offset <= offset && offset < range.end);
    return deferred
        ? [...phantoms(['TRANSITIONS', ':'], deferred.offset), ...scan(syntax.lines.text, deferred, false).tokens]
        : syntax.tokens;
}

/** The token under the cursor, or the name that ends there. */
export function tokenAt(analysis: PesReading, position: Position): Token | undefined {
    const offset = toOffset(analysis.syntax.lines, position);
    const touching = tokensAround(analysis, offset).filter(
        token => token.offset <= offset && offset <= token.end && token.offset < token.end
    );
    return touching.find(token => token.kind === 'ID') ?? touching.find(token => offset < token.end);
}

export function textOf({ syntax }: PesReading, { offset, end }: TextRange): string {
    return syntax.lines.text.slice(offset, end);
}
