import {
    stream,
    URI,
    type AstNode,
    type AstNodeDescription,
    type ReferenceInfo,
    type Scope,
    type ScopeProvider,
    type Stream
} from 'langium';
import * as ast from './generated/ast.js';

// As in C, a name is visible from its declaration to the end of its block. All of this also works on a broken tree.

/** The names that one node declares. Each is visible in the children after the one at `position`. */
type Table = ReadonlyMap<string, { readonly node: ast.Named; readonly position: number }>;

/** A table, of which the entries before `position` count. */
interface Level {
    readonly table: Table;
    readonly position: number;
}

const NO_DOCUMENT = URI.parse('memory:/network');

/**
 * These are kept on the nodes. In a WeakMap, a table would keep its whole tree alive through minor garbage collections.
 */
interface Scoped extends AstNode {
    $table?: Table;
    $subject?: ast.Network;
}

/** Lets a formula or a query see the global names of the network that it is about. */
export function setSubject(root: ast.Formula | ast.Query | ast.DemandList, network: ast.Network): void {
    (root as Scoped).$subject = network;
}

export class NetworkScopeProvider implements ScopeProvider {
    getScope({ container }: ReferenceInfo): Scope {
        if (container.$type === 'Member') {
            return scopeOf(membersOf((container as ast.Member).receiver));
        }
        if (container.$type === 'LocationName') {
            const template =
                container.$container?.$type === 'Template' ? container.$container : container.$container?.$container;
            return scopeOf(ast.isTemplate(template) ? [...template.locations, ...template.branchpoints] : []);
        }
        return scopeAt(container);
    }
}

/** The names that are visible at a node. */
export function scopeAt(node: AstNode): Scope {
    return new NestedScope(levelsAround(node));
}

function levelsAround(node: AstNode): Level[] {
    const levels: Level[] = [];
    let child = node;
    for (; child.$container; child = child.$container) {
        const position = positionOf(child);
        if (position !== undefined) {
            levels.push({ table: tableOf(child.$container), position });
        }
    }
    const subject = (child as Scoped).$subject;
    return subject ? [...levels, { table: tableOf(subject), position: Infinity }] : levels;
}

/** The names that are visible at the end of a node, inside it. */
export function scopeInside(node: AstNode): Scope {
    return new NestedScope([{ table: tableOf(node), position: Infinity }, ...levelsAround(node)]);
}

/** Undefined if the container declares nothing for this child. */
function positionOf({ $container, $containerProperty: property, $containerIndex: index }: AstNode): number | undefined {
    switch ($container!.$type) {
        case 'Network':
        case 'Block':
        case 'ParameterList':
        case 'SelectList':
            return index;
        case 'Variables':
        case 'Typedef':
            return $container!.$container?.$type === 'Type' ? undefined : index;
        case 'Template':
            if (property === 'parameters') {
                return undefined;
            }
            return property === 'declarations' ? index : Infinity;
        case 'Routine':
        case 'Quantified':
        case 'Demand':
        case 'For':
            return property === 'body' ? Infinity : undefined;
        case 'Instantiation':
            return property === 'arguments' ? Infinity : undefined;
        case 'Edge':
            return property === 'select' ? undefined : Infinity;
        default:
            return undefined;
    }
}

function tableOf(container: Scoped): Table {
    if (!container.$table) {
        const inherited = parametersOf(container).map(node => ({ node, position: -1 }));
        const own = childrenOf(container).flatMap((child, position) =>
            declaredBy(child).map(node => ({ node, position }))
        );
        // Reversed, so that of two declarations with one name the first wins.
        container.$table = new Map([...inherited, ...own].reverse().map(entry => [entry.node.name, entry]));
    }
    return container.$table;
}

/** The names that are visible in all of a node's body. A function sees itself, to be told that it cannot recur. */
function parametersOf(node: AstNode): ast.Named[] {
    if (ast.isTemplate(node) || ast.isInstantiation(node)) {
        return node.parameters?.parameters ?? [];
    }
    if (ast.isRoutine(node)) {
        return [...(node.parameters?.parameters ?? []), node];
    }
    if (ast.isEdge(node)) {
        return node.select?.binders ?? [];
    }
    return (ast.isQuantified(node) || ast.isDemand(node) || ast.isFor(node)) && node.binder ? [node.binder] : [];
}

function childrenOf(container: AstNode): readonly AstNode[] {
    const node = container as ast.NetworkAstType[keyof ast.NetworkAstType];
    switch (node.$type) {
        case 'Network':
            return node.items;
        case 'Block':
            return node.statements;
        case 'Template':
            return node.declarations;
        case 'ParameterList':
            return node.parameters;
        case 'SelectList':
            return node.binders;
        case 'Variables':
            return node.variables;
        case 'Typedef':
            return node.names;
        default:
            return [];
    }
}

/** The names that an item, a declaration or a statement adds to its block. */
export function declaredBy(node: AstNode): ast.Named[] {
    if (ast.isVariables(node)) {
        return node.routine ? [node.routine] : node.variables;
    }
    if (ast.isTypedef(node)) {
        return node.names;
    }
    return ast.isNamed(node) ? [node] : [];
}

/** What can follow a dot: the fields of a struct, or the locations and names of a process. */
function membersOf(receiver: ast.Expression | undefined): ast.Named[] {
    let inner = receiver;
    while (inner?.$type === 'Index' || inner?.$type === 'Call' || inner?.$type === 'Group') {
        inner = inner.$type === 'Group' ? inner.inner : inner.receiver;
    }
    return membersIn(inner?.$type === 'Name' || inner?.$type === 'Member' ? inner.declaration?.ref : undefined);
}

/** What can follow a dot after a declared name. */
export function membersIn(named: ast.Named | undefined): ast.Named[] {
    const last = named && definitionsOf(named).at(-1)!;
    if (last?.$type === 'Template') {
        return [...last.locations, ...parametersOf(last), ...last.declarations.flatMap(declaredBy)];
    }
    return (last && writtenTypeOf(last)?.fields.flatMap(field => field.variables)) ?? [];
}

/** A declaration, and then the typedefs or the templates that it comes from. */
export function definitionsOf(named: ast.Named): ast.Named[] {
    const chain = new Set([named]);
    for (const declaration of chain) {
        const next = (declaration.$type === 'Instantiation' ? declaration.template : writtenTypeOf(declaration))
            ?.declaration?.ref;
        if (next) {
            chain.add(next);
        }
    }
    return [...chain];
}

/** The type before a declared name. An old constant has none. */
export function writtenTypeOf(node: ast.Named): ast.Type | undefined {
    switch (node.$type) {
        case 'Variable':
        case 'Routine':
        case 'TypeName':
            return node.$container.type;
        case 'Binder':
            return node.type;
        case 'Parameter':
            return leaderOf(node).type;
        default:
            return undefined;
    }
}

/** The parameter whose type this one shares: itself, or the nearest before it with a type, as in `int a, b`. */
export function leaderOf(parameter: ast.Parameter): ast.Parameter {
    const { parameters } = parameter.$container;
    let index = parameter.$containerIndex!;
    while (index > 0 && !parameters[index].type && !parameters[index].isOldConstant) {
        index--;
    }
    return parameters[index];
}

function scopeOf(nodes: readonly ast.Named[]): Scope {
    const named = (name: string): AstNodeDescription[] => nodes.filter(node => node.name === name).map(describe);
    return {
        getElement: name => named(name)[0],
        getElements: name => stream(named(name)),
        getAllElements: () => stream(nodes).map(describe)
    };
}

function describe(node: ast.Named): AstNodeDescription {
    return { node, name: node.name, type: node.$type, documentUri: NO_DOCUMENT, path: '' };
}

class NestedScope implements Scope {
    constructor(private readonly levels: readonly Level[]) {}

    getElement(name: string): AstNodeDescription | undefined {
        for (const { table, position } of this.levels) {
            const entry = table.get(name);
            if (entry && entry.position < position) {
                return describe(entry.node);
            }
        }
        return undefined;
    }

    getElements(name: string): Stream<AstNodeDescription> {
        return stream([this.getElement(name)]).nonNullable();
    }

    getAllElements(): Stream<AstNodeDescription> {
        return stream(this.levels)
            .flatMap(({ table }) => [...table.keys()])
            .distinct()
            .map(name => this.getElement(name))
            .nonNullable();
    }
}
