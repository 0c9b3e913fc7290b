import type { LangiumDocument } from 'langium';
import type { CompletionProvider, CompletionProviderOptions } from 'langium/lsp';
import {
    CompletionItemKind,
    InsertTextFormat,
    type CompletionItem,
    type CompletionList,
    type CompletionParams
} from 'vscode-languageserver';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { Reading } from '../workspace/readings/reading.js';
import type { Client } from '../client.js';
import { toOffset, toRange } from '../positions.js';
import { FlatProposals } from './flat/proposals.js';
import { namesOf } from './names.js';
import { foreignProposals } from './network/foreign-proposals.js';
import { plainTextOf } from './snippets.js';

/** Works on tokens, since the text around the cursor is unfinished, and on kinds of names, which the grammar does not know. */
export class PesCompletionProvider implements CompletionProvider {
    readonly completionOptions: CompletionProviderOptions = { triggerCharacters: ['\\', '.'] };

    constructor(
        private readonly readings: OpenReadings,
        private readonly client: Client
    ) {}

    getCompletion(document: LangiumDocument, { position }: CompletionParams): CompletionList {
        const reading = this.readings.readingOf(document);
        const end = toOffset(reading.lines, position);
        const { offset, proposed } = proposalsAt(reading, end);
        const range = toRange(reading.lines, { offset, end });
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

/** What may replace the word that begins at `offset` and has been typed up to `end`. */
export function proposalsAt(reading: Reading, end: number): { offset: number; proposed: CompletionItem[] } {
    const names = namesOf(reading);
    const { lines, analysis } = reading;
    const offset = end - /[\\#]?\w*$/.exec(lines.text.slice(Math.max(0, end - 100), end))![0].length;
    const comments =
        analysis?.syntax.comments ?? names.parts.flatMap(part => (part.origin.file === undefined ? part.comments : []));
    const inComment = comments.some(
        comment =>
            comment.offset < end &&
            (end < comment.end || (end === comment.end && lines.text[comment.offset + 1] === '/'))
    );
    if (inComment) {
        return { offset, proposed: [] };
    }
    return {
        offset,
        proposed: analysis ? new FlatProposals(analysis, names, offset).items() : foreignProposals(names, offset)
    };
}
