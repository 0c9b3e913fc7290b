import type { Point } from './network.js';

// Places what a drawing has no coordinates for. The editor and the run view share it, and so show the same picture.

/** An edge, by the indices of its locations. */
export interface Link {
    readonly from: number;
    readonly to: number;
    readonly nails?: readonly Point[];
}

/** The grid of new places: multiples of UPPAAL's, with room for labels. */
const COLUMN = 204;
const ROW = 136;
/** The least distance from a new place to another location, and to an edge. */
const APART = 100;
const CLEAR = 30;
/** What a flaw costs, against the lengths of edges. */
const THROUGH_LOCATION = 600;
const CROSSING = 150;
const PULL_TO_CENTRE = 0.6;
/** Beyond these sizes, the search would be felt while typing. */
const MAX_EDGES_TO_UNTANGLE = 80;
const MAX_TO_SEARCH = 300;

export const LOCATION_RADIUS = 10;
const BOW = 16;
const LOOP = 34;

/** The places that count. A program that writes UPPAAL's format may put many locations in one. */
export function distinctPlaces(given: readonly (Point | undefined)[]): (Point | undefined)[] {
    const seen = new Set<string>();
    const places = given.map(at => {
        const key = at && `${at.x} ${at.y}`;
        if (key === undefined || seen.has(key)) {
            return undefined;
        }
        seen.add(key);
        return at;
    });
    const isHeap = seen.size === 1 && given.filter(at => at).length > 1;
    return isHeap ? given.map(() => undefined) : places;
}

/**
 * A centre for each location. Those that have one keep it. The others are taken breadth first, and each gets the free
 * place near its neighbours where its edges are short and meet the fewest locations and other edges.
 */
export function placeLocations(
    given: readonly (Point | undefined)[],
    links: readonly Link[],
    initial: number = 0
): Point[] {
    const places = distinctPlaces(given);
    const missing = places.filter(at => !at).length;
    if (missing === 0) {
        return places as Point[];
    }
    const neighbours = places.map(() => new Set<number>());
    const proper = links.filter(({ from, to }) => from !== to);
    proper.forEach(({ from, to }) => neighbours[from].add(to));
    proper.forEach(({ from, to }) => neighbours[to].add(from));
    const order = breadthFirst(places, neighbours, initial);
    const taken = places.filter(at => at !== undefined);
    if (missing > MAX_TO_SEARCH) {
        const top = taken.reduce((lowest, { y }) => Math.max(lowest, y + ROW), 0);
        const width = Math.ceil(Math.sqrt(missing));
        order.forEach((location, rank) => {
            places[location] = { x: (rank % width) * COLUMN, y: top + Math.floor(rank / width) * ROW };
        });
        return places as Point[];
    }
    for (const location of order) {
        const near = [...neighbours[location]].flatMap(other => places[other] ?? []);
        const lines = proper.length > MAX_EDGES_TO_UNTANGLE ? [] : proper.flatMap(link => linesOf(link, places));
        const at = taken.length === 0 ? { x: 0, y: 0 } : bestPlace(near, taken, lines);
        places[location] = at;
        taken.push(at);
    }
    return places as Point[];
}

/** The locations without a place, those next to one that has a place first. */
function breadthFirst(places: readonly (Point | undefined)[], neighbours: Set<number>[], initial: number): number[] {
    const reached = new Set([...places.keys()].filter(location => places[location]));
    const queue = [...reached];
    let next = 0;
    const reach = (location: number): void => {
        if (!reached.has(location)) {
            reached.add(location);
            queue.push(location);
        }
    };
    for (const root of [initial, ...places.keys(), initial]) {
        while (next < queue.length) {
            neighbours[queue[next++]].forEach(reach);
        }
        reach(root);
    }
    return queue.filter(location => !places[location]);
}

type Line = readonly [Point, Point];

function linesOf({ from, to, nails = [] }: Link, places: readonly (Point | undefined)[]): Line[] {
    const [start, end] = [places[from], places[to]];
    const course = start && end ? [start, ...nails, end] : [];
    return course.slice(1).map((point, index) => [course[index], point]);
}

function bestPlace(near: readonly Point[], taken: readonly Point[], lines: readonly Line[]): Point {
    const centre = meanOf(taken);
    const anchor = near[0] ?? taken.at(-1)!;
    const lengthAt = (at: Point): number =>
        near.reduce((sum, other) => sum + gridDistance(at, other), PULL_TO_CENTRE * gridDistance(at, centre));
    let best: { at: Point; cost: number } | undefined;
    for (let reach = 2; !best; reach *= 2) {
        const candidates = gridAround(anchor, reach).map(at => ({ at, length: lengthAt(at) }));
        for (const { at, length } of candidates.sort((a, b) => a.length - b.length)) {
            if (best && length >= best.cost) {
                break;
            }
            if (taken.every(other => Math.abs(other.x - at.x) >= APART || Math.abs(other.y - at.y) >= APART)) {
                const cost = length + flawsAt(at, near, taken, lines);
                best = best && best.cost <= cost ? best : { at, cost };
            }
        }
    }
    return best.at;
}

/** Of places that are equally good, one to the right or below comes first. */
function gridAround({ x, y }: Point, reach: number): Point[] {
    const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => (index % 2 ? (index + 1) / 2 : 0 - index / 2));
    return steps.flatMap(row =>
        steps.map(column => ({ x: Math.round(x) + column * COLUMN, y: Math.round(y) + row * ROW }))
    );
}

function flawsAt(at: Point, near: readonly Point[], taken: readonly Point[], lines: readonly Line[]): number {
    let cost = THROUGH_LOCATION * lines.filter(([from, to]) => liesOn(at, from, to)).length;
    for (const end of near) {
        cost += taken.some(other => other !== end && liesOn(other, at, end)) ? THROUGH_LOCATION : 0;
        cost += CROSSING * lines.filter(line => separates(line, at, end) && separates([at, end], ...line)).length;
    }
    return cost;
}

function liesOn(point: Point, from: Point, to: Point): boolean {
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const along = (point.x - from.x) * dx + (point.y - from.y) * dy;
    const across = (point.x - from.x) * dy - (point.y - from.y) * dx;
    const squared = dx * dx + dy * dy;
    return along > 0 && along < squared && across * across < CLEAR * CLEAR * squared;
}

function separates([from, to]: Line, one: Point, other: Point): boolean {
    const side = ({ x, y }: Point): number => (x - from.x) * (to.y - from.y) - (y - from.y) * (to.x - from.x);
    return side(one) * side(other) < 0;
}

/** A step down counts like a step across. */
function gridDistance(a: Point, b: Point): number {
    return Math.sqrt((a.x - b.x) ** 2 + (((a.y - b.y) * COLUMN) / ROW) ** 2);
}

function meanOf(points: readonly Point[]): Point {
    return {
        x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
        y: points.reduce((sum, { y }) => sum + y, 0) / points.length
    };
}

function distance(a: Point, b: Point): number {
    return Math.hypot(a.x - b.x, a.y - b.y);
}

/** For each edge, its line from centre to centre. One without nails gets some if it is a loop, or would lie on another. */
export function coursesOf(centres: readonly Point[], links: readonly Link[]): Point[][] {
    const key = (from: number, to: number): number => from * centres.length + to;
    const straight = new Set(links.filter(({ nails }) => !nails?.length).map(({ from, to }) => key(from, to)));
    const ranks = new Map<number, number>();
    return links.map(link => {
        const [from, to] = [centres[link.from], centres[link.to]];
        const isLoop = link.from === link.to;
        const nails = (link.nails ?? []).filter(
            nail => distance(nail, from) > LOCATION_RADIUS && distance(nail, to) > LOCATION_RADIUS
        );
        if (nails.length > (isLoop ? 1 : 0)) {
            return [from, ...nails, to];
        }
        const rank = ranks.get(key(link.from, link.to)) ?? 0;
        ranks.set(key(link.from, link.to), link.nails?.length ? rank : rank + 1);
        if (isLoop) {
            return [from, ...cornersOfLoop(from, nails.at(0), rank), to];
        }
        const bow = (BOW * (rank + (straight.has(key(link.to, link.from)) ? 0.5 : 0))) / distance(from, to);
        const { x, y } = meanOf([from, to]);
        return bow === 0 ? [from, to] : [from, { x: x + bow * (to.y - from.y), y: y - bow * (to.x - from.x) }, to];
    });
}

/** Towards its one nail, or else on the next side of the location. */
export function cornersOfLoop(centre: Point, nail: Point | undefined, rank: number): Point[] {
    const angle = nail ? Math.atan2(nail.y - centre.y, nail.x - centre.x) : ((rank - 1) * Math.PI) / 2;
    const reach = nail ? distance(centre, nail) : LOOP * (1 + Math.floor(rank / 4) / 2);
    return [angle - 0.4, angle + 0.4].map(turned => ({
        x: centre.x + reach * Math.cos(turned),
        y: centre.y + reach * Math.sin(turned)
    }));
}
