import type { LangiumDocument } from 'langium';
import type { CompletionProvider, CompletionProviderOptions } from 'langium/lsp';
import { CompletionItemKind, InsertTextFormat, type CompletionItem, type CompletionList, type CompletionParams } from 'vscode-languageserver';
import type { Analysis } from '../../language/analysis.js';
import { KIND_NAMES, type SymbolKind } from '../../language/symbols.js';
import { contextAt } from '../../language/syntax/context.js';
import type { Token } from '../../language/syntax/scanner.js';
import { COMPARISONS, endsOperand, RESERVED_WORDS, SECTION_WORDS } from '../../language/syntax/vocabulary.js';
import type { Analyses } from '../analyses.js';
import type { Client } from '../client.js';
import { textOf, tokensAround, toOffset, toRange } from '../positions.js';
import { MEANINGS } from './meanings.js';
import { INVARIANT, NEW_FILE, OPERATOR_SNIPPETS, plainTextOf, propertySnippets, TRANSITION, type Snippet } from './snippets.js';

const ITEM_KINDS: Readonly<Record<SymbolKind, CompletionItemKind>> = {
    constant: CompletionItemKind.Constant, clock: CompletionItemKind.Event, control: CompletionItemKind.Variable, predicate: CompletionItemKind.Function
};

/** Works on tokens, since the text around the cursor is unfinished, and on kinds of names, which the grammar does not know. */
export class PesCompletionProvider implements CompletionProvider {
    readonly completionOptions: CompletionProviderOptions = { triggerCharacters: ['\\'] };

    constructor(private readonly analyses: Analyses, private readonly client: Client) { }

    getCompletion(document: LangiumDocument, { position }: CompletionParams): CompletionList {
        const analysis = this.analyses.of(document);
        const { lines, comments } = analysis.syntax;
        const end = toOffset(lines, position);
        const offset = end - /[\\#]?\w*$/.exec(lines.text.slice(Math.max(0, end - 100), end))![0].length;
        const inComment = comments.some(comment => comment.offset < end && (end < comment.end || (end === comment.end && lines.text[comment.offset + 1] === '/')));
        const range = toRange(lines, { offset, end });
        const items = inComment ? [] : new Proposals(analysis, offset).items().map(item => this.fitToClient(item));
        return {
            isIncomplete: false,
            items: items.map(({ insertText, ...item }, index) => ({ ...item, sortText: `${index}`.padStart(6, '0'), textEdit: { range, newText: insertText ?? item.label } }))
        };
    }

    private fitToClient(item: CompletionItem): CompletionItem {
        const { completionItem, completionItemKind } = this.client.capabilities.textDocument?.completion ?? {};
        // A client that lists no kinds knows only those of LSP's first version.
        const kind = completionItemKind?.valueSet || item.kind! <= CompletionItemKind.Reference ? item.kind : CompletionItemKind.Value;
        return item.insertTextFormat === InsertTextFormat.Snippet && !completionItem?.snippetSupport
            ? { ...item, kind, insertText: plainTextOf(item.insertText!), insertTextFormat: InsertTextFormat.PlainText }
            : { ...item, kind };
    }
}

class Proposals {
    private readonly tokens: readonly Token[];
    private readonly index: number;

    constructor(private readonly analysis: Analysis, private readonly offset: number) {
        this.tokens = tokensAround(analysis, offset);
        this.index = this.tokens.findLastIndex(token => token.end <= offset) + 1;
    }

    items(): CompletionItem[] {
        const { section, open, itemStart } = contextAt(this.tokens, this.index);
        const previous = this.back(1);
        const opener = open.at(-1) ?? 0;
        const isUpdate = open.length > 0 && this.tokens[opener].kind !== '(' && endsOperand(this.tokens[opener - 1].kind);
        if (section === 'EQUATIONS' && previous === '=' && ['mu', 'nu'].includes(this.back(3))) {
            return this.operands();
        }
        if ([...COMPARISONS, '+', '-', '*'].includes(previous)) {
            return this.values(section === 'TRANSITIONS' || isUpdate);
        }
        switch (section) {
            case undefined:
                return [snippet(NEW_FILE), ...this.sections()];
            case '#define':
                return previous === '#define' ? [] : this.back(2) === '#define' ? this.names('constant') : this.sections();
            case 'CLOCKS': case 'CONTROL': case 'PREDICATE':
                return open.length === 0 ? this.sections() : section === 'PREDICATE' ? this.names('predicate') : previous === '(' ? this.names('constant') : [];
            case 'START': case 'INITIALLY':
                return endsOperand(previous) ? this.sections() : this.names(section === 'START' ? 'predicate' : 'clock');
            case 'INVARIANT':
                return endsOperand(previous) || previous === ':' || previous === ';' ? [...this.names('control'), snippet(INVARIANT), ...this.sections()]
                    : this.names(this.isAfterArrow() ? 'clock' : 'control');
            case 'TRANSITIONS': {
                const before = this.tokens.slice(itemStart, this.index).map(token => token.kind);
                return open.length === 0 ? (before.length === 0 ? [snippet(TRANSITION), ...this.sections()] : [])
                    : this.tokens[opener].kind !== '(' ? this.names('clock')
                        : before.includes('->') ? this.names('control') : before.includes(',') ? this.names('clock') : this.names('control', 'clock');
            }
            case 'NETWORK':
                return this.sections();
            case 'EQUATIONS':
                return open.length === 0 ? this.sections() : isUpdate ? this.names('clock', ...this.tokens[opener].kind === '[' ? ['control' as const] : []) : this.inEquations(open.length);
        }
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
            return [{ ...keyword('\\rel'), insertText: '\\\\rel[$1]', insertTextFormat: InsertTextFormat.Snippet }];
        }
        if (depth === 1 && (endsOperand(previous) || previous === '{' || previous === ';')) {
            return propertySnippets(this.analysis.draft.equations.reduce((most, { block }) => Math.max(most, block), 0) + 1).map(snippet);
        }
        return endsOperand(previous) || ['mu', 'nu', 'BLOCK'].includes(previous) ? [] : this.operands();
    }

    private operands(): CompletionItem[] {
        const operators = OPERATOR_SNIPPETS.map(([word, label, body]): CompletionItem => ({
            ...keyword(word), label, insertText: body, insertTextFormat: InsertTextFormat.Snippet,
            // The operator is found with or without its backslash.
            filterText: this.analysis.syntax.lines.text[this.offset] === '\\' ? label : label.slice(1)
        }));
        return [...this.names('control', 'clock', 'predicate'), ...operators, ...RESERVED_WORDS.map(keyword)];
    }

    /** What can follow a comparison, an assignment or an arithmetic operator. */
    private values(mayAssign: boolean): CompletionItem[] {
        const { symbols, draft } = this.analysis;
        const subject = this.back(2) === 'ID' ? symbols.byName.get(textOf(this.analysis, this.tokens[this.index - 2])) : undefined;
        const assigns = mayAssign && this.back(1) === '=';
        if (subject?.kind === 'clock' && (assigns || this.back(1) === '-')) {
            return this.names('clock');
        }
        const ownValues = subject?.kind === 'control' ? Object.values(draft.controls[subject.index].valueNames) : [];
        const constants = this.names('constant').sort((a, b) => Number(ownValues.includes(b.label)) - Number(ownValues.includes(a.label)));
        return assigns ? [...constants, ...this.names('control')] : constants;
    }

    private names(...kinds: SymbolKind[]): CompletionItem[] {
        const { symbols, constants } = this.analysis;
        return kinds.flatMap(kind => symbols.byKind[kind].map(symbol => ({
            label: symbol.name, kind: ITEM_KINDS[kind], detail: constants.get(symbol) === undefined ? KIND_NAMES[kind] : `constant ${constants.get(symbol)}`
        })));
    }

    private sections(): CompletionItem[] {
        const present = new Set(this.analysis.syntax.tokens.map(token => token.kind));
        const sections = SECTION_WORDS.filter(word => !present.has(word)).map((word): CompletionItem => ({
            ...keyword(word), insertTextFormat: InsertTextFormat.Snippet,
            insertText: word === 'EQUATIONS' ? 'EQUATIONS: {\n  $0\n}' : ['CLOCKS', 'CONTROL', 'PREDICATE'].includes(word) ? `${word}: {$0}` : ['START', 'INITIALLY'].includes(word) ? `${word}: ` : `${word}:\n  `
        }));
        return [...sections, keyword('#define')];
    }

    /** Invariants have no separator, but a new one begins where two operands meet. */
    private isAfterArrow(): boolean {
        for (let back = 1; this.back(back) !== ':' && this.back(back) !== ''; back++) {
            if (this.back(back) === '->' || (['ID', '('].includes(this.back(back)) && endsOperand(this.back(back + 1)))) {
                return this.back(back) === '->';
            }
        }
        return false;
    }

    private back(count: number): string {
        return this.tokens[this.index - count]?.kind ?? '';
    }
}

function keyword(label: string): CompletionItem {
    return { label, kind: CompletionItemKind.Keyword, documentation: MEANINGS[label] };
}

function snippet({ label, detail, body }: Snippet): CompletionItem {
    return { label, detail, kind: CompletionItemKind.Snippet, insertText: body, insertTextFormat: InsertTextFormat.Snippet };
}
