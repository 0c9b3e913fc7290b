// A Langium parser whose concrete syntax tree keeps only the extent of each node, which is its range in the text. This
// is the one module that touches Langium's private members.

import {
    GrammarUtils,
    LangiumParser,
    type AstNode,
    type GrammarAST,
    type LangiumCoreServices,
    type LexerResult,
    type ParseResult
} from 'langium';
import { at, problem, type Problem } from './problems.js';
import { walkRule, type Step } from './grammar-walk.js';

type ParserToken = LexerResult['tokens'][number];

/** What is used here of Langium's concrete syntax nodes: a range, and the parts that `rangeOf` searches. */
class Extent {
    offset = 0;
    end = 0;
    /** Set once the node is built. Langium takes it back if an outer rule passes the node on as its own. */
    astNode: AstNode | undefined = undefined;

    constructor(
        readonly grammarSource: GrammarAST.AbstractElement | undefined,
        public content: Extent[] | undefined
    ) {}

    /** Langium drops a node of length 0, but one with a token that mends an error must stay. */
    get length(): number {
        return this.end - this.offset || (this.content?.length ?? 0);
    }
}

/**
 * Takes the place of Langium's builder, which searches a node's siblings from the front for every token, and so makes a
 * long chain quadratic. Its nodes also work out their ranges at each use, and measure a token by its usual spelling.
 */
class ExtentBuilder {
    /** The most rules that have been open at once, and the last token before they were. */
    deepest = { depth: 0, offset: 0 };
    private lastOffset = 0;
    private open: Extent[] = [];

    get depth(): number {
        return this.open.length;
    }

    /** A document compares `root.fullText` with its text, to know whether to parse again. */
    buildRootNode(fullText: string): void {
        this.deepest = { depth: 0, offset: 0 };
        this.open = [Object.assign(new Extent(undefined, []), { root: { fullText } })];
    }

    buildCompositeNode(feature: GrammarAST.AbstractElement): Extent {
        const node = new Extent(feature, []);
        this.open.at(-1)?.content!.push(node);
        this.open.push(node);
        if (this.open.length > this.deepest.depth) {
            this.deepest = { depth: this.open.length, offset: this.lastOffset };
        }
        return node;
    }

    buildLeafNode(token: ParserToken, feature: GrammarAST.AbstractElement): Extent {
        const leaf = new Extent(feature, undefined);
        this.lastOffset = token.startOffset;
        leaf.offset = token.startOffset;
        leaf.end = token.endOffset! + 1;
        this.open.at(-1)!.content!.push(leaf);
        return leaf;
    }

    addHiddenNodes(): void {
        // Comments stay with the scanner, so there are none.
    }

    /** Only the latest node is ever removed. */
    removeNode(node: Extent): void {
        const siblings = this.open.at(-1)?.content;
        if (siblings?.at(-1) === node) {
            siblings.pop();
        }
    }

    construct(item: AstNode): void {
        const node = this.open.pop()!;
        const content = node.content!;
        Object.assign(item, { $cstNode: node });
        node.astNode = item;
        if (content.length === 0) {
            this.removeNode(node);
            return;
        }
        node.offset = content[0].offset;
        node.end = content.at(-1)!.end;
        const isPassedOn = content.length === 1 && content[0].content && !content[0].astNode;
        // A list that has grown by `push` has room for 17, and a tree of them takes long to collect.
        node.content = isPassedOn ? content[0].content : content.slice();
    }
}

/** The parser's own messages are never shown; these carry only the expected token, from which ours are made. */
export const EXPECTED_TOKEN_ONLY: LangiumCoreServices['parser']['ParserErrorMessageProvider'] = {
    buildMismatchTokenMessage: ({ expected }) => expected.name,
    buildNotAllInputParsedMessage: () => '',
    buildNoViableAltMessage: () => '',
    buildEarlyExitMessage: () => ''
};

/** So many open rules fit on any call stack. Langium's parser takes about 2 KB of it for each. */
const SAFE_DEPTH = 50;

/** The private members of Langium's parser that are used here. It has no service for the builder, and no reset. */
interface Internals {
    nodeBuilder: ExtentBuilder;
    stack: AstNode[];
    readonly wrapper: { LA(distance: number): ParserToken };
    construct(): AstNode;
    performSubruleAssignment(result: AstNode, call: GrammarAST.RuleCall, extent: Extent): void;
}

/** What the parsers of both grammars share: a lean builder, and deep nesting that takes no stack. */
export class ExtentParser extends LangiumParser {
    private readonly builder = new ExtentBuilder();
    private readonly internals = this as unknown as Internals;
    private hasDeepError = false;

    constructor(services: LangiumCoreServices) {
        super(services);
        this.internals.nodeBuilder = this.builder;
    }

    /** Beyond the safe depth, Langium's own descent is used only to report an error. */
    override subrule(...args: Parameters<LangiumParser['subrule']>): void {
        if (this.builder.depth >= SAFE_DEPTH && !this.hasDeepError) {
            const steps = walkRule(
                args[3] as GrammarAST.RuleCall,
                index => this.internals.wrapper.LA(index + 1).tokenType.name
            );
            if (steps) {
                return this.take(steps);
            }
            this.hasDeepError = true;
        }
        super.subrule(...args);
    }

    private take(steps: readonly Step[]): void {
        const { internals } = this;
        const extents: Extent[] = [];
        for (const { kind, element } of steps) {
            if (kind === 'consume') {
                this.consume(0, internals.wrapper.LA(1).tokenType, element);
            } else if (kind === 'action') {
                this.action(GrammarUtils.getTypeName(element), element);
            } else if (kind === 'enter') {
                extents.push(this.builder.buildCompositeNode(element));
                internals.stack.push({ $type: GrammarUtils.getTypeName(element.rule.ref as GrammarAST.ParserRule) });
            } else {
                internals.performSubruleAssignment(internals.construct(), element, extents.pop()!);
            }
        }
    }

    /** Gives a problem if the call stack overflows. Langium's cleaning up can turn an overflow into any exception, so the depth decides. */
    protected parseWithinStack<T extends AstNode>(text: string, rule?: string): ParseResult<T> | Problem {
        this.hasDeepError = false;
        try {
            return super.parse<T>(text, { rule });
        } catch (error) {
            const { depth, offset } = this.builder.deepest;
            if (depth < SAFE_DEPTH) {
                throw error;
            }
            this.internals.stack = [];
            return problem(
                'limit-exceeded',
                at(offset),
                'This is nested too deeply to be read. Give a part of it a name of its own.'
            );
        }
    }

    /** The most rules that the last text has had open at once, and where. */
    get deepest(): { readonly depth: number; readonly offset: number } {
        return this.builder.deepest;
    }
}
