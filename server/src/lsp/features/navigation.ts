import type { LangiumDocument } from 'langium';
import { DefaultDefinitionProvider, type DocumentHighlightProvider, type LangiumServices, type ReferencesProvider, type RenameProvider } from 'langium/lsp';
import {
    DocumentHighlightKind, LSPErrorCodes, ResponseError,
    type DefinitionParams, type DocumentHighlight, type Location, type LocationLink, type Position, type Range, type ReferenceParams, type RenameParams,
    type TextDocumentPositionParams, type WorkspaceEdit
} from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import { quote, type TextRange } from '../../language/problems.js';
import { KIND_NAMES, type PesSymbol } from '../../language/symbols.js';
import { scan, type Token } from '../../language/syntax/scanner.js';
import { RESERVED_WORDS } from '../../language/syntax/vocabulary.js';
import type { Analyses } from '../analyses.js';
import type { Client } from '../client.js';
import { textOf, tokenAt, toRange } from '../positions.js';

// Langium's providers see only the tree, which lacks broken parts and the transitions of a large file. A rename
// that missed those would change the model, so uses are found in the text.

const MAX_HIGHLIGHTS = 5000;

function symbolAt(analysis: Analysis, position: Position): PesSymbol | undefined {
    const token = tokenAt(analysis, position);
    return token?.kind === 'ID' ? analysis.symbols.byName.get(textOf(analysis, token)) : undefined;
}

function occurrencesOf(analysis: Analysis, { name }: PesSymbol): TextRange[] {
    const { tokens, deferred, lines } = analysis.syntax;
    const isUse = (token: Token): boolean => token.kind === 'ID' && textOf(analysis, token) === name;
    const mentioning = deferred.filter(range => textOf(analysis, range).includes(name));
    return [...tokens.filter(isUse), ...mentioning.flatMap(range => scan(lines.text, range, false).tokens.filter(isUse))];
}

export class PesDefinitionProvider extends DefaultDefinitionProvider {
    constructor(services: LangiumServices, private readonly analyses: Analyses, private readonly client: Client) {
        super(services);
    }

    override async getDefinition(document: LangiumDocument, params: DefinitionParams): Promise<LocationLink[] | undefined> {
        const links = await this.linksAt(document, params);
        if (this.client.capabilities.textDocument?.definition?.linkSupport) {
            return links;
        }
        const locations = links?.map((link): Location => ({ uri: link.targetUri, range: link.targetSelectionRange }));
        // Langium's type is narrower than the protocol's, but it passes the answer on as it is.
        return locations as unknown as LocationLink[] | undefined;
    }

    private async linksAt(document: LangiumDocument, params: DefinitionParams): Promise<LocationLink[] | undefined> {
        const analysis = this.analyses.of(document);
        const symbol = symbolAt(analysis, params.position);
        const range = symbol && toRange(analysis.syntax.lines, symbol.range);
        const linked = range && analysis.syntax === document.parseResult ? await super.getDefinition(document, params) : undefined;
        return range && (linked ?? [{ targetUri: params.textDocument.uri, targetRange: range, targetSelectionRange: range }]);
    }
}

export class Occurrences implements ReferencesProvider, DocumentHighlightProvider, RenameProvider {
    constructor(private readonly analyses: Analyses) { }

    findReferences(document: LangiumDocument, { position, context, textDocument: { uri } }: ReferenceParams): Location[] {
        return this.find(document, position).filter(({ declares }) => context.includeDeclaration || !declares).map(({ range }) => ({ uri, range }));
    }

    getDocumentHighlight(document: LangiumDocument, { position }: TextDocumentPositionParams): DocumentHighlight[] {
        return this.find(document, position).slice(0, MAX_HIGHLIGHTS).map(({ range, declares }) => ({ range, kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read }));
    }

    prepareRename(document: LangiumDocument, { position }: TextDocumentPositionParams): Range | undefined {
        const analysis = this.analyses.of(document);
        return symbolAt(analysis, position) && toRange(analysis.syntax.lines, tokenAt(analysis, position)!);
    }

    rename(document: LangiumDocument, { position, newName, textDocument: { uri } }: RenameParams): WorkspaceEdit | undefined {
        const analysis = this.analyses.of(document);
        const taken = analysis.symbols.byName.get(newName);
        if (!/^[A-Za-z_]\w*$/.test(newName) || RESERVED_WORDS.includes(newName)) {
            throw new ResponseError(LSPErrorCodes.RequestFailed, `${quote(newName)} cannot be a name. Use letters, digits and '_', no digit first, and none of ${RESERVED_WORDS.join(', ')}.`);
        }
        if (taken && taken !== symbolAt(analysis, position)) {
            throw new ResponseError(LSPErrorCodes.RequestFailed, `${quote(newName)} is already a ${KIND_NAMES[taken.kind]}.`);
        }
        const edits = this.find(document, position).map(({ range }) => ({ range, newText: newName }));
        return edits.length > 0 ? { changes: { [uri]: edits } } : undefined;
    }

    private find(document: LangiumDocument, position: Position): { range: Range; declares: boolean }[] {
        const analysis = this.analyses.of(document);
        const symbol = symbolAt(analysis, position);
        return symbol ? occurrencesOf(analysis, symbol).map(found => ({ range: toRange(analysis.syntax.lines, found), declares: found.offset === symbol.range.offset })) : [];
    }
}
