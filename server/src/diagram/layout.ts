import type { Point } from '../model/network.js';
import { coursesOf, placeLocations, type Link } from '../model/placement.js';
import {
    EDGE_LABELS,
    LOCATION_LABELS,
    type DiagramLabel,
    type DiagramTemplate,
    type LabelKind,
    type Labels
} from '../protocol/diagram.js';
import { mapLabels, type DraftLabel, type DraftTemplate } from './draft.js';
import type { WrittenLabel, WrittenTemplate } from './written.js';

// Gives each part of a template its place, whether the file states one or not.

/** The measures of UPPAAL's text. */
const LINE = 17;
const CHARACTER = 7;
const MARGIN = 8;

export function layOut(template: WrittenTemplate): DiagramTemplate {
    const { locations, edges, initial } = template;
    const centres = placeLocations(
        locations.map(({ at }) => at),
        edges,
        initial
    );
    const courses = coursesOf(centres, edges);
    return {
        ...template,
        locations: locations.map(({ isBranchpoint, urgency, labels, range }, index) => {
            const at = centres[index];
            return { isBranchpoint, at, urgency, range, labels: placed(labels, () => besideLocation(labels, at)) };
        }),
        edges: edges.map(({ from, to, nails, isEnvironment, labels, range }, index) => {
            const course = courses[index];
            const shown = placed(labels, () => besideEdge(labels, course));
            return { from, to, nails, course, isEnvironment, range, labels: shown };
        })
    };
}

function placed(labels: Labels<WrittenLabel>, findPlaces: () => Labels<Point>): Labels<DiagramLabel> {
    let places: Labels<Point> | undefined;
    return mapLabels(labels, ({ text, range, jumps, at }, kind) => {
        places ??= at ? undefined : findPlaces();
        return { text, range, jumps, at: at ?? places![kind]!, isFloating: !at };
    });
}

export function linksOf({ locations, edges }: DraftTemplate): Link[] {
    const numbers = new Map(locations.map((location, index) => [location, index]));
    return edges.map(({ from, to, nails }) => ({ from: numbers.get(from)!, to: numbers.get(to)!, nails }));
}

export function centresOf(template: DraftTemplate): Point[] {
    const { locations, initial } = template;
    const given = locations.map(({ at }) => at);
    return placeLocations(given, linksOf(template), initial && locations.indexOf(initial));
}

/** The name stands above and to the right, and the rest below, which leaves level and upright edges free. */
export function besideLocation(labels: Labels<DraftLabel>, { x, y }: Point): Labels<Point> {
    const below = stacked(labels, LOCATION_LABELS.slice(1), () => ({ x: x + 2 * MARGIN, y: y + MARGIN }));
    return { ...below, name: { x: Math.round(x + 2 * MARGIN), y: Math.round(y - MARGIN - LINE) } };
}

/** At its middle, on the outer side of a bend, and else to the left of its direction. */
export function besideEdge(labels: Labels<DraftLabel>, course: readonly Point[]): Labels<Point> {
    const half = (course.length - 1) / 2;
    const middle = between(course[Math.floor(half)], course[Math.ceil(half)]);
    const [from, to] = [course[0], course.at(-1)!];
    const chord = between(from, to);
    const isBent = Math.hypot(middle.x - chord.x, middle.y - chord.y) > 1;
    const [dx, dy] = isBent ? [middle.x - chord.x, middle.y - chord.y] : [to.y - from.y, from.x - to.x];
    const side = (along: number): number => (Math.abs(along) < 0.3 * Math.hypot(dx, dy) ? 0 : Math.sign(along));
    return stacked(labels, EDGE_LABELS, (width, height) => ({
        x: middle.x - width / 2 + side(dx) * (width / 2 + MARGIN),
        y: middle.y - height / 2 + side(dy) * (height / 2 + MARGIN / 2)
    }));
}

/** One below the other. Those that have no place go under those that have, if any does. */
function stacked(
    labels: Labels<DraftLabel>,
    kinds: readonly LabelKind[],
    cornerFor: (width: number, height: number) => Point
): Labels<Point> {
    let width = 0;
    let height = 0;
    let under: Point | undefined;
    const tops: Labels<number> = {};
    for (const kind of kinds) {
        const label = labels[kind];
        const lines = label?.text.split('\n') ?? [];
        if (label?.at) {
            const y = label.at.y + LINE * lines.length;
            under = under && under.y >= y ? under : { x: label.at.x, y };
        } else if (label) {
            tops[kind] = height;
            height += LINE * lines.length;
            width = lines.reduce((widest, line) => Math.max(widest, CHARACTER * line.length), width);
        }
    }
    const { x, y } = under ?? cornerFor(width, height);
    return mapLabels(tops, top => ({ x: Math.round(x), y: Math.round(y + top) }));
}

function between(a: Point, b: Point): Point {
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}
