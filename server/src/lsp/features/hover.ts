import type { LangiumDocument } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams, MarkupContent } from 'vscode-languageserver';
import type { TextRange } from '../../language/common/problems.js';
import { BRACKET_WORDS, RESERVED_WORDS } from '../../language/logic/vocabulary.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { CheckService } from '../checks/check-service.js';
import { describeCheck } from '../checks/presentation.js';
import type { Client } from '../client.js';
import { toOffset, toRange } from '../positions.js';
import { describeKeyword, describeSymbol } from './flat/descriptions.js';
import { describeCertified } from './location-facts.js';
import { describeOperator } from './meanings.js';
import { tokenAt } from './flat/tokens.js';

import { namesOf, type Names } from './names.js';
import { describeDeclared } from './network/descriptions.js';
import { meaningOf } from './network/keywords.js';

interface Description {
    readonly range: TextRange;
    readonly paragraphs: readonly string[];
}

export class PesHoverProvider implements HoverProvider {
    constructor(
        private readonly readings: OpenReadings,
        private readonly checks: CheckService,
        private readonly client: Client
    ) {}

    getHoverContent(document: LangiumDocument, { position, textDocument: { uri } }: HoverParams): Hover | undefined {
        const names = namesOf(this.readings.readingOf(document));
        const { analysis, lines } = names.reading;
        const offset = toOffset(lines, position);
        const token = analysis && tokenAt(analysis, position);
        const found =
            this.describeName(names, offset, uri) ??
            describeEmbedded(names, offset) ??
            (token && { range: token, paragraphs: describeKeyword(analysis, token) });
        return found?.paragraphs.length
            ? { contents: this.markUp(found.paragraphs.join('\n\n')), range: toRange(lines, found.range) }
            : undefined;
    }

    private describeName(names: Names, offset: number, uri: string): Description | undefined {
        const range = names.at(offset);
        const symbol = range?.declared.symbol;
        return (
            range && {
                range,
                paragraphs: [
                    ...(symbol
                        ? describeSymbol(names.reading.analysis!, symbol, this.verdictOf(uri, symbol.name))
                        : describeDeclared(names, range.declared)),
                    ...describeCertified(this.checks.stateOf(uri), range.declared)
                ]
            }
        );
    }

    private verdictOf(uri: string, equation: string): string {
        const check = this.checks.stateOf(uri)?.checks.get(equation);
        return check ? describeCheck(check) : 'not checked yet';
    }

    /** Of the Markdown in a hover, only a fenced block reads badly as plain text. */
    private markUp(value: string): MarkupContent {
        return this.client.capabilities.textDocument?.hover?.contentFormat?.includes('markdown')
            ? { kind: 'markdown', value }
            : { kind: 'plaintext', value: value.replace(/^```\w+\n(.*)\n```$/gm, '$1') };
    }
}

/** A word or a symbol in a network, or in a property of one. */
function describeEmbedded({ parts, network, reading }: Names, offset: number): Description | undefined {
    for (const part of parts.filter(({ origin }) => origin.file === undefined)) {
        const index = part.tokens.findIndex(token => token.offset <= offset && offset < token.end);
        const [previous, token] = [part.tokens[index - 1], part.tokens[index]];
        if (token) {
            const meaning = meaningOf(token, previous);
            const isLogic =
                reading.analysis &&
                part !== network &&
                (token.kind !== 'ID' || [...RESERVED_WORDS, ...BRACKET_WORDS].includes(token.text));
            const ofLogic = isLogic ? describeOperator((token.kind === 'time' ? previous : token).text) : [];
            return { range: token, paragraphs: meaning ? [meaning] : ofLogic };
        }
    }
    return undefined;
}
