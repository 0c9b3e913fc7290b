import type { LangiumDocument } from 'langium';
import type { DocumentSymbolProvider, FoldingRangeProvider } from 'langium/lsp';
import {
    FoldingRangeKind,
    SymbolKind,
    type DocumentSymbol,
    type DocumentSymbolParams,
    type FoldingRange,
    type SymbolInformation
} from 'vscode-languageserver';
import type { LineMap } from '../../language/common/line-map.js';
import type { NetworkSyntax } from '../../language/network/syntax/parse.js';
import type { TextRange } from '../../language/common/problems.js';
import { rangeOf } from '../../language/common/node-range.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { Client } from '../client.js';
import { toRange } from '../positions.js';
import type { Reading } from '../workspace/readings/reading.js';
import { outlineOfFile, sectionsOf } from './flat/outline.js';
import { namesOf } from './names.js';
import { foldsOfNetwork, outlineOfNetwork } from './network/outline.js';
import type { OutlineEntry } from './outline-entry.js';

function ownNetworkOf(reading: Reading): NetworkSyntax | undefined {
    const { network } = namesOf(reading);
    return network?.origin.file === undefined ? network : undefined;
}

function flatten(symbols: readonly DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
    return symbols.flatMap(({ name, kind, range, children }) => [
        { name, kind, location: { uri, range }, containerName },
        ...flatten(children ?? [], uri, name)
    ]);
}

/** The outline of a document, and its folds. */
export class Structure implements DocumentSymbolProvider, FoldingRangeProvider {
    constructor(
        private readonly readings: OpenReadings,
        private readonly client: Client
    ) {}

    getSymbols(document: LangiumDocument, { textDocument: { uri } }: DocumentSymbolParams): DocumentSymbol[] {
        const reading = this.readings.readingOf(document);
        const network = ownNetworkOf(reading);
        const ofNetwork = network ? outlineOfNetwork(network) : [];
        const entries = reading.analysis ? outlineOfFile(reading.analysis, ofNetwork) : ofNetwork;
        const outline = entries.map(entry => this.toSymbol(entry, reading.lines));
        const canNest = this.client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
        // Langium's type is narrower than the protocol's, but it passes the answer on as it is.
        return canNest ? outline : (flatten(outline, uri) as unknown as DocumentSymbol[]);
    }

    /** A client that lists no kinds knows only those of LSP's first version. */
    private knownKind(kind: SymbolKind): SymbolKind {
        const listsKinds = this.client.capabilities.textDocument?.documentSymbol?.symbolKind?.valueSet;
        return listsKinds || kind <= SymbolKind.Array ? kind : SymbolKind.Field;
    }

    private toSymbol({ name, kind, whole, head, detail, children }: OutlineEntry, lines: LineMap): DocumentSymbol {
        const range = { offset: Math.min(whole.offset, head.offset), end: Math.max(whole.end, head.end) };
        return {
            name,
            kind: this.knownKind(kind),
            detail,
            range: toRange(lines, range),
            selectionRange: toRange(lines, head),
            children: children?.map(child => this.toSymbol(child, lines))
        };
    }

    getFoldingRanges(document: LangiumDocument): FoldingRange[] {
        const reading = this.readings.readingOf(document);
        const { lines, analysis } = reading;
        const network = ownNetworkOf(reading);
        const fold = ({ offset, end }: TextRange, kind?: FoldingRangeKind): FoldingRange => ({
            startLine: lines.lineAt(offset) - 1,
            endLine: lines.lineAt(end) - 1,
            kind
        });
        const ranges = [
            ...(analysis
                ? [...sectionsOf(analysis), ...analysis.symbols.byKind.predicate.map(({ node }) => rangeOf(node))]
                : []),
            // The first braces in a .pes file are those of its section.
            ...(network ? foldsOfNetwork(network).slice(analysis ? 1 : 0) : [])
        ];
        const comments = (analysis?.syntax ?? network)?.comments ?? [];
        return [
            ...ranges.map(range => fold(range)),
            ...comments.map(comment => fold(comment, FoldingRangeKind.Comment))
        ].filter(({ startLine, endLine }) => startLine < endLine);
    }
}
