import * as vscode from 'vscode';
import type { SweepSubject } from '../../../server/src/protocol/sweep.js';
import { exportBeside } from '../files/save-file.js';
import { createPage } from '../run-view/page.js';
import { showError, type Server } from '../server.js';
import type { FromPage, ToPage } from './messages.js';

const VIEW = 'pes.sweepView';

/** The strip of verdicts. It lies in the panel below the editors, so that runs open beside the source as usual. */
export class SweepView implements vscode.WebviewViewProvider, vscode.Disposable {
    private readonly disposables: vscode.Disposable[];
    private webview: vscode.Webview | undefined;
    private offered: { readonly uri: string; message: ToPage & { kind: 'offer' } } | undefined;
    private subject: (SweepSubject & { readonly id: number }) | undefined;
    /** The file that the verdicts are about, once the server has read it for them. */
    private sweptUri: string | undefined;
    private sweeping: vscode.CancellationTokenSource | undefined;
    private opening: vscode.CancellationTokenSource | undefined;

    constructor(
        private readonly context: vscode.ExtensionContext,
        private readonly server: Server
    ) {
        this.disposables = [
            vscode.window.registerWebviewViewProvider(VIEW, this, {
                webviewOptions: { retainContextWhenHidden: true }
            }),
            server.on('pes/sweepCell', ({ id, ...cell }) => this.post({ kind: 'cell', id, cell })),
            server.on('pes/sweepStarted', ({ id }) => {
                this.sweptUri = id === this.subject?.id ? this.subject.uri : undefined;
            }),
            server.on('pes/verdictsDropped', ({ uri }) => uri === this.sweptUri && this.outdate()),
            server.on('pes/modelRead', ({ uri }) => uri === this.offered?.uri && void this.revise())
        ];
    }

    async offer(uri: string | undefined, constant: string | undefined): Promise<void> {
        if (uri === undefined) {
            throw new Error('Open a model first.');
        }
        const choices = await this.server.request('pes/sweepChoices', { uri });
        this.stop();
        this.subject = undefined;
        this.sweptUri = undefined;
        this.offered = {
            uri,
            message: { kind: 'offer', file: vscode.Uri.parse(uri).path.split('/').at(-1)!, choices, constant }
        };
        await vscode.commands.executeCommand('setContext', 'pes.hasSweep', true);
        await vscode.commands.executeCommand(`${VIEW}.focus`);
        this.post(this.offered.message);
    }

    async resolveWebviewView(view: vscode.WebviewView): Promise<void> {
        const { webview } = view;
        webview.options = { enableScripts: true, localResourceRoots: [] };
        webview.onDidReceiveMessage((message: FromPage) => this.receive(webview, message));
        view.onDidDispose(() => {
            this.webview = undefined;
            this.stop();
        });
        webview.html = await createPage(this.context, 'sweep', 'Sweep');
    }

    dispose(): void {
        this.stop();
        this.disposables.forEach(disposable => disposable.dispose());
    }

    private async receive(webview: vscode.Webview, message: FromPage): Promise<void> {
        switch (message.kind) {
            case 'ready':
                // A page that is loaded anew knows nothing of a sweep that still runs.
                this.stop();
                this.webview = webview;
                return this.offered && this.post(this.offered.message);
            case 'start':
                return this.start(message);
            case 'cancel':
                return this.stop();
            case 'open':
                return this.open(message.value);
            case 'export':
                return exportBeside(this.offered!.uri, message.format, message.text).catch(showError);
        }
    }

    private async start({ id, constant, equation, from, to }: FromPage & { kind: 'start' }): Promise<void> {
        this.stop();
        this.subject = { uri: this.offered!.uri, constant, equation, id };
        this.sweptUri = undefined;
        this.sweeping = new vscode.CancellationTokenSource();
        const { token } = this.sweeping;
        const error = await this.server
            .request('pes/sweep', { ...this.subject, from, to }, token)
            .then(() => undefined, messageOf);
        this.post({ kind: 'ended', id, error: token.isCancellationRequested ? undefined : error });
    }

    private async open(value: number): Promise<void> {
        this.opening?.cancel();
        this.opening = new vscode.CancellationTokenSource();
        const { token } = this.opening;
        const message = await this.server.request('pes/sweepRun', { ...this.subject!, value }, token).catch(messageOf);
        if (!token.isCancellationRequested) {
            this.post({ kind: 'opened', value, message: message ?? 'The search for its run was stopped.' });
        }
    }

    /** Tells the page of the constants and properties that the file has now. */
    private async revise(): Promise<void> {
        const offered = this.offered!;
        const choices = await this.server.request('pes/sweepChoices', { uri: offered.uri }).catch(() => undefined);
        if (offered === this.offered) {
            offered.message = { ...offered.message, choices: choices ?? offered.message.choices };
            this.post({ kind: 'revised', choices });
        }
    }

    private outdate(): void {
        this.stop();
        this.post({ kind: 'outdated', id: this.subject!.id });
    }

    private stop(): void {
        this.sweeping?.cancel();
        this.opening?.cancel();
    }

    private post(message: ToPage): void {
        void this.webview?.postMessage(message);
    }
}

function messageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}
