import type { AstNode } from 'langium';
import type { AskedQuery } from '../../language/load/ask.js';
import type { WrittenQuery } from '../../language/load/written-query.js';
import { LineMap } from '../../language/common/line-map.js';
import type * as ast from '../../language/network/generated/ast.js';
import { rangeOfName } from '../../language/network/ranges.js';
import { setSubject } from '../../language/network/scopes.js';
import { kindOf, sitesIn, type DeclarationKind, type Site } from '../../language/network/sites.js';
import type { Origin } from '../../language/network/source.js';
import { parseFragment, type NetworkSyntax, type Parsed } from '../../language/network/syntax/parse.js';
import type { Instance } from '../../language/network/values.js';
import type { TextRange } from '../../language/common/problems.js';
import { KIND_NAMES, type PesSymbol, type SymbolKind } from '../../language/pes/symbols.js';
import { scan, type Token } from '../../language/pes/syntax/scanner.js';
import type { Named } from '../../language/tchecker/symbols.js';
import { readQueryFile } from '../../language/uppaal/query-file.js';
import type { Reading } from '../workspace/readings/reading.js';

export type NameKind = SymbolKind | DeclarationKind;

/** A declared name, in any format. */
export interface Declared {
    readonly name: string;
    readonly kind: NameKind;
    readonly origin: Origin;
    readonly range: TextRange;
    /** Set for a name of a .pes file outside its network. */
    readonly symbol?: PesSymbol;
    /** Set for a name of the network language. */
    readonly node?: ast.Named;
}

export interface Occurrence extends TextRange {
    readonly origin: Origin;
    readonly declared: Declared;
}

const KIND_IN_TCHECKER: Readonly<Record<Named['kind'], NameKind>> = {
    process: 'template',
    event: 'channel',
    location: 'location',
    label: 'constant',
    int: 'control',
    local: 'control',
    clock: 'clock'
};

const indices = new WeakMap<Reading, Names>();

export function namesOf(reading: Reading): Names {
    const names = indices.get(reading) ?? new Names(reading);
    indices.set(reading, names);
    return names;
}

export function nounOf({ kind, symbol }: Pick<Declared, 'kind' | 'symbol'>): string {
    if (symbol) {
        return KIND_NAMES[symbol.kind];
    }
    return kind === 'control' ? 'variable' : kind;
}

export function declares({ offset, origin, declared }: Occurrence): boolean {
    return offset === declared.range.offset && origin.file === declared.origin.file;
}

/** Those in the `.q` file of a model. */
function queriesBeside({ format, inputs }: Reading): WrittenQuery[] {
    const files = format === 'xta' || format === 'uppaal-xml' ? [...inputs] : [];
    return files.flatMap(([file, text]) =>
        typeof text === 'string' ? readQueryFile({ file, lines: new LineMap(text) }) : []
    );
}

/**
 * Where the names of a document and of its other files stand, which is all that the features need to know of its format.
 * Those of a network come from Langium's links. Those of a flat file come from its tokens, since its tree lacks broken parts
 * and the transitions of a large file, and a rename that missed those would change the model.
 */
export class Names {
    readonly network: NetworkSyntax | undefined;
    readonly instance: Instance | undefined;
    /** The formulas or queries about the network. */
    readonly properties: readonly Parsed<ast.Formula | ast.Query>[];
    private readonly origin: Origin;
    private readonly known = new Map<PesSymbol | AstNode | Named, Declared>();
    private linked: Occurrence[] | undefined;

    constructor(readonly reading: Reading) {
        const { analysis, foreign, questions, lines } = reading;
        this.origin = { lines };
        this.network = (analysis?.network?.reading ?? (foreign?.format === 'tchecker' ? undefined : foreign?.reading))
            ?.syntax;
        this.instance = analysis?.network?.instance ?? foreign?.instance;
        const own = analysis?.network?.queries ?? questions?.queries ?? [];
        const queries: readonly Pick<AskedQuery, 'piece' | 'syntax'>[] = this.network
            ? [...own, ...(analysis ? [] : queriesBeside(reading))]
            : [];
        this.properties = [
            ...(analysis?.network?.formulas ?? []),
            ...queries.map(({ syntax, piece }) => syntax ?? parseFragment(piece, 'Query'))
        ];
        this.properties.forEach(({ tree }) => tree && this.network && setSubject(tree, this.network.tree));
    }

    /** The texts in the network language. */
    get parts(): Parsed<AstNode>[] {
        return [...this.properties, ...(this.network ? [this.network] : [])];
    }

    /** The name under the cursor, or the one that ends there. */
    at(offset: number): Occurrence | undefined {
        const touching = this.within(offset - 1, offset + 1, 2);
        return touching.find(({ end }) => offset < end) ?? touching[0];
    }

    /** Those of the document that overlap a range, in order. Of the transitions that the parser skipped, at most `maxDeferred` are scanned. */
    within(from: number, to: number, maxDeferred: number): Occurrence[] {
        const overlaps = ({ offset, end }: TextRange): boolean => end > from && offset < to;
        const { tokens = [], deferred = [] } = this.reading.analysis?.syntax ?? {};
        const flat = this.amongTokens(
            [...tokens, ...this.scanned(deferred.filter(overlaps).slice(0, maxDeferred))].filter(overlaps)
        );
        return [...flat, ...this.links().filter(found => found.origin.file === undefined && overlaps(found))].sort(
            (a, b) => a.offset - b.offset
        );
    }

    occurrencesOf(declared: Declared): Occurrence[] {
        const { tokens = [], deferred = [] } = this.reading.analysis?.syntax ?? {};
        const mentions = (range: TextRange): boolean => this.textOf(range).includes(declared.name);
        const flat = declared.symbol
            ? this.amongTokens([...tokens, ...this.scanned(deferred.filter(mentions))].filter(mentions))
            : [];
        return [...flat, ...this.links()]
            .filter(found => found.declared === declared)
            .sort((a, b) => a.offset - b.offset);
    }

    /** The declarations of this name, in any scope. */
    declarationsOf(name: string): Declared[] {
        const symbol = this.reading.analysis?.symbols.byName.get(name);
        const linked = this.links()
            .map(({ declared }) => declared)
            .filter(declared => declared.name === name);
        return [...new Set([...(symbol ? [this.ofSymbol(symbol)] : []), ...linked])];
    }

    ofSymbol(symbol: PesSymbol): Declared {
        const { name, kind, range } = symbol;
        return this.remember(symbol, () => ({ name, kind, range, origin: this.origin, symbol }));
    }

    private ofNode(node: ast.Named, part: Parsed<AstNode>): Declared {
        const isOwn = node.$type === 'Binder' || !this.network;
        return this.remember(node, () => ({
            name: node.name,
            kind: kindOf(node),
            range: rangeOfName(node),
            origin: isOwn ? part.origin : this.network!.origin,
            node
        }));
    }

    private remember(key: PesSymbol | AstNode | Named, make: () => Declared): Declared {
        const declared = this.known.get(key) ?? make();
        this.known.set(key, declared);
        return declared;
    }

    private textOf({ offset, end }: TextRange): string {
        return this.origin.lines.text.slice(offset, end);
    }

    private scanned(transitions: readonly TextRange[]): Token[] {
        return transitions.flatMap(range => scan(this.origin.lines.text, range, false).tokens);
    }

    private amongTokens(tokens: readonly Token[]): Occurrence[] {
        return tokens.flatMap(({ kind, offset, end }) => {
            const symbol =
                kind === 'ID' && offset < end
                    ? this.reading.analysis!.symbols.byName.get(this.textOf({ offset, end }))
                    : undefined;
            return symbol ? [{ offset, end, origin: this.origin, declared: this.ofSymbol(symbol) }] : [];
        });
    }

    private links(): Occurrence[] {
        if (!this.linked) {
            const inTChecker = this.inTChecker();
            const globals = new Map(
                inTChecker
                    .filter(({ declared }) => declared.kind !== 'location')
                    .map(({ declared }) => [declared.name, declared])
            );
            const inParts = this.parts.flatMap(part =>
                (part.tree ? sitesIn(part.tree) : []).flatMap(site => {
                    const declared =
                        this.declarationAt(site, part) ?? (site.isMember ? undefined : globals.get(site.name));
                    return declared ? [{ offset: site.offset, end: site.end, origin: part.origin, declared }] : [];
                })
            );
            this.linked = [...inTChecker, ...inParts];
        }
        return this.linked;
    }

    private declarationAt({ name, declaration, isMember }: Site, part: Parsed<AstNode>): Declared | undefined {
        if (declaration) {
            return this.ofNode(declaration, part);
        }
        const symbol =
            isMember || part.origin.file !== undefined ? undefined : this.reading.analysis?.symbols.byName.get(name);
        return symbol && (part !== this.network || symbol.kind === 'constant') ? this.ofSymbol(symbol) : undefined;
    }

    private inTChecker(): Occurrence[] {
        const { foreign } = this.reading;
        if (foreign?.format !== 'tchecker') {
            return [];
        }
        const { origin } = foreign;
        return foreign.occurrences.map(({ offset, end, target }) => {
            const declared = this.remember(target, () => ({
                name: target.name.text,
                kind: KIND_IN_TCHECKER[target.kind],
                range: target.name,
                origin
            }));
            return { offset, end, origin, declared };
        });
    }
}
