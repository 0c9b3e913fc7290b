import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import { RESERVED_WORDS } from '../../language/logic/vocabulary.js';
import { MEANINGS } from './meanings.js';
import type { NameKind } from './names.js';
import { NETWORK_MEANINGS } from './network/keywords.js';
import { OPERATOR_SNIPPETS, type Snippet } from './snippets.js';

// The entries that completion offers.

export const ITEM_KINDS: Readonly<Record<NameKind, CompletionItemKind>> = {
    constant: CompletionItemKind.Constant,
    clock: CompletionItemKind.Event,
    control: CompletionItemKind.Variable,
    predicate: CompletionItemKind.Function,
    channel: CompletionItemKind.Interface,
    field: CompletionItemKind.Field,
    type: CompletionItemKind.Struct,
    function: CompletionItemKind.Function,
    template: CompletionItemKind.Class,
    location: CompletionItemKind.EnumMember
};

export function keyword(label: string): CompletionItem {
    return { label, kind: CompletionItemKind.Keyword, documentation: MEANINGS[label] ?? NETWORK_MEANINGS[label] };
}

/** A keyword, with what must follow it. */
export function phrase(label: string, body: string): CompletionItem {
    return { ...keyword(label), insertText: body, insertTextFormat: InsertTextFormat.Snippet };
}

export function snippet({ label, detail, body }: Snippet): CompletionItem {
    return {
        label,
        detail,
        kind: CompletionItemKind.Snippet,
        insertText: body,
        insertTextFormat: InsertTextFormat.Snippet
    };
}

/** The operators and constants of the logic. An operator is found with or without its backslash. */
export function logicItems(hasBackslash: boolean): CompletionItem[] {
    const operators = OPERATOR_SNIPPETS.map(([word, label, body]): CompletionItem => ({
        ...phrase(word, body),
        label,
        filterText: hasBackslash ? label : label.slice(1)
    }));
    return [...operators, ...RESERVED_WORDS.map(keyword)];
}
