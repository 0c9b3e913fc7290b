import type { LangiumDocument } from 'langium';
import type { CodeActionProvider, Formatter } from 'langium/lsp';
import { CodeActionKind, type CodeAction, type CodeActionParams, type DocumentRangeFormattingParams, type TextEdit } from 'vscode-languageserver';
import { formatText } from '../../language/format.js';
import type { TextEdit as Edit } from '../../language/problems.js';
import type { Analyses } from '../analyses.js';
import { problemDiagnostic } from '../diagnostics.js';
import { toOffset, toRange } from '../positions.js';

/** Beyond this, one edit for the whole text is cheaper for an editor than many small ones. */
const MAX_SEPARATE_EDITS = 10_000;

export class QuickFixes implements CodeActionProvider {
    constructor(private readonly analyses: Analyses) { }

    getCodeActions(document: LangiumDocument, { range, textDocument: { uri } }: CodeActionParams): CodeAction[] {
        const { problems, syntax: { lines } } = this.analyses.of(document);
        const [from, to] = [toOffset(lines, range.start), toOffset(lines, range.end)];
        // A missing token has no width, so anywhere on its line will do.
        const isNear = ({ offset, end }: { offset: number; end: number }): boolean => (offset <= to && end >= from) || (offset === end && lines.lineAt(offset) === lines.lineAt(from));
        return problems.filter(isNear).flatMap(problem => problem.fixes.map(({ title, edits }, index) => ({
            title,
            kind: CodeActionKind.QuickFix,
            isPreferred: index === 0,
            diagnostics: [problemDiagnostic(problem, lines)],
            edit: { changes: { [uri]: edits.map(edit => ({ range: toRange(lines, edit), newText: edit.text })) } }
        })));
    }
}

export class PesFormatter implements Formatter {
    readonly formatOnTypeOptions: undefined;

    constructor(private readonly analyses: Analyses) { }

    formatDocument(document: LangiumDocument): TextEdit[] {
        const analysis = this.analyses.of(document);
        const { lines } = analysis.syntax;
        const formatted = formatText(analysis) ?? lines.text;
        const edits = whiteSpaceEdits(lines.text, formatted) ?? [{ offset: 0, end: lines.text.length, text: formatted }];
        return edits.map(edit => ({ range: toRange(lines, edit), newText: edit.text }));
    }

    formatDocumentRange(document: LangiumDocument, { range }: DocumentRangeFormattingParams): TextEdit[] {
        return this.formatDocument(document).filter(edit => edit.range.end.line >= range.start.line && edit.range.end.line <= range.end.line);
    }

    formatDocumentOnType(): TextEdit[] {
        return [];
    }
}

/** The gaps that differ between two texts which are equal but for white space. Undefined if they are too many. */
function whiteSpaceEdits(before: string, after: string): Edit[] | undefined {
    const space = /[\s\u200B]*/y;
    const skip = (text: string, from: number): number => {
        space.lastIndex = from;
        space.test(text);
        return space.lastIndex;
    };
    const edits: Edit[] = [];
    for (let [offset, from] = [0, 0]; offset <= before.length && edits.length <= MAX_SEPARATE_EDITS;) {
        const [end, to] = [skip(before, offset), skip(after, from)];
        if (before.slice(offset, end) !== after.slice(from, to)) {
            edits.push({ offset, end, text: after.slice(from, to) });
        }
        [offset, from] = [end + 1, to + 1];
    }
    return edits.length <= MAX_SEPARATE_EDITS ? edits : undefined;
}
