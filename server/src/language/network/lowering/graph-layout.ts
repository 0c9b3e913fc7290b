import type { AstNode } from 'langium';
import type { Point } from '../../../model/network.js';
import { distinctPlaces, placeLocations } from '../../../model/placement.js';
import type * as ast from '../generated/ast.js';
import { rangeOfNode } from '../ranges.js';
import { drawingOf } from '../syntax/drawn.js';
import { layoutAfter, type ItemLayout } from '../syntax/layout-comment.js';
import type { Build } from './build.js';

// The author's drawing of a template: the coordinates of XML, or the layout comments of text.

function commentOn(build: Build, node: AstNode): ItemLayout | undefined {
    return node.$cstNode && layoutAfter(build.origin.lines.text, rangeOfNode(node).end);
}

export function nailsOfEdge(build: Build, edge: ast.Edge): readonly Point[] | undefined {
    return drawingOf(edge)?.nails ?? commentOn(build, edge)?.points;
}

export function cornerOfName(build: Build, location: ast.Location): Point | undefined {
    return drawingOf(location)?.nameAt ?? commentOn(build, location)?.labels.name;
}

/** For a label in text. The grammar's properties are named like the kinds of labels. */
export function cornerOfLabel(build: Build, { $container, $containerProperty }: AstNode): Point | undefined {
    return commentOn(build, $container!)?.labels[$containerProperty!];
}

/** The centres of locations and branchpoints, completed as in the diagram editor. It is empty if the author gave none. */
export function centresOf(
    build: Build,
    template: ast.Template,
    arrows: readonly { readonly node: ast.Edge; readonly from: ast.Location; readonly to: ast.Location }[]
): Map<ast.Location, Point> {
    const nodes = [...template.locations, ...template.branchpoints];
    const given = distinctPlaces(nodes.map(node => drawingOf(node)?.at ?? commentOn(build, node)?.points[0]));
    if (!given.some(at => at)) {
        return new Map();
    }
    const numbers = new Map<AstNode | undefined, number>(nodes.map((node, index) => [node, index]));
    const links = arrows
        .filter(({ from, to }) => numbers.has(from) && numbers.has(to))
        .map(({ node, from, to }) => ({
            from: numbers.get(from)!,
            to: numbers.get(to)!,
            nails: nailsOfEdge(build, node)
        }));
    const centres = placeLocations(given, links, numbers.get(template.initial.declaration.ref));
    return new Map(nodes.map((node, index) => [node, centres[index]]));
}
