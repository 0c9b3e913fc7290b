import * as vscode from 'vscode';
import { DRAWING_EDITOR } from '../files/model-files.js';
import { createPage } from '../run-view/page.js';
import type { Server } from '../server.js';
import { DrawingPanel } from './drawing-panel.js';
import { showText } from './text-link.js';

const NO_MODEL = 'Open a PES or UPPAAL file first.';

/** Offers the drawing as an editor for a text document. VS Code then sees to saving, undo and hot exit. */
export class DrawingEditors implements vscode.CustomTextEditorProvider, vscode.Disposable {
    private readonly registration: vscode.Disposable;

    constructor(
        private readonly context: vscode.ExtensionContext,
        private readonly server: Server
    ) {
        this.registration = vscode.window.registerCustomEditorProvider(DRAWING_EDITOR, this, {
            webviewOptions: { retainContextWhenHidden: true },
            supportsMultipleEditorsPerDocument: true
        });
    }

    async resolveCustomTextEditor(document: vscode.TextDocument, panel: vscode.WebviewPanel): Promise<void> {
        panel.webview.options = { enableScripts: true, localResourceRoots: [] };
        const drawing = new DrawingPanel(document, panel, this.server);
        drawing.load(await createPage(this.context, 'drawing', 'Drawing'));
    }

    dispose(): void {
        this.registration.dispose();
    }
}

export async function editAsDrawing(uri: string | undefined): Promise<void> {
    if (uri === undefined) {
        throw new Error(NO_MODEL);
    }
    await vscode.commands.executeCommand('vscode.openWith', vscode.Uri.parse(uri), DRAWING_EDITOR);
}

export async function showTextBeside(uri: string | undefined): Promise<void> {
    if (uri === undefined) {
        throw new Error(NO_MODEL);
    }
    await showText(await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)));
}
