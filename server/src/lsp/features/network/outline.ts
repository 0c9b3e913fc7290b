// The outline of a network, and the ranges that an editor can fold.
import { SymbolKind } from 'vscode-languageserver';
import * as ast from '../../../language/network/generated/ast.js';
import { rangeOfName, rangeOfNode } from '../../../language/network/ranges.js';
import { declaredBy } from '../../../language/network/scopes.js';
import { hasWrittenName, kindOf } from '../../../language/network/sites.js';
import { drawingOf } from '../../../language/network/syntax/drawn.js';
import type { NetworkSyntax } from '../../../language/network/syntax/parse.js';
import { closersOf } from '../../../language/network/syntax/tokens.js';
import type { TextRange } from '../../../language/common/problems.js';
import { MAX_ITEMS_LISTED, SYMBOL_KINDS, type OutlineEntry } from '../outline-entry.js';

export function outlineOfNetwork({ tree, origin: { lines } }: NetworkSyntax): OutlineEntry[] {
    const ofEdge = (edge: ast.Edge): OutlineEntry => {
        const whole = rangeOfNode(edge);
        const name =
            `${edge.source?.declaration?.$refText ?? ''} -> ${edge.target?.declaration?.$refText ?? '…'}`.trim();
        const sync = edge.sync && rangeOfNode(edge.sync);
        const detail = sync && (drawingOf(edge.sync!)?.label?.text ?? lines.text.slice(sync.offset, sync.end));
        return { name, kind: SymbolKind.Operator, whole, head: whole, detail };
    };
    const ofNamed = (node: ast.Named): OutlineEntry[] => {
        const children = !ast.isTemplate(node)
            ? undefined
            : [
                  ...[...node.declarations.flatMap(declaredBy), ...node.locations].flatMap(ofNamed),
                  ...(node.edges.length > MAX_ITEMS_LISTED ? [] : node.edges.map(ofEdge))
              ];
        const whole = rangeOfNode(ast.isRoutine(node) ? node.$container : node);
        return hasWrittenName(node)
            ? [{ name: node.name, kind: SYMBOL_KINDS[kindOf(node)], whole, head: rangeOfName(node), children }]
            : [];
    };
    return tree.items.flatMap(item =>
        ast.isSystem(item)
            ? [{ name: 'system', kind: SymbolKind.Package, whole: rangeOfNode(item), head: rangeOfNode(item) }]
            : declaredBy(item).flatMap(ofNamed)
    );
}

/** Each pair of braces, up to the last token inside it, so that the closing one stays in view. */
export function foldsOfNetwork({ tokens }: NetworkSyntax): TextRange[] {
    const closers = closersOf(tokens);
    return tokens.flatMap(({ text, offset }, index) =>
        text === '{' && closers[index] > index ? [{ offset, end: tokens[closers[index] - 1].end }] : []
    );
}
