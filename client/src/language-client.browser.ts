import { Uri, type ExtensionContext } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import { LanguageClient } from 'vscode-languageclient/browser.js';

/** A client whose server is a web worker. */
export function createLanguageClient(context: ExtensionContext, options: LanguageClientOptions): BaseLanguageClient {
    const script = Uri.joinPath(context.extensionUri, 'out', 'browser', 'server.js');
    return new LanguageClient('pes', 'PES', options, new Worker(script.toString(true), { name: 'PES server' }));
}
