// A template as the boxes, arrows and captions that the run view draws. Here no label with coordinates moves aside.

import type { Point } from '../../../../server/src/model/network.js';
import { LOCATION_RADIUS } from '../../../../server/src/model/placement.js';
import type {
    DiagramEdge,
    DiagramLabel,
    DiagramLocation,
    DiagramTemplate,
    LabelKind,
    Labels
} from '../../../../server/src/protocol/diagram.js';
import { arrowAlong, captionOf } from '../../webview/automata/authored-layout.js';
import { placeCaptions } from '../../webview/automata/caption-placement.js';
import {
    boundsOf,
    dotFor,
    grown,
    type Box,
    type Caption,
    type Line,
    type TextBox
} from '../../webview/automata/drawing.js';
import { minus, plus } from './geometry.js';

const BRANCHPOINT_RADIUS = 6;
/** Beyond this, the search for free places would be felt at each edit. */
const MAX_EDGES_TO_SETTLE = 60;
const BOUNDS_MARGIN = 6;

const ROLES: Readonly<Record<LabelKind, Line['role']>> = {
    name: 'name',
    invariant: 'invariant',
    rate: 'invariant',
    select: 'select',
    guard: 'guard',
    sync: 'sync',
    update: 'update',
    weight: 'select',
    comments: 'note'
};

export function dotOf(location: DiagramLocation): TextBox {
    return dotFor(location, location.at, location.isBranchpoint ? BRANCHPOINT_RADIUS : LOCATION_RADIUS);
}

export function captionsOf(element: DiagramLocation | DiagramEdge): (Caption & { readonly kind: LabelKind })[] {
    const isBranchpoint = 'isBranchpoint' in element && element.isBranchpoint;
    return entriesOf(isBranchpoint ? {} : element.labels).flatMap(([kind, label]) =>
        captionOf(label, ROLES[kind], label.at).map(caption => ({ ...caption, kind }))
    );
}

export function boundsOfTemplate({ locations, edges }: DiagramTemplate): Box {
    const boxes = [...locations.map(dotOf), ...[...locations, ...edges].flatMap(captionsOf)].map(({ box }) => box);
    return boundsOf(boxes, boxes.length > 0 ? edges.flatMap(({ course }) => course) : [{ x: 0, y: 0 }]);
}

function entriesOf(labels: Labels<DiagramLabel>): [LabelKind, DiagramLabel][] {
    return Object.entries(labels) as [LabelKind, DiagramLabel][];
}

/** With those of its labels shifted that `moves` accepts. */
export function withLabelsShifted<Element extends DiagramLocation | DiagramEdge>(
    element: Element,
    by: Point,
    moves: (label: DiagramLabel, kind: LabelKind) => boolean = () => true
): Element {
    const labels = entriesOf(element.labels).map(([kind, label]) => [
        kind,
        moves(label, kind) ? { ...label, at: plus(label.at, by) } : label
    ]);
    return { ...element, labels: Object.fromEntries(labels) };
}

/** Labels without coordinates move off whatever they would cover. Those of one location or edge stay together. */
export function withLabelsSettled(template: DiagramTemplate): DiagramTemplate {
    const { locations, edges } = template;
    if (edges.length > MAX_EDGES_TO_SETTLE) {
        return template;
    }
    const obstacles: TextBox[] = locations.map(dotOf);
    const blocks = new Map<DiagramLocation | DiagramEdge, Caption>();
    for (const element of [...locations, ...edges]) {
        const captions = captionsOf(element);
        const floating = captions.filter(({ kind }) => element.labels[kind]!.isFloating);
        obstacles.push(...captions.filter(caption => !floating.includes(caption)));
        // A location's labels lie on both sides of it, so they cannot move as one.
        if (floating.length > 0 && 'course' in element) {
            blocks.set(element, { lines: [], box: grown(boundsOf(floating.map(({ box }) => box)), -BOUNDS_MARGIN) });
        } else {
            obstacles.push(...floating);
        }
    }
    const arrows = edges.map(({ course }, edge) => ({ edges: [edge], points: arrowAlong(course) }));
    const wanted = [...blocks.values()];
    const placed = placeCaptions(obstacles, arrows, wanted);
    const settled = (edge: DiagramEdge): DiagramEdge => {
        const block = blocks.get(edge);
        return block
            ? withLabelsShifted(edge, minus(placed[wanted.indexOf(block)].box, block.box), label => label.isFloating)
            : edge;
    };
    return { ...template, edges: edges.map(settled) };
}
