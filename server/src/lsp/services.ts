import { availableParallelism } from 'node:os';
import { setTimeout as pause } from 'node:timers/promises';
import {
    DefaultAsyncParser, DefaultServiceRegistry, DefaultWorkspaceManager, EmptyFileSystem, inject, interruptAndCheck,
    type AstNode, type Cancellation, type LangiumCoreServices, type Module, type ParseResult
} from 'langium';
import { createDefaultModule, createDefaultSharedModule, type LangiumServices, type LangiumSharedServices, type PartialLangiumServices, type PartialLangiumSharedServices } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import { WorkerPool } from '../jobs/worker-pool.js';
import { PesGeneratedModule, PesGeneratedSharedModule } from '../language/generated/module.js';
import { PesCoreModule } from '../language/pes-module.js';
import type { PesParser } from '../language/syntax/parser.js';
import { Analyses } from './analyses.js';
import { CheckService } from './checks/check-service.js';
import { Lenses } from './checks/lenses.js';
import { LiveChecks } from './checks/live-checks.js';
import { SettingsSource } from './checks/settings.js';
import { Client } from './client.js';
import { Commands } from './commands.js';
import { Documents } from './documents.js';
import { PesCompletionProvider } from './features/completion.js';
import { PesFormatter, QuickFixes } from './features/edits.js';
import { PesHoverProvider } from './features/hover.js';
import { Occurrences, PesDefinitionProvider } from './features/navigation.js';
import { PesSemanticTokenProvider } from './features/semantic-tokens.js';
import { Structure } from './features/structure.js';

export interface PesAddedServices {
    pes: {
        Analyses: Analyses;
        Checks: CheckService;
        Client: Client;
        Documents: Documents;
        LiveChecks: LiveChecks;
        Settings: SettingsSource;
        Workers: WorkerPool;
    };
}

export type PesServices = LangiumServices & PesAddedServices;

const LARGE_TEXT = 200_000;
const LARGE_TEXT_PAUSE_MS = 400;

/** Reads a large text only once typing pauses: a further edit cancels the wait, but could not cancel the reading. */
class PatientParser extends DefaultAsyncParser {
    override async parse<T extends AstNode>(text: string, cancelToken: Cancellation.CancellationToken): Promise<ParseResult<T>> {
        if (text.length > LARGE_TEXT) {
            await pause(LARGE_TEXT_PAUSE_MS);
            await interruptAndCheck(cancelToken);
        }
        return super.parse(text, cancelToken);
    }
}

/** Every document is PES, whatever its name: it may be untitled, or one of TimeSolver's `.in` files. */
class SingleLanguageRegistry extends DefaultServiceRegistry {
    override getServices(): LangiumCoreServices {
        return this.all[0];
    }
}

class UnindexedWorkspace extends DefaultWorkspaceManager {
    protected override async traverseFolder(): Promise<void> {
        // No file refers to another, so there is nothing to index.
    }
}

export function createPesServices(connection: Connection): PesServices {
    const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
        ServiceRegistry: services => new SingleLanguageRegistry(services),
        workspace: { WorkspaceManager: services => new UnindexedWorkspace(services) },
        lsp: {
            DocumentUpdateHandler: () => services.pes.Documents,
            ExecuteCommandHandler: () => new Commands(services.pes)
        }
    };
    const module: Module<PesServices, PartialLangiumServices & PesAddedServices> = {
        pes: {
            Analyses: ({ parser, shared }) => new Analyses(parser.LangiumParser as PesParser, shared.workspace.TextDocuments),
            Checks: ({ pes }) => new CheckService(pes.Workers, pes.Settings),
            Client: () => new Client(connection),
            Documents: ({ shared, pes }) => new Documents(shared, pes),
            LiveChecks: ({ pes }) => new LiveChecks(pes.Checks, pes.Settings),
            Settings: () => new SettingsSource(connection),
            Workers: () => new WorkerPool(Math.max(2, availableParallelism()))
        },
        parser: { AsyncParser: all => new PatientParser(all) },
        lsp: {
            CodeActionProvider: ({ pes }) => new QuickFixes(pes.Analyses),
            CodeLensProvider: ({ pes }) => new Lenses(pes.Analyses, pes.Checks, pes.Client),
            CompletionProvider: ({ pes }) => new PesCompletionProvider(pes.Analyses),
            DefinitionProvider: all => new PesDefinitionProvider(all, all.pes.Analyses),
            DocumentHighlightProvider: ({ pes }) => new Occurrences(pes.Analyses),
            DocumentSymbolProvider: ({ pes }) => new Structure(pes.Analyses),
            FoldingRangeProvider: ({ pes }) => new Structure(pes.Analyses),
            Formatter: ({ pes }) => new PesFormatter(pes.Analyses),
            HoverProvider: ({ pes }) => new PesHoverProvider(pes.Analyses, pes.Checks),
            InlayHintProvider: ({ pes }) => new Lenses(pes.Analyses, pes.Checks, pes.Client),
            ReferencesProvider: ({ pes }) => new Occurrences(pes.Analyses),
            RenameProvider: ({ pes }) => new Occurrences(pes.Analyses),
            SemanticTokenProvider: ({ pes }) => new PesSemanticTokenProvider(pes.Analyses)
        }
    };
    const shared = inject(createDefaultSharedModule({ connection, ...EmptyFileSystem }), PesGeneratedSharedModule, sharedModule);
    const services: PesServices = inject(createDefaultModule({ shared }), PesGeneratedModule, PesCoreModule, module);
    shared.ServiceRegistry.register(services);
    services.pes.Checks.observers.push(services.pes.Client, services.pes.LiveChecks);
    return services;
}
