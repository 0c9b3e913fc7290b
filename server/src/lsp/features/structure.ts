import type { LangiumDocument } from 'langium';
import type { DocumentSymbolProvider, FoldingRangeProvider } from 'langium/lsp';
import {
    FoldingRangeKind, SymbolKind, type DocumentSymbol, type DocumentSymbolParams, type FoldingRange, type SymbolInformation
} from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import type { TextRange } from '../../language/problems.js';
import { rangeOf, type PesSymbol } from '../../language/symbols.js';
import type { Token } from '../../language/syntax/scanner.js';
import { isSectionKind } from '../../language/syntax/vocabulary.js';
import { excerpt } from '../../model/span.js';
import type { Analyses } from '../analyses.js';
import type { Client } from '../client.js';
import { toRange } from '../positions.js';

const SYMBOL_KINDS: Readonly<Record<PesSymbol['kind'], SymbolKind>> = { constant: SymbolKind.Constant, clock: SymbolKind.Event, control: SymbolKind.Variable, predicate: SymbolKind.Function };
/** An outline that long is no use. */
const MAX_ITEMS_LISTED = 500;

/** Each section from its keyword to its last token. The tree would cut off a section that is broken or deferred. */
function sectionsOf({ syntax: { tokens, deferred } }: Analysis): (TextRange & { readonly keyword: Token })[] {
    const starts = [...tokens.keys()].filter(index => isSectionKind(tokens[index].kind));
    return starts.map((start, place) => {
        const next = starts[place + 1] ?? tokens.length;
        const lastDeferred = tokens[start].kind === 'TRANSITIONS' ? deferred.findLast(range => range.offset < (tokens[next]?.offset ?? Infinity)) : undefined;
        return { keyword: tokens[start], offset: tokens[start].offset, end: Math.max(tokens[next - 1].end, lastDeferred?.end ?? 0) };
    });
}

function flatten(symbols: readonly DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
    return symbols.flatMap(({ name, kind, range, children }) =>
        [{ name, kind, location: { uri, range }, containerName }, ...flatten(children ?? [], uri, name)]);
}

export class Structure implements DocumentSymbolProvider, FoldingRangeProvider {
    constructor(private readonly analyses: Analyses, private readonly client: Client) { }

    getSymbols(document: LangiumDocument, { textDocument: { uri } }: DocumentSymbolParams): DocumentSymbol[] {
        const outline = this.outlineOf(this.analyses.of(document));
        const canNest = this.client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
        // Langium's type is narrower than the protocol's, but it passes the answer on as it is.
        return canNest ? outline : flatten(outline, uri) as unknown as DocumentSymbol[];
    }

    /** A client that lists no kinds knows only those of LSP's first version. */
    private knownKind(kind: SymbolKind): SymbolKind {
        const listsKinds = this.client.capabilities.textDocument?.documentSymbol?.symbolKind?.valueSet;
        return listsKinds || kind <= SymbolKind.Array ? kind : SymbolKind.Field;
    }

    private outlineOf(analysis: Analysis): DocumentSymbol[] {
        const { syntax: { lines }, symbols, draft, constants } = analysis;
        const entry = (name: string, kind: SymbolKind, whole: TextRange, head: TextRange, detail?: string): TextRange & { symbol: DocumentSymbol } => {
            const range = { offset: Math.min(whole.offset, head.offset), end: Math.max(whole.end, head.end) };
            return { ...range, symbol: { name, kind: this.knownKind(kind), detail, range: toRange(lines, range), selectionRange: toRange(lines, head) } };
        };
        const members = [
            ...[...symbols.byName.values()].map(symbol => entry(symbol.name, SYMBOL_KINDS[symbol.kind], rangeOf(symbol.node), symbol.range,
                symbol.kind === 'predicate' ? draft.equations[symbol.index].sign : constants.get(symbol)?.toString())),
            ...[draft.invariants, draft.transitions].flatMap(items => items.length > MAX_ITEMS_LISTED ? [] : items.map(({ span }) => entry(excerpt(lines.text, span) || '…', SymbolKind.Operator, span, span)))
        ].sort((a, b) => b.offset - a.offset);
        return sectionsOf(analysis).flatMap(section => {
            const children: DocumentSymbol[] = [];
            while (members.length > 0 && members.at(-1)!.offset < section.end) {
                children.push(members.pop()!.symbol);
            }
            return section.keyword.kind === '#define' ? children : [{ ...entry(section.keyword.kind, SymbolKind.Namespace, section, section.keyword).symbol, children }];
        });
    }

    getFoldingRanges(document: LangiumDocument): FoldingRange[] {
        const analysis = this.analyses.of(document);
        const { lines, comments } = analysis.syntax;
        const fold = ({ offset, end }: TextRange, kind?: FoldingRangeKind): FoldingRange => ({ startLine: lines.lineAt(offset) - 1, endLine: lines.lineAt(end) - 1, kind });
        return [
            ...sectionsOf(analysis).map(section => fold(section)),
            ...analysis.symbols.byKind.predicate.map(({ node }) => fold(rangeOf(node))),
            ...comments.map(comment => fold(comment, FoldingRangeKind.Comment))
        ].filter(({ startLine, endLine }) => startLine < endLine);
    }
}
