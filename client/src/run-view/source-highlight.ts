import * as vscode from 'vscode';
import type { Highlight } from './messages.js';

/** Marks the selected step in the source. */
export class SourceHighlight implements vscode.Disposable {
    private readonly decoration = vscode.window.createTextEditorDecorationType({
        backgroundColor: new vscode.ThemeColor('editor.stackFrameHighlightBackground'),
        outline: '1px solid',
        outlineColor: new vscode.ThemeColor('focusBorder'),
        overviewRulerColor: new vscode.ThemeColor('focusBorder')
    });
    private readonly valuesDecoration = vscode.window.createTextEditorDecorationType({
        after: { margin: '0 0 0 1em', color: new vscode.ThemeColor('editor.inlineValuesForeground'), backgroundColor: new vscode.ThemeColor('editor.inlineValuesBackground') }
    });

    constructor(private readonly uri: string) { }

    /** Opens the file in `column` if no editor shows it. */
    async show({ line, column, length, values }: Highlight, focus: boolean, viewColumn: vscode.ViewColumn): Promise<void> {
        const [visible] = this.editors();
        const editor = visible && !focus ? visible
            : await vscode.window.showTextDocument(vscode.Uri.parse(this.uri), { viewColumn: visible?.viewColumn ?? viewColumn, preserveFocus: !focus });
        const { document } = editor;
        const start = new vscode.Position(line - 1, column - 1);
        const range = new vscode.Range(start, document.positionAt(document.offsetAt(start) + length));
        const lineEnd = document.lineAt(range.end.line).range.end;
        editor.selection = new vscode.Selection(start, start);
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
        editor.setDecorations(this.decoration, [range]);
        editor.setDecorations(this.valuesDecoration, [{ range: new vscode.Range(lineEnd, lineEnd), renderOptions: { after: { contentText: values } } }]);
    }

    clear(): void {
        this.editors().forEach(editor => [this.decoration, this.valuesDecoration].forEach(decoration => editor.setDecorations(decoration, [])));
    }

    dispose(): void {
        this.decoration.dispose();
        this.valuesDecoration.dispose();
    }

    private editors(): vscode.TextEditor[] {
        return vscode.window.visibleTextEditors.filter(editor => editor.document.uri.toString() === this.uri);
    }
}
