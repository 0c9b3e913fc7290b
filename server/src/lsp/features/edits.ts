import type { LangiumDocument } from 'langium';
import type { CodeActionProvider, Formatter } from 'langium/lsp';
import {
    CodeActionKind, type CodeAction, type CodeActionParams, type Command, type DocumentRangeFormattingParams, type TextEdit
} from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import { formatText } from '../../language/format.js';
import type { LineMap } from '../../language/line-map.js';
import type { TextEdit as Edit } from '../../language/problems.js';
import type { Analyses } from '../analyses.js';
import type { Client } from '../client.js';
import { problemDiagnostic } from '../diagnostics.js';
import { toOffset, toRange } from '../positions.js';

/** Beyond this, one edit for the whole text is cheaper for an editor than many small ones. */
const MAX_SEPARATE_EDITS = 10_000;

/** A fix for a client that knows only commands. It takes the URI, the version, and the edits as JSON. */
export const APPLY_FIX = 'pes.applyFix';

export class QuickFixes implements CodeActionProvider {
    constructor(private readonly analyses: Analyses, private readonly client: Client) { }

    getCodeActions(document: LangiumDocument, params: CodeActionParams): (CodeAction | Command)[] {
        const { context: { only }, textDocument: { uri } } = params;
        const { textDocument, workspace } = this.client.capabilities;
        const isWanted = only?.some(kind => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty) ?? true;
        const fixes = isWanted ? this.fixes(document, params) : [];
        if (textDocument?.codeAction?.codeActionLiteralSupport) {
            return fixes;
        }
        const version = `${document.textDocument.version}`;
        const toCommand = ({ title, edit }: CodeAction): Command =>
            ({ title, command: APPLY_FIX, arguments: [uri, version, JSON.stringify(edit!.changes![uri])] });
        return workspace?.applyEdit ? fixes.map(toCommand) : [];
    }

    private fixes(document: LangiumDocument, { range, textDocument: { uri } }: CodeActionParams): CodeAction[] {
        const { problems, syntax: { lines } } = this.analyses.of(document);
        const [from, to] = [toOffset(lines, range.start), toOffset(lines, range.end)];
        // A missing token has no width, so anywhere on its line will do.
        const isNear = ({ offset, end }: { offset: number; end: number }): boolean => (offset <= to && end >= from) || (offset === end && lines.lineAt(offset) === lines.lineAt(from));
        return problems.filter(isNear).flatMap(problem => problem.fixes.map(({ title, edits }, index) => ({
            title,
            kind: CodeActionKind.QuickFix,
            isPreferred: index === 0,
            diagnostics: [problemDiagnostic(problem, lines)],
            edit: { changes: { [uri]: toTextEdits(lines, edits) } }
        })));
    }
}

export class PesFormatter implements Formatter {
    readonly formatOnTypeOptions: undefined;

    constructor(private readonly analyses: Analyses) { }

    formatDocument(document: LangiumDocument): TextEdit[] {
        const analysis = this.analyses.of(document);
        const { lines } = analysis.syntax;
        const formatted = formattedText(analysis);
        const edits: Edit[] = [];
        for (const edit of whiteSpaceEdits(lines.text, formatted)) {
            if (edits.push(edit) > MAX_SEPARATE_EDITS) {
                return toTextEdits(lines, [{ offset: 0, end: lines.text.length, text: formatted }]);
            }
        }
        return toTextEdits(lines, edits);
    }

    /** Formats the lines that the range reaches into. Its end is not part of it. */
    formatDocumentRange(document: LangiumDocument, { range: { start, end } }: DocumentRangeFormattingParams): TextEdit[] {
        const analysis = this.analyses.of(document);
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

function formattedText(analysis: Analysis): string {
    return formatText(analysis) ?? analysis.syntax.lines.text;
}

function toTextEdits(lines: LineMap, edits: readonly Edit[]): TextEdit[] {
    return edits.map(edit => ({ range: toRange(lines, edit), newText: edit.text }));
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
        [offset, from] = [end + 1, to + 1];
    }
}

/** The end of one line and the indentation of the next are edited apart, since a range may hold only one of them. */
function gapEdits(offset: number, before: string, after: string): Edit[] {
    const [oldCut, newCut] = [before, after].map(gap => Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
    const edit = (start: number, old: string, text: string): Edit[] => old === text ? [] : [{ offset: start, end: start + old.length, text }];
    return oldCut === 0 || newCut === 0 ? edit(offset, before, after) : [
        ...edit(offset, before.slice(0, oldCut), after.slice(0, newCut)),
        ...edit(offset + oldCut, before.slice(oldCut), after.slice(newCut))
    ];
}
