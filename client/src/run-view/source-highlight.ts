import * as vscode from 'vscode';
import { resolvePath } from '../../../server/src/protocol/paths.js';
import type { ViewContent } from '../../../server/src/protocol/messages.js';
import type { HighlightMode, Highlight, SourceRange } from './messages.js';

/** Marks the selected step in the source. It scrolls only up and down, unless the user asks to go there. */
export class SourceHighlight implements vscode.Disposable {
    private readonly decoration = vscode.window.createTextEditorDecorationType({
        backgroundColor: new vscode.ThemeColor('editor.stackFrameHighlightBackground'),
        overviewRulerColor: new vscode.ThemeColor('focusBorder')
    });
    /** The text itself may lie beyond the right edge. */
    private readonly lineDecoration = vscode.window.createTextEditorDecorationType({
        isWholeLine: true,
        backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
        borderColor: new vscode.ThemeColor('focusBorder'),
        borderStyle: 'solid',
        borderWidth: '0 0 0 3px'
    });

    /** `viewColumn` is where the file opens if no editor shows it. */
    async show(
        { uri, model }: ViewContent,
        highlight: Highlight,
        how: HighlightMode,
        viewColumn: vscode.ViewColumn
    ): Promise<void> {
        const { places, values } = highlight;
        this.clear();
        const file = places.at(0)?.file;
        const target = file === undefined ? uri : resolvePath(uri, file);
        if (places.length === 0 || target === undefined) {
            return;
        }
        const location = vscode.Uri.parse(target);
        const visible = vscode.window.visibleTextEditors.find(
            ({ document }) => document.uri.toString() === location.toString()
        );
        const options = { viewColumn: visible?.viewColumn ?? viewColumn, preserveFocus: how === 'open' };
        const editor = how === 'mark' ? visible : await vscode.window.showTextDocument(location, options);
        if (!editor || !hasText(editor.document, file === undefined ? model.source : model.otherSources?.[file])) {
            return;
        }
        const ranges = places.filter(place => place.file === file).map(place => rangeOf(editor.document, place));
        const hoverMessage = values === '' ? undefined : new vscode.MarkdownString().appendText(values);
        editor.setDecorations(
            this.decoration,
            ranges.map(range => ({ range, hoverMessage }))
        );
        editor.setDecorations(this.lineDecoration, ranges);
        reveal(editor, ranges[0].start, how);
    }

    clear(): void {
        for (const editor of vscode.window.visibleTextEditors) {
            editor.setDecorations(this.decoration, []);
            editor.setDecorations(this.lineDecoration, []);
        }
    }

    dispose(): void {
        this.decoration.dispose();
        this.lineDecoration.dispose();
    }
}

/** An editor drops a byte-order mark, and makes all line ends alike. */
function hasText(document: vscode.TextDocument, text: string | undefined): boolean {
    const plain = (whole: string): string => whole.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
    return text !== undefined && plain(document.getText()) === plain(text);
}

function rangeOf(document: vscode.TextDocument, { line, column, length }: SourceRange): vscode.Range {
    const start = new vscode.Position(line - 1, column - 1);
    return new vscode.Range(start, document.positionAt(document.offsetAt(start) + length));
}

/** VS Code reveals a place in both directions, so unasked it is given the start of the line, and only if that is out of view. */
function reveal(editor: vscode.TextEditor, start: vscode.Position, how: HighlightMode): void {
    const isInView = editor.visibleRanges.some(range => range.start.line <= start.line && start.line < range.end.line);
    if (how === 'go') {
        editor.selection = new vscode.Selection(start, start);
    }
    if (how === 'go' || !isInView) {
        const place = how === 'go' ? start : start.with({ character: 0 });
        editor.revealRange(new vscode.Range(place, place), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
}
