import type { LangiumDocument } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import {
    SemanticTokensBuilder,
    type Range,
    type SemanticTokens,
    type SemanticTokensOptions,
    type SemanticTokensRangeParams
} from 'vscode-languageserver';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import { toOffset, toPosition } from '../positions.js';
import { declares, namesOf, type NameKind } from './names.js';

/** Standard types. The usual themes colour the first four differently. */
const TYPE_OF: Readonly<Record<NameKind, string>> = {
    clock: 'type',
    control: 'variable',
    constant: 'enumMember',
    predicate: 'function',
    function: 'function',
    channel: 'macro',
    field: 'property',
    type: 'struct',
    template: 'class',
    location: 'string'
};
const TYPES = [...new Set(Object.values(TYPE_OF))];
/** Of a larger file, the rest is coloured only where a client asks for a range. */
const MAX_DEFERRED_COLOURED = 3000;

export class PesSemanticTokenProvider implements SemanticTokenProvider {
    readonly tokenTypes: Record<string, number> = Object.fromEntries(TYPES.map((type, index) => [type, index]));
    readonly tokenModifiers: Record<string, number> = { declaration: 1 };
    readonly semanticTokensOptions: SemanticTokensOptions = {
        legend: { tokenTypes: TYPES, tokenModifiers: ['declaration'] },
        full: true,
        range: true
    };

    constructor(private readonly readings: OpenReadings) {}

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
        const names = namesOf(this.readings.readingOf(document));
        const { lines } = names.reading;
        const [from, to] = range ? [toOffset(lines, range.start), toOffset(lines, range.end)] : [0, Infinity];
        const builder = new SemanticTokensBuilder();
        for (const found of names.within(from, to, MAX_DEFERRED_COLOURED)) {
            const { line, character } = toPosition(lines, found.offset);
            builder.push(
                line,
                character,
                found.end - found.offset,
                this.tokenTypes[TYPE_OF[found.declared.kind]],
                Number(declares(found))
            );
        }
        return { data: builder.build().data };
    }
}
