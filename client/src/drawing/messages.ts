// What the drawing editor's page and the extension say to each other.

import type { Command } from 'vscode-languageserver';
import type { FeedbackRequests, Findings, TextGesture } from '../../../server/src/protocol/diagram-feedback.js';
import type { Diagram, FileRange, Gesture, Refused, Selection } from '../../../server/src/protocol/diagram.js';

export interface Performed {
    readonly version: number;
    readonly diagram: Diagram;
    readonly added: Selection;
}

/** What the page can ask, as [question, answer]. */
export interface Questions {
    gesture: [{ readonly version: number; readonly gesture: Gesture }, Performed | Refused];
    tryText: [TextGesture, FeedbackRequests['pes/tryText'][1]];
    completeText: [TextGesture, FeedbackRequests['pes/completeText'][1] | Refused];
}

export type Question = {
    [Topic in keyof Questions]: { readonly topic: Topic; readonly about: Questions[Topic][0] };
}[keyof Questions];

export type FromDrawing =
    | { readonly kind: 'ready' | 'save' | 'checkAll' }
    | ({ readonly kind: 'ask'; readonly id: number } & Question)
    | { readonly kind: 'run'; readonly command: Command }
    /** Marks what is selected, in the text editors that show the file. */
    | { readonly kind: 'mark'; readonly ranges: readonly FileRange[] }
    | { readonly kind: 'showText'; readonly offset?: number }
    | { readonly kind: 'export'; readonly extension: 'svg' | 'tex'; readonly text: string };

export type ToDrawing =
    | ({ readonly kind: 'diagram'; readonly version: number } & ({ readonly diagram: Diagram } | Refused))
    | { readonly kind: 'findings'; readonly findings: Findings }
    | { readonly kind: 'answer'; readonly id: number; readonly answer: unknown }
    /** The user has put the cursor of a text editor there. */
    | { readonly kind: 'cursor'; readonly offset: number };
