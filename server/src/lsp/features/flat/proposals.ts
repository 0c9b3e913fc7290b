import type { CompletionItem } from 'vscode-languageserver';
import type { PesReading } from '../../../language/pes/read-pes.js';
import { KIND_NAMES, type SymbolKind } from '../../../language/pes/symbols.js';
import { contextAt } from '../../../language/pes/syntax/context.js';
import type { Token } from '../../../language/pes/syntax/scanner.js';
import { COMPARISONS, endsOperand, SECTION_WORDS } from '../../../language/pes/syntax/vocabulary.js';
import { textOf, tokensAround } from './tokens.js';
import { ACTION_ITEMS, DEMAND_ITEMS, expectedAfter } from '../action-sets.js';
import { ITEM_KINDS, keyword, logicItems, phrase, snippet } from '../completion-items.js';
import type { Names } from '../names.js';
import { NetworkProposals } from '../network/proposals.js';
import { flatNamesOf } from '../snippet-names.js';
import { invariantSnippet, NEW_FILE, transitionSnippet } from './snippets.js';
import { NEW_NETWORK, propertySnippets, SECTION_BODIES } from '../snippets.js';

const FLAT_SECTIONS = ['CONTROL', 'INITIALLY', 'INVARIANT', 'TRANSITIONS'];

/** What may be typed at a place in a .pes file. Within a network, or a formula about one, it asks `NetworkProposals`. */
export class FlatProposals {
    private readonly tokens: readonly Token[];
    private readonly index: number;

    constructor(
        private readonly analysis: PesReading,
        private readonly all: Names,
        private readonly offset: number
    ) {
        this.tokens = tokensAround(analysis, offset);
        this.index = this.tokens.findLastIndex(token => token.end <= offset) + 1;
    }

    items(): CompletionItem[] {
        const { section, open, itemStart } = contextAt(this.tokens, this.index);
        const previous = this.back(1);
        const opener = open.at(-1) ?? 0;
        const isUpdate =
            open.length > 0 && this.tokens[opener].kind !== '(' && endsOperand(this.tokens[opener - 1].kind);
        const beginsFormula = section === 'EQUATIONS' && previous === '=' && ['mu', 'nu'].includes(this.back(3));
        const embedded = this.analysis.network && this.inEmbedded(section, beginsFormula);
        if (embedded || this.analysis.syntax.lines.text[this.offset - 1] === '.') {
            return embedded || [];
        }
        if (beginsFormula) {
            return this.operands();
        }
        const inEquation = section === 'EQUATIONS' ? this.tokens.slice(itemStart, this.index) : [];
        const expected = expectedAfter(inEquation.map(token => textOf(this.analysis, token)));
        if (expected === 'condition') {
            return this.names('control', 'clock');
        }
        if (expected) {
            return [...(expected === 'demand' ? DEMAND_ITEMS : ACTION_ITEMS)];
        }
        if ([...COMPARISONS, '+', '-', '*'].includes(previous)) {
            return this.values(section === 'TRANSITIONS' || isUpdate);
        }
        switch (section) {
            case undefined:
                return [snippet(NEW_NETWORK), snippet(NEW_FILE), ...this.sections()];
            case '#define':
                return this.inDefinition();
            case 'CLOCKS':
            case 'CONTROL':
            case 'PREDICATE':
                return open.length === 0 ? this.sections() : this.inDeclarations(section);
            case 'START':
            case 'INITIALLY':
                return endsOperand(previous)
                    ? this.sections()
                    : this.names(section === 'START' ? 'predicate' : 'clock');
            case 'INVARIANT':
                return endsOperand(previous) || previous === ':' || previous === ';'
                    ? [...this.names('control'), snippet(invariantSnippet(flatNamesOf(this.all))), ...this.sections()]
                    : this.names(this.isAfterArrow() ? 'clock' : 'control');
            case 'TRANSITIONS':
                return this.inTransition(itemStart, open.at(-1));
            case 'NETWORK':
            case 'QUERIES':
                return this.sections();
            case 'EQUATIONS':
                if (isUpdate) {
                    return this.tokens[opener].kind === '[' ? this.names('clock', 'control') : this.names('clock');
                }
                return open.length === 0 ? this.sections() : this.inEquations(open.length);
        }
    }

    private inDefinition(): CompletionItem[] {
        if (this.back(1) === '#define') {
            return [];
        }
        return this.back(2) === '#define' ? this.names('constant') : this.sections();
    }

    /** A new name is the user's to choose, but an initial value, in parentheses, may be a constant. */
    private inDeclarations(section: string): CompletionItem[] {
        if (section === 'PREDICATE') {
            return this.names('predicate');
        }
        return this.back(1) === '(' ? this.names('constant') : [];
    }

    /** `start` is the index of the transition's first token, and `opener` that of the innermost open bracket. */
    private inTransition(start: number, opener: number | undefined): CompletionItem[] {
        const before = this.tokens.slice(start, this.index).map(token => token.kind);
        if (opener === undefined) {
            return before.length === 0 ? [snippet(transitionSnippet(flatNamesOf(this.all))), ...this.sections()] : [];
        }
        if (this.tokens[opener].kind !== '(') {
            return this.names('clock');
        }
        if (before.includes('->')) {
            return this.names('control');
        }
        return before.includes(',') ? this.names('clock') : this.names('control', 'clock');
    }

    /** Undefined outside the network and the formulas about it. */
    private inEmbedded(section: string | undefined, beginsFormula: boolean): CompletionItem[] | undefined {
        const {
            all,
            offset,
            analysis: {
                network,
                syntax: { lines }
            }
        } = this;
        const token = this.tokens.findLast(candidate => candidate.offset < offset);
        if (token?.kind !== 'EMBEDDED') {
            return beginsFormula ? new NetworkProposals(all, undefined, 'formula', offset).items() : undefined;
        }
        if (section === 'QUERIES') {
            const line = lines.lineAt(offset);
            const query = all.properties.find(
                ({ tokens }) => tokens[0]?.offset < offset && lines.lineAt(tokens.at(-1)!.end) >= line
            );
            return offset < token.end ? new NetworkProposals(all, query, 'query', offset).items() : undefined;
        }
        const isNetwork = section === 'NETWORK';
        const part = isNetwork
            ? network!.reading?.syntax
            : network!.formulas.find(formula => formula.tokens[0]?.offset === token.offset);
        if (!part) {
            return offset < token.end ? [] : undefined;
        }
        const proposals = new NetworkProposals(all, part, isNetwork ? 'network' : 'formula', offset);
        const { tokens: before, open } = proposals.cursor;
        if (open.length > 0 || !(isNetwork || proposals.followsOperand())) {
            return proposals.items();
        }
        // The first letters of the next section or equation have been read as a part of this one.
        const isOnLaterLine = lines.lineAt(offset) > lines.lineAt(before.at(-1)?.end ?? offset);
        if (!isOnLaterLine) {
            return [];
        }
        return isNetwork ? this.sections() : this.properties();
    }

    private inEquations(depth: number): CompletionItem[] {
        const previous = this.back(1);
        if (previous === ':') {
            return ['nu', 'mu'].map(keyword);
        }
        if (previous === '\\forall' || previous === '\\exists') {
            return [keyword('time')];
        }
        if (previous === 'time') {
            return [phrase('\\rel', '\\\\rel[$1]')];
        }
        if (depth === 1 && (endsOperand(previous) || previous === '{' || previous === ';')) {
            return this.properties();
        }
        return endsOperand(previous) || ['mu', 'nu', 'BLOCK'].includes(previous) ? [] : this.operands();
    }

    private properties(): CompletionItem[] {
        const { equations } = this.analysis.draft;
        const block = equations.reduce((most, equation) => Math.max(most, equation.block), 0) + 1;
        return propertySnippets(block, this.all).map(snippet);
    }

    private operands(): CompletionItem[] {
        return [
            ...this.names('control', 'clock', 'predicate'),
            ...logicItems(this.analysis.syntax.lines.text[this.offset] === '\\')
        ];
    }

    /** What can follow a comparison, an assignment or an arithmetic operator. */
    private values(mayAssign: boolean): CompletionItem[] {
        const { symbols, draft } = this.analysis;
        const subject =
            this.back(2) === 'ID' ? symbols.byName.get(textOf(this.analysis, this.tokens[this.index - 2])) : undefined;
        const assigns = mayAssign && this.back(1) === '=';
        if (subject?.kind === 'clock' && (assigns || this.back(1) === '-')) {
            return this.names('clock');
        }
        const ownValues = subject?.kind === 'control' ? Object.values(draft.controls[subject.index].valueNames) : [];
        const constants = this.names('constant').sort(
            (a, b) => Number(ownValues.includes(b.label)) - Number(ownValues.includes(a.label))
        );
        return assigns ? [...constants, ...this.names('control')] : constants;
    }

    private names(...kinds: SymbolKind[]): CompletionItem[] {
        const { symbols, constants } = this.analysis;
        return kinds.flatMap(kind =>
            symbols.byKind[kind].map(symbol => ({
                label: symbol.name,
                kind: ITEM_KINDS[kind],
                detail: constants.get(symbol) === undefined ? KIND_NAMES[kind] : `constant ${constants.get(symbol)}`
            }))
        );
    }

    private sections(): CompletionItem[] {
        const present = new Set(this.analysis.syntax.tokens.map(token => token.kind));
        const isFlat = FLAT_SECTIONS.some(word => present.has(word));
        const fits = (word: string): boolean => {
            if (word === 'QUERIES') {
                return present.has('NETWORK');
            }
            return word === 'NETWORK' ? !isFlat : !(present.has('NETWORK') && FLAT_SECTIONS.includes(word));
        };
        const missing = SECTION_WORDS.filter(word => !present.has(word) && fits(word));
        return [...missing.map(word => phrase(word, `${word}:${SECTION_BODIES[word]}`)), keyword('#define')];
    }

    /** Invariants have no separator, but a new one begins where two operands meet. */
    private isAfterArrow(): boolean {
        for (let back = 1; this.back(back) !== ':' && this.back(back) !== ''; back++) {
            if (
                this.back(back) === '->' ||
                (['ID', '('].includes(this.back(back)) && endsOperand(this.back(back + 1)))
            ) {
                return this.back(back) === '->';
            }
        }
        return false;
    }

    /** The kind of the token so many before the cursor. */
    private back(count: number): string {
        return this.tokens[this.index - count]?.kind ?? '';
    }
}
