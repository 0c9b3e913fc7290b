import { AstUtils, type AstNode, type Reference } from 'langium';
import type { Label, Point, TemplateEdge, TemplateLocation } from '../../../model/network.js';
import { problem, quote, type TextRange } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import type { Origin, Piece } from '../source.js';
import { parseFragment, type NetworkSyntax, type Parsed } from './parse.js';

// A network as an XML file holds it: a graph whose labels are fragments of the grammar.

export interface DrawnLabel {
    readonly piece: Piece;
    readonly at?: Point;
}

export interface DrawnLocation {
    readonly name?: DrawnLabel;
    readonly id: string;
    readonly range: TextRange;
    readonly at?: Point;
    readonly invariant?: DrawnLabel;
    readonly rate?: DrawnLabel;
    readonly urgency?: 'urgent' | 'committed';
    readonly isBranchpoint?: boolean;
}

export interface DrawnEdge {
    readonly from: number;
    readonly to: number;
    readonly range: TextRange;
    readonly nails?: readonly Point[];
    readonly select?: DrawnLabel;
    readonly guard?: DrawnLabel;
    readonly sync?: DrawnLabel;
    readonly update?: DrawnLabel;
    readonly weight?: DrawnLabel;
    readonly uncontrollable?: boolean;
}

export interface DrawnTemplate {
    readonly name: Piece;
    readonly range: TextRange;
    readonly parameters?: Piece;
    readonly declarations?: Piece;
    readonly locations: readonly DrawnLocation[];
    readonly initial?: number;
    readonly edges: readonly DrawnEdge[];
}

export interface DrawnNetwork {
    readonly origin: Origin;
    readonly declarations: readonly Piece[];
    readonly templates: readonly DrawnTemplate[];
    readonly system: readonly Piece[];
}

/** What the file says of a node that has no text of its own, or whose text it spells otherwise. */
export interface Drawing extends Partial<
    Pick<TemplateLocation, 'at' | 'nameAt'> & Pick<TemplateEdge, 'nails' | 'uncontrollable'>
> {
    readonly range?: TextRange;
    readonly nameRange?: TextRange;
    readonly label?: Label;
}

const drawings = new WeakMap<AstNode, Drawing>();

export function drawingOf(node: AstNode): Drawing | undefined {
    return drawings.get(node);
}

/** The tree that the same network would have as one text. */
export function assembleNetwork(drawn: DrawnNetwork): NetworkSyntax {
    return new Assembly(drawn.origin).network(drawn);
}

function withDrawing<T extends AstNode>(node: T, drawing: Drawing): T {
    drawings.set(node, drawing);
    AstUtils.linkContentToContainer(node);
    return node;
}

function trimmedRange(piece: Piece): TextRange {
    const first = piece.text.length - piece.text.trimStart().length;
    return { offset: piece.offsetAt(first), end: piece.offsetAt(first + piece.text.trim().length) };
}

class Assembly {
    private readonly whole: Omit<NetworkSyntax, 'tree'>;

    constructor(origin: Origin) {
        this.whole = { origin, tokens: [], comments: [], problems: [], queries: [], imported: [] };
    }

    network({ declarations, templates, system }: DrawnNetwork): NetworkSyntax {
        const itemsOf = (piece: Piece): ast.Item[] => this.take(parseFragment(piece, 'Network'))?.items ?? [];
        const items = [
            ...declarations.flatMap(itemsOf),
            ...templates.map(drawn => this.template(drawn)),
            ...system.flatMap(itemsOf)
        ];
        this.whole.tokens.sort((a, b) => a.offset - b.offset);
        return { ...this.whole, tree: withDrawing({ $type: 'Network', items }, {}) };
    }

    private take<T extends AstNode>(parsed: Parsed<T> | undefined): T | undefined {
        parsed?.tokens.forEach(token => this.whole.tokens.push(token));
        parsed?.comments.forEach(comment => this.whole.comments.push(comment));
        parsed?.problems.forEach(found => this.whole.problems.push(found));
        parsed?.queries.forEach(query => this.whole.queries.push(query));
        parsed?.imported.forEach(name => this.whole.imported.push(name));
        return parsed?.tree;
    }

    private label<T extends AstNode>(drawn: DrawnLabel | undefined, parse: (piece: Piece) => Parsed<T>): T | undefined {
        const tree = drawn && this.take(parse(drawn.piece));
        return tree && withDrawing(tree, { label: { text: drawn!.piece.text.trim(), at: drawn!.at } });
    }

    private expressions(drawn: DrawnLabel | undefined): ast.ExpressionList | undefined {
        return this.label(drawn, piece => parseFragment(piece, 'ExpressionList'));
    }

    private template(drawn: DrawnTemplate): ast.Template {
        const name = drawn.name.text.trim();
        const taken = new Set(drawn.locations.map(location => location.name?.piece.text.trim()));
        const nodes = drawn.locations.map(location => this.location(location, taken));
        const nameOf = (index: number, range: TextRange): ast.LocationName => {
            const declaration = { ref: nodes[index], $refText: nodes[index].name } as Reference<ast.Named>;
            return withDrawing({ $type: 'LocationName', declaration } as ast.LocationName, { range });
        };
        const marks = drawn.locations.flatMap(({ urgency, range }, index) =>
            urgency
                ? [
                      withDrawing(
                          {
                              $type: 'Mark',
                              word: urgency === 'urgent' ? 'urgent' : 'commit',
                              locations: [nameOf(index, range)]
                          } as ast.Mark,
                          { range }
                      )
                  ]
                : []
        );
        const edges = drawn.edges.map(
            ({ from, to, range, nails, select, guard, sync, update, weight, uncontrollable }) =>
                withDrawing(
                    {
                        $type: 'Edge',
                        source: nameOf(from, range),
                        target: nameOf(to, range),
                        select: this.label(select, piece => parseFragment(piece, 'SelectList')),
                        guard: this.expressions(guard),
                        sync: this.label(sync, piece => parseFragment(piece, 'Sync')),
                        update: this.expressions(update),
                        weight: this.label(weight, piece => parseFragment(piece, 'Expression'))
                    } as ast.Edge,
                    { range, nails, uncontrollable }
                )
        );
        if (drawn.initial === undefined) {
            const message = `The template ${quote(name)} has no initial location.`;
            this.whole.problems.push(problem('no-initial-state', trimmedRange(drawn.name), message));
        }
        return withDrawing(
            {
                $type: 'Template',
                name,
                marks,
                edges,
                parameters: this.take(drawn.parameters && parseFragment(drawn.parameters, 'ParameterList')),
                declarations:
                    this.take(drawn.declarations && parseFragment(drawn.declarations, 'DeclarationList'))
                        ?.declarations ?? [],
                locations: nodes.filter((_, index) => !drawn.locations[index].isBranchpoint),
                branchpoints: nodes.filter((_, index) => drawn.locations[index].isBranchpoint),
                initial: drawn.initial === undefined ? undefined : nameOf(drawn.initial, drawn.range)
            } as ast.Template,
            { range: drawn.range, nameRange: trimmedRange(drawn.name) }
        );
    }

    private location(
        { name: label, id, range, at, invariant, rate }: DrawnLocation,
        taken: Set<string | undefined>
    ): ast.Location {
        const written = label?.piece.text.trim();
        let name = written || `_${id}`;
        while (!written && taken.has(name)) {
            name = `_${name}`;
        }
        taken.add(name);
        const node = {
            $type: 'Location',
            name,
            invariant: this.expressions(invariant),
            rate: this.label(rate, piece => parseFragment(piece, 'Rate'))
        } as ast.Location;
        return withDrawing(node, {
            range,
            at,
            nameAt: label?.at,
            nameRange: written ? trimmedRange(label!.piece) : range
        });
    }
}
