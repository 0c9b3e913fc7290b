import { SymbolKind } from 'vscode-languageserver';
import type { PesReading } from '../../../language/pes/read-pes.js';
import type { TextRange } from '../../../language/common/problems.js';
import { rangeOf } from '../../../language/common/node-range.js';
import type { PesSymbol } from '../../../language/pes/symbols.js';
import type { Token } from '../../../language/pes/syntax/scanner.js';
import { isSectionKind } from '../../../language/pes/syntax/vocabulary.js';
import { excerpt } from '../../../model/span.js';
import { MAX_ITEMS_LISTED, SYMBOL_KINDS, type OutlineEntry } from '../outline-entry.js';

/** Each section from its keyword to its last token. The tree would cut off a section that is broken or deferred. */
export function sectionsOf({ syntax: { tokens, deferred } }: PesReading): (TextRange & { readonly keyword: Token })[] {
    const starts = [...tokens.keys()].filter(index => isSectionKind(tokens[index].kind));
    return starts.map((start, place) => {
        const next = starts[place + 1] ?? tokens.length;
        const lastDeferred =
            tokens[start].kind === 'TRANSITIONS'
                ? deferred.findLast(range => range.offset < (tokens[next]?.offset ?? Infinity))
                : undefined;
        return {
            keyword: tokens[start],
            offset: tokens[start].offset,
            end: Math.max(tokens[next - 1].end, lastDeferred?.end ?? 0)
        };
    });
}

/** The sections of a .pes file, each with its members. `ofNetwork` holds those of its network. */
export function outlineOfFile(analysis: PesReading, ofNetwork: readonly OutlineEntry[]): OutlineEntry[] {
    const {
        syntax: { lines },
        symbols,
        draft,
        constants
    } = analysis;
    const ofSymbol = (symbol: PesSymbol): OutlineEntry => {
        const detail =
            symbol.kind === 'predicate' ? draft.equations[symbol.index].sign : constants.get(symbol)?.toString();
        return {
            name: symbol.name,
            kind: SYMBOL_KINDS[symbol.kind],
            whole: rangeOf(symbol.node),
            head: symbol.range,
            detail
        };
    };
    const items = [draft.invariants, draft.transitions].flatMap(list =>
        list.length > MAX_ITEMS_LISTED
            ? []
            : list.map(({ span }): OutlineEntry => ({
                  name: excerpt(lines.text, span) || '…',
                  kind: SymbolKind.Operator,
                  whole: span,
                  head: span
              }))
    );
    const queries = (analysis.network?.queries ?? []).map(({ label, range }): OutlineEntry => ({
        name: label?.text ?? (excerpt(lines.text, range) || '…'),
        kind: SYMBOL_KINDS.predicate,
        whole: range,
        head: label ?? range
    }));
    const members = [...[...symbols.byName.values()].map(ofSymbol), ...items, ...queries, ...ofNetwork].sort(
        (a, b) => b.whole.offset - a.whole.offset
    );
    return sectionsOf(analysis).flatMap(section => {
        const { keyword } = section;
        const children: OutlineEntry[] = [];
        while (members.length > 0 && members.at(-1)!.whole.offset < section.end) {
            children.push(members.pop()!);
        }
        return keyword.kind === '#define'
            ? children
            : [{ name: keyword.kind, kind: SymbolKind.Namespace, whole: section, head: keyword, children }];
    });
}
