import * as vscode from 'vscode';
import type { FileRange } from '../../../server/src/protocol/diagram.js';

const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;

/** Lets a drawing and the text editors of its file point at the same part. */
export class TextLink implements vscode.Disposable {
    private readonly decoration = vscode.window.createTextEditorDecorationType({
        backgroundColor: new vscode.ThemeColor('editor.selectionHighlightBackground'),
        overviewRulerColor: new vscode.ThemeColor('focusBorder')
    });
    private readonly subscription: vscode.Disposable;

    constructor(
        private readonly document: vscode.TextDocument,
        onCursor: (offset: number) => void
    ) {
        // An edit by the drawing shifts the cursor too, which must not take the selection away.
        this.subscription = vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections, kind }) => {
            const isByUser = (kind === Keyboard || kind === Mouse) && textEditor === vscode.window.activeTextEditor;
            if (isByUser && textEditor.document === document) {
                this.mark([]);
                onCursor(document.offsetAt(selections[0].active));
            }
        });
    }

    mark(parts: readonly FileRange[]): void {
        const { document } = this;
        const ranges = parts.map(
            ({ offset, end }) => new vscode.Range(document.positionAt(offset), document.positionAt(end))
        );
        for (const editor of editorsOf(document)) {
            editor.setDecorations(this.decoration, ranges);
            if (ranges.length > 0) {
                const line = ranges[0].start.with({ character: 0 });
                editor.revealRange(new vscode.Range(line, line), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
            }
        }
    }

    dispose(): void {
        this.decoration.dispose();
        this.subscription.dispose();
    }
}

function editorsOf(document: vscode.TextDocument): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(editor => editor.document === document);
}

/** In an editor that shows it already, or else beside the drawing. */
export async function showText(document: vscode.TextDocument, offset?: number): Promise<void> {
    const place = offset === undefined ? undefined : document.positionAt(offset);
    await vscode.window.showTextDocument(document, {
        viewColumn: editorsOf(document).at(0)?.viewColumn ?? vscode.ViewColumn.Beside,
        selection: place && new vscode.Range(place, place)
    });
}
