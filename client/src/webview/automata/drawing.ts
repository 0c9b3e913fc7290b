// The geometry of a drawn automaton, as plain data, and the helpers that all layouts share.

import type { Label, Point, TemplateEdge, TemplateLocation } from '../../../../server/src/model/network.js';
import { largest, LINE_HEIGHT, smallest, widthOf, wrap } from '../text-layout.js';

export interface Size {
    readonly width: number;
    readonly height: number;
}

export type Box = Point & Size;

export interface Line {
    readonly text: string;
    readonly role: 'name' | 'invariant' | 'select' | 'guard' | 'sync' | 'update' | 'note';
}

/** A location, with the text that stands inside it. */
export interface TextBox {
    readonly box: Box;
    readonly lines: readonly Line[];
}

/** Text that belongs to an edge or to a location. */
export interface Caption extends TextBox {
    readonly edge?: number;
    readonly location?: number;
    /** It stands below that of another edge with the same arrow. */
    readonly isAlternative?: boolean;
}

export interface Arrow {
    readonly edges: readonly number[];
    readonly points: readonly Point[];
    /** A label of it is left out. */
    readonly isAbridged?: boolean;
}

/** A template, laid out. */
export interface Drawing {
    readonly bounds: Box;
    readonly locationBoxes: readonly TextBox[];
    readonly arrows: readonly Arrow[];
    readonly captions: readonly Caption[];
}

export const EDGE_ROLES = ['select', 'guard', 'sync', 'update'] as const;
export const HEAD_LENGTH = 7;
const HEAD_HALF_WIDTH = 3;
const MARGIN = 6;
const CURVE_POINTS = 12;

/** A label without its comments. It breaks where its author broke it, and between clauses where it is too long. */
export function linesOf(label: Label | undefined, role: Line['role'], columns: number): Line[] {
    const written = label?.text.replace(/\/\/[^\r\n]*|\/\*[^]*?\*\//g, ' ').split('\n') ?? [];
    return written.flatMap(line => {
        const clauses = line
            .replace(/\s+/g, ' ')
            .trim()
            .split(/(?<=[,;]|&&|\|\|| and| or) /);
        return wrap(
            clauses.filter(clause => clause !== ''),
            columns
        ).map(text => ({ text, role }));
    });
}

export function linesOfEdge(edge: TemplateEdge, columns: number): Line[] {
    return EDGE_ROLES.flatMap(role => linesOf(edge[role], role, columns));
}

export function sizeOf(lines: readonly Line[]): Size {
    return { width: largest(lines.map(line => widthOf(line.text))), height: LINE_HEIGHT * lines.length };
}

/** Of a location that holds its text. */
export function sizeOfLocation(lines: readonly Line[]): Size {
    const { width, height } = sizeOf(lines);
    return { width: Math.max(34, width + 16), height: height + 9 };
}

/** A location as UPPAAL draws it, with its text outside. */
export function dotFor({ urgency }: Pick<TemplateLocation, 'urgency'>, centre: Point, radius: number): TextBox {
    const lines: Line[] = urgency ? [{ text: urgency[0].toUpperCase(), role: 'name' }] : [];
    return { box: boxAround(centre, { width: 2 * radius, height: 2 * radius }), lines };
}

export function boxAround({ x, y }: Point, { width, height }: Size): Box {
    return { x: x - width / 2, y: y - height / 2, width, height };
}

export function grown({ x, y, width, height }: Box, by: number): Box {
    return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

export function centreOf({ x, y, width, height }: Box): Point {
    return { x: x + width / 2, y: y + height / 2 };
}

export function between(from: Point, to: Point, share: number): Point {
    return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function distance(from: Point, to: Point): number {
    return Math.hypot(to.x - from.x, to.y - from.y);
}

/** The outline of the head of an arrow, from its tip and back to it. */
export function headOf(points: readonly Point[]): Point[] {
    const tip = points.at(-1)!;
    const before = points.findLast(point => distance(point, tip) > HEAD_LENGTH / 2) ?? points[0];
    const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const barb = (side: number): Point => ({
        x: tip.x - HEAD_LENGTH * cos - side * sin,
        y: tip.y - HEAD_LENGTH * sin + side * cos
    });
    return [tip, barb(HEAD_HALF_WIDTH), barb(-HEAD_HALF_WIDTH), tip];
}

/** Points along a Bézier curve, after its first. */
export function curveThrough(controls: readonly Point[]): Point[] {
    const pointAt = (points: readonly Point[], share: number): Point =>
        points.length === 1
            ? points[0]
            : pointAt(
                  points.slice(1).map((point, index) => between(points[index], point, share)),
                  share
              );
    return Array.from({ length: CURVE_POINTS }, (_, index) => pointAt(controls, (index + 1) / CURVE_POINTS));
}

export function boundsOf(boxes: readonly Box[], points: readonly Point[] = []): Box {
    const corners = [...points, ...boxes.flatMap(box => [box, { x: box.x + box.width, y: box.y + box.height }])];
    const xs = corners.map(corner => corner.x);
    const ys = corners.map(corner => corner.y);
    const x = smallest(xs) - MARGIN;
    const y = smallest(ys) - MARGIN;
    return { x, y, width: largest(xs, -Infinity) + MARGIN - x, height: largest(ys, -Infinity) + MARGIN - y };
}

export function drawingOf(
    locationBoxes: readonly TextBox[],
    arrows: readonly Arrow[],
    captions: readonly Caption[]
): Drawing {
    const boxes = [...locationBoxes, ...captions].map(({ box }) => box);
    return {
        locationBoxes,
        arrows,
        captions,
        bounds: boundsOf(
            boxes,
            arrows.flatMap(arrow => arrow.points)
        )
    };
}
