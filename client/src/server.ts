import * as vscode from 'vscode';
import { RevealOutputChannelOn, State, type BaseLanguageClient } from 'vscode-languageclient';
import type { InitializationOptions, Notifications, Requests } from '../../server/src/lsp/protocol.js';
import { createLanguageClient } from './language-client.js';

export const PES_FILES = '**/*.pes';

/** The PES file that a command is about: the one that it was given, or else the one in front of the user. */
export function targetOf(given: unknown): string | undefined {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(candidate => candidate?.document.languageId === 'pes');
    return typeof given === 'string' ? given : (given instanceof vscode.Uri ? given : editor?.document.uri)?.toString();
}

export function showError(error: unknown): void {
    // A message may quote the user's text, which must not turn into a link.
    void vscode.window.showErrorMessage((error instanceof Error ? error.message : String(error)).replaceAll('](', '] ('));
}

/** The language server, with types for what it offers beyond LSP. */
export class Server implements vscode.Disposable {
    private readonly client: BaseLanguageClient;
    /** The second reports only deletions. Those of folders come with no word of the files in them. */
    private readonly watchers = [vscode.workspace.createFileSystemWatcher(PES_FILES), vscode.workspace.createFileSystemWatcher('**', true, true)];
    private readonly emitters = new Map<string, vscode.EventEmitter<unknown>>();

    constructor(context: vscode.ExtensionContext) {
        const initializationOptions: InitializationOptions = { runView: true };
        this.client = createLanguageClient(context, {
            documentSelector: [{ language: 'pes' }],
            synchronize: { fileEvents: this.watchers },
            initializationOptions,
            revealOutputChannelOn: RevealOutputChannelOn.Never,
            middleware: {
                // A lens gives a URI as text, the title bar gives a Uri and more, and the command palette nothing.
                executeCommand: (command, args, next) => next(command, typeof args[0] === 'string' ? args : [targetOf(args[0])])
            }
        });
    }

    start(): Promise<void> {
        return this.client.start();
    }

    request<Method extends keyof Requests>(method: Method, params: Requests[Method][0]): Promise<Requests[Method][1]> {
        return this.client.sendRequest(method, params ?? {});
    }

    on<Method extends keyof Notifications>(method: Method, listener: (params: Notifications[Method]) => void): vscode.Disposable {
        if (!this.emitters.has(method)) {
            const emitter = new vscode.EventEmitter<unknown>();
            this.emitters.set(method, emitter);
            this.client.onNotification(method, params => emitter.fire(params));
        }
        return this.emitters.get(method)!.event(params => listener(params as Notifications[Method]));
    }

    /** The server has ended, and with it every verdict. It is restarted by itself. */
    onStopped(listener: () => void): vscode.Disposable {
        return this.client.onDidChangeState(({ newState }) => newState === State.Stopped && listener());
    }

    clearDiagnostics(): void {
        this.client.diagnostics?.clear();
    }

    dispose(): Promise<void> {
        this.watchers.forEach(watcher => watcher.dispose());
        return this.client.dispose();
    }
}
