import type { LangiumDocument } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import { SemanticTokensBuilder, type Range, type SemanticTokens, type SemanticTokensOptions, type SemanticTokensRangeParams } from 'vscode-languageserver';
import type { SymbolKind } from '../../language/symbols.js';
import { scan } from '../../language/syntax/scanner.js';
import type { Analyses } from '../analyses.js';
import { textOf, toOffset, toPosition } from '../positions.js';

/** Standard types that the usual themes colour differently. */
const TYPE_OF: Readonly<Record<SymbolKind, string>> = { clock: 'type', control: 'variable', constant: 'enumMember', predicate: 'function' };
const TYPES = Object.values(TYPE_OF);
/** Of a larger file, the rest is coloured only where a client asks for a range. */
const MAX_DEFERRED_COLOURED = 3000;

export class PesSemanticTokenProvider implements SemanticTokenProvider {
    readonly tokenTypes: Record<string, number> = Object.fromEntries(TYPES.map((type, index) => [type, index]));
    readonly tokenModifiers: Record<string, number> = { declaration: 1 };
    readonly semanticTokensOptions: SemanticTokensOptions = { legend: { tokenTypes: TYPES, tokenModifiers: ['declaration'] }, full: true, range: true };

    constructor(private readonly analyses: Analyses) { }

    semanticHighlight(document: LangiumDocument): SemanticTokens {
        return this.colour(document);
    }

    semanticHighlightRange(document: LangiumDocument, { range }: SemanticTokensRangeParams): SemanticTokens {
        return this.colour(document, range);
    }

    semanticHighlightDelta(document: LangiumDocument): SemanticTokens {
        return this.colour(document);
    }

    private colour(document: LangiumDocument, range?: Range): SemanticTokens {
        const analysis = this.analyses.of(document);
        const { lines, tokens, deferred } = analysis.syntax;
        const [from, to] = range ? [toOffset(lines, range.start), toOffset(lines, range.end)] : [0, Infinity];
        const inDeferred = deferred.filter(({ offset, end }) => end > from && offset < to).slice(0, MAX_DEFERRED_COLOURED).flatMap(line => scan(lines.text, line, false).tokens);
        const builder = new SemanticTokensBuilder();
        for (const token of [...tokens, ...inDeferred].filter(({ kind, offset, end }) => kind === 'ID' && end > from && offset < to).sort((a, b) => a.offset - b.offset)) {
            const symbol = analysis.symbols.byName.get(textOf(analysis, token));
            if (symbol) {
                const { line, character } = toPosition(lines, token.offset);
                builder.push(line, character, token.end - token.offset, this.tokenTypes[TYPE_OF[symbol.kind]], Number(token.offset === symbol.range.offset));
            }
        }
        return { data: builder.build().data };
    }
}
