import type { AstNode } from 'langium';
import type { TextRange } from '../common/problems.js';
import { rangeOf } from '../common/node-range.js';
import { drawingOf } from './syntax/drawn.js';

/** Where a node of a network stands in its file. */
export function rangeOfNode(node: AstNode): TextRange {
    return node.$cstNode ? rangeOf(node) : (drawingOf(node)?.range ?? { offset: 0, end: 0 });
}

/** Where a declaration has its name. */
export function rangeOfName(node: AstNode): TextRange {
    return node.$cstNode ? rangeOf(node, 'name') : (drawingOf(node)?.nameRange ?? rangeOfNode(node));
}
