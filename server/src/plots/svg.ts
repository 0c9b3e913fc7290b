// Draws a plot as SVG text. It uses attributes and no styles, so a page with a strict content policy can show it.
import { FONT_SIZE, layOut, shorten, SWATCH_WIDTH, type Layout, type Scale } from './layout.js';
import { LIGHT_COLOURS, type Colours, type Layer, type Plot, type Point, type Size } from './plot.js';
import { escapeXml } from './xml-text.js';

type Attributes = Readonly<Record<string, string | number>>;

const NAMESPACE = 'http://www.w3.org/2000/svg';
const DEFAULT_SIZE: Size = { width: 960, height: 540 };
/** Beyond this many, the marks of a band's estimates would run together. */
const MAX_DOTS = 60;

export function toSvg(plot: Plot, size: Size = DEFAULT_SIZE, colours: Colours = LIGHT_COLOURS): string {
    const { width, height } = size;
    const layout = layOut(plot, size);
    const colourOf = (layer: number): string => colours.layers[layer % colours.layers.length];
    const parts = [
        element('title', {}, escapeXml(plot.title)),
        element('rect', { width, height, fill: colours.background }),
        text(shorten(plot.title, 0.85 * width - 32), { x: 16, y: 24, 'font-size': FONT_SIZE + 1, 'font-weight': 600 }),
        ...drawAxes(plot, layout, size, colours),
        ...plot.layers.flatMap((layer, index) => drawLayer(layer, layout, colourOf(index))),
        ...layout.legend.flatMap(({ label, x, y }, index) => {
            const thickness = plot.layers[index].kind === 'bars' ? 10 : 3;
            const swatch = { x, y: y - thickness / 2, width: SWATCH_WIDTH - 6, height: thickness };
            return [
                element('rect', { ...swatch, fill: colourOf(index) }),
                text(label, { x: x + SWATCH_WIDTH, y, dy: '0.35em' })
            ];
        })
    ];
    const root = {
        xmlns: NAMESPACE,
        width,
        height,
        viewBox: `0 0 ${width} ${height}`,
        role: 'img',
        'font-family': 'system-ui, sans-serif',
        'font-size': FONT_SIZE,
        fill: colours.text
    };
    return `${element('svg', root, `\n${parts.join('\n')}\n`)}\n`;
}

/** One file with the plots below each other. */
export function toSvgColumn(plots: readonly Plot[]): string {
    if (plots.length === 1) {
        return toSvg(plots[0]);
    }
    const { width } = DEFAULT_SIZE;
    const height = plots.length * DEFAULT_SIZE.height;
    const parts = plots.map((plot, index) =>
        element('g', { transform: `translate(0 ${index * DEFAULT_SIZE.height})` }, toSvg(plot))
    );
    return `${element('svg', { xmlns: NAMESPACE, width, height, viewBox: `0 0 ${width} ${height}` }, parts.join('\n'))}\n`;
}

function drawAxes(plot: Plot, { frame, x, y, rightY }: Layout, size: Size, colours: Colours): string[] {
    const { left, right, top, bottom } = frame;
    const line = (x1: number, y1: number, x2: number, y2: number, stroke: string): string =>
        element('line', { x1, y1, x2, y2, stroke, 'shape-rendering': 'crispEdges' });
    const verticalAxis = (scale: Scale, label: string, edge: number, outward: 1 | -1): string[] => [
        line(edge, top, edge, bottom, colours.text),
        ...scale.ticks.flatMap(tick => {
            const at = scale.toPixel(tick.value);
            const anchor = outward > 0 ? 'start' : 'end';
            return [
                line(edge, at, edge + 4 * outward, at, colours.text),
                text(tick.label, { x: edge + 8 * outward, y: at, dy: '0.35em', 'text-anchor': anchor })
            ];
        }),
        text(shorten(label, bottom - top), {
            transform: `translate(${outward > 0 ? size.width - 10 : 18} ${(top + bottom) / 2}) rotate(-90)`,
            'text-anchor': 'middle'
        })
    ];
    return [
        ...y.ticks.map(({ value }) => line(left, y.toPixel(value), right, y.toPixel(value), colours.grid)),
        line(left, bottom, right, bottom, colours.text),
        ...x.ticks.flatMap(({ value, label }) => [
            line(x.toPixel(value), bottom, x.toPixel(value), bottom + 4, colours.text),
            text(label, { x: x.toPixel(value), y: bottom + 18, 'text-anchor': 'middle' })
        ]),
        text(shorten(plot.x.label, right - left), { x: (left + right) / 2, y: bottom + 38, 'text-anchor': 'middle' }),
        ...verticalAxis(y, plot.y.label, left, -1),
        ...(rightY ? verticalAxis(rightY, plot.rightY!.label, right, 1) : [])
    ];
}

function drawLayer(layer: Layer, layout: Layout, colour: string): string[] {
    const { x } = layout;
    const y = layer.isOnRightAxis ? layout.rightY! : layout.y;
    const listOf = (points: readonly Point[]): string =>
        points.map(point => `${rounded(x.toPixel(point[0]))},${rounded(y.toPixel(point[1]))}`).join(' ');
    const polyline = (points: readonly Point[], more: Attributes): string =>
        element('polyline', {
            // A lone point shows only as a line from itself to itself.
            points: listOf(points.length === 1 ? [points[0], points[0]] : points),
            fill: 'none',
            stroke: colour,
            'stroke-linejoin': 'round',
            'stroke-linecap': 'round',
            ...more
        });
    switch (layer.kind) {
        case 'lines': {
            const count = layer.lines.length;
            const opacity = Math.max(0.25, count ** -0.3);
            return layer.lines.map(({ points }) => polyline(points, { 'stroke-width': count > 1 ? 1.3 : 2, opacity }));
        }
        case 'bars':
            return layer.bars.map(({ from, to, value }) =>
                element('rect', {
                    x: x.toPixel(from) + 0.5,
                    y: y.toPixel(value),
                    width: Math.max(0.5, x.toPixel(to) - x.toPixel(from) - 1),
                    height: y.toPixel(0) - y.toPixel(value),
                    fill: colour,
                    opacity: 0.7
                })
            );
        case 'band': {
            const { points } = layer;
            const through = (height: 'value' | 'low' | 'high'): Point[] => points.map(at => [at.x, at[height]]);
            const outline = listOf([...through('low'), ...through('high').reverse()]);
            const dots = points.length > MAX_DOTS ? [] : points;
            return [
                element('polygon', { points: outline, fill: colour, stroke: colour, opacity: 0.25 }),
                polyline(through('value'), { 'stroke-width': 2 }),
                ...dots.map(at =>
                    element('circle', { cx: x.toPixel(at.x), cy: y.toPixel(at.value), r: 3, fill: colour })
                )
            ];
        }
    }
}

function text(content: string, attributes: Attributes): string {
    return element('text', attributes, escapeXml(content));
}

function element(name: string, attributes: Attributes, markup: string = ''): string {
    const written = Object.entries(attributes).map(
        ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value)}"`
    );
    return `<${name}${written.join('')}${markup === '' ? '/>' : `>${markup}</${name}>`}`;
}

function rounded(pixels: number): number {
    return Math.round(100 * pixels) / 100;
}
