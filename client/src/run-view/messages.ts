import type { OpenRun, Run } from '../../../server/src/explain/run.js';
import type { Showing } from '../../../server/src/lsp/protocol.js';

/** What the view was opened for. */
export type Purpose = 'run' | 'diagram' | 'simulate';

export type ToView =
    | { readonly kind: 'show'; readonly showing: Showing; readonly purpose: Purpose }
    /** The model after an edit, for a view that shows no run of the checker. */
    | { readonly kind: 'refresh'; readonly showing: Showing }
    | { readonly kind: 'outdated'; readonly isOutdated: boolean }
    | { readonly kind: 'branch'; readonly run: Run | undefined; readonly branches: readonly number[] };

/** The text that a step or an ending is about, and the state's values to show beside it. */
export interface Highlight {
    readonly line: number;
    readonly column: number;
    readonly length: number;
    readonly values: string;
}

export type FromView =
    | { readonly kind: 'ready' }
    | { readonly kind: 'highlight'; readonly highlight: Highlight; readonly focus: boolean }
    | { readonly kind: 'follow'; readonly branches: readonly number[] }
    | { readonly kind: 'export-json'; readonly title: string; readonly run: OpenRun; readonly source: string }
    | { readonly kind: 'export-svg'; readonly svg: string };
