// Where the parts of a plot lie on the page, and which values lie under the pointer.
import { nice, ticks } from 'd3-array';
import type { Axis, Layer, Plot, Point, Size } from './plot.js';

/** Maps an axis's values, from `from` to `to`, to pixels and back. */
export interface Scale {
    readonly from: number;
    readonly to: number;
    readonly ticks: readonly { readonly value: number; readonly label: string }[];
    toPixel(value: number): number;
    toValue(pixel: number): number;
}

export interface LegendEntry {
    readonly label: string;
    /** The left end of its swatch, and the middle of its line. */
    readonly x: number;
    readonly y: number;
}

export interface Layout {
    /** The rectangle that holds the data. */
    readonly frame: { readonly left: number; readonly right: number; readonly top: number; readonly bottom: number };
    readonly x: Scale;
    readonly y: Scale;
    readonly rightY?: Scale;
    /** In the order of the layers. Those that have no room are left out. */
    readonly legend: readonly LegendEntry[];
}

/** What one line, bar or band of a layer has at some x. */
export interface PlottedValue {
    readonly layer: number;
    readonly run?: number;
    /** The point to mark: on a line, at the middle of a bar's top, or at the nearest estimate. */
    readonly x: number;
    readonly y: number;
    /** The ends of a bar, or of an estimate's interval. */
    readonly range?: readonly [number, number];
}

export const FONT_SIZE = 13;
/** A generous mean, since text cannot be measured without a page. */
export const CHARACTER_WIDTH = 7.4;
export const SWATCH_WIDTH = 24;
const LINE_HEIGHT = 20;
const MAX_LEGEND_ROWS = 3;
const MARGIN = 16;
const PIXELS_PER_TICK = { x: 110, y: 60 };

export function layOut(plot: Plot, { width, height }: Size): Layout {
    const titleBottom = plot.title === '' ? MARGIN / 2 : MARGIN + LINE_HEIGHT;
    const legend = layOutLegend(plot.layers, titleBottom + LINE_HEIGHT / 2, width);
    const top = (legend.at(-1)?.y ?? titleBottom) + LINE_HEIGHT;
    const bottom = Math.max(top + 1, height - 2 * LINE_HEIGHT - MARGIN / 2);

    const verticalScale = (axis: Axis, isOnRight: boolean): Scale => {
        const layers = plot.layers.filter(({ isOnRightAxis = false }) => isOnRightAxis === isOnRight);
        const [from, to] = extentOf(layers, 1);
        const count = Math.max(2, (bottom - top) / PIXELS_PER_TICK.y);
        const [niceFrom, niceTo] = nice(from, to, count);
        return scaleOf(axis, [niceFrom, niceTo], [bottom, top], count);
    };
    const y = verticalScale(plot.y, false);
    const rightY = plot.rightY && verticalScale(plot.rightY, true);
    const roomFor = (scale: Scale): number =>
        MARGIN + LINE_HEIGHT + CHARACTER_WIDTH * Math.max(1, ...scale.ticks.map(({ label }) => label.length));
    const left = Math.round(roomFor(y));
    const right = Math.max(left + 1, Math.round(width - (rightY ? roomFor(rightY) : 2 * MARGIN)));
    const x = scaleOf(plot.x, extentOf(plot.layers, 0), [left, right], Math.max(2, (right - left) / PIXELS_PER_TICK.x));
    return { frame: { left, right, top, bottom }, x, y, rightY, legend };
}

/** The least and the greatest x (coordinate 0) or y (coordinate 1) of the layers. They are never equal. */
export function extentOf(layers: readonly Layer[], coordinate: 0 | 1): [from: number, to: number] {
    let from = Infinity;
    let to = -Infinity;
    for (const point of layers.flatMap(outlineOf)) {
        from = Math.min(from, point[coordinate]);
        to = Math.max(to, point[coordinate]);
    }
    if (from > to) {
        return [0, 1];
    }
    // Values that differ only by rounding errors count as one.
    const isFlat = to - from <= 1e-12 * Math.abs(to);
    const padding = isFlat ? Math.max(1, Math.abs(to) / 10) : 0;
    return [from - padding, to + padding];
}

export function valuesAt({ layers }: Plot, x: number): PlottedValue[] {
    return layers.flatMap((content, layer): PlottedValue[] => {
        if (content.kind === 'bars') {
            return content.bars
                .filter(({ from, to }) => from <= x && x < to)
                .map(({ from, to, value }) => ({ layer, x: (from + to) / 2, y: value, range: [from, to] }));
        }
        if (content.kind === 'band') {
            const nearest = content.points.reduce((best, point) =>
                Math.abs(point.x - x) < Math.abs(best.x - x) ? point : best
            );
            return [{ layer, x: nearest.x, y: nearest.value, range: [nearest.low, nearest.high] }];
        }
        return content.lines.flatMap(({ run, points }) => {
            const y = heightAt(points, x);
            return y === undefined ? [] : [{ layer, run, x, y }];
        });
    });
}

/** With at most so many significant digits, and an exponent only where the number would be long without. */
export function formatNumber(value: number, digits: number = 4): string {
    const size = Math.abs(value);
    if (size >= 1e9 || (size > 0 && size < 1e-5)) {
        return Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
    }
    return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function shorten(text: string, pixels: number): string {
    const characters = [...text.replace(/\s+/g, ' ')];
    const room = Math.max(2, Math.floor(pixels / CHARACTER_WIDTH));
    return characters.length > room ? `${characters.slice(0, room - 1).join('')}…` : characters.join('');
}

/** At a jump, this is the value after it. */
function heightAt(points: readonly Point[], x: number): number | undefined {
    const next = points.findIndex(point => point[0] > x);
    if (next <= 0) {
        const last = points.at(-1);
        return last?.[0] === x ? last[1] : undefined;
    }
    const [x0, y0] = points[next - 1];
    const [x1, y1] = points[next];
    return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

function outlineOf(layer: Layer): Point[] {
    switch (layer.kind) {
        case 'lines':
            return layer.lines.flatMap(({ points }) => points);
        case 'bars':
            return layer.bars.flatMap(({ from, to, value }): Point[] => [
                [from, 0],
                [to, value]
            ]);
        case 'band':
            return layer.points.flatMap(({ x, low, high }): Point[] => [
                [x, low],
                [x, high]
            ]);
    }
}

function scaleOf(axis: Axis, [from, to]: Point, [start, end]: Point, tickCount: number): Scale {
    const values = ticks(from, to, tickCount).filter(value => !axis.isWhole || Number.isInteger(value));
    return {
        from,
        to,
        ticks: values.map(value => ({ value, label: formatNumber(value, 13) })),
        toPixel: value => start + ((value - from) / (to - from)) * (end - start),
        toValue: pixel => from + ((pixel - start) / (end - start)) * (to - from)
    };
}

function layOutLegend(layers: readonly Layer[], top: number, width: number): LegendEntry[] {
    const entries: LegendEntry[] = [];
    let x = MARGIN;
    let row = 0;
    for (const layer of layers) {
        const label = shorten(layer.label, width - 2 * MARGIN - SWATCH_WIDTH);
        const entryWidth = SWATCH_WIDTH + CHARACTER_WIDTH * label.length;
        if (x > MARGIN && x + entryWidth > width - MARGIN) {
            x = MARGIN;
            row++;
        }
        if (row === MAX_LEGEND_ROWS) {
            break;
        }
        entries.push({ label, x, y: top + row * LINE_HEIGHT });
        x += entryWidth + MARGIN;
    }
    return entries;
}
