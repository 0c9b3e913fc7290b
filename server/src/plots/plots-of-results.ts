import type { Estimate, Histogram, Series, Statistics } from '../statistics/result.js';
import type { Layer, Plot, Point } from './plot.js';

/** The estimates of one query in a sweep. A value that gave none is left out. */
export interface SweptEstimates {
    readonly label: string;
    readonly points: readonly { readonly x: number; readonly estimate: Estimate }[];
}

/** The span of an axis must not overflow. */
const MAX_HEIGHT = 1e300;

/** The values over time, or else the histogram with its cumulative curve. Undefined if there is nothing to draw. */
export function plotOf(
    title: string,
    { series, axis, histogram, runs }: Pick<Statistics, 'series' | 'axis' | 'histogram' | 'runs'>
): Plot | undefined {
    if (series) {
        return series.length > 0 ? seriesPlot(title, axis, series) : undefined;
    }
    return histogram && histogramPlot(title, histogram, runs);
}

/** Estimates against a constant, each with its interval as a band. */
export function sweepPlot(title: string, constant: string, queries: readonly SweptEstimates[]): Plot | undefined {
    const layers = queries
        .filter(({ points }) => points.length > 0)
        .map(({ label, points }): Layer => ({
            kind: 'band',
            label,
            points: points.map(({ x, estimate: { value, low, high } }) => ({ x, value, low, high }))
        }));
    return layers.length > 0
        ? { title, x: { label: constant, isWhole: true }, y: { label: 'estimate' }, layers }
        : undefined;
}

function seriesPlot(title: string, axis: string, series: readonly Series[]): Plot {
    const expressions = [...new Set(series.map(({ expression }) => expression))];
    const layers = expressions.map((label): Layer => ({
        kind: 'lines',
        label,
        lines: series
            .filter(({ expression }) => expression === label)
            .map(({ run, points }) => ({ run, points: points.map(drawable) }))
    }));
    const isWhole = (coordinate: number): boolean =>
        series.every(({ points }) => points.every(point => Number.isInteger(point[coordinate])));
    return {
        title,
        x: { label: axis, isWhole: axis === 'actions' },
        y: { label: 'value', isWhole: isWhole(1) },
        layers
    };
}

function drawable([x, y]: Point): Point {
    return [x, Math.max(-MAX_HEIGHT, Math.min(MAX_HEIGHT, y))];
}

/** The curve counts against all runs, so for `<> p` it ends at the estimated probability. */
function histogramPlot(title: string, { label, from, width, counts, isWhole }: Histogram, runs: number): Plot {
    // A bar of whole numbers stands over them, not to their right.
    const shift = isWhole ? 0.5 : 0;
    const edge = (index: number): number => Number((from + index * width - shift).toPrecision(15));
    const bars = counts.map((value, index) => ({ from: edge(index), to: edge(index + 1), value }));
    const cumulative: Point[] = [[edge(0), 0]];
    let counted = 0;
    for (const bar of bars) {
        const middle = (bar.from + bar.to) / 2;
        const before = counted / runs;
        counted += bar.value;
        if (isWhole && width === 1) {
            cumulative.push([middle, before], [middle, counted / runs]);
        }
        cumulative.push([bar.to, counted / runs]);
    }
    return {
        title,
        x: { label, isWhole },
        y: { label: 'runs', isWhole: true },
        rightY: { label: 'share of all runs' },
        layers: [
            { kind: 'bars', label: 'runs', bars },
            { kind: 'lines', label: 'cumulative share', isOnRightAxis: true, lines: [{ points: cumulative }] }
        ]
    };
}
