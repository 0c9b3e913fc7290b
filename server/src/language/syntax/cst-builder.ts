import { CstNodeBuilder, type CstNode } from 'langium';

/** Langium's builder searches a node's siblings from the front for every token, which makes a long chain quadratic. */
export class LinearCstBuilder extends CstNodeBuilder {
    override addHiddenNodes(): void {
        // Comments stay with the scanner, so there are none.
    }

    override removeNode(node: CstNode): void {
        const siblings = node.container?.content as CstNode[] | undefined;
        if (siblings?.at(-1) === node) {
            siblings.length--;
        } else {
            super.removeNode(node);
        }
    }
}
