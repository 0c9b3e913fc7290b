// Langium's services for .pes files, and a way to read a text without a language server.

import {
    createDefaultCoreModule,
    createDefaultSharedCoreModule,
    DefaultLinker,
    EmptyFileSystem,
    inject,
    MultiMap,
    type AstNode,
    type CstNode,
    type LangiumCoreServices,
    type Module,
    type PartialLangiumCoreServices,
    type Reference
} from 'langium';
import { readPesSyntax, type PesReading } from './read-pes.js';
import { parserConfig, PesGeneratedModule, PesGeneratedSharedModule } from './generated/module.js';
import type { NetworkLoader } from '../network/network-file.js';
import type { Overrides } from '../common/settable.js';
import { PesLexer } from './syntax/lexer.js';
import { createPesParser, DEFER_FROM_LENGTH, type PesParser } from './syntax/parser.js';
import { LazyLookahead } from '../common/lazy-lookahead.js';
import { EXPECTED_TOKEN_ONLY } from '../common/extent-parser.js';

/** Langium's own references each have getters of their own, which makes them slow to build and to collect. */
class NonLinkingLinker extends DefaultLinker {
    override buildReference(
        _node: AstNode,
        _property: string,
        $refNode: CstNode | undefined,
        $refText: string
    ): Reference {
        return { $refNode, $refText, ref: undefined };
    }
}

export const PesCoreModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
    parser: {
        Lexer: services => new PesLexer(services),
        LangiumParser: services => createPesParser(services),
        ParserConfig: () => ({
            ...parserConfig,
            lookaheadStrategy: new LazyLookahead({ maxLookahead: parserConfig.maxLookahead })
        }),
        ParserErrorMessageProvider: () => EXPECTED_TOKEN_ONLY
    },
    // A file's names share one table, which also serves the transitions that bypass the tree. So nothing here is linked.
    references: {
        Linker: services => new NonLinkingLinker(services),
        ScopeComputation: () => ({
            collectExportedSymbols: async () => [],
            collectLocalSymbols: async () => new MultiMap()
        })
    }
};

let standaloneParser: PesParser | undefined;

/** Reads a text with no workspace around it. `defers` is for tests that compare the two ways to read transitions. */
export function readPesText(
    text: string,
    defers: boolean = text.length >= DEFER_FROM_LENGTH,
    loadNetwork?: NetworkLoader,
    overrides?: Overrides
): PesReading {
    if (!standaloneParser) {
        const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), PesGeneratedSharedModule);
        standaloneParser = inject(createDefaultCoreModule({ shared }), PesGeneratedModule, PesCoreModule).parser
            .LangiumParser as PesParser;
    }
    return readPesSyntax(standaloneParser.parseText(text, defers), standaloneParser, loadNetwork, overrides);
}
