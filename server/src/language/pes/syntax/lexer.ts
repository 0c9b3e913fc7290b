import { DefaultTokenBuilder, type LangiumCoreServices, type Lexer, type LexerResult } from 'langium';
import { SHORTHAND_SIGN } from '../../../model/shorthands.js';
import { LineMap } from '../../common/line-map.js';
import type { Token } from './scanner.js';

type ParserToken = LexerResult['tokens'][number];

const TERMINAL_OF: Readonly<Record<string, string>> = {
    '\\ExistAct': 'ACT',
    '\\AllAct': 'ACT',
    '\\exists': 'QUANTIFIER',
    '\\forall': 'QUANTIFIER',
    '\\rel': 'REL',
    '\\Fair': 'FAIR',
    '\\Control': 'SHORTHAND',
    ...Object.fromEntries(Object.keys(SHORTHAND_SIGN).map(operator => [`\\${operator}`, 'SHORTHAND']))
};

const KEEP_THEIR_TEXT = new Set(['ID', 'NUMBER', 'BLOCK', 'EMBEDDED', 'CROSSING', 'DEMAND']);

/** Our scanner tells keywords from names. Working that out for Langium's own would take a tenth of a small check's time. */
class TokenTypeBuilder extends DefaultTokenBuilder {
    protected override findLongerAlt(): [] {
        return [];
    }
}

/** Hands Langium's parser the tokens that `PesParser` has scanned and mended. */
export class PesLexer implements Lexer {
    readonly definition: Lexer['definition'];
    private tokens: readonly Token[] = [];
    private converted: ParserToken[] = [];
    private lines = new LineMap('');

    constructor(services: LangiumCoreServices) {
        const types = new TokenTypeBuilder().buildTokens(services.Grammar) as ParserToken['tokenType'][];
        this.definition = Object.fromEntries(types.map(type => [type.name, type]));
    }

    feed(tokens: readonly Token[], lines: LineMap): void {
        this.tokens = tokens;
        this.converted = [];
        this.lines = lines;
    }

    tokenize(): LexerResult {
        this.converted = this.tokens.map(token => this.convert(token));
        return { tokens: this.converted, hidden: [], errors: [] };
    }

    /** The place of one of the parser's tokens among those it was fed. Its end of input comes after them all. */
    indexOf(token: ParserToken): number {
        const index = this.converted.indexOf(token);
        return index < 0 ? this.converted.length : index;
    }

    private convert(token: Token): ParserToken {
        const { kind, offset, end } = token;
        const tokenType = this.definition[TERMINAL_OF[kind] ?? kind];
        // A token that mends an error has no text, so it gets one that is not empty.
        const image = KEEP_THEIR_TEXT.has(kind) ? this.lines.text.slice(offset, end) || '1' : kind;
        return { image, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx!, startOffset: offset, endOffset: end - 1 };
    }
}
