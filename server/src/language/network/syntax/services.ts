import {
    createDefaultCoreModule, createDefaultSharedCoreModule, createParser, DefaultLexer, EmptyFileSystem, inject, LangiumParser,
    type AstNode, type LangiumCoreServices, type LeafCstNode, type Lexer, type LexerResult, type ParseResult
} from 'langium';
import { MAX_NESTING } from '../../../model/limits.js';
import { LinearCstBuilder } from '../../syntax/cst-builder.js';
import { EXPECTED_TOKEN_ONLY } from '../../syntax/parser.js';
import { NetworkGeneratedSharedModule, XtaGeneratedModule } from '../generated/module.js';
import { NetworkScopeProvider } from '../scopes.js';
import type { Origin } from '../source.js';
import type { NetworkToken } from './tokens.js';

type ParserToken = LexerResult['tokens'][number];

/** A bracket or a block takes two rules. */
const MAX_RULE_DEPTH = 2 * MAX_NESTING + 10;

export class NestedTooDeeply extends Error {
    constructor(readonly offset: number) {
        super();
    }
}

/** Hands the parser the tokens that Langium's lexer found, once they have their kinds and their places in the file. */
class PreparedTokens implements Lexer {
    tokens: ParserToken[] = [];

    constructor(readonly definition: Lexer['definition']) { }

    tokenize(): LexerResult {
        return { tokens: this.tokens, hidden: [], errors: [] };
    }
}

/** A leaf covers its text in the file, which is longer than the token for `&lt;` and shorter for `≤`. */
class MappedCstBuilder extends LinearCstBuilder {
    lastOffset = 0;

    override buildLeafNode(token: ParserToken, feature: Parameters<LinearCstBuilder['buildLeafNode']>[1]): LeafCstNode {
        const length = token.endOffset! + 1 - token.startOffset;
        this.lastOffset = token.startOffset;
        return super.buildLeafNode(length === token.image.length ? token : { ...token, image: ' '.repeat(length) }, feature);
    }
}

export class NetworkParser extends LangiumParser {
    private readonly builder = new MappedCstBuilder();

    constructor(services: LangiumCoreServices) {
        super(services);
        // Langium has no service for the builder, so the private field is set.
        Object.assign(this, { nodeBuilder: this.builder });
    }

    /** The parser cannot be used again once this has thrown `NestedTooDeeply`. */
    parseTokens<T extends AstNode>(tokens: readonly NetworkToken[], { lines }: Origin, rule: string): ParseResult<T> {
        const lexer = this.lexer as PreparedTokens;
        lexer.tokens = tokens.map((token): ParserToken => {
            const { line, column } = lines.span(token);
            const { offset, end } = token;
            const tokenType = lexer.definition[token.kind];
            return {
                image: token.text, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx!, startOffset: offset, endOffset: end - 1,
                startLine: line, endLine: line, startColumn: column, endColumn: column + end - offset - 1
            };
        });
        const result = this.parse<T>(lines.text, { rule });
        lexer.tokens = [];
        return result;
    }

    override subrule(...parameters: Parameters<LangiumParser['subrule']>): void {
        if (this.getRuleStack().length > MAX_RULE_DEPTH) {
            throw new NestedTooDeeply(this.builder.lastOffset);
        }
        super.subrule(...parameters);
    }
}

export interface NetworkServices {
    readonly lexer: DefaultLexer;
    readonly parser: NetworkParser;
}

let current: NetworkServices | undefined;

/** Made at the first network, so that a flat file does not wait for them. */
export function networkServices(): NetworkServices {
    return current ??= createServices();
}

export function discardNetworkServices(): void {
    current = undefined;
}

function createServices(): NetworkServices {
    const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), NetworkGeneratedSharedModule);
    const services: LangiumCoreServices = inject(createDefaultCoreModule({ shared }), XtaGeneratedModule, {
        parser: { Lexer: () => new PreparedTokens(lexer.definition), ParserErrorMessageProvider: () => EXPECTED_TOKEN_ONLY },
        references: { ScopeProvider: () => new NetworkScopeProvider() }
    });
    const lexer = new DefaultLexer(services);
    const parser = createParser(services.Grammar, new NetworkParser(services), lexer.definition);
    parser.finalize();
    return { lexer, parser };
}
