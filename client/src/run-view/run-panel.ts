import * as vscode from 'vscode';
import type { Showing } from '../../../server/src/lsp/protocol.js';
import { saveFile } from '../save-file.js';
import { showError, type Server } from '../server.js';
import type { FromView, Purpose, ToView } from './messages.js';
import { createPage } from './page.js';
import { writeRunFile } from './run-file.js';
import { SourceHighlight } from './source-highlight.js';

const PREVIEW_PAUSE_MS = 300;
const LOAD_PATIENCE_MS = 5000;
const LOAD_ATTEMPTS = 3;

/** The run view of one file. */
export class RunPanel implements vscode.Disposable {
    private readonly panel: vscode.WebviewPanel;
    private readonly highlight: SourceHighlight;
    private readonly disposables: vscode.Disposable[];
    private purpose: Purpose = 'run';
    private isOutdated = false;
    private isReady = false;
    private isDisposed = false;
    private previewTimer: NodeJS.Timeout | undefined;

    constructor(context: vscode.ExtensionContext, private readonly server: Server, private showing: Showing, onDisposed: () => void) {
        this.panel = vscode.window.createWebviewPanel('pes.run', showing.title, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
            { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] });
        createPage(context).then(page => this.load(page, LOAD_ATTEMPTS), showError);
        this.highlight = new SourceHighlight(showing.uri);
        this.disposables = [
            this.highlight,
            this.panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message).catch(showError)),
            vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && this.compareWith(document)),
            vscode.workspace.onDidOpenTextDocument(document => this.compareWith(document))
        ];
        this.panel.onDidDispose(() => {
            this.isDisposed = true;
            clearTimeout(this.previewTimer);
            this.disposables.forEach(disposable => disposable.dispose());
            onDisposed();
        });
    }

    show(showing: Showing, purpose: Purpose): void {
        [this.showing, this.purpose, this.isOutdated] = [showing, purpose, false];
        const name = vscode.Uri.parse(showing.uri).path.split('/').at(-1)!;
        this.panel.title = purpose === 'run' ? showing.title : `Model: ${name}`;
        this.panel.reveal(undefined, true);
        this.highlight.clear();
        this.post({ kind: 'show', showing, purpose });
        vscode.workspace.textDocuments.forEach(document => this.compareWith(document));
    }

    dispose(): void {
        this.panel.dispose();
    }

    /** In a browser, the first webview of a profile sometimes stays blank, so a page that does not report back is set again. */
    private load(page: string, attempts: number): void {
        if (!this.isReady && !this.isDisposed && attempts > 0) {
            this.panel.webview.html = page;
            setTimeout(() => this.load(page, attempts - 1), LOAD_PATIENCE_MS);
        }
    }

    /** A page that is not ready gets everything when it is, and would otherwise be drawn twice. */
    private post(message: ToView): void {
        if (this.isReady && !this.isDisposed) {
            void this.panel.webview.postMessage(message);
        }
    }

    private compareWith(document: vscode.TextDocument): void {
        if (document.uri.toString() !== this.showing.uri) {
            return;
        }
        this.isOutdated = document.getText() !== this.showing.model.source;
        clearTimeout(this.previewTimer);
        if (this.isOutdated) {
            this.highlight.clear();
        }
        if (this.isOutdated && this.purpose !== 'run') {
            this.previewTimer = setTimeout(() => this.refreshPreview(document).catch(showError), PREVIEW_PAUSE_MS);
        } else {
            this.post({ kind: 'outdated', isOutdated: this.isOutdated });
        }
    }

    private async refreshPreview(document: vscode.TextDocument): Promise<void> {
        const showing = await this.server.request('pes/model', { uri: this.showing.uri });
        if (showing && this.purpose !== 'run') {
            this.showing = showing;
            this.post({ kind: 'refresh', showing });
        }
        this.isOutdated = document.getText() !== this.showing.model.source;
        this.post({ kind: 'outdated', isOutdated: this.isOutdated });
    }

    private async receive(message: FromView): Promise<void> {
        const { showing } = this;
        switch (message.kind) {
            case 'ready':
                this.isReady = true;
                return this.show(showing, this.purpose);
            case 'highlight':
                return this.isOutdated ? undefined
                    : this.highlight.show(message.highlight, message.focus, this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
            case 'follow': {
                const { branches } = message;
                const run = this.isOutdated ? undefined
                    : await this.server.request('pes/followBranch', { uri: showing.uri, equation: showing.equation!, branches }).catch(error => void showError(error));
                return this.showing === showing ? this.post({ kind: 'branch', run, branches }) : undefined;
            }
            case 'export-json':
                return this.save('run.json', writeRunFile({ title: message.title, source: message.source, trace: message.run }));
            case 'export-svg':
                return this.save('svg', message.svg);
        }
    }

    private async save(extension: string, content: string): Promise<void> {
        const source = vscode.Uri.parse(this.showing.uri);
        const target = await vscode.window.showSaveDialog({
            defaultUri: source.scheme === 'untitled' ? undefined : source.with({ path: `${source.path.replace(/\.[^./]*$/, '')}.${extension}` }),
            filters: extension === 'svg' ? { SVG: ['svg'] } : { JSON: ['json'] }
        });
        if (target) {
            await saveFile(target, content);
        }
    }
}
