// The things in a diagram that can be pointed at, and where they are in the drawing and in the file.

import type { Point } from '../../../../server/src/model/network.js';
import { touches } from '../../../../server/src/protocol/diagram-text.js';
import {
    EDGE_LABELS,
    LOCATION_LABELS,
    type Diagram,
    type DiagramEdge,
    type DiagramLocation,
    type DiagramTemplate,
    type FileRange,
    type LabelKind,
    type LabelOwner,
    type Selection
} from '../../../../server/src/protocol/diagram.js';
import { middleOf } from '../../webview/automata/authored-layout.js';

/** A location or an edge, or one of its labels or nails. */
export interface Part {
    readonly kind: 'location' | 'edge';
    readonly index: number;
    readonly label?: LabelKind;
    readonly nail?: number;
}

export type Tab = 'Template' | 'Declarations' | 'System' | 'Queries';

/** Where the editor shows a stretch of the file: in the drawing of a template, or on a tab of the side panel. */
export interface Place {
    readonly template?: number;
    readonly part?: Part;
    readonly tab?: Tab;
}

export const LABEL_NAMES: Readonly<Record<LabelKind, string>> = {
    name: 'Name',
    invariant: 'Invariant',
    rate: 'Rate',
    select: 'Select',
    guard: 'Guard',
    sync: 'Sync',
    update: 'Update',
    weight: 'Weight',
    comments: 'Comment'
};

export const NOTHING: Selection = { locations: [], edges: [] };

export function ownerOf({ kind, index }: Part): LabelOwner {
    return kind === 'edge' ? { edge: index } : { location: index };
}

export function selectionOf({ kind, index }: Part): Selection {
    return kind === 'edge' ? { locations: [], edges: [index] } : { locations: [index], edges: [] };
}

export function partsIn({ locations, edges }: Selection): Part[] {
    return [
        ...locations.map((index): Part => ({ kind: 'location', index })),
        ...edges.map((index): Part => ({ kind: 'edge', index }))
    ];
}

export function everythingIn({ locations, edges }: DiagramTemplate): Selection {
    return { locations: [...locations.keys()], edges: [...edges.keys()] };
}

export function elementOf(template: DiagramTemplate, { kind, index }: Part): DiagramLocation | DiagramEdge {
    return kind === 'edge' ? template.edges[index] : template.locations[index];
}

/** Also those that an edge is only drawn with, such as the corners of a loop. */
export function nailsOf({ course }: DiagramEdge): Point[] {
    return course.slice(1, -1);
}

export function exists(template: DiagramTemplate, part: Part): boolean {
    const element = elementOf(template, part) as DiagramLocation | DiagramEdge | undefined;
    if (!element || part.label) {
        return part.label !== undefined && element?.labels[part.label] !== undefined;
    }
    return part.nail === undefined || part.nail < nailsOf(element as DiagramEdge).length;
}

export function labelKindsOf({ kind }: Part): readonly LabelKind[] {
    return kind === 'edge' ? EDGE_LABELS : LOCATION_LABELS;
}

export function pointOf(template: DiagramTemplate, part: Part): Point {
    const element = elementOf(template, part);
    const label = part.label && element.labels[part.label];
    if (label) {
        return label.at;
    }
    if ('at' in element) {
        return element.at;
    }
    return part.nail === undefined ? middleOf(element.course) : nailsOf(element)[part.nail];
}

export function nameOfLocation({ locations }: DiagramTemplate, index: number): string {
    const { labels, isBranchpoint } = locations[index];
    return labels.name?.text ?? (isBranchpoint ? '(branchpoint)' : '(unnamed)');
}

/** In words, for the status line and for screen readers. */
export function describe(template: DiagramTemplate, part: Part): string {
    const element = elementOf(template, part);
    const nameOf = (index: number): string => nameOfLocation(template, index);
    const owner =
        'at' in element ? `Location ${nameOf(part.index)}` : `Edge ${nameOf(element.from)} → ${nameOf(element.to)}`;
    if (part.label) {
        return `${owner}, ${LABEL_NAMES[part.label].toLowerCase()}`;
    }
    if (part.nail !== undefined) {
        return `${owner}, nail ${part.nail + 1}`;
    }
    const marks =
        'at' in element
            ? [template.initial === part.index && 'initial', element.urgency]
            : [element.isEnvironment && "the environment's"];
    return [owner, ...marks].filter(Boolean).join(', ');
}

export function placeOf(diagram: Diagram, { offset }: Pick<FileRange, 'offset'>): Place | undefined {
    const holds = ({ range }: { readonly range: FileRange }): boolean => touches(range, { offset, end: offset });
    for (const [index, template] of diagram.templates.entries()) {
        if (holds(template) || holds(template.preamble)) {
            const part = partsIn(everythingIn(template)).find(candidate => holds(elementOf(template, candidate)));
            if (!part) {
                const isText = [template.name, template.parameters, template.declarations, template.preamble].some(
                    holds
                );
                return { template: index, tab: isText ? 'Template' : undefined };
            }
            const { labels } = elementOf(template, part);
            const label = labelKindsOf(part).find(kind => labels[kind] && holds(labels[kind]));
            return { template: index, part: { ...part, label } };
        }
    }
    if (holds(diagram.declarations)) {
        return { tab: 'Declarations' };
    }
    if (diagram.queries.some(holds)) {
        return { tab: 'Queries' };
    }
    return holds(diagram.system) || holds(diagram.instantiation) ? { tab: 'System' } : undefined;
}
