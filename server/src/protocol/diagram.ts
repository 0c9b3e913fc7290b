import type { TextEdit } from 'vscode-languageserver';
import type { Point } from '../model/network.js';

// A network as a drawing, and the gestures that change it. The text is the only copy: a diagram is read from one version
// of it, and a gesture is turned into edits of that version. Templates, locations, edges and queries go by their indices
// in that version's diagram. Coordinates are UPPAAL's: whole pixels, y downwards, on a grid of 17.
// `diagram-text.ts` maps a label's text to the file and back, and `clipping.ts` copies a selection.

export type DiagramFormat = 'uppaal-xml' | 'xta' | 'pes';

/** Offsets in the file's text, in UTF-16 units. */
export interface FileRange {
    readonly offset: number;
    readonly end: number;
}

/**
 * A part of the file as plain text: trimmed, with `\n` for each line end, without XML's escapes, and without the
 * indentation that its lines share with the first. It need not parse. If the part is absent, both text and range are empty.
 */
export interface DiagramText {
    readonly text: string;
    readonly range: FileRange;
    /** Where the file spells the text otherwise: from each index on, the text goes on at that offset. */
    readonly jumps?: readonly (readonly [index: number, offset: number])[];
}

export interface DiagramLabel extends DiagramText {
    /** Its top left corner. */
    readonly at: Point;
    /** The file does not say where it is, so it follows its location or edge. */
    readonly isFloating: boolean;
}

/** `rate` is the exponential rate. */
export const LOCATION_LABELS = ['name', 'invariant', 'rate', 'comments'] as const;
/** `weight` is that of an edge from a branchpoint. */
export const EDGE_LABELS = ['select', 'guard', 'sync', 'update', 'weight', 'comments'] as const;

export type LocationLabel = (typeof LOCATION_LABELS)[number];
export type EdgeLabel = (typeof EDGE_LABELS)[number];
export type LabelKind = LocationLabel | EdgeLabel;
export type Urgency = 'urgent' | 'committed';

/** An empty label is left out. */
export type Labels<Label> = Partial<Record<LabelKind, Label>>;

export interface DiagramLocation {
    /** A branchpoint has no marks. Its only label is the name that text needs for it, which need not be drawn. */
    readonly isBranchpoint: boolean;
    /** Its centre. */
    readonly at: Point;
    readonly urgency?: Urgency;
    /** Of the `LOCATION_LABELS`. Only in XML can the name be missing. */
    readonly labels: Readonly<Labels<DiagramLabel>>;
    readonly range: FileRange;
}

export interface DiagramEdge {
    readonly from: number;
    readonly to: number;
    /** The bends that the file states. */
    readonly nails: readonly Point[];
    /** The line to draw, from centre to centre. It also bends a loop, and an edge that would lie on another. See `coursesOf`. */
    readonly course: readonly Point[];
    /** Written `-u->` or `controllable="false"`. */
    readonly isEnvironment: boolean;
    /** Of the `EDGE_LABELS`. */
    readonly labels: Readonly<Labels<DiagramLabel>>;
    readonly range: FileRange;
}

export interface DiagramTemplate {
    readonly name: DiagramText;
    readonly parameters: DiagramText;
    readonly declarations: DiagramText;
    /** In text, the global declarations and comments between the template before and this one. Mostly empty. */
    readonly preamble: DiagramText;
    /** The branchpoints come last. */
    readonly locations: readonly DiagramLocation[];
    readonly initial?: number;
    /** An edge that names no location of the template is not here. It stays in the file, which has an error for it. */
    readonly edges: readonly DiagramEdge[];
    readonly range: FileRange;
}

/** Blank ones and headings are listed too, so find a query's verdict by its range, not by its index. */
export interface DiagramQuery {
    /** In a .pes file it has one line, and includes the query's name, as in `Early: E<> P.done`. */
    readonly formula: DiagramText;
    readonly comment: string;
    readonly range: FileRange;
}

export interface Diagram {
    readonly format: DiagramFormat;
    readonly declarations: DiagramText;
    /** All of them, whether the system uses them or not. */
    readonly templates: readonly DiagramTemplate[];
    /** Only old XML files keep their processes apart from the system line. */
    readonly instantiation: DiagramText;
    /** The system line, with all else that follows the templates. */
    readonly system: DiagramText;
    /** Those in the file itself. The equations of a .pes file are not among them. */
    readonly queries: readonly DiagramQuery[];
}

/** Parts of one template. */
export interface Selection {
    readonly locations: readonly number[];
    readonly edges: readonly number[];
}

export type LabelOwner = { readonly location: number } | { readonly edge: number };

export interface ClippedLabel {
    readonly text: string;
    readonly at?: Point;
}

/** Copied parts, which survive JSON and fit any template of any format. Its edges go by its own locations. */
export interface Clipping {
    readonly locations: readonly (Pick<DiagramLocation, 'isBranchpoint' | 'at' | 'urgency'> & {
        readonly labels: Labels<ClippedLabel>;
    })[];
    readonly edges: readonly (Pick<DiagramEdge, 'from' | 'to' | 'nails' | 'isEnvironment'> & {
        readonly labels: Labels<ClippedLabel>;
    })[];
}

/** A place for each location and edge of a template, in their order. A label that gets none follows its owner. */
export interface TemplateLayout {
    readonly locations: readonly { readonly at: Point; readonly labels?: Labels<Point> }[];
    readonly edges: readonly { readonly nails: readonly Point[]; readonly labels?: Labels<Point> }[];
}

/**
 * A gesture on one template. If it would shift a location that has no coordinates, those of the template are written
 * down with it, so that nothing jumps. Two locations never share a centre.
 */
export type TemplateGesture = { readonly template: number } &
    /** The first location becomes the initial one. Without a name it has none in XML, and gets a fresh one in text. */
    (
        | { readonly kind: 'addLocation'; readonly at: Point; readonly name?: string; readonly isBranchpoint?: boolean }
        /** Their labels go along, and so do the nails and labels of the edges among them. */
        | { readonly kind: 'move'; readonly locations: readonly number[]; readonly by: Point }
        /** It goes through every use. In XML, an empty name leaves the location unnamed. */
        | { readonly kind: 'renameLocation'; readonly location: number; readonly name: string }
        /** A location takes its edges with it. If it was the initial one, the first that is left takes over. The last one stays. */
        | ({ readonly kind: 'delete' } & Selection)
        | { readonly kind: 'addEdge'; readonly from: number; readonly to: number; readonly nails?: readonly Point[] }
        /** Replaces all of its nails. */
        | { readonly kind: 'bend'; readonly edge: number; readonly nails: readonly Point[] }
        /** It keeps its nails unless new ones are given, or it was a loop or becomes one. */
        | {
              readonly kind: 'reconnect';
              readonly edge: number;
              readonly from: number;
              readonly to: number;
              readonly nails?: readonly Point[];
          }
        /** The text may be half written. An empty one removes the label. */
        | {
              readonly kind: 'setLabel';
              readonly owner: LabelOwner;
              readonly label: Exclude<LabelKind, 'name'>;
              readonly text: string;
          }
        | { readonly kind: 'moveLabel'; readonly owner: LabelOwner; readonly label: LabelKind; readonly at: Point }
        | { readonly kind: 'setInitial'; readonly location: number }
        /** Without an urgency, it takes the mark away. */
        | { readonly kind: 'setUrgency'; readonly locations: readonly number[]; readonly urgency?: Urgency }
        | { readonly kind: 'setEnvironment'; readonly edges: readonly number[]; readonly isEnvironment: boolean }
        /** Shifted `by` so much, and further if a place is taken. A name that is taken gets a number. */
        | { readonly kind: 'paste'; readonly clipping: Clipping; readonly by: Point }
        /** For "tidy". `placeLocations` with no coordinates gives one such layout. */
        | { readonly kind: 'setLayout'; readonly layout: TemplateLayout }
        | { readonly kind: 'setTemplateText'; readonly part: TemplatePart; readonly text: string }
        /** It goes through every use. */
        | { readonly kind: 'renameTemplate'; readonly name: string }
        /** It also leaves the system line, unless it is alone there. */
        | { readonly kind: 'deleteTemplate' }
    );

export type TemplatePart = 'parameters' | 'declarations' | 'preamble';
export type NetworkPart = 'declarations' | 'instantiation' | 'system';

/** Each of these works on an empty file too. */
export type NetworkGesture =
    /** It comes last, with one location. If there is no system line, it gets one. */
    | { readonly kind: 'addTemplate'; readonly name?: string }
    | { readonly kind: 'setText'; readonly part: NetworkPart; readonly text: string }
    | { readonly kind: 'addQuery'; readonly formula: string; readonly comment?: string }
    /** What is not given stays, and so do the results that UPPAAL saved. */
    | { readonly kind: 'setQuery'; readonly query: number; readonly formula?: string; readonly comment?: string }
    | { readonly kind: 'deleteQuery'; readonly query: number };

export type Gesture = TemplateGesture | NetworkGesture;

/** A sentence for the user on why nothing was done. */
export interface Refused {
    readonly refusal: string;
}

export const OUTDATED = {
    refusal: 'The file has changed since this picture was drawn. Try again.',
    isOutdated: true
} as const;
export const NOT_DRAWABLE = 'Only a UPPAAL model, or a .pes file with a network, can be drawn.';
/** An XML file that has no element yet can become a model. */
export const BLANK_XML = /^\s*(?:<\?xml[^>]*>\s*)?$/;

export interface GestureEdits {
    /** To be applied as one undo step, and only if the document still has the gesture's version. None if nothing changes. */
    readonly edits: readonly TextEdit[];
    /** By URI, what a rename changes in other files, such as the model's `.q` file. */
    readonly otherEdits: Readonly<Record<string, readonly TextEdit[]>>;
    /** The diagram after the edits, which can be shown at once. */
    readonly diagram: Diagram;
    /** The locations and edges that the gesture made, by their indices in that diagram. */
    readonly added: Selection;
}

export interface DiagramRequests {
    /** The diagram of an open document. It is refused only for a file that holds no network, such as a flat one. */
    'pes/diagram': [{ readonly uri: string }, { readonly version: number } & ({ readonly diagram: Diagram } | Refused)];
    /** The edits for a gesture on the diagram of that version. The server applies nothing. */
    'pes/gesture': [
        { readonly uri: string; readonly version: number; readonly gesture: Gesture },
        GestureEdits | (Refused & { readonly isOutdated?: true })
    ];
}
