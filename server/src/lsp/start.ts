import { DocumentState } from 'langium';
import { startLanguageServer, type ServiceRequirements } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import { DEFAULT_SETTINGS } from './checks/settings.js';
import type { InitializationOptions } from '../protocol/messages.js';
import { registerRequests } from './requests.js';
import { createPesServices } from './services.js';

const PROVIDERS: readonly (keyof ServiceRequirements)[] = [
    'CodeActionProvider',
    'CodeLensProvider',
    'CompletionProvider',
    'DefinitionProvider',
    'DocumentHighlightProvider',
    'DocumentSymbolProvider',
    'FoldingRangeProvider',
    'Formatter',
    'HoverProvider',
    'InlayHintProvider',
    'ReferencesProvider',
    'RenameProvider',
    'SemanticTokenProvider'
];

export function startServer(connection: Connection): void {
    const { shared, pes } = createPesServices(connection);
    shared.lsp.LanguageServer.onInitialize(params => {
        pes.Client.initialize(params);
        pes.Settings.canAsk = params.capabilities.workspace?.configuration === true;
        pes.Files.canAskClient =
            (params.initializationOptions as InitializationOptions | undefined)?.readsFiles === true;
        pes.Workers.warmUp(DEFAULT_SETTINGS.memoryLimit);
    });
    registerRequests(connection, pes);
    // `OpenReadings` reads a text on demand, so a request only has to wait until typing in its own file has paused.
    startLanguageServer(shared, Object.fromEntries(PROVIDERS.map(provider => [provider, DocumentState.Parsed])));
    connection.onDidChangeConfiguration(({ settings }) => {
        pes.Settings.sent = (settings as { pes?: unknown } | null)?.pes;
    });
    connection.onShutdown(() => pes.Checks.cancel());
}
