import * as vscode from 'vscode';
import { spanMapBetween } from '../../../server/src/protocol/span-map.js';
import { fileNameIn } from '../../../server/src/protocol/paths.js';
import type { ViewContent } from '../../../server/src/protocol/messages.js';
import { exportBeside } from '../files/save-file.js';
import { showError, type Server } from '../server.js';
import {
    otherFilesOf,
    subjectOf,
    textsOf,
    type FromView,
    type Purpose,
    type Freshness,
    type ViewSubject,
    type ToView
} from './messages.js';
import { loadPage } from './page.js';
import { writeRunFile } from './run-file.js';
import type { SimulationStore } from './simulation-store.js';
import { SourceHighlight } from './source-highlight.js';

const TYPING_PAUSE_MS = 300;

/** The run view of one file. It keeps what it shows in step with the file. */
export class RunPanel implements vscode.Disposable {
    private readonly highlight = new SourceHighlight();
    private readonly disposables: vscode.Disposable[];
    /** Undefined after a reload, until the file has been read. */
    private viewContent: ViewContent | undefined;
    private freshness: Freshness = 'current';
    /** Whether the page's stored state is about the present subject. */
    private resumes = true;
    private isReady = false;
    private isDisposed = false;
    /** Counts the times that the server was asked, so that a late answer is dropped. */
    private round = 0;
    private timer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly panel: vscode.WebviewPanel,
        page: Promise<string>,
        private readonly server: Server,
        private readonly simulations: SimulationStore,
        private subject: ViewSubject
    ) {
        page.then(text => loadPage(panel, text, () => this.isReady || this.isDisposed), showError);
        const onNews = ({ uri }: { readonly uri: string }): unknown => uri === this.subject.uri && this.catchUpSoon();
        this.disposables = [
            this.highlight,
            panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message).catch(showError)),
            vscode.workspace.onDidChangeTextDocument(
                ({ document, contentChanges }) => contentChanges.length > 0 && onNews({ uri: document.uri.toString() })
            ),
            server.on('pes/modelRead', onNews),
            server.on('pes/certified', ({ uri }) => uri === this.subject.uri && void this.reportFacts()),
            server.on('pes/outcome', finished => this.freshness === 'unchecked' && onNews(finished))
        ];
        panel.onDidDispose(() => {
            this.isDisposed = true;
            clearTimeout(this.timer);
            this.disposables.forEach(disposable => disposable.dispose());
        });
    }

    show(viewContent: ViewContent, purpose: Purpose): void {
        this.round++;
        this.adopt(viewContent, purpose);
        this.resumes = false;
        this.panel.reveal(undefined, true);
        this.highlight.clear();
        this.present();
    }

    /** Finds the model of a view that the editor has brought back. The page has stored the rest. */
    async restore(): Promise<void> {
        await vscode.workspace.openTextDocument(vscode.Uri.parse(this.subject.uri)).then(undefined, () => undefined);
        await this.catchUp(false);
    }

    /** Leaves the tab to the editor, which brings it back after a reload. */
    dispose(): void {
        this.isDisposed = true;
        clearTimeout(this.timer);
    }

    private adopt(viewContent: ViewContent, purpose: Purpose): void {
        const { uri, title } = viewContent;
        this.subject = subjectOf(viewContent, purpose);
        this.viewContent = viewContent;
        this.freshness = 'current';
        // A statistical query is long, and would push the tab of its plot out of sight.
        const runTitle = viewContent.isInexact ? `Random run: ${fileNameIn(uri)}` : title;
        this.panel.title = purpose === 'run' ? runTitle : `Model: ${fileNameIn(uri)}`;
    }

    private present(): void {
        const {
            viewContent,
            resumes,
            subject: { purpose }
        } = this;
        if (viewContent && this.isReady) {
            this.post({ kind: 'show', viewContent, purpose, resumes });
            this.resumes = true;
        }
        this.report(this.freshness);
    }

    private report(freshness: Freshness): void {
        this.freshness = freshness;
        this.post({ kind: 'freshness', freshness });
        void this.reportFacts();
    }

    /** A certificate speaks of the file's present model, and not of one with other constants or with its real numbers. */
    private async reportFacts(): Promise<void> {
        const { viewContent, round } = this;
        const isOfFile = this.freshness === 'current' && viewContent && !viewContent.set && !viewContent.isInexact;
        const certified = isOfFile
            ? await this.server.request('pes/certifiedFacts', { uri: viewContent.uri }).catch(() => null)
            : null;
        if (round === this.round) {
            this.post({ kind: 'facts', certified: certified ?? undefined });
        }
    }

    /** A page that is not ready gets everything when it is, and would otherwise be drawn twice. */
    private post(message: ToView): void {
        if (this.isReady && !this.isDisposed) {
            void this.panel.webview.postMessage(message);
        }
    }

    private catchUpSoon(): void {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.catchUp(false).catch(showError), TYPING_PAUSE_MS);
    }

    /** Fetches the file's present model and, if that has changed, the new run. With `check`, a missing run is checked for. */
    private async catchUp(check: boolean): Promise<void> {
        const round = ++this.round;
        const { uri, origin, purpose, isInexact, isGame, ...heading } = this.subject;
        const fresh = await this.server
            .request('pes/model', { uri, isInexact: purpose === 'run' && isInexact })
            .catch(() => null);
        if (round !== this.round) {
            return;
        }
        if (!fresh) {
            return this.report('errors');
        }
        if (!this.viewContent) {
            const solved =
                isGame && origin
                    ? await this.server.request('pes/run', { uri, origin, check: true }).catch(() => null)
                    : null;
            if (round !== this.round) {
                return;
            }
            this.adopt(solved ?? { ...fresh, ...heading, origin }, purpose);
            return this.present();
        }
        if (!check && textsOf(fresh) === textsOf(this.viewContent)) {
            return this.report('current');
        }
        this.highlight.clear();
        const kept = purpose === 'run' ? carriedOver(this.viewContent, fresh) : fresh;
        if (kept && !check) {
            return this.refresh(kept);
        }
        if (!origin) {
            return this.report('orphaned');
        }
        this.report('checking');
        const renewed = await this.server
            .request('pes/run', { uri, origin, check })
            .catch(error => (check ? void showError(error) : null));
        if (round === this.round) {
            return renewed ? this.refresh(renewed) : this.report('unchecked');
        }
    }

    private refresh(viewContent: ViewContent): void {
        this.adopt(viewContent, this.subject.purpose);
        this.post({ kind: 'refresh', viewContent });
        this.report('current');
    }

    private async receive(message: FromView): Promise<void> {
        const {
            viewContent,
            subject: { uri, equation }
        } = this;
        switch (message.kind) {
            case 'ready':
                this.isReady = true;
                this.post({ kind: 'history', recordings: this.simulations.get(uri) });
                return this.present();
            case 'history':
                return this.simulations.set(uri, message.recordings);
            case 'check':
                return this.catchUp(true);
            case 'highlight': {
                const beside =
                    this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
                return viewContent && this.highlight.show(viewContent, message.highlight, message.how, beside);
            }
            case 'follow': {
                const { branches } = message;
                const isCurrent = this.freshness === 'current';
                const run = isCurrent
                    ? await this.server
                          .request('pes/followBranch', { uri, equation: equation!, branches })
                          .catch(error => void showError(error))
                    : undefined;
                return this.viewContent === viewContent ? this.post({ kind: 'branch', run, branches }) : undefined;
            }
            case 'export-json':
                return exportBeside(uri, 'run.json', writeRunFile(message.file));
            case 'export-strategy':
                return exportBeside(
                    uri,
                    'strategy.json',
                    `${JSON.stringify(viewContent!.game!.strategy, undefined, 2)}\n`
                );
            case 'export-svg':
                return exportBeside(uri, 'svg', message.svg);
        }
    }
}

/** The same run in the new text, if that states the same model. */
function carriedOver(viewContent: ViewContent, fresh: ViewContent): ViewContent | undefined {
    const { equations, start, otherSources = {} } = viewContent.model;
    const isOfTypedQuery = otherFilesOf(viewContent.model).length < Object.keys(otherSources).length;
    const model = !isOfTypedQuery
        ? fresh.model
        : { ...fresh.model, equations, start, otherSources: { ...otherSources, ...fresh.model.otherSources } };
    const spanMap = viewContent.isPartial ? undefined : spanMapBetween(viewContent.model, model);
    return (
        spanMap && { ...viewContent, model, run: spanMap.apply(viewContent.run), game: spanMap.apply(viewContent.game) }
    );
}
