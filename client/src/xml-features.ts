import type * as vscode from 'vscode';
import type { BaseLanguageClient, DynamicFeature } from 'vscode-languageclient';

/** No formatting or folding: those stay with whoever serves XML. */
const FEATURES = [
    'didOpen',
    'didChange',
    'didSave',
    'didClose',
    'codeLens',
    'codeAction',
    'hover',
    'definition',
    'references',
    'rename',
    'completion',
    'documentSymbol',
    'semanticTokens'
];

/** Extends the client to UPPAAL's XML files one by one, so that other XML neither reaches the server nor gets its menus. */
export class XmlFeatures {
    private readonly patterns = new Set<string>();
    private readonly registered = new Set<string>();

    constructor(private readonly client: BaseLanguageClient) {}

    async add(uri: vscode.Uri): Promise<void> {
        // A pattern has no escapes. The server ignores a file that matches by chance.
        const name = uri.path
            .split('/')
            .at(-1)!
            .replace(/[[\]{}*?]/g, '?');
        this.patterns.add(`**/${name}`);
        await this.register();
    }

    /** The client forgets all registrations when its server stops. */
    async restore(): Promise<void> {
        this.registered.clear();
        await this.register();
    }

    private async register(): Promise<void> {
        await this.client.start();
        const offered = this.client.initializeResult!.capabilities;
        // The features that keep documents in step look for their options under this name.
        const capabilities = { ...offered, resolvedTextDocumentSync: offered.textDocumentSync };
        const getFeature = this.client.getFeature.bind(this.client) as (method: string) => unknown;
        for (const pattern of [...this.patterns].filter(candidate => !this.registered.has(candidate))) {
            this.registered.add(pattern);
            for (const name of FEATURES) {
                (getFeature(`textDocument/${name}`) as DynamicFeature<unknown>).initialize(capabilities, [
                    { language: 'xml', pattern }
                ]);
            }
        }
    }
}
