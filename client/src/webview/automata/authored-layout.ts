// Draws a template where its UPPAAL file puts the locations, labels and nails (the bends of an edge).

import type { Label, Point, Template, TemplateLocation } from '../../../../server/src/model/network.js';
import { coursesOf, LOCATION_RADIUS as RADIUS } from '../../../../server/src/model/placement.js';
import { placeCaptions } from './caption-placement.js';
import {
    between,
    boundsOf,
    centreOf,
    curveThrough,
    distance,
    dotFor,
    drawingOf,
    EDGE_ROLES,
    linesOf,
    sizeOf,
    type Caption,
    type Drawing,
    type Line
} from './drawing.js';

const CORNER = 14;
const COLUMNS = 44;
const ZOOMS = [0.85, 0.72, 0.6, 0.5];
const MAX_EDGES_TO_TIGHTEN = 100;
const MAX_SHIFT = 13;
const MIN_DISTANCE = 36;

/** A program that writes UPPAAL's format may leave the places out, or put every location in one. */
export function hasAuthoredLayout({ locations }: Template): boolean {
    const places = locations.flatMap(({ at }) => (at ? [`${at.x} ${at.y}`] : []));
    return new Set(places).size === locations.length;
}

/** A location that its author left unnamed goes by a name that the reader made up. That one is drawn faintly. */
export function roleOfName({ name, nameAt, at }: TemplateLocation): 'name' | 'note' {
    return name.startsWith('_') && at !== undefined && !nameAt ? 'note' : 'name';
}

/**
 * In the first drawing everything is where the author put it, except for labels that would cover something. Authors
 * have more room than a pane has, so a second one draws the same closer together, if no label then has to move far.
 */
export function layOutAsAuthored(template: Template): Drawing[] {
    const original = drawZoomed(template, 1);
    const drawings = [original.drawing];
    for (const zoom of template.edges.length > MAX_EDGES_TO_TIGHTEN ? [] : ZOOMS) {
        const { drawing, shifts } = drawZoomed(template, zoom);
        const isDisturbed = shifts.some((shift, index) => shift > original.shifts[index] + MAX_SHIFT);
        const centres = drawing.locationBoxes.map(locationBox => locationBox.box);
        if (
            isDisturbed ||
            centres.some(one => centres.some(other => one !== other && distance(one, other) < MIN_DISTANCE))
        ) {
            break;
        }
        drawings[1] = drawing;
    }
    return drawings;
}

/** Text keeps its size, and its distance from what it belongs to. `shifts` says how far each caption had to move. */
function drawZoomed(template: Template, zoom: number): { drawing: Drawing; shifts: number[] } {
    const zoomed = ({ x, y }: Point): Point => ({ x: x * zoom, y: y * zoom });
    const along = (anchor: Point, { box, ...caption }: Caption): Caption => ({
        ...caption,
        box: { ...box, x: box.x + anchor.x * (zoom - 1), y: box.y + anchor.y * (zoom - 1) }
    });
    const locationBoxes = template.locations.map(location => dotFor(location, zoomed(location.at!), RADIUS));
    const courses = coursesOf(
        template.locations.map(({ at }) => at!),
        template.edges
    );
    const arrows = courses.map((course, edge) => ({ edges: [edge], points: arrowAlong(course.map(zoomed)) }));
    const ofLocations = template.locations.flatMap((location, index) =>
        captionsOfLocation(location, index).map(caption => along(location.at!, caption))
    );
    const ofEdges = template.edges.flatMap((edge, index) => {
        const own = EDGE_ROLES.flatMap(role => captionOf(edge[role], role, middleOf(courses[index])));
        const centre = centreOf(boundsOf(own.map(caption => caption.box)));
        return own.map(caption => along(nearestOn(courses[index], centre), { ...caption, edge: index }));
    });
    // A made-up name has no place in the author's drawing, so it takes one that the rest leaves free.
    const isMadeUp = ({ lines }: Caption): boolean => lines[0].role === 'note';
    const wanted = [...ofLocations.filter(caption => !isMadeUp(caption)), ...ofEdges];
    const authored = placeCaptions(locationBoxes, arrows, wanted);
    const shifts = authored.map(({ box }, index) => distance(box, wanted[index].box));
    const madeUp = ofLocations.filter(isMadeUp);
    const captions = madeUp.length > 0 ? placeCaptions(locationBoxes, arrows, [...authored, ...madeUp]) : authored;
    return { drawing: drawingOf(locationBoxes, arrows, captions), shifts };
}

export function nearestOn(course: readonly Point[], point: Point): Point {
    const feet = course.slice(1).map((to, index) => {
        const from = course[index];
        const share =
            ((point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y)) / distance(from, to) ** 2;
        return between(from, to, Math.max(0, Math.min(1, share || 0)));
    });
    return feet.reduce((best, foot) => (distance(foot, point) < distance(best, point) ? foot : best));
}

function captionsOfLocation(own: TemplateLocation, location: number): Caption[] {
    const { name, nameAt, invariant, at } = own;
    return [
        ...captionOf({ text: name, at: nameAt }, roleOfName(own), { x: at!.x - RADIUS, y: at!.y - 2.6 * RADIUS }),
        ...captionOf(invariant, 'invariant', { x: at!.x - RADIUS, y: at!.y + 1.5 * RADIUS })
    ].map(caption => ({ ...caption, location }));
}

export function captionOf(label: Label | undefined, role: Line['role'], fallback: Point): Caption[] {
    const lines = linesOf(label, role, COLUMNS);
    // UPPAAL's lines are higher than ours.
    const corner = label?.at ? { x: label.at.x, y: label.at.y + 2 } : fallback;
    return lines.length > 0 ? [{ lines, box: { ...corner, ...sizeOf(lines) } }] : [];
}

export function middleOf(course: readonly Point[]): Point {
    const half = (course.length - 1) / 2;
    return between(course[Math.floor(half)], course[Math.ceil(half)], 0.5);
}

/** The points of the arrow for a course, which goes from centre to centre. */
export function arrowAlong(course: readonly Point[]): Point[] {
    return rounded(trimmed(course));
}

function towards(from: Point, to: Point, length: number): Point {
    return between(from, to, Math.min(0.5, length / distance(from, to)));
}

/** From rim to rim. */
function trimmed(course: readonly Point[]): Point[] {
    const rim = (centre: Point, next: Point): Point =>
        between(centre, next, Math.min(0.9, RADIUS / distance(centre, next)));
    return [rim(course[0], course[1]), ...course.slice(1, -1), rim(course.at(-1)!, course.at(-2)!)];
}

function rounded(course: readonly Point[]): Point[] {
    return course.flatMap((point, index) => {
        if (index === 0 || index === course.length - 1) {
            return [point];
        }
        const entry = towards(point, course[index - 1], CORNER);
        return [entry, ...curveThrough([entry, point, towards(point, course[index + 1], CORNER)])];
    });
}
