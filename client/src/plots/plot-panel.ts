import * as vscode from 'vscode';
import { fileNameIn } from '../../../server/src/protocol/paths.js';
import type { PlotSubject } from '../../../server/src/protocol/plots.js';
import { exportBeside } from '../files/save-file.js';
import { loadPage } from '../run-view/page.js';
import type { RunViews } from '../run-view/run-views.js';
import { showError, type Server } from '../server.js';
import type { FromPlotPage, ToPlotPage } from './messages.js';

/** The plot of one query. It follows that query's checks, and the edits to its file. */
export class PlotPanel {
    private isReady = false;
    private isDisposed = false;
    private isFetching = false;
    /** Whether there has been news since the server was last asked. */
    private isBehind = false;

    constructor(
        private readonly panel: vscode.WebviewPanel,
        page: Promise<string>,
        private readonly server: Server,
        private readonly runViews: RunViews,
        private subject: PlotSubject
    ) {
        panel.title = `Plot: ${fileNameIn(subject.uri)}`;
        page.then(text => loadPage(panel, text, () => this.isReady || this.isDisposed), showError);
        const onNews = ({ uri }: { readonly uri: string }): unknown => uri === subject.uri && this.catchUp();
        const subscriptions = vscode.Disposable.from(
            panel.webview.onDidReceiveMessage((message: FromPlotPage) => this.receive(message).catch(showError)),
            server.on('pes/statisticsChanged', onNews),
            server.on('pes/modelRead', onNews),
            server.on('pes/verdictsDropped', ({ uri }) => uri === subject.uri && this.post({ kind: 'outdated' })),
            server.onStopped(() => this.post({ kind: 'outdated' }))
        );
        panel.onDidDispose(() => {
            this.isDisposed = true;
            subscriptions.dispose();
        });
    }

    show(subject: PlotSubject): void {
        this.subject = subject;
        this.panel.reveal(undefined, true);
        void this.catchUp();
    }

    /** One request is under way at a time, however fast the news comes. */
    private async catchUp(): Promise<void> {
        this.isBehind = true;
        if (this.isFetching || !this.isReady) {
            return;
        }
        this.isFetching = true;
        while (this.isBehind && !this.isDisposed) {
            this.isBehind = false;
            const { subject } = this;
            const content = await this.server.request('pes/plot', subject).catch(() => null);
            if (subject === this.subject) {
                this.subject = content?.subject ?? subject;
                this.post(content ? { kind: 'show', content } : { kind: 'outdated' });
            }
        }
        this.isFetching = false;
    }

    private async receive(message: FromPlotPage): Promise<unknown> {
        switch (message.kind) {
            case 'ready':
                this.isReady = true;
                return this.catchUp();
            case 'check':
                return this.server.request('pes/plotCheck', this.subject);
            case 'cancel':
                return this.server.request('pes/plotCancel', this.subject);
            case 'open':
                return this.open(message.run).finally(() => this.post({ kind: 'opened' }));
            case 'export':
                return exportBeside(this.subject.uri, message.format, message.text);
        }
    }

    /** The run opens over the plot, since a third column would leave none of them room. */
    private async open(run: string): Promise<void> {
        const content = await this.server.request('pes/plotRun', { ...this.subject, run });
        if (content && !this.isDisposed) {
            this.runViews.show(content, 'run', this.panel.viewColumn);
        }
    }

    private post(message: ToPlotPage): void {
        if (this.isReady && !this.isDisposed) {
            void this.panel.webview.postMessage(message);
        }
    }
}
