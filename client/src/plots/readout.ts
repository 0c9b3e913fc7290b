// What a plot says about one place on its x-axis, and the places that the arrow keys visit.

import { extentOf, formatNumber, valuesAt, type PlottedValue } from '../../../server/src/plots/layout.js';
import type { Plot } from '../../../server/src/plots/plot.js';

/** The keys cross a curve in so many steps. */
const STOPS_ON_CURVES = 100;

export interface Readout {
    readonly heading: string;
    readonly rows: readonly (PlottedValue & { readonly text: string })[];
}

/** Of several runs, it speaks only of the one that is chosen. */
export function readoutAt(plot: Plot, x: number, run: number | undefined): Readout {
    const values = valuesAt(plot, x).filter(value => value.run === undefined || value.run === run);
    const rows = values.map(value => {
        const { kind, label } = plot.layers[value.layer];
        // A sweep has one band, whose label is the whole query.
        const name = kind === 'band' ? '≈' : `${label}:`;
        const interval = kind === 'band' ? ` (${describeRange(value.range!)})` : '';
        return { ...value, text: `${name} ${formatNumber(value.y)}${interval}` };
    });
    const bar = values.find(({ layer }) => plot.layers[layer].kind === 'bars');
    const place = bar ? describeBar(bar.range!, plot.x.isWhole === true) : formatNumber(values.at(0)?.x ?? x, 6);
    const ofRun = runsOf(plot).length > 1 ? `, run ${run}` : '';
    return { heading: `${plot.x.label}: ${place}${ofRun}`, rows };
}

/** The numbers of the runs that have a line. */
export function runsOf({ layers }: Plot): number[] {
    const runs = layers.flatMap(layer => (layer.kind === 'lines' ? layer.lines.flatMap(({ run }) => run ?? []) : []));
    return [...new Set(runs)];
}

/** The middle of each bar, or each estimate, or else even steps along the curves. They are in order. */
export function stopsOf({ layers }: Plot): number[] {
    for (const layer of layers) {
        if (layer.kind === 'bars') {
            return layer.bars.map(({ from, to }) => (from + to) / 2);
        }
        if (layer.kind === 'band') {
            return layer.points.map(({ x }) => x);
        }
    }
    const [from, to] = extentOf(layers, 0);
    const inner = Array.from({ length: STOPS_ON_CURVES }, (_, step) => from + ((to - from) * step) / STOPS_ON_CURVES);
    return [...inner, to];
}

/** A bar of whole numbers reaches half a unit beyond them on each side. */
function describeBar([from, to]: readonly [number, number], isWhole: boolean): string {
    if (!isWhole) {
        return describeRange([from, to], 6);
    }
    return to - from <= 1 ? formatNumber(from + 0.5) : describeRange([from + 0.5, to - 0.5]);
}

function describeRange(range: readonly [number, number], digits?: number): string {
    return range.map(end => formatNumber(end, digits)).join(' to ');
}
