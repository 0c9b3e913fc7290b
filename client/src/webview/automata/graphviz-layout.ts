import type { Viz } from '@viz-js/viz';
import type { Point, Template, TemplateLocation } from '../../../../server/src/model/network.js';
import { largest, sum } from '../text-layout.js';
import { placeCaptions } from './caption-placement.js';
import {
    boxAround,
    curveThrough,
    drawingOf,
    linesOf,
    linesOfEdge,
    sizeOf,
    sizeOfLocation,
    type Caption,
    type Drawing,
    type Line,
    type Size
} from './drawing.js';

export type Direction = 'TB' | 'LR';

const POINTS_PER_INCH = 72;
const COLUMNS: Readonly<Record<Direction, number>> = { TB: 22, LR: 17 };
const BLOCK_GAP = 5;
/** Between a label and its own edge. */
const NEAR = 3;
/** On its other side, so that it is plain whose label it is. */
const FAR = 9;

/** One player's edges between two locations. They share an arrow, since Graphviz draws one loop through the label of another. */
interface Bundle {
    readonly from: number;
    readonly to: number;
    readonly blocks: readonly { readonly edge: number; readonly lines: readonly Line[] }[];
    readonly size: Size;
}

interface GraphvizResult {
    readonly objects: readonly { readonly name: string; readonly pos: string }[];
    readonly edges?: readonly { readonly id: string; readonly pos: string; readonly lp?: string }[];
}

/** Graphviz is given sizes only, and none of the user's text. */
export function layOutWithGraphviz(viz: Viz, template: Template, direction: Direction): Drawing {
    const contents = template.locations.map(location => linesOfLocation(location, COLUMNS.TB));
    const sizes = contents.map(sizeOfLocation);
    const bundles = bundlesOf(template, COLUMNS[direction]);
    const order = new Set([...template.initial, ...template.locations.keys()]);
    // The distance between locations is also the size of a loop.
    const nodesep = bundles.some(({ from, to }) => from === to) ? 0.24 : 0.14;
    const result = viz.renderJSON(
        {
            graphAttributes: { rankdir: direction, nodesep, ranksep: 0.22, nslimit: 20, mclimit: 2 },
            nodeAttributes: { locationBox: 'box', style: 'rounded', fixedsize: true, label: '' },
            edgeAttributes: { arrowsize: 0.6 },
            nodes: [...order].map(index => ({
                name: `${index}`,
                attributes: {
                    width: sizes[index].width / POINTS_PER_INCH,
                    height: sizes[index].height / POINTS_PER_INCH
                }
            })),
            edges: bundles.map(({ from, to, size }, id) => ({
                tail: `${from}`,
                head: `${to}`,
                attributes: { id, label: spacer(size, direction) }
            }))
        },
        { yInvert: true }
    ) as GraphvizResult;

    const centres = new Map(result.objects.map(({ name, pos }) => [Number(name), toPoint(pos)]));
    const locationBoxes = contents.map((lines, index) => ({
        lines,
        box: boxAround(centres.get(index)!, sizes[index])
    }));
    const routes = (result.edges ?? []).map(route => ({ ...route, bundle: bundles[Number(route.id)] }));
    const arrows = routes.map(({ bundle, pos }) => ({
        edges: bundle.blocks.map(block => block.edge),
        points: toPolyline(pos)
    }));
    const labelled = routes.filter(({ bundle }) => bundle.size.height > 0);
    const wanted = labelled.map(({ bundle, lp }): Caption => {
        const { x, y } = toPoint(lp!);
        const shift = (FAR - NEAR) / 2;
        return {
            lines: [],
            box: boxAround(direction === 'TB' ? { x: x - shift, y } : { x, y: y + shift }, bundle.size)
        };
    });
    const captions = placeCaptions(locationBoxes, arrows, wanted).flatMap(({ box }, index) =>
        stack(labelled[index].bundle, box)
    );
    return drawingOf(locationBoxes, arrows, captions);
}

function linesOfLocation({ name, urgency, invariant }: TemplateLocation, columns: number): Line[] {
    const notes: Line[] = urgency ? [{ text: urgency, role: 'note' }] : [];
    return [{ text: name, role: 'name' }, ...notes, ...linesOf(invariant, 'invariant', columns)];
}

function bundlesOf({ edges }: Template, columns: number): Bundle[] {
    const parallel = new Map<string, number[]>();
    edges.forEach(({ from, to, uncontrollable }, index) => {
        const key = `${from} ${to} ${uncontrollable === true}`;
        parallel.set(key, [...(parallel.get(key) ?? []), index]);
    });
    return [...parallel.values()].map(members => {
        const blocks = members.map(edge => {
            const lines = linesOfEdge(edges[edge], columns);
            const needsWord = lines.length === 0 && members.length > 1;
            return { edge, lines: needsWord ? [{ text: 'always', role: 'note' } as const] : lines };
        });
        const sizes = blocks.map(block => sizeOf(block.lines));
        const height = sum(sizes.map(size => size.height)) + BLOCK_GAP * (blocks.length - 1);
        const { from, to } = edges[members[0]];
        return { from, to, blocks, size: { width: largest(sizes.map(size => size.width)), height } };
    });
}

/** An empty label that takes the room of the real one. */
function spacer({ width, height }: Size, direction: Direction): { html: string } | string {
    const [across, down] = direction === 'TB' ? [NEAR + FAR, 2] : [2 * NEAR, NEAR + FAR];
    const size = `width="${Math.ceil(width) + across}" height="${height + down}"`;
    return height === 0 ? '' : { html: `<table border="0" fixedsize="true" ${size}><tr><td></td></tr></table>` };
}

function stack({ blocks, size: { width } }: Bundle, { x, y }: Point): Caption[] {
    let top = y;
    return blocks.map(({ edge, lines }, index) => {
        const box = { x, y: top, width, height: sizeOf(lines).height };
        top += box.height + BLOCK_GAP;
        return { edge, lines, box, isAlternative: index > 0 };
    });
}

function toPoint(text: string): Point {
    const [x, y] = text.split(',').slice(-2).map(Number);
    return { x, y };
}

/** Graphviz gives the tip of the arrow first, and then the control points of cubic curves. */
function toPolyline(spline: string): Point[] {
    const [tip, ...controls] = spline.split(' ').map(toPoint);
    const points = [controls[0]];
    for (let start = 0; start + 3 < controls.length; start += 3) {
        points.push(...curveThrough(controls.slice(start, start + 4)));
    }
    return [...points, tip];
}
