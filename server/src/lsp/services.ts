import {
    DefaultConfigurationProvider,
    DefaultServiceRegistry,
    DefaultWorkspaceManager,
    EmptyFileSystem,
    inject,
    type LangiumCoreServices,
    type Module
} from 'langium';
import {
    createDefaultModule,
    createDefaultSharedModule,
    DefaultLanguageServer,
    type LangiumServices,
    type LangiumSharedServices,
    type PartialLangiumServices,
    type PartialLangiumSharedServices
} from 'langium/lsp';
import type { Connection, InitializeParams, InitializeResult } from 'vscode-languageserver';
import { WorkerPool } from '../jobs/worker-pool.js';
import { PesGeneratedModule, PesGeneratedSharedModule } from '../language/pes/generated/module.js';
import { PesCoreModule } from '../language/pes/pes-module.js';
import type { PesParser } from '../language/pes/syntax/parser.js';
import { OpenReadings } from './workspace/readings/open-readings.js';
import { DebouncedParser, PesDocumentBuilder } from './workspace/building.js';
import { CheckService } from './checks/check-service.js';
import { FileStates } from './checks/file-states.js';
import { Lenses } from './checks/lenses.js';
import { LiveChecks } from './checks/live-checks.js';
import { SettingsSource } from './checks/settings.js';
import { Client } from './client.js';
import { Commands } from './commands.js';
import { DiagramFeedback } from './diagram-feedback.js';
import { Diagrams } from './diagrams.js';
import { Documents } from './workspace/documents.js';
import { PesCompletionProvider } from './features/completion.js';
import { PesFormatter } from './features/formatting.js';
import { PesHoverProvider } from './features/hover.js';
import { Navigation } from './features/navigation.js';
import { PesSemanticTokenProvider } from './features/semantic-tokens.js';
import { Structure } from './features/structure.js';
import { Files } from './workspace/files.js';
import { PlotService } from './plots/plot-service.js';
import { QuickFixes } from './quick-fixes.js';
import { SweepService } from './sweep/sweep-service.js';
import { OpenDocuments } from './workspace/uris.js';

export interface PesAddedServices {
    pes: {
        OpenReadings: OpenReadings;
        Checks: CheckService;
        Client: Client;
        DiagramFeedback: DiagramFeedback;
        Diagrams: Diagrams;
        Documents: Documents;
        Files: Files;
        LiveChecks: LiveChecks;
        Plots: PlotService;
        Settings: SettingsSource;
        States: FileStates;
        Sweeps: SweepService;
        Workers: WorkerPool;
    };
}

export type PesServices = LangiumServices & PesAddedServices;

/** One set of services takes every document, whatever its name: it may be untitled, or one of TimeSolver's `.in` files. */
class SingleLanguageRegistry extends DefaultServiceRegistry {
    override getServices(): LangiumCoreServices {
        return this.all[0];
    }
}

class UnindexedWorkspace extends DefaultWorkspaceManager {
    protected override async traverseFolder(): Promise<void> {
        // A file names the one other that it needs, so there is nothing to index.
    }
}

class UnregisteredConfiguration extends DefaultConfigurationProvider {
    override async initialized(): Promise<void> {
        // `SettingsSource` asks at each use. Langium would register for changes, and crash if the client refused.
    }
}

class PesLanguageServer extends DefaultLanguageServer {
    protected override buildInitializeResult(params: InitializeParams): InitializeResult {
        const { capabilities } = super.buildInitializeResult(params);
        const canPrepare = params.capabilities.textDocument?.rename?.prepareSupport;
        return { capabilities: { ...capabilities, renameProvider: canPrepare ? capabilities.renameProvider : true } };
    }
}

export function createPesServices(connection: Connection): PesServices {
    const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
        ServiceRegistry: services => new SingleLanguageRegistry(services),
        workspace: {
            ConfigurationProvider: services => new UnregisteredConfiguration(services),
            DocumentBuilder: services => new PesDocumentBuilder(services),
            TextDocuments: () => new OpenDocuments(),
            WorkspaceManager: services => new UnindexedWorkspace(services)
        },
        lsp: {
            DocumentUpdateHandler: () => services.pes.Documents,
            ExecuteCommandHandler: () => new Commands(services.pes),
            LanguageServer: services => new PesLanguageServer(services),
            WorkspaceSymbolProvider: () => undefined
        }
    };
    const module: Module<PesServices, PartialLangiumServices & PesAddedServices> = {
        pes: {
            OpenReadings: ({ parser, shared }) =>
                new OpenReadings(parser.LangiumParser as PesParser, shared.workspace.TextDocuments),
            Checks: ({ pes }) => new CheckService(pes.States, pes.Workers, pes.Settings),
            Client: () => new Client(connection),
            DiagramFeedback: ({ shared, pes, parser }) =>
                new DiagramFeedback(shared.workspace.TextDocuments, pes, parser.LangiumParser as PesParser),
            Diagrams: ({ shared, pes }) => new Diagrams(shared.workspace.TextDocuments, pes.Documents),
            Documents: ({ shared, pes }) => new Documents(shared, pes),
            Files: () => new Files(connection),
            LiveChecks: ({ pes }) => new LiveChecks(pes.Checks, pes.Settings),
            Plots: ({ pes }) => new PlotService(pes),
            Settings: () => new SettingsSource(connection),
            States: ({ pes }) => new FileStates(file => pes.Client.withdraw(file)),
            Sweeps: ({ pes, parser }) => new SweepService(pes, parser.LangiumParser as PesParser),
            Workers: () => new WorkerPool()
        },
        parser: { AsyncParser: all => new DebouncedParser(all) },
        lsp: {
            CodeActionProvider: ({ pes }) => new QuickFixes(pes.Documents, pes.Client),
            CodeLensProvider: ({ pes }) => new Lenses(pes.Documents, pes.Client),
            CompletionProvider: ({ pes }) => new PesCompletionProvider(pes.OpenReadings, pes.Client),
            DefinitionProvider: ({ pes }) => new Navigation(pes.OpenReadings, pes.Client),
            DocumentHighlightProvider: ({ pes }) => new Navigation(pes.OpenReadings, pes.Client),
            DocumentSymbolProvider: ({ pes }) => new Structure(pes.OpenReadings, pes.Client),
            FoldingRangeProvider: ({ pes }) => new Structure(pes.OpenReadings, pes.Client),
            Formatter: ({ pes }) => new PesFormatter(pes.OpenReadings),
            HoverProvider: ({ pes }) => new PesHoverProvider(pes.OpenReadings, pes.Checks, pes.Client),
            InlayHintProvider: ({ pes }) => new Lenses(pes.Documents, pes.Client),
            ReferencesProvider: ({ pes }) => new Navigation(pes.OpenReadings, pes.Client),
            RenameProvider: ({ pes }) => new Navigation(pes.OpenReadings, pes.Client),
            SemanticTokenProvider: ({ pes }) => new PesSemanticTokenProvider(pes.OpenReadings)
        }
    };
    const shared = inject(
        createDefaultSharedModule({ connection, ...EmptyFileSystem }),
        PesGeneratedSharedModule,
        sharedModule
    );
    const services: PesServices = inject(createDefaultModule({ shared }), PesGeneratedModule, PesCoreModule, module);
    shared.ServiceRegistry.register(services);
    services.pes.Checks.observers.push(services.pes.Client, services.pes.LiveChecks);
    return services;
}
