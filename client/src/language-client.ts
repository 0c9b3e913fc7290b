import type { ExtensionContext } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';

/** A client whose server is a process of its own. */
export function createLanguageClient(context: ExtensionContext, options: LanguageClientOptions): BaseLanguageClient {
    const server = { module: context.asAbsolutePath('out/server.cjs'), transport: TransportKind.ipc };
    return new LanguageClient('pes', 'PES', server, options);
}
