// Compresses a drawing into a small frame. Distances shrink, but locations keep a legible size, or become dots.

import type { Point, Template } from '../../../../server/src/model/network.js';
import { SCROLLBAR } from '../dom.js';
import { largest, smallest } from '../text-layout.js';
import { hasAuthoredLayout } from './authored-layout.js';
import { crosses, overlap } from './caption-placement.js';
import {
    between,
    boxAround,
    centreOf,
    distance,
    dotFor,
    grown,
    sizeOfLocation,
    type Arrow,
    type Box,
    type Drawing,
    type TextBox,
    type Size
} from './drawing.js';

const DOT_RADIUS = 7;
/** Between two locations, so that an arrow fits. */
const GAP = 16;
/** How far a loop reaches from the centre of a dot. */
const LOOP_REACH = 24;
const MAX_STRETCH = 1.6;
const MARGIN: Size = { width: 4, height: 4 };
/** The name of a dot stands beside it. */
const MARGIN_OF_DOTS: Size = { width: 26, height: 14 };
const HALVINGS = 12;
/** Dots whose centres are closer than this run into each other. */
const MIN_DOT_DISTANCE = 2 * DOT_RADIUS + 4;
/** An arrow that comes this close to the centre of a dot seems to stop there. */
const CORE: Size = { width: 6, height: 6 };
const GROWTH = 1.15;

/** The locations and arrows of a drawing, compressed into a room. It has no captions yet. */
export interface CompactDrawing extends Drawing {
    /** How many lines of its text each location holds: all, its name, or none. */
    readonly holds: 'all' | 'name' | 'nothing';
}

/** A point of the result: `anchor` moves with the compression, and `offset` keeps its length. */
interface Pin {
    readonly anchor: Point;
    readonly offset: Point;
}

/**
 * Locations keep as much of their text as lets them stay apart. Of equals, it takes the drawing that is compressed least.
 * If the room is too small even for dots, the result is larger than the room, and has to be scrolled.
 */
export function compactDrawingOf(template: Template, drawings: readonly Drawing[], room: Size): CompactDrawing {
    const looseness = ({ bounds }: Drawing): number => Math.min(room.width / bounds.width, room.height / bounds.height);
    const order = drawings.toSorted((a, b) => looseness(b) - looseness(a));
    const styles = hasAuthoredLayout(template) ? [] : (['all', 'name'] as const);
    const boxed = styles.flatMap(holds => order.map(drawing => compress(template, drawing, holds, room)));
    return boxed.find(compact => isTidy(template, compact)) ?? dotsOf(template, order, room);
}

function dotsOf(template: Template, drawings: readonly Drawing[], room: Size): CompactDrawing {
    const area = ({ bounds }: CompactDrawing): number => bounds.width * bounds.height;
    const first = compressFaithfully(template, drawings[0], room);
    const fits = first.bounds.width <= room.width && first.bounds.height <= room.height;
    const others = fits ? [] : drawings.slice(1).map(drawing => compressFaithfully(template, drawing, room));
    return others.reduce((best, next) => (area(next) < area(best) ? next : best), first);
}

/** Widens the room, in the direction that is compressed more, until the dots show the same graph as the drawing. */
function compressFaithfully(template: Template, drawing: Drawing, room: Size): CompactDrawing {
    const full = grown(drawing.bounds, MARGIN_OF_DOTS.width);
    let { width, height } = room;
    for (;;) {
        // Scrolling in one direction takes room from the other.
        const compact = compress(template, drawing, 'nothing', {
            width: width === room.width && height > room.height ? width - SCROLLBAR : width,
            height: height === room.height && width > room.width ? height - SCROLLBAR : height
        });
        if ((width >= full.width && height >= full.height) || isFaithful(template, drawing, compact)) {
            return compact;
        }
        if (height / full.height <= width / full.width) {
            height = Math.ceil(Math.max(height * GROWTH, 2 * MIN_DOT_DISTANCE));
        } else {
            width = Math.ceil(Math.max(width * GROWTH, 2 * MIN_DOT_DISTANCE));
        }
    }
}

/** No dots merge and no arrow runs through a dot, unless the drawing itself has it so. */
function isFaithful({ edges }: Template, drawing: Drawing, compact: CompactDrawing): boolean {
    const [before, after] = [drawing, compact].map(({ locationBoxes }) =>
        locationBoxes.map(locationBox => centreOf(locationBox.box))
    );
    const areMerged = (centres: readonly Point[], one: number, other: number): boolean =>
        distance(centres[one], centres[other]) < MIN_DOT_DISTANCE;
    const isPierced = (location: number, index: number): boolean => {
        const { from, to } = edges[compact.arrows[index].edges[0]];
        return (
            ![from, to].includes(location) &&
            crosses(compact.arrows[index], boxAround(after[location], CORE)) &&
            !crosses(drawing.arrows[index], drawing.locationBoxes[location].box)
        );
    };
    return after.every(
        (_, location) =>
            after.every((__, other) => !areMerged(after, location, other) || areMerged(before, location, other)) &&
            compact.arrows.every((__, index) => !isPierced(location, index))
    );
}

function compress(template: Template, drawing: Drawing, holds: CompactDrawing['holds'], room: Size): CompactDrawing {
    const centres = drawing.locationBoxes.map(locationBox => centreOf(locationBox.box));
    const locationBoxesAt = (places: readonly Point[]): TextBox[] =>
        places.map((place, location) => {
            const lines = drawing.locationBoxes[location].lines.slice(0, holds === 'all' ? undefined : 1);
            return holds === 'nothing'
                ? dotFor(template.locations[location], place, DOT_RADIUS)
                : { lines, box: boxAround(place, sizeOfLocation(lines)) };
        });
    const boxes = locationBoxesAt(centres).map(locationBox => locationBox.box);
    const courses = drawing.arrows.map(({ edges, points }): Pin[] => {
        const { from, to } = template.edges[edges[0]];
        return from === to
            ? loopAround(drawing.locationBoxes[from].box, boxes[from], points, holds).map(offset => ({
                  anchor: centres[from],
                  offset
              }))
            : points.map(anchor => ({ anchor, offset: { x: 0, y: 0 } }));
    });
    const corners = boxes.flatMap(({ width, height }, location) =>
        [-0.5, 0.5].map(side => ({ anchor: centres[location], offset: { x: side * width, y: side * height } }))
    );
    const pins = [...corners, ...courses.flat()];
    const margin = holds === 'nothing' ? MARGIN_OF_DOTS : MARGIN;
    const across = fit(pins, 'x', room.width, margin.width);
    const down = fit(pins, 'y', room.height, margin.height);
    const place = (anchor: Point, offset: Point = { x: 0, y: 0 }): Point => ({
        x: across(anchor.x) + offset.x,
        y: down(anchor.y) + offset.y
    });

    const locationBoxes = locationBoxesAt(centres.map(centre => place(centre)));
    const arrows = drawing.arrows.map(({ edges }, index): Arrow => {
        const [from, to] = [
            locationBoxes[template.edges[edges[0]].from].box,
            locationBoxes[template.edges[edges[0]].to].box
        ];
        const course = [
            centreOf(from),
            ...courses[index].map(({ anchor, offset }) => place(anchor, offset)),
            centreOf(to)
        ];
        return { edges, points: leaving(to, leaving(from, course).reverse()).reverse() };
    });
    return { holds, locationBoxes, arrows, captions: [], bounds: { x: 0, y: 0, ...room } };
}

/** A loop shrinks with its location, or it would vanish in it. The result is relative to the centre. */
function loopAround(before: Box, after: Box, points: readonly Point[], holds: CompactDrawing['holds']): Point[] {
    const centre = centreOf(before);
    const offsets = points.map(({ x, y }) => ({
        x: ((x - centre.x) * after.width) / before.width,
        y: ((y - centre.y) * after.height) / before.height
    }));
    const zoom = holds === 'nothing' ? LOOP_REACH / largest(offsets.map(({ x, y }) => Math.hypot(x, y))) : 1;
    return offsets.map(({ x, y }) => ({ x: x * zoom, y: y * zoom }));
}

/** Along one axis, the mapping of anchors that fills the length and is centred in it. */
function fit(pins: readonly Pin[], axis: keyof Point, length: number, margin: number): (anchor: number) => number {
    const extentAt = (zoom: number): [number, number] => {
        const places = pins.map(({ anchor, offset }) => anchor[axis] * zoom + offset[axis]);
        return [smallest(places), largest(places, -Infinity)];
    };
    const zoom =
        MAX_STRETCH *
        lastShareWhere(share => {
            const [start, end] = extentAt(MAX_STRETCH * share);
            return end - start <= length - 2 * margin;
        });
    const [start, end] = extentAt(zoom);
    return anchor => anchor * zoom + (length - start - end) / 2;
}

/** Where between 0 and 1 something stops being true. */
function lastShareWhere(isTrue: (share: number) => boolean): number {
    let share = 0;
    for (let halving = 1; halving <= HALVINGS; halving++) {
        share += isTrue(share + 2 ** -halving) ? 2 ** -halving : 0;
    }
    return share;
}

/** A course that starts inside a location, from where it crosses the rim. */
function leaving(box: Box, course: readonly Point[]): Point[] {
    const centre = centreOf(box);
    const isDot = box.width === box.height;
    const isInside = (point: Point): boolean =>
        isDot ? distance(point, centre) < box.width / 2 : overlap({ ...point, width: 0, height: 0 }, box);
    const first = course.findIndex(point => !isInside(point));
    if (first < 1) {
        return [...course];
    }
    const at = (share: number): Point => between(course[first - 1], course[first], share);
    return [at(lastShareWhere(share => isInside(at(share)))), ...course.slice(first)];
}

function isTidy({ edges }: Template, { locationBoxes, arrows, bounds }: CompactDrawing): boolean {
    return locationBoxes.every(
        ({ box }, location) =>
            box.x >= 0 &&
            box.x + box.width <= bounds.width &&
            locationBoxes.slice(0, location).every(other => !overlap(grown(box, GAP), other.box)) &&
            arrows.every(
                arrow =>
                    [edges[arrow.edges[0]].from, edges[arrow.edges[0]].to].includes(location) || !crosses(arrow, box)
            )
    );
}
