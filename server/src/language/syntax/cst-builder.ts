import type { AstNode, GrammarAST, LangiumParser, LexerResult } from 'langium';

type ParserToken = LexerResult['tokens'][number];

/** What is used here of Langium's concrete syntax nodes: a range, and the parts that `rangeOf` searches. */
class Extent {
    offset = 0;
    end = 0;
    /** Set once the node is built. Langium takes it back if an outer rule passes the node on as its own. */
    astNode: AstNode | undefined = undefined;

    constructor(readonly grammarSource: GrammarAST.AbstractElement | undefined, public content: Extent[] | undefined) { }

    /** Langium drops a node of length 0, but one with a token that mends an error must stay. */
    get length(): number {
        return this.end - this.offset || (this.content?.length ?? 0);
    }
}

/**
 * Takes the place of Langium's builder, which searches a node's siblings from the front for every token, and so makes a
 * long chain quadratic. Its nodes also work out their ranges at each use, and measure a token by its usual spelling.
 */
export class ExtentBuilder {
    /** Where the latest token begins. */
    lastOffset: number = 0;
    private open: Extent[] = [];

    /** Langium has no service for the builder, so the private field is set. */
    static installIn(parser: LangiumParser): ExtentBuilder {
        return Object.assign(parser as object, { nodeBuilder: new ExtentBuilder() }).nodeBuilder;
    }

    /** A document compares `root.fullText` with its text, to know whether to parse again. */
    buildRootNode(fullText: string): void {
        this.open = [Object.assign(new Extent(undefined, []), { root: { fullText } })];
    }

    buildCompositeNode(feature: GrammarAST.AbstractElement): Extent {
        const node = new Extent(feature, []);
        this.open.at(-1)?.content!.push(node);
        this.open.push(node);
        return node;
    }

    buildLeafNode(token: ParserToken, feature: GrammarAST.AbstractElement): Extent {
        const leaf = new Extent(feature, undefined);
        leaf.offset = this.lastOffset = token.startOffset;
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
