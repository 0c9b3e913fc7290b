// The messages between the extension and the page of a plot.

import type { PlotContent } from '../../../server/src/protocol/plots.js';

export interface PlotExport {
    readonly kind: 'export';
    readonly format: 'svg' | 'csv';
    readonly text: string;
}

export type ToPlotPage =
    | { readonly kind: 'show'; readonly content: PlotContent }
    /** The query has no result for the present model. The page keeps what it has, and marks it. */
    | { readonly kind: 'outdated' }
    /** The answer to `open`. */
    | { readonly kind: 'opened' };

export type FromPlotPage =
    { readonly kind: 'ready' | 'check' | 'cancel' } | { readonly kind: 'open'; readonly run: string } | PlotExport;
