// The messages between the extension and the page of a run view.

import type { Place, Run, RunState, RunStep } from '../../../server/src/concrete/run.js';
import type { CertifiedFacts, ViewContent } from '../../../server/src/protocol/messages.js';
import type { Model } from '../../../server/src/model/model.js';
import type { RunFile } from './run-file.js';

/** What the view was opened for. */
export type Purpose = 'run' | 'diagram' | 'simulate';

/** What a view is about. The page stores it, so that the view can come back after a reload. */
export type ViewSubject = Pick<ViewContent, 'uri' | 'title' | 'summary' | 'origin' | 'equation' | 'isInexact'> & {
    readonly purpose: Purpose;
    /** A strategy is not stored, so the game is solved again after a reload. */
    readonly isGame?: boolean;
};

/**
 * Whether the view still agrees with its file. It does not if the file has `errors`, or if the model has changed: then
 * the run is `unchecked` or `checking` if a check can renew it, and `orphaned` if none can, as for a typed query.
 */
export type Freshness = 'current' | 'errors' | 'unchecked' | 'checking' | 'orphaned';

export interface RecordedStep {
    readonly step: RunStep;
    /** The values that differ from those of the state before. */
    readonly changes: RunState;
}

/** A simulation as the editor keeps it. It stays readable when its model changes. */
export interface Recording {
    readonly first: RunState;
    readonly steps: readonly RecordedStep[];
    readonly selected: number;
}

export type ToView =
    /** The simulations made of this file so far. They come before anything else. */
    | { readonly kind: 'history'; readonly recordings: readonly Recording[] }
    /** With `resumes`, the page goes on from what it has stored. */
    | { readonly kind: 'show'; readonly viewContent: ViewContent; readonly purpose: Purpose; readonly resumes: boolean }
    /** The same subject after an edit. */
    | { readonly kind: 'refresh'; readonly viewContent: ViewContent }
    | { readonly kind: 'freshness'; readonly freshness: Freshness }
    | { readonly kind: 'facts'; readonly certified: CertifiedFacts | undefined }
    | { readonly kind: 'branch'; readonly run: Run | undefined; readonly branches: readonly number[] };

export type SourceRange = Place & { readonly length: number };

/** The text that a step or an ending is about, and the values of its state. */
export interface Highlight {
    readonly places: readonly SourceRange[];
    readonly values: string;
}

/** `mark` touches only editors that are in view, `open` brings the file up, and `go` puts the cursor there too. */
export type HighlightMode = 'mark' | 'open' | 'go';

export type FromView =
    | { readonly kind: 'ready' }
    | { readonly kind: 'check' }
    | { readonly kind: 'history'; readonly recordings: readonly Recording[] }
    | { readonly kind: 'highlight'; readonly highlight: Highlight; readonly how: HighlightMode }
    | { readonly kind: 'follow'; readonly branches: readonly number[] }
    | { readonly kind: 'export-json'; readonly file: RunFile }
    | { readonly kind: 'export-strategy' }
    | { readonly kind: 'export-svg'; readonly svg: string };

/** The files that a model names. A query that the user typed is none. */
export function otherFilesOf({ otherSources = {} }: Model): [path: string, text: string][] {
    return Object.entries(otherSources).filter(([path]) => !path.startsWith('<'));
}

export function textsOf({ model }: ViewContent): string {
    return JSON.stringify([model.source, otherFilesOf(model)]);
}

export function canSimulate({ isPartial, isInexact }: ViewContent): boolean {
    return !isPartial && !isInexact;
}

export function subjectOf(
    { uri, title, summary, origin, equation, isInexact, game }: ViewContent,
    purpose: Purpose
): ViewSubject {
    return { uri, title, summary, origin, equation, isInexact, purpose, isGame: game && true };
}
