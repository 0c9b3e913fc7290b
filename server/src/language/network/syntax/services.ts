// Sets Langium up for the network grammar. Some of its parts are replaced, for speed and to take prepared tokens.
import {
    createDefaultCoreModule,
    createDefaultSharedCoreModule,
    createParser,
    DefaultLexer,
    DefaultLinker,
    DefaultTokenBuilder,
    EmptyFileSystem,
    inject,
    type AstNode,
    type CstNode,
    type GrammarAST,
    type LangiumCoreServices,
    type Lexer,
    type LexerResult,
    type ParseResult,
    type Reference,
    type ReferenceInfo,
    type ScopeProvider
} from 'langium';
import type { Problem } from '../../common/problems.js';
import { EXPECTED_TOKEN_ONLY, ExtentParser } from '../../common/extent-parser.js';
import { LazyLookahead } from '../../common/lazy-lookahead.js';
import { NetworkGeneratedSharedModule, parserConfig, XtaGeneratedModule } from '../generated/module.js';
import { NetworkScopeProvider } from '../scopes.js';
import type { Origin } from '../source.js';
import type { NetworkToken } from './tokens.js';

type ParserToken = LexerResult['tokens'][number];
type TokenType = ParserToken['tokenType'];

/** Hands the parser the tokens that Langium's lexer found, once they have their kinds and their places in the file. */
class PreparedTokens implements Lexer {
    tokens: ParserToken[] = [];

    constructor(readonly definition: Lexer['definition']) {}

    tokenize(): LexerResult {
        return { tokens: this.tokens, hidden: [], errors: [] };
    }
}

/** Looks its name up in the scope when it is first asked. */
class LazyReference implements Reference {
    private target: AstNode | null | undefined = undefined;

    constructor(
        private readonly scopes: ScopeProvider,
        private readonly place: Omit<ReferenceInfo, 'reference'>,
        readonly $refNode: CstNode | undefined,
        readonly $refText: string
    ) {}

    get ref(): AstNode | undefined {
        if (this.target === undefined) {
            const { container, property } = this.place;
            // A tree with errors may lead back here, and then finds nothing.
            this.target = null;
            this.target =
                this.scopes.getScope({ container, property, reference: this }).getElement(this.$refText)?.node ?? null;
        }
        return this.target ?? undefined;
    }
}

/** Langium's own references each have getters of their own, which makes them slow to build and to collect. */
class LeanLinker extends DefaultLinker {
    override buildReference(
        container: AstNode,
        property: string,
        refNode: CstNode | undefined,
        refText: string
    ): Reference {
        return new LazyReference(this.scopeProvider, { container, property }, refNode, refText);
    }
}

/** Only a word or '/' can be the beginning of a longer token. Langium would try each keyword against each terminal at start-up. */
class WordAwareTokenBuilder extends DefaultTokenBuilder {
    protected override findLongerAlt({ value }: GrammarAST.Keyword, terminals: TokenType[]): TokenType[] {
        return terminals.filter(({ name }) =>
            /^\w/.test(value) ? name === 'ID' : value === '/' && name.endsWith('_COMMENT')
        );
    }
}

export class NetworkParser extends ExtentParser {
    parseTokens<T extends AstNode>(
        tokens: readonly NetworkToken[],
        { lines }: Origin,
        rule: string
    ): ParseResult<T> | Problem {
        const lexer = this.lexer as PreparedTokens;
        lexer.tokens = tokens.map(({ kind, text, offset, end }): ParserToken => {
            const tokenType = lexer.definition[kind];
            return {
                image: text,
                tokenType,
                tokenTypeIdx: tokenType.tokenTypeIdx!,
                startOffset: offset,
                endOffset: end - 1
            };
        });
        const result = this.parseWithinStack<T>(lines.text, rule);
        lexer.tokens = [];
        return result;
    }
}

export interface NetworkServices {
    readonly lexer: DefaultLexer;
    readonly parser: NetworkParser;
}

let current: NetworkServices | undefined;

/** Made at the first network, so that a flat file does not wait for them. */
export function networkServices(): NetworkServices {
    current ??= createServices();
    return current;
}

/** Whether a word is one of the grammar, even if only in some places. */
export function isKeyword(word: string): boolean {
    return /^[a-z]/.test(word) && word !== 'time' && Object.hasOwn(networkServices().lexer.definition, word);
}

function createServices(): NetworkServices {
    const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), NetworkGeneratedSharedModule);
    const services: LangiumCoreServices = inject(createDefaultCoreModule({ shared }), XtaGeneratedModule, {
        parser: {
            Lexer: () => new PreparedTokens(lexer.definition),
            ParserConfig: () => ({
                ...parserConfig,
                lookaheadStrategy: new LazyLookahead({ maxLookahead: parserConfig.maxLookahead })
            }),
            ParserErrorMessageProvider: () => EXPECTED_TOKEN_ONLY,
            TokenBuilder: () => new WordAwareTokenBuilder()
        },
        references: { Linker: all => new LeanLinker(all), ScopeProvider: () => new NetworkScopeProvider() }
    });
    const lexer = new DefaultLexer(services);
    const parser = createParser(services.Grammar, new NetworkParser(services), lexer.definition);
    parser.finalize();
    return { lexer, parser };
}
