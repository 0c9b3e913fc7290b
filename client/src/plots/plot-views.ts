import * as vscode from 'vscode';
import type { PlotSubject } from '../../../server/src/protocol/plots.js';
import { createPage } from '../run-view/page.js';
import type { RunViews } from '../run-view/run-views.js';
import type { Server } from '../server.js';
import { PlotPanel } from './plot-panel.js';

/** Opens the plots of statistical queries, at most one for each file. */
export class PlotViews implements vscode.Disposable {
    private readonly panels = new Map<string, PlotPanel>();
    private readonly subscription: vscode.Disposable;

    constructor(
        private readonly context: vscode.ExtensionContext,
        private readonly server: Server,
        private readonly runViews: RunViews
    ) {
        this.subscription = server.on('pes/showPlot', subject =>
            (this.panels.get(subject.uri) ?? this.create(subject)).show(subject)
        );
    }

    dispose(): void {
        this.subscription.dispose();
    }

    private create(subject: PlotSubject): PlotPanel {
        const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
        const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
        const panel = vscode.window.createWebviewPanel('pes.plot', 'Plot', place, options);
        const created = new PlotPanel(
            panel,
            createPage(this.context, 'plot', 'Plot'),
            this.server,
            this.runViews,
            subject
        );
        this.panels.set(subject.uri, created);
        panel.onDidDispose(() => this.panels.delete(subject.uri));
        return created;
    }
}
