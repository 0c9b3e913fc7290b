import { AstUtils, GrammarAST, isCompositeCstNode, type AstNode, type CstNode } from 'langium';
import type { TextRange } from './problems.js';

/** Where a node of a syntax tree stands in the text, or the part of it that the grammar assigns to `property`. */
export function rangeOf(node: AstNode, property?: string): TextRange {
    const whole = node.$cstNode!;
    const isAssigned = ({ grammarSource }: CstNode): boolean =>
        AstUtils.getContainerOfType(grammarSource, GrammarAST.isAssignment)?.feature === property;
    const part = property && isCompositeCstNode(whole) ? whole.content.find(isAssigned) : undefined;
    const { offset, end } = part ?? whole;
    return { offset, end };
}
