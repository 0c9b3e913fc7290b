import type { Point } from '../../../../server/src/model/network.js';
import { LOCATION_RADIUS } from '../../../../server/src/model/placement.js';
import type { DiagramTemplate } from '../../../../server/src/protocol/diagram.js';
import { distance, type Box } from '../../webview/automata/drawing.js';

/** UPPAAL's. */
export const GRID = 17;
/** Within this distance of its centre, the pointer is on a location or on its rim. */
export const RIM_RADIUS = LOCATION_RADIUS + 8;

export function plus(a: Point, b: Point): Point {
    return { x: a.x + b.x, y: a.y + b.y };
}

export function minus(a: Point, b: Point): Point {
    return { x: a.x - b.x, y: a.y - b.y };
}

export function times({ x, y }: Point, factor: number): Point {
    return { x: x * factor, y: y * factor };
}

export function snapped({ x, y }: Point, isSnapping: boolean): Point {
    const step = isSnapping ? GRID : 1;
    return { x: Math.round(x / step) * step, y: Math.round(y / step) * step };
}

export function boxBetween(a: Point, b: Point): Box {
    return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function liesIn(box: Box, { x, y }: Point): boolean {
    return box.x <= x && x <= box.x + box.width && box.y <= y && y <= box.y + box.height;
}

/** The index of the least cost, unless all are infinite. */
export function cheapest(costs: readonly number[]): number | undefined {
    const index = costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost), Infinity));
    return Number.isFinite(costs[index]) ? index : undefined;
}

export function locationAt({ locations }: DiagramTemplate, point: Point): number | undefined {
    return cheapest(locations.map(({ at }) => distance(at, point)).map(far => (far <= RIM_RADIUS ? far : Infinity)));
}

/** The nearest location that way. One that lies straight ahead counts as nearer than one to the side. */
export function locationTowards({ locations }: DiagramTemplate, from: Point, direction: Point): number | undefined {
    return cheapest(
        locations.map(({ at }) => {
            const { x, y } = minus(at, from);
            const ahead = x * direction.x + y * direction.y;
            const aside = Math.abs(x * direction.y - y * direction.x);
            return ahead > 0 ? ahead + 2 * aside : Infinity;
        })
    );
}
