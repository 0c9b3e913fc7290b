import * as vscode from 'vscode';
import { betterLanguageFor, isModel, isUppaalXml } from './model-files.js';
import { showError, type Server } from '../server.js';

/** A longer document is looked at when it opens, but not at each edit. */
const MAX_LINES_WATCHED = 5000;

/** Notices the documents that are models, and brings the server to them. It leaves all others alone. */
export class ModelDocuments implements vscode.Disposable {
    private readonly xmlFiles = new Set<string>();
    /** The user may set a language back, and then it stays. */
    private readonly relabelled = new Set<string>();
    private readonly disposables: vscode.Disposable[];

    constructor(private readonly server: Server) {
        this.disposables = [
            vscode.workspace.onDidOpenTextDocument(document => this.notice(document)),
            vscode.workspace.onDidChangeTextDocument(
                ({ document }) => document.lineCount <= MAX_LINES_WATCHED && this.notice(document)
            )
        ];
        vscode.workspace.textDocuments.forEach(document => this.notice(document));
    }

    dispose(): void {
        this.disposables.forEach(disposable => disposable.dispose());
    }

    private notice(document: vscode.TextDocument): void {
        const { uri } = document;
        const language = this.relabelled.has(uri.toString()) ? undefined : betterLanguageFor(document);
        if (language) {
            this.relabel(document, language);
        } else if (!this.xmlFiles.has(uri.path) && isModel(document)) {
            if (isUppaalXml(document)) {
                this.xmlFiles.add(uri.path).add(uri.fsPath);
                void vscode.commands.executeCommand('setContext', 'pes.uppaalXmlFiles', [...this.xmlFiles]);
                this.server.serveXml(uri);
            }
            this.server.start().catch(showError);
        }
    }

    private relabel(document: vscode.TextDocument, language: string): void {
        const key = document.uri.toString();
        this.relabelled.add(key);
        const closing = vscode.workspace.onDidCloseTextDocument(closed => {
            // A change of language is reported as a close too, of a document that stays open.
            if (closed === document && closed.isClosed) {
                this.relabelled.delete(key);
                closing.dispose();
            }
        });
        vscode.languages.setTextDocumentLanguage(document, language).then(undefined, showError);
    }
}
