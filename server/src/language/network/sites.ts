import { AstUtils, type AstNode, type Reference } from 'langium';
import type { TextRange } from '../common/problems.js';
import * as ast from './generated/ast.js';
import { rangeOfName } from './ranges.js';
import { definitionsOf, leaderOf, writtenTypeOf } from './scopes.js';
import { drawingOf } from './syntax/drawn.js';

// What an editor needs to know of names. It comes from the tree alone, so it also serves a network with errors.

export type DeclarationKind =
    'constant' | 'clock' | 'control' | 'channel' | 'field' | 'type' | 'function' | 'template' | 'location';

/** A place where a name is declared or used. */
export interface Site extends TextRange {
    readonly name: string;
    /** Undefined for a name that the network does not declare. */
    readonly declaration: ast.Named | undefined;
    readonly isMember: boolean;
}

export function sitesIn(tree: AstNode): Site[] {
    const sites: Site[] = [];
    for (const node of AstUtils.streamAst(tree)) {
        const reference = (node as { declaration?: Reference<ast.Named> }).declaration;
        if (reference?.$refNode) {
            const { offset, end } = reference.$refNode;
            sites.push({
                offset,
                end,
                name: reference.$refText,
                declaration: reference.ref,
                isMember: node.$type === 'Member'
            });
        } else if (ast.isNamed(node) && hasWrittenName(node)) {
            sites.push({ ...rangeOfName(node), name: node.name, declaration: node, isMember: false });
        }
    }
    return sites.filter(({ offset, end }) => offset < end);
}

/** A location in an XML file may have no name, and so may a declaration that is still being typed. */
export function hasWrittenName(node: ast.Named): boolean {
    const drawing = drawingOf(node);
    return Boolean(node.name) && (!drawing || drawing.nameRange !== drawing.range);
}

export function kindOf(named: ast.Named): DeclarationKind {
    switch (named.$type) {
        case 'Template':
        case 'Instantiation':
            return 'template';
        case 'Location':
            return 'location';
        case 'Routine':
            return 'function';
        case 'TypeName':
            return 'type';
        case 'Binder':
            return 'constant';
    }
    const types = definitionsOf(named).map(writtenTypeOf);
    const base = types.at(-1)?.base;
    if (base === 'clock' || base === 'chan') {
        return base === 'clock' ? 'clock' : 'channel';
    }
    if (ast.isType(named.$container.$container)) {
        return 'field';
    }
    const isOldConstant = named.$type === 'Parameter' ? leaderOf(named).isOldConstant : named.$container.isOld;
    return isOldConstant || types.some(type => type?.prefixes.includes('const')) ? 'constant' : 'control';
}

/** The template, function, block or other node that a name is local to. Undefined for a global name. */
export function ownerOf(named: ast.Named): AstNode | undefined {
    const isList = (node: AstNode): boolean =>
        ['Variables', 'Typedef', 'ParameterList', 'SelectList', 'DeclarationList'].includes(node.$type);
    const owner = AstUtils.getContainerOfType(named.$container, (node): node is AstNode => !isList(node));
    return ast.isNetwork(owner) ? undefined : owner;
}
