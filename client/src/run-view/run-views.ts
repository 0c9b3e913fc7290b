import * as vscode from 'vscode';
import type { Showing } from '../../../server/src/lsp/protocol.js';
import { showUntitled } from '../new-files.js';
import type { Server } from '../server.js';
import type { Purpose } from './messages.js';
import { readRunFile } from './run-file.js';
import { RunPanel } from './run-panel.js';

/** Opens run views, at most one for each file. */
export class RunViews implements vscode.Disposable {
    private readonly panels = new Map<string, RunPanel>();
    private readonly subscription: vscode.Disposable;

    constructor(private readonly context: vscode.ExtensionContext, private readonly server: Server) {
        this.subscription = server.on('pes/showRun', showing => this.show(showing, 'run'));
    }

    async showModel(uri: string | undefined, purpose: Purpose): Promise<void> {
        if (uri === undefined) {
            throw new Error('Open a PES file first.');
        }
        const showing = await this.server.request('pes/model', { uri });
        if (!showing) {
            throw new Error('The file has errors. Fix them to see its model.');
        }
        this.show(showing, purpose);
    }

    /** The run's own text opens as a new file, which leaves the present version of the model alone. */
    async openExported(given: vscode.Uri | undefined): Promise<void> {
        const uri = given ?? (await vscode.window.showOpenDialog({ title: 'Open Run', filters: { 'Exported runs': ['json'] } }))?.[0];
        if (uri) {
            const { title, source, trace } = readRunFile(new TextDecoder().decode(await vscode.workspace.fs.readFile(uri)));
            const document = await showUntitled(source, vscode.ViewColumn.One);
            this.show(await this.server.request('pes/importRun', { uri: document.uri.toString(), title, run: trace }), 'run');
        }
    }

    dispose(): void {
        this.subscription.dispose();
        this.panels.forEach(panel => panel.dispose());
    }

    private show(showing: Showing, purpose: Purpose): void {
        const panel = this.panels.get(showing.uri) ?? new RunPanel(this.context, this.server, showing, () => this.panels.delete(showing.uri));
        this.panels.set(showing.uri, panel);
        panel.show(showing, purpose);
    }
}
