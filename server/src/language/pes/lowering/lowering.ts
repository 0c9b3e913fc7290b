import type { AstNode } from 'langium';
import type { ControlTest } from '../../../model/automaton.js';
import type { Span } from '../../../model/span.js';
import { declareName } from '../declaration-fixes.js';
import type * as ast from '../generated/ast.js';
import {
    problem,
    quote,
    replaceWith,
    type Fix,
    type Problem,
    type ProblemCode,
    type TextRange
} from '../../common/problems.js';
import type { Overrides } from '../../common/settable.js';
import { closestTo } from '../../common/suggestions.js';
import { KIND_NAMES, SymbolTable, type PesSymbol, type SymbolKind } from '../symbols.js';
import { rangeOf } from '../../common/node-range.js';
import type { Syntax } from '../syntax/parser.js';
import { RESERVED_WORDS } from '../../logic/vocabulary.js';

/** A place where a control variable is compared with a value or given one. */
export interface ValueSite {
    readonly variable: number;
    readonly value: number;
    /** Undefined for an assignment. */
    readonly op: ControlTest['op'] | undefined;
    readonly range: TextRange;
    /** The constant that stands for the value, if one does. */
    readonly constant?: string;
}

const MAX_UNKNOWN_NAMES = 100;

/** What all parts of lowering share. After an error they go on with a harmless stand-in, and the model is not checked. */
export class Lowering {
    readonly symbols: SymbolTable;
    readonly problems: Problem[] = [];
    readonly used: Set<PesSymbol> = new Set();
    /** Undefined for a constant with an error. */
    readonly constants: Map<PesSymbol, number | undefined> = new Map();
    readonly valueSites: ValueSite[] = [];
    readonly valueNames: Record<number, string>[];
    /** Uses of unknown names and of constants with errors, which are reported once elsewhere. */
    failedLookups: number = 0;
    private readonly unknown = new Map<string, { range: TextRange; kinds: readonly SymbolKind[] }>();

    constructor(
        readonly syntax: Syntax,
        readonly overrides: Overrides
    ) {
        this.symbols = new SymbolTable(syntax.value);
        this.valueNames = this.symbols.byKind.control.map(() => ({}));
    }

    report(code: ProblemCode, place: AstNode | TextRange, message: string, ...fixes: Fix[]): undefined {
        this.problems.push(problem(code, '$type' in place ? rangeOf(place) : place, message, ...fixes));
    }

    spanOf(node: AstNode): Span {
        return this.syntax.lines.span(node.$cstNode!);
    }

    textOf(place: AstNode | TextRange): string {
        const { offset, end } = '$type' in place ? rangeOf(place) : place;
        return this.syntax.lines.text.slice(offset, end);
    }

    /** The symbol of a name, with no report and no record of the use. */
    peek(name: ast.Name): PesSymbol | undefined {
        return this.symbols.byName.get(name.declaration.$refText);
    }

    /** The symbol of a name, if it is of one of these kinds. `advise` says what to write for one of another kind. */
    resolve(name: ast.Name, kinds: readonly SymbolKind[], advise: (found: PesSymbol) => string): PesSymbol | undefined {
        const symbol = this.peek(name);
        if (!symbol) {
            this.noteUnknown(name.declaration.$refText, rangeOf(name), kinds);
            return undefined;
        }
        this.used.add(symbol);
        return kinds.includes(symbol.kind)
            ? symbol
            : this.report(
                  'wrong-kind',
                  name,
                  `${quote(symbol.name)} is a ${KIND_NAMES[symbol.kind]}. ${advise(symbol)}`
              );
    }

    recordValue(site: ValueSite, constant: PesSymbol | undefined): void {
        this.valueSites.push(constant?.kind === 'constant' ? { ...site, constant: constant.name } : site);
        if (constant?.kind === 'constant' && (site.op === undefined || site.op === '==' || site.op === '!=')) {
            this.valueNames[site.variable][site.value] ??= constant.name;
        }
    }

    /** Keeps the first use, and the kinds that fit all uses. */
    private noteUnknown(name: string, range: TextRange, kinds: readonly SymbolKind[]): void {
        const before = this.unknown.get(name) ?? { range, kinds };
        const fitting = before.kinds.filter(kind => kinds.includes(kind));
        const first = range.offset < before.range.offset ? { range, kinds } : before;
        this.unknown.set(name, { range: first.range, kinds: fitting.length > 0 ? fitting : first.kinds });
        this.failedLookups++;
    }

    /** One missing declaration is one mistake, so each name is reported at its first use only. */
    reportUnknownNames(): void {
        for (const [name, { range, kinds }] of [...this.unknown].slice(0, MAX_UNKNOWN_NAMES)) {
            const known = kinds.flatMap(kind => this.symbols.byKind[kind].map(symbol => symbol.name));
            const meant = closestTo(name, kinds.includes('predicate') ? [...RESERVED_WORDS, ...known] : known);
            const what = kinds.includes('predicate')
                ? `No equation defines ${quote(name)}.`
                : `${quote(name)} is not declared as a ${kinds.map(kind => KIND_NAMES[kind]).join(' or ')}.`;
            this.report(
                'unknown-name',
                range,
                meant ? `${what} Did you mean '${meant}'?` : what,
                ...(meant ? [replaceWith(range, meant)] : []),
                ...kinds.map(kind => declareName(name, kind, this.syntax))
            );
        }
    }
}
