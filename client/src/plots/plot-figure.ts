import { toCsv } from '../../../server/src/plots/csv.js';
import { layOut, valuesAt, type Layout, type PlottedValue } from '../../../server/src/plots/layout.js';
import type { Colours, Plot } from '../../../server/src/plots/plot.js';
import { toSvg } from '../../../server/src/plots/svg.js';
import { button, html, onKeys, onResize, path, polyline, setChildren, svg } from '../webview/dom.js';
import type { PlotExport } from './messages.js';
import { readoutAt, runsOf, stopsOf } from './readout.js';
import './plot-figure.css';

/** The style sheet gives these their values, so the figure follows the theme without being drawn again. */
const THEME: Colours = {
    background: 'transparent',
    text: 'var(--plot-text)',
    grid: 'var(--plot-grid)',
    layers: Array.from({ length: 7 }, (_, layer) => `var(--plot-${layer})`)
};
const KEYS_HELP = 'Left and Right read its values, and Up and Down choose a run.';
const STOPS_PER_PAGE = 10;
/** Between the cursor's line and the readout, in pixels. */
const READOUT_GAP = 12;

/** A plot that fills its element, with a cursor that reads its values. The plot view and the sweep both use it. */
export class PlotFigure {
    readonly element = html('div', { class: 'plot', tabindex: 0, role: 'group' });
    /** The buttons that export it, for the page to place. */
    readonly exports: HTMLElement;
    private readonly picture = html('div', { class: 'picture' });
    private readonly cursor = svg('svg', { class: 'cursor', 'aria-hidden': 'true' });
    private readonly readout = html('div', { class: 'readout', 'aria-live': 'polite' });
    private plot: Plot | undefined;
    private layout: Layout | undefined;
    private placeholder = '';
    /** Where the cursor is, in the units of the x-axis. */
    private x: number | undefined;
    /** The run whose values the cursor reads. */
    private run: number | undefined;

    constructor(save: (file: PlotExport) => void) {
        const exporter = (format: PlotExport['format'], write: (plot: Plot) => string): HTMLElement =>
            button(`Export ${format.toUpperCase()}`, () => save({ kind: 'export', format, text: write(this.plot!) }));
        this.exports = html('div', { class: 'exports', hidden: true }, exporter('svg', toSvg), exporter('csv', toCsv));
        this.element.append(this.picture, this.cursor, this.readout);
        this.element.addEventListener('pointermove', event => this.pointAt(event));
        ['pointerleave', 'blur'].forEach(event => this.element.addEventListener(event, () => this.moveTo(undefined)));
        onKeys(this.element, {
            ArrowLeft: () => this.step(-1),
            ArrowRight: () => this.step(1),
            PageUp: () => this.step(-STOPS_PER_PAGE),
            PageDown: () => this.step(STOPS_PER_PAGE),
            Home: () => this.step(-Infinity),
            End: () => this.step(Infinity),
            ArrowUp: () => this.changeRun(-1),
            ArrowDown: () => this.changeRun(1),
            Escape: () => this.moveTo(undefined)
        });
        onResize(this.element, () => this.draw());
    }

    /** Without a plot, it shows the `placeholder`. */
    show(plot: Plot | undefined, placeholder: string = ''): void {
        const runs = plot ? runsOf(plot) : [];
        this.run = runs.find(run => run === this.run) ?? runs.at(0);
        this.plot = plot;
        this.placeholder = placeholder;
        this.exports.hidden = !plot;
        this.element.ariaLabel = plot ? `Plot of ${plot.y.label} against ${plot.x.label}. ${KEYS_HELP}` : placeholder;
        this.draw();
    }

    private draw(): void {
        const size = { width: this.element.clientWidth, height: this.element.clientHeight };
        if (!this.plot || size.width === 0) {
            this.layout = undefined;
            setChildren(this.picture, [html('p', {}, this.placeholder)]);
        } else {
            // The page has the title already.
            const untitled = { ...this.plot, title: '' };
            this.layout = layOut(untitled, size);
            const drawn = new DOMParser().parseFromString(toSvg(untitled, size, THEME), 'image/svg+xml');
            setChildren(this.picture, [drawn.documentElement]);
        }
        this.moveTo(this.x);
    }

    private pointAt({ clientX, clientY }: PointerEvent): void {
        const { plot, layout } = this;
        if (!plot || !layout) {
            return;
        }
        const { left, top } = this.element.getBoundingClientRect();
        const x = Math.max(layout.x.from, Math.min(layout.x.to, layout.x.toValue(clientX - left)));
        const distanceTo = ({ y }: PlottedValue): number => Math.abs(layout.y.toPixel(y) - (clientY - top));
        const [nearest] = valuesAt(plot, x).sort((a, b) => distanceTo(a) - distanceTo(b));
        this.run = nearest?.run ?? this.run;
        this.moveTo(x);
    }

    /** The first key puts the cursor at the start. */
    private step(count: number): void {
        const stops = this.plot ? stopsOf(this.plot) : [];
        const present = this.x === undefined ? -1 : stops.findLastIndex(stop => stop <= this.x!);
        this.moveTo(stops[Math.max(0, Math.min(stops.length - 1, present + count))]);
    }

    private changeRun(count: number): void {
        const runs = this.plot ? runsOf(this.plot) : [];
        this.run = runs.at((runs.indexOf(this.run!) + count) % runs.length);
        this.step(0);
    }

    private moveTo(x: number | undefined): void {
        const { plot, layout } = this;
        this.x = x;
        if (x === undefined || !plot || !layout) {
            setChildren(this.cursor, []);
            setChildren(this.readout, []);
            return;
        }
        const { heading, rows } = readoutAt(plot, x, this.run);
        const { top, bottom, left, right } = layout.frame;
        const colourOf = (layer: number): string => THEME.layers[layer % THEME.layers.length];
        const dots = rows.map(({ layer, ...point }) => {
            const scale = plot.layers[layer].isOnRightAxis ? layout.rightY! : layout.y;
            return svg('circle', {
                cx: layout.x.toPixel(point.x),
                cy: scale.toPixel(point.y),
                r: 4,
                fill: colourOf(layer)
            });
        });
        const at = layout.x.toPixel(rows.at(-1)?.x ?? x);
        setChildren(this.cursor, [
            path('rule', `M${at},${top}V${bottom}`),
            ...this.drawChosenRun(plot, layout),
            ...dots
        ]);

        const lines = rows.map(({ layer, text }) => {
            const swatch = html('i');
            swatch.style.background = colourOf(layer);
            return html('p', {}, swatch, text);
        });
        setChildren(this.readout, [html('b', {}, heading), ...lines]);
        const { offsetWidth } = this.readout;
        const start = at < (left + right) / 2 ? at + READOUT_GAP : at - READOUT_GAP - offsetWidth;
        const inside = Math.max(0, Math.min(start, this.element.clientWidth - offsetWidth));
        Object.assign(this.readout.style, { left: `${inside}px`, top: `${top}px` });
    }

    /** Among several runs, the one that is read stands out. */
    private drawChosenRun(plot: Plot, { x, y }: Layout): SVGElement[] {
        return plot.layers.flatMap((layer, index) => {
            const lines = layer.kind === 'lines' && layer.lines.length > 1 ? layer.lines : [];
            return lines
                .filter(({ run }) => run === this.run)
                .map(({ points }) => {
                    const line = polyline(
                        'chosen',
                        points.map(point => ({ x: x.toPixel(point[0]), y: y.toPixel(point[1]) }))
                    );
                    line.setAttribute('stroke', THEME.layers[index % THEME.layers.length]);
                    return line;
                });
        });
    }
}
