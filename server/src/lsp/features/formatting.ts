import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import type { PesReading } from '../../language/pes/read-pes.js';
import { formatText } from '../../language/pes/formatting.js';
import type { TextEdit as Edit } from '../../language/common/problems.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import { toTextEdits } from '../positions.js';

/** Beyond this, one edit for the whole text is cheaper for an editor than many small ones. */
const MAX_SEPARATE_EDITS = 10_000;

export class PesFormatter implements Formatter {
    readonly formatOnTypeOptions: undefined;

    constructor(private readonly readings: OpenReadings) {}

    formatDocument(document: LangiumDocument): TextEdit[] {
        const analysis = this.readings.of(document);
        const { lines } = analysis.syntax;
        const formatted = formattedText(analysis);
        const edits: Edit[] = [];
        for (const edit of whiteSpaceEdits(lines.text, formatted)) {
            edits.push(edit);
            if (edits.length > MAX_SEPARATE_EDITS) {
                return toTextEdits(lines, [{ offset: 0, end: lines.text.length, text: formatted }]);
            }
        }
        return toTextEdits(lines, edits);
    }

    /** Formats the lines that the range reaches into. Its end is not part of it. */
    formatDocumentRange(
        document: LangiumDocument,
        { range: { start, end } }: DocumentRangeFormattingParams
    ): TextEdit[] {
        const analysis = this.readings.of(document);
        const { lines } = analysis.syntax;
        const lastLine = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
        const [from, to] = [lines.startOf(start.line + 1), lines.startOf(lastLine + 1)];
        const edits: Edit[] = [];
        for (const edit of whiteSpaceEdits(lines.text, formattedText(analysis))) {
            if (edit.offset >= from && edit.end <= to && lines.lineAt(edit.offset) <= lastLine) {
                edits.push(edit);
            }
        }
        return toTextEdits(lines, edits);
    }

    formatDocumentOnType(): TextEdit[] {
        return [];
    }
}

function formattedText(analysis: PesReading): string {
    return formatText(analysis) ?? analysis.syntax.lines.text;
}

/** The gaps that differ between two texts which are equal but for white space. */
function* whiteSpaceEdits(before: string, after: string): Generator<Edit> {
    const space = /[\s\u200B]*/y;
    const skip = (text: string, from: number): number => {
        space.lastIndex = from;
        space.test(text);
        return space.lastIndex;
    };
    for (let [offset, from] = [0, 0]; offset <= before.length;) {
        const [end, to] = [skip(before, offset), skip(after, from)];
        if (before.slice(offset, end) !== after.slice(from, to)) {
            yield* gapEdits(offset, before.slice(offset, end), after.slice(from, to));
        }
        offset = end + 1;
        from = to + 1;
    }
}

/** The end of one line and the indentation of the next are edited apart, since a range may hold only one of them. */
function gapEdits(offset: number, before: string, after: string): Edit[] {
    const [oldCut, newCut] = [before, after].map(gap => Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
    const edit = (start: number, old: string, text: string): Edit[] =>
        old === text ? [] : [{ offset: start, end: start + old.length, text }];
    return oldCut === 0 || newCut === 0
        ? edit(offset, before, after)
        : [
              ...edit(offset, before.slice(0, oldCut), after.slice(0, newCut)),
              ...edit(offset + oldCut, before.slice(oldCut), after.slice(newCut))
          ];
}
