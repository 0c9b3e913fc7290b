import * as vscode from 'vscode';
import type { ViewContent } from '../../../server/src/protocol/messages.js';
import { showUntitled } from '../files/new-files.js';
import type { Server } from '../server.js';
import { ExportedFiles } from './exported-files.js';
import type { Purpose, ViewSubject } from './messages.js';
import { createPage } from './page.js';
import { decodeRunFile, readRunFile, type RunFile } from './run-file.js';
import { RunPanel } from './run-panel.js';
import { SimulationStore } from './simulation-store.js';

const VIEW_TYPE = 'pes.run';
const WEBVIEW_OPTIONS = { enableScripts: true, localResourceRoots: [] };

/** Opens run views, at most one for each file, and brings them back after a reload. */
export class RunViews implements vscode.Disposable {
    private readonly panels = new Map<string, RunPanel>();
    private readonly exportedFiles: ExportedFiles;
    private readonly simulations: SimulationStore;
    private readonly subscriptions: vscode.Disposable;

    constructor(
        private readonly context: vscode.ExtensionContext,
        private readonly server: Server
    ) {
        this.exportedFiles = new ExportedFiles(context.globalStorageUri);
        this.simulations = new SimulationStore(context.workspaceState);
        this.subscriptions = vscode.Disposable.from(
            server.on('pes/showRun', viewContent => this.show(viewContent, 'run')),
            vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
                deserializeWebviewPanel: async (panel, state?: { readonly subject?: ViewSubject }) =>
                    this.restore(panel, state?.subject)
            }),
            this.exportedFiles.register()
        );
    }

    /** `viewColumn` is where the view opens, if the file has none yet. */
    show(viewContent: ViewContent, purpose: Purpose, viewColumn = vscode.ViewColumn.Beside): void {
        const place = { viewColumn, preserveFocus: true };
        const options = { ...WEBVIEW_OPTIONS, retainContextWhenHidden: true };
        const panel =
            this.panels.get(viewContent.uri) ??
            this.manage(vscode.window.createWebviewPanel(VIEW_TYPE, viewContent.title, place, options), {
                ...viewContent,
                purpose
            });
        panel.show(viewContent, purpose);
    }

    async showModel(uri: string | undefined, purpose: Purpose): Promise<void> {
        if (uri === undefined) {
            throw new Error('Open a PES, UPPAAL or TChecker file first.');
        }
        const viewContent = await this.server.request('pes/model', { uri });
        if (!viewContent) {
            throw new Error('The file has errors. Fix them to see its model.');
        }
        if (purpose === 'simulate' && viewContent.isInexact) {
            throw new Error(
                'This model depends on real numbers or clock rates, so it has no exact steps to choose from. For random runs, check a query such as simulate [<=10] { x }.'
            );
        }
        this.show(viewContent, purpose);
    }

    /** The run's own text opens as a new file, which leaves the present version of the model alone. */
    async openExported(given: vscode.Uri | undefined): Promise<void> {
        const dialog = { title: 'Open Run', filters: { 'Exported runs': ['json'] } };
        const uri = given ?? (await vscode.window.showOpenDialog(dialog))?.[0];
        if (uri) {
            const file = readRunFile(decodeRunFile(await vscode.workspace.fs.readFile(uri)));
            const document = await this.showSourceOf(file);
            const request = { uri: document.uri.toString(), title: file.title, run: file.trace, set: file.set };
            this.show(await this.server.request('pes/importRun', request), 'run');
        }
    }

    dispose(): void {
        this.subscriptions.dispose();
        this.panels.forEach(panel => panel.dispose());
    }

    private async showSourceOf({ source, otherSources, fileName }: RunFile): Promise<vscode.TextDocument> {
        if (!otherSources) {
            return showUntitled(source, vscode.ViewColumn.One);
        }
        const uri = await this.exportedFiles.add(fileName!, source, otherSources);
        const editor = await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.One });
        return editor.document;
    }

    private restore(panel: vscode.WebviewPanel, subject: ViewSubject | undefined): void {
        if (!subject || this.panels.has(subject.uri)) {
            panel.dispose();
            return;
        }
        panel.webview.options = WEBVIEW_OPTIONS;
        void this.manage(panel, subject).restore();
    }

    private manage(panel: vscode.WebviewPanel, subject: ViewSubject): RunPanel {
        const managed = new RunPanel(panel, createPage(this.context), this.server, this.simulations, subject);
        const { uri } = subject;
        this.panels.set(uri, managed);
        panel.onDidDispose(() => this.panels.delete(uri));
        return managed;
    }
}
