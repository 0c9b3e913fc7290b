import type { Plot } from '../plots/plot.js';
import { plotOf, sweepPlot, type SweptEstimates } from '../plots/plots-of-results.js';
import type { CheckReport, SweepReport } from './types.js';

export function titleOf({ query, equation }: CheckReport): string {
    return query ?? equation ?? '';
}

/** Undefined if the report has neither a histogram nor any series. */
export function plotOfReport(report: CheckReport): Plot | undefined {
    const { series, axis = 'time', histogram, stats } = report;
    return plotOf(titleOf(report), { series, axis, histogram, runs: stats.runs ?? 0 });
}

/** One plot for each query that has estimates, since a probability and a mean have no scale in common. */
export function plotsOfSweep(reports: readonly SweepReport[], constant: string): Plot[] {
    const byEquation = new Map<string | undefined, SweptEstimates & { points: SweptEstimates['points'][number][] }>();
    for (const report of reports) {
        const { equation, estimate, set } = report;
        const x = set?.[constant];
        if (estimate && x !== undefined) {
            const swept = byEquation.get(equation) ?? { label: titleOf(report), points: [] };
            swept.points.push({ x, estimate });
            byEquation.set(equation, swept);
        }
    }
    return [...byEquation.values()].flatMap(
        ({ label, points }) => sweepPlot(label, constant, [{ label: 'estimate', points }]) ?? []
    );
}
