import {
    AstUtils, createDefaultCoreModule, createDefaultSharedCoreModule, EmptyFileSystem, inject, MapScope, MultiMap,
    type LangiumCoreServices, type Module, type PartialLangiumCoreServices, type ReferenceInfo, type Scope, type ScopeProvider
} from 'langium';
import { analyse, type Analysis } from './analysis.js';
import type { PesFile } from './generated/ast.js';
import { PesGeneratedModule, PesGeneratedSharedModule } from './generated/module.js';
import type { NetworkLoader } from './network/network-file.js';
import type { Overrides } from './settable.js';
import { symbolsOf } from './symbols.js';
import { PesLexer } from './syntax/lexer.js';
import { createPesParser, DEFER_FROM_LENGTH, EXPECTED_TOKEN_ONLY, type PesParser } from './syntax/parser.js';

/** Every name of a file is visible everywhere in it, and nowhere else. */
class FileScopeProvider implements ScopeProvider {
    private readonly scopes = new WeakMap<PesFile, Scope>();

    constructor(private readonly services: LangiumCoreServices) { }

    getScope({ container }: ReferenceInfo): Scope {
        const file = AstUtils.findRootNode(container) as PesFile;
        if (!this.scopes.has(file)) {
            const describer = this.services.workspace.AstNodeDescriptionProvider;
            this.scopes.set(file, new MapScope([...symbolsOf(file).byName.values()].map(({ node, name }) => describer.createDescription(node, name))));
        }
        return this.scopes.get(file)!;
    }
}

export const PesCoreModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
    parser: {
        Lexer: services => new PesLexer(services),
        LangiumParser: services => createPesParser(services),
        ParserErrorMessageProvider: () => EXPECTED_TOKEN_ONLY
    },
    references: {
        ScopeProvider: services => new FileScopeProvider(services),
        // Nothing is exported, and the one scope needs no walk over the tree.
        ScopeComputation: () => ({ collectExportedSymbols: async () => [], collectLocalSymbols: async () => new MultiMap() })
    }
};

let standaloneParser: PesParser | undefined;

/** Reads a text with no workspace around it. `defers` is for tests that compare the two ways to read transitions. */
export function analyseText(
    text: string, defers: boolean = text.length >= DEFER_FROM_LENGTH, loadNetwork?: NetworkLoader, overrides?: Overrides
): Analysis {
    if (!standaloneParser) {
        const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), PesGeneratedSharedModule);
        standaloneParser = inject(createDefaultCoreModule({ shared }), PesGeneratedModule, PesCoreModule).parser.LangiumParser as PesParser;
    }
    return analyse(standaloneParser.parseText(text, defers), standaloneParser, loadNetwork, overrides);
}
