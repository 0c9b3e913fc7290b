import * as vscode from 'vscode';
import {
    DidChangeWatchedFilesNotification,
    FileChangeType,
    RevealOutputChannelOn,
    State,
    type BaseLanguageClient
} from 'vscode-languageclient';
import { withoutLinks } from '../../server/src/protocol/plain-message.js';
import type {
    ClientRequests,
    InitializationOptions,
    Notifications,
    Requests
} from '../../server/src/protocol/messages.js';
import { FileReader } from './files/file-reader.js';
import { createLanguageClient } from './language-client.js';
import { OWN_LANGUAGES, targetOf } from './files/model-files.js';
import { XmlFeatures } from './xml-features.js';

export function showError(error: unknown): void {
    void vscode.window.showErrorMessage(withoutLinks(error instanceof Error ? error.message : String(error)));
}

/** The language server, with types for what it offers beyond LSP. A request starts it if need be. */
export class Server implements vscode.Disposable {
    private readonly client: BaseLanguageClient;
    private readonly xml: XmlFeatures;
    /** It watches everything: a model may name a file of any extension, and a deleted folder is reported without its files. */
    private readonly watcher = vscode.workspace.createFileSystemWatcher('**');
    private readonly reader = new FileReader(uri => this.reportChange(uri));
    private readonly emitters = new Map<string, vscode.EventEmitter<unknown>>();

    constructor(context: vscode.ExtensionContext) {
        const initializationOptions: InitializationOptions = {
            runView: true,
            readsFiles: true,
            sweeps: true,
            plots: true
        };
        this.client = createLanguageClient(context, {
            documentSelector: OWN_LANGUAGES.map(language => ({ language })),
            synchronize: { fileEvents: this.watcher },
            initializationOptions,
            revealOutputChannelOn: RevealOutputChannelOn.Never,
            middleware: {
                // A lens gives a URI as text, the title bar gives a Uri and more, and the command palette nothing.
                executeCommand: (command, args, next) =>
                    next(command, typeof args[0] === 'string' ? args : [targetOf(args[0])]),
                // `InlineVerdicts` draws them.
                provideInlayHints: () => []
            }
        });
        this.xml = new XmlFeatures(this.client);
        this.client.onRequest('pes/readFile', (params: ClientRequests['pes/readFile'][0]) => this.reader.read(params));
        this.client.onDidChangeState(
            ({ newState }) => newState === State.Running && this.xml.restore().catch(showError)
        );
    }

    start(): Promise<void> {
        return this.client.start();
    }

    serveXml(uri: vscode.Uri): void {
        this.xml.add(uri).catch(showError);
    }

    request<Method extends keyof Requests>(
        method: Method,
        params: Requests[Method][0],
        token?: vscode.CancellationToken
    ): Promise<Requests[Method][1]> {
        return token
            ? this.client.sendRequest(method, params ?? {}, token)
            : this.client.sendRequest(method, params ?? {});
    }

    on<Method extends keyof Notifications>(
        method: Method,
        listener: (params: Notifications[Method]) => void
    ): vscode.Disposable {
        if (!this.emitters.has(method)) {
            const emitter = new vscode.EventEmitter<unknown>();
            this.emitters.set(method, emitter);
            this.client.onNotification(method, params => emitter.fire(params));
        }
        return this.emitters.get(method)!.event(params => listener(params as Notifications[Method]));
    }

    onFirstStart(listener: () => void): vscode.Disposable {
        const subscription = this.client.onDidChangeState(() => {
            subscription.dispose();
            listener();
        });
        return subscription;
    }

    /** The server has ended, and with it every verdict. It is restarted by itself. */
    onStopped(listener: () => void): vscode.Disposable {
        return this.client.onDidChangeState(({ newState }) => newState === State.Stopped && listener());
    }

    clearDiagnostics(): void {
        this.client.diagnostics?.clear();
    }

    dispose(): Promise<void> {
        this.watcher.dispose();
        this.reader.dispose();
        return this.client.dispose();
    }

    private reportChange(uri: vscode.Uri): void {
        const changes = [{ uri: uri.toString(), type: FileChangeType.Changed }];
        this.client.sendNotification(DidChangeWatchedFilesNotification.type, { changes }).catch(showError);
    }
}
