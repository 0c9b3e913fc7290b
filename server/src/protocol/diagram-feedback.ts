import type { Command } from 'vscode-languageserver';
import type { Diagram, DiagramText, FileRange, Gesture, Refused } from './diagram.js';
import type { InlineVerdict } from './messages.js';

// What the drawing editor learns beyond the diagram: problems and verdicts, and help with text that is being typed.

export interface DiagramProblem extends FileRange {
    /** `unused` is an edge that never fires. */
    readonly severity: 'error' | 'warning' | 'unused';
    readonly message: string;
}

/** A query or an equation. */
export interface DiagramProperty {
    readonly text: string;
    /** None if it stands in the model's `.q` file. */
    readonly range?: FileRange;
    readonly verdict?: Omit<InlineVerdict, 'position'>;
    /** Its lenses. One with no command is only a label. */
    readonly actions: readonly Command[];
}

export interface Findings {
    readonly version: number;
    readonly problems: readonly DiagramProblem[];
    readonly properties: readonly DiagramProperty[];
    /** The lenses for the whole model. */
    readonly actions: readonly Command[];
    /** The actions of a running check show its progress, of which the server sends no news. */
    readonly isChecking: boolean;
}

/** A gesture that writes code. */
export type TextGesture = Extract<
    Gesture,
    { kind: 'setLabel' | 'setTemplateText' | 'setText' | 'addQuery' | 'setQuery' }
>;

export interface Proposal {
    readonly label: string;
    readonly text: string;
    readonly detail?: string;
}

/** Stands in a text for the word to complete. */
export const CURSOR_WORD = 'wordAtTheCursor__';

export interface TypedText {
    readonly uri: string;
    readonly gesture: TextGesture;
}

/** Typed text is tried on a copy of the file, so that a label reaches the file as one edit, when it is finished. */
export interface FeedbackRequests {
    /** Null if the file is not open. */
    'pes/findings': [{ readonly uri: string }, Findings | null];
    /** The problems that the gesture's text would have, by their indices in that text once it is trimmed. */
    'pes/tryText': [TypedText, { readonly problems: readonly DiagramProblem[] } | Refused];
    /** What may stand where the gesture's text has the `CURSOR_WORD`. */
    'pes/completeText': [TypedText, readonly Proposal[]];
}

/** The text that a gesture has written, in the diagram after it. */
export function textWrittenBy(gesture: TextGesture, diagram: Diagram): DiagramText | undefined {
    switch (gesture.kind) {
        case 'setLabel': {
            const { locations, edges } = diagram.templates[gesture.template];
            const { owner, label } = gesture;
            return ('edge' in owner ? edges[owner.edge] : locations[owner.location]).labels[label];
        }
        case 'setTemplateText':
            return diagram.templates[gesture.template][gesture.part];
        case 'setText':
            return diagram[gesture.part];
        case 'addQuery':
            return diagram.queries.at(-1)?.formula;
        case 'setQuery':
            return diagram.queries[gesture.query].formula;
    }
}
