import type { LangiumDocument } from 'langium';
import type { CompletionProvider, CompletionProviderOptions } from 'langium/lsp';
import {
    CompletionItemKind,
    InsertTextFormat,
    type CompletionItem,
    type CompletionList,
    type CompletionParams
} from 'vscode-languageserver';
import type { PesReading } from '../../language/pes/read-pes.js';
import { KIND_NAMES, type SymbolKind } from '../../language/pes/symbols.js';
import { contextAt } from '../../language/pes/syntax/context.js';
import type { Token } from '../../language/pes/syntax/scanner.js';
import { COMPARISONS, endsOperand, SECTION_WORDS } from '../../language/pes/syntax/vocabulary.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { Client } from '../client.js';
import { textOf, tokensAround, toOffset, toRange } from '../positions.js';
import { ITEM_KINDS, keyword, logicItems, phrase, snippet } from './completion-items.js';
import { namesOf, type Names } from './names.js';
import { foreignProposals } from './network/foreign-proposals.js';
import { NetworkProposals } from './network/proposals.js';
import { flatNamesOf } from './snippet-names.js';
import {
    invariantSnippet,
    NEW_FILE,
    NEW_NETWORK,
    plainTextOf,
    propertySnippets,
    SECTION_BODIES,
    transitionSnippet
} from './snippets.js';

const FLAT_SECTIONS = ['CONTROL', 'INITIALLY', 'INVARIANT', 'TRANSITIONS'];

/** Works on tokens, since the text around the cursor is unfinished, and on kinds of names, which the grammar does not know. */
export class PesCompletionProvider implements CompletionProvider {
    readonly completionOptions: CompletionProviderOptions = { triggerCharacters: ['\\', '.'] };

    constructor(
        private readonly readings: OpenReadings,
        private readonly client: Client
    ) {}

    getCompletion(document: LangiumDocument, { position }: CompletionParams): CompletionList {
        const names = namesOf(this.readings.readingOf(document));
        const { lines, analysis } = names.reading;
        const end = toOffset(lines, position);
        const offset = end - /[\\#]?\w*$/.exec(lines.text.slice(Math.max(0, end - 100), end))![0].length;
        const comments =
            analysis?.syntax.comments ??
            names.parts.flatMap(part => (part.origin.file === undefined ? part.comments : []));
        const inComment = comments.some(
            comment =>
                comment.offset < end &&
                (end < comment.end || (end === comment.end && lines.text[comment.offset + 1] === '/'))
        );
        const range = toRange(lines, { offset, end });
        const proposed = inComment
            ? []
            : analysis
              ? new Proposals(analysis, names, offset).items()
              : foreignProposals(names, offset);
        return {
            isIncomplete: false,
            items: proposed
                .map(item => this.fitToClient(item))
                .map(({ insertText, ...item }, index) => ({
                    ...item,
                    sortText: `${index}`.padStart(6, '0'),
                    textEdit: { range, newText: insertText ?? item.label }
                }))
        };
    }

    private fitToClient(item: CompletionItem): CompletionItem {
        const { completionItem, completionItemKind } = this.client.capabilities.textDocument?.completion ?? {};
        // A client that lists no kinds knows only those of LSP's first version.
        const kind =
            completionItemKind?.valueSet || item.kind! <= CompletionItemKind.Reference
                ? item.kind
                : CompletionItemKind.Value;
        return item.insertTextFormat === InsertTextFormat.Snippet && !completionItem?.snippetSupport
            ? { ...item, kind, insertText: plainTextOf(item.insertText!), insertTextFormat: InsertTextFormat.PlainText }
            : { ...item, kind };
    }
}

class Proposals {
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
        if ([...COMPARISONS, '+', '-', '*'].includes(previous)) {
            return this.values(section === 'TRANSITIONS' || isUpdate);
        }
        switch (section) {
            case undefined:
                return [snippet(NEW_NETWORK), snippet(NEW_FILE), ...this.sections()];
            case '#define':
                return previous === '#define'
                    ? []
                    : this.back(2) === '#define'
                      ? this.names('constant')
                      : this.sections();
            case 'CLOCKS':
            case 'CONTROL':
            case 'PREDICATE':
                return open.length === 0
                    ? this.sections()
                    : section === 'PREDICATE'
                      ? this.names('predicate')
                      : previous === '('
                        ? this.names('constant')
                        : [];
            case 'START':
            case 'INITIALLY':
                return endsOperand(previous)
                    ? this.sections()
                    : this.names(section === 'START' ? 'predicate' : 'clock');
            case 'INVARIANT':
                return endsOperand(previous) || previous === ':' || previous === ';'
                    ? [...this.names('control'), snippet(invariantSnippet(flatNamesOf(this.all))), ...this.sections()]
                    : this.names(this.isAfterArrow() ? 'clock' : 'control');
            case 'TRANSITIONS': {
                const before = this.tokens.slice(itemStart, this.index).map(token => token.kind);
                return open.length === 0
                    ? before.length === 0
                        ? [snippet(transitionSnippet(flatNamesOf(this.all))), ...this.sections()]
                        : []
                    : this.tokens[opener].kind !== '('
                      ? this.names('clock')
                      : before.includes('->')
                        ? this.names('control')
                        : before.includes(',')
                          ? this.names('clock')
                          : this.names('control', 'clock');
            }
            case 'NETWORK':
                return this.sections();
            case 'EQUATIONS':
                return open.length === 0
                    ? this.sections()
                    : isUpdate
                      ? this.names('clock', ...(this.tokens[opener].kind === '[' ? ['control' as const] : []))
                      : this.inEquations(open.length);
        }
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
        return !isOnLaterLine ? [] : isNetwork ? this.sections() : this.properties();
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
        const fits = (word: string): boolean =>
            word === 'NETWORK' ? !isFlat : !(present.has('NETWORK') && FLAT_SECTIONS.includes(word));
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

    private back(count: number): string {
        return this.tokens[this.index - count]?.kind ?? '';
    }
}
