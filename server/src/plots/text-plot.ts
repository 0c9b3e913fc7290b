// Draws a small plot in characters, for a terminal. Having no colours, it gives each layer a panel of its own.
import { extentOf, formatNumber } from './layout.js';
import type { Bar, Layer, Plot, Point } from './plot.js';

type Extent = readonly [from: number, to: number];

const COLUMNS = 60;
const ROWS = 6;
const MAX_PANELS = 4;
const BLOCKS = ' ▁▂▃▄▅▆▇█';
const BLANK_BRAILLE = 0x2800;
/** A braille character is two dots wide and four high. These are their bits, by row and column. */
const DOT_BITS = [
    [0x01, 0x08],
    [0x02, 0x10],
    [0x04, 0x20],
    [0x40, 0x80]
];

/** What belongs to the right axis is left out. */
export function toTextLines(plot: Plot): string[] {
    const layers = plot.layers.filter(({ isOnRightAxis }) => !isOnRightAxis);
    const panels = layers.slice(0, MAX_PANELS).map(layer => ({ layer, y: extentOf([layer], 1) }));
    const x = extentOf(layers, 0);
    const margin = Math.max(...panels.flatMap(({ y }) => y.map(end => formatNumber(end).length)));
    const indent = ' '.repeat(margin + 1);
    const lines = panels.flatMap(({ layer, y }) => {
        const rows = layer.kind === 'bars' ? barRows(layer.bars, x, y) : lineRows(linesOf(layer), x, y);
        const ticks = new Map([
            [0, formatNumber(y[1])],
            [ROWS - 1, formatNumber(y[0])]
        ]);
        return [
            `${indent}${layer.label.replace(/\s+/g, ' ')}`,
            ...rows.map(
                (row, index) => `${(ticks.get(index) ?? '').padStart(margin)} ${ticks.has(index) ? '┤' : '│'}${row}`
            )
        ];
    });
    const hidden = layers.length - panels.length;
    return [
        ...lines,
        `${indent}└${'─'.repeat(COLUMNS)}`,
        `${indent} ${axisLine(plot, layers[0], x)}`,
        ...(hidden > 0 ? [`${indent} and ${hidden} more, which --plot draws`] : [])
    ].map(line => line.trimEnd());
}

function axisLine({ x: axis }: Plot, layer: Layer, [from, to]: Extent): string {
    // Bars of whole numbers reach half a unit beyond them.
    const inset = layer.kind === 'bars' && axis.isWhole ? 0.5 : 0;
    const digits = formatNumber(from) === formatNumber(to) ? 10 : 4;
    const start = formatNumber(from + inset, digits);
    const end = formatNumber(to - inset, digits);
    const label = axis.label.replace(/\s+/g, ' ');
    const gap = Math.max(2, COLUMNS - start.length - label.length - end.length);
    return `${start}${' '.repeat(Math.floor(gap / 2))}${label}${' '.repeat(Math.ceil(gap / 2))}${end}`;
}

function barRows(bars: readonly Bar[], [from, to]: Extent, [, highest]: Extent): string[] {
    const eighths = Array.from({ length: COLUMNS }, (_, column) => {
        const x = from + ((column + 0.5) / COLUMNS) * (to - from);
        const value = bars.find(bar => x < bar.to)?.value ?? 0;
        return Math.ceil((8 * ROWS * value) / highest);
    });
    return Array.from({ length: ROWS }, (_, row) => {
        const below = 8 * (ROWS - 1 - row);
        return eighths.map(height => BLOCKS[Math.max(0, Math.min(8, height - below))]).join('');
    });
}

function linesOf(layer: Layer & { readonly kind: 'lines' | 'band' }): (readonly Point[])[] {
    return layer.kind === 'lines'
        ? layer.lines.map(({ points }) => points)
        : [layer.points.map(({ x, value }) => [x, value])];
}

function lineRows(lines: readonly (readonly Point[])[], x: Extent, y: Extent): string[] {
    const cells = Array.from({ length: ROWS }, () => new Array<number>(COLUMNS).fill(0));
    const shareOf = (value: number, [from, to]: Extent): number => (value - from) / (to - from);
    const dotOf = (point: Point): Point => [
        shareOf(point[0], x) * (2 * COLUMNS - 1),
        (1 - shareOf(point[1], y)) * (4 * ROWS - 1)
    ];
    for (const points of lines) {
        points.forEach((point, index) => {
            const [x0, y0] = dotOf(points[Math.max(0, index - 1)]);
            const [x1, y1] = dotOf(point);
            const steps = Math.ceil(Math.max(1, Math.abs(x1 - x0), Math.abs(y1 - y0)));
            for (let step = 0; step <= steps; step++) {
                const column = Math.round(x0 + ((x1 - x0) * step) / steps);
                const row = Math.round(y0 + ((y1 - y0) * step) / steps);
                cells[row >> 2][column >> 1] |= DOT_BITS[row % 4][column % 2];
            }
        });
    }
    return cells.map(row => row.map(bits => (bits === 0 ? ' ' : String.fromCharCode(BLANK_BRAILLE + bits))).join(''));
}
