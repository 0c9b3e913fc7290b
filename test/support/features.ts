import { createDefaultCoreModule, createDefaultSharedCoreModule, EmptyFileSystem, inject } from 'langium';
import { PesGeneratedModule, PesGeneratedSharedModule } from '../../server/src/language/pes/generated/module.ts';
import { PesCoreModule } from '../../server/src/language/pes/pes-module.ts';
import { PesCompletionProvider } from '../../server/src/lsp/features/completion.ts';
import { PesHoverProvider } from '../../server/src/lsp/features/hover.ts';
import { Navigation } from '../../server/src/lsp/features/navigation.ts';
import { PesSemanticTokenProvider } from '../../server/src/lsp/features/semantic-tokens.ts';
import { Structure } from '../../server/src/lsp/features/structure.ts';
import { readDocument } from '../../server/src/lsp/workspace/readings/read-document.ts';
import { after } from './fixtures.ts';

export const URI = 'file:///models/model.pes';

const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), PesGeneratedSharedModule);
const parser = inject(createDefaultCoreModule({ shared }), PesGeneratedModule, PesCoreModule).parser.LangiumParser;
const client = {
    capabilities: {
        textDocument: {
            completion: { completionItem: { snippetSupport: true } },
            documentSymbol: { hierarchicalDocumentSymbolSupport: true },
            hover: { contentFormat: ['markdown'] }
        }
    }
};

/** The editor's features on a text, with no server between. A place is given by the text before it. */
export function featuresOf(text, name = 'model.pes', files = {}) {
    const reading = readDocument({ name, text }, new Map(Object.entries(files)), parser);
    const analyses = { readingOf: () => reading };
    const textDocument = { uri: `file:///models/${name}` };
    const at = before => ({ textDocument, position: after(text, before) });
    const navigation = new Navigation(analyses, client);
    const structure = new Structure(analyses, client);
    return {
        hover: before =>
            new PesHoverProvider(analyses, { stateOf: () => undefined }, client).getHoverContent({}, at(before))
                ?.contents.value,
        completion: before => new PesCompletionProvider(analyses, client).getCompletion({}, at(before)).items,
        definition: before =>
            navigation.getDefinition({}, at(before))?.map(({ uri, range }) => [uri, range.start.line + 1]),
        references: before => navigation.findReferences({}, { ...at(before), context: { includeDeclaration: true } }),
        rename: (before, newName) => navigation.rename({}, { ...at(before), newName })?.changes,
        outline: () => structure.getSymbols({}, { textDocument }),
        folds: () => structure.getFoldingRanges({}),
        colours() {
            const provider = new PesSemanticTokenProvider(analyses);
            const { data } = provider.semanticHighlight({});
            const colours = {};
            for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
                line += data[index];
                column = data[index + 1] + (data[index] === 0 ? column : 0);
                colours[reading.lines.textOf(line + 1).substr(column, data[index + 2])] =
                    provider.semanticTokensOptions.legend.tokenTypes[data[index + 3]];
            }
            return colours;
        }
    };
}
