// A template's graph as it is written and drawn, which all its processes share. Here the labels are only text.
import type { AstNode } from 'langium';
import type { Label, Point, Template, TemplateEdge, TemplateLocation } from '../../../model/network.js';
import { rangeOf } from '../../common/node-range.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { rangeOfName, rangeOfNode } from '../ranges.js';
import { declaredBy } from '../scopes.js';
import { drawingOf } from '../syntax/drawn.js';
import type { Build } from './build.js';
import { centresOf, cornerOfLabel, cornerOfName, nailsOfEdge } from './graph-layout.js';
import { reportDuplicates, unknownName } from './names.js';
import { Rejection } from './rejection.js';

/** The locations and edges of a template. */
export interface Graph {
    readonly template: Template;
    /** By edge of the template: the written edge, or the two that meet in a branchpoint. */
    readonly paths: readonly (readonly ast.Edge[])[];
}

/** A written edge with its two ends resolved. Either may be a branchpoint. */
interface Arrow {
    readonly node: ast.Edge;
    readonly from: ast.Location;
    readonly to: ast.Location;
}

export function graphOf(build: Build, node: ast.Template): Graph {
    const { name, locations, branchpoints, marks } = node;
    reportDuplicates(build, [
        ...(node.parameters?.parameters ?? []),
        ...node.declarations.flatMap(declaredBy),
        ...locations,
        ...branchpoints
    ]);
    const numbers = new Map(locations.map((location, index) => [location, index]));
    const urgencies = new Map<ast.Location | undefined, TemplateLocation['urgency']>();
    for (const { word, locations: names } of marks) {
        for (const location of names.map(marked => locationOf(build, node, marked))) {
            urgencies.set(location, word === 'commit' ? 'committed' : (urgencies.get(location) ?? 'urgent'));
        }
    }
    const initial = locationOf(build, node, node.initial);
    if (initial && !numbers.has(initial)) {
        build.report('type-mismatch', rangeOfNode(node.initial), 'A process cannot start in a branchpoint.');
    }
    const arrows = arrowsOf(build, node);
    const centres = centresOf(build, node, arrows);
    const paths = pathsOf(build, arrows, location => !numbers.has(location));
    const template: Template = {
        name,
        locations: locations.map((location): TemplateLocation => ({
            name: location.name,
            urgency: urgencies.get(location),
            invariant: labelOf(build, [location.invariant]),
            span: build.spanOf(location),
            at: centres.get(location),
            nameAt: cornerOfName(build, location)
        })),
        edges: paths.map((path): TemplateEdge => {
            const [{ node: first, from }] = path;
            const labelAlong = (kind: 'select' | 'sync' | 'update'): Label | undefined =>
                labelOf(
                    build,
                    path.map(arrow => arrow.node[kind])
                );
            return {
                from: numbers.get(from)!,
                to: numbers.get(path.at(-1)!.to)!,
                span: build.spanOf(first),
                select: labelAlong('select'),
                guard: labelOf(build, [first.guard]),
                sync: labelAlong('sync'),
                update: labelAlong('update'),
                nails: nailsOf(build, path, centres),
                ...(path.some(arrow => isUncontrollable(build, arrow.node)) && { uncontrollable: true })
            };
        }),
        initial: [numbers.get(initial!) ?? 0]
    };
    return { template, paths: paths.map(path => path.map(arrow => arrow.node)) };
}

function locationOf(build: Build, template: ast.Template, node: ast.LocationName): ast.Location | undefined {
    return build.attempt(() => {
        const { ref, $refText: name } = node.declaration;
        if (!ref) {
            const known = template.locations.map(location => location.name);
            throw new Rejection(
                unknownName(rangeOfNode(node), `${quote(template.name)} has no location ${quote(name)}.`, name, known)
            );
        }
        return ref as ast.Location;
    });
}

/** An edge with no source has that of the edge before it. */
function arrowsOf(build: Build, template: ast.Template): Arrow[] {
    let from: ast.Location | undefined;
    return template.edges.flatMap((node, index) => {
        if (!node.source && index === 0) {
            build.report('syntax', rangeOfNode(node), "The first edge needs a location before its '->'.");
        }
        from = node.source ? locationOf(build, template, node.source) : from;
        const to = locationOf(build, template, node.target);
        return from && to ? [{ node, from, to }] : [];
    });
}

/** Joins each edge into a branchpoint with each edge out of it, since the two make one action. */
function pathsOf(
    build: Build,
    arrows: readonly Arrow[],
    isBranchpoint: (location: ast.Location) => boolean
): Arrow[][] {
    const branches = arrows.filter(({ from }) => isBranchpoint(from));
    for (const { node, to } of branches) {
        if (node.guard || isBranchpoint(to)) {
            const message = node.guard
                ? 'An edge from a branchpoint has no guard. Guard the edge into it, or make it a committed location.'
                : 'An edge from a branchpoint leads to a location, not to another branchpoint.';
            build.report('unsupported', rangeOfNode(node.guard ?? node), message);
        }
    }
    return arrows
        .filter(({ from }) => !isBranchpoint(from))
        .flatMap(arrow => {
            if (!isBranchpoint(arrow.to)) {
                return [[arrow]];
            }
            const onward = branches.filter(({ from, to }) => from === arrow.to && !isBranchpoint(to));
            if (onward.length === 0) {
                build.report(
                    'unsupported',
                    rangeOfName(arrow.to),
                    'No edge leads from this branchpoint to a location.'
                );
            }
            const second = arrow.node.sync && onward.find(({ node }) => node.sync)?.node.sync;
            if (second) {
                const message =
                    'The edges into and out of a branchpoint make one action, so only one of them can synchronise. ' +
                    'For two actions, make it a committed location.';
                build.report('unsupported', rangeOfNode(second), message);
            }
            build.countWork(rangeOfNode(arrow.node), branches.length);
            return onward.map(branch => [arrow, branch]);
        });
}

/** The parser takes `-u->` for an ordinary arrow, so the mark is read from its text. */
function isUncontrollable(build: Build, edge: ast.Edge): boolean {
    return edge.$cstNode ? build.textOf(rangeOf(edge, 'arrow')) === '-u->' : drawingOf(edge)?.uncontrollable === true;
}

/** The points at which an edge bends. A branchpoint on its way is one of them. */
function nailsOf(
    build: Build,
    [first, second]: readonly Arrow[],
    centres: ReadonlyMap<ast.Location, Point>
): TemplateEdge['nails'] {
    const branchpoint = second && centres.get(second.from);
    const nails = nailsOfEdge(build, first.node);
    return branchpoint ? [...(nails ?? []), branchpoint, ...(nailsOfEdge(build, second.node) ?? [])] : nails;
}

function labelOf(build: Build, nodes: readonly (AstNode | undefined)[]): Label | undefined {
    const labels = nodes.flatMap(node =>
        node
            ? [drawingOf(node)?.label ?? { text: build.textOf(rangeOfNode(node)), at: cornerOfLabel(build, node) }]
            : []
    );
    return labels.length > 1 ? { ...labels[0], text: labels.map(label => label.text).join(', ') } : labels[0];
}
