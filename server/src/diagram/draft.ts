import type { Point } from '../model/network.js';
import type { LabelKind, Labels, Urgency } from '../protocol/diagram.js';
import type { WrittenNetwork, WrittenTemplate } from './written.js';

// A network that a gesture can change freely, in no notation. A writer then compares it with the file.
// `was` is a part's index in the file's diagram, and a new part has none.

export interface DraftLabel {
    text: string;
    at?: Point;
}

export interface DraftLocation {
    readonly was?: number;
    readonly isBranchpoint: boolean;
    at?: Point;
    urgency?: Urgency;
    readonly labels: Labels<DraftLabel>;
}

export interface DraftEdge {
    readonly was?: number;
    from: DraftLocation;
    to: DraftLocation;
    nails: readonly Point[];
    isEnvironment: boolean;
    readonly labels: Labels<DraftLabel>;
}

export interface DraftTemplate {
    readonly was?: number;
    name: string;
    parameters: string;
    declarations: string;
    preamble: string;
    /** The branchpoints come last. */
    locations: DraftLocation[];
    initial?: DraftLocation;
    edges: DraftEdge[];
}

export interface DraftQuery {
    readonly was?: number;
    formula: string;
    comment: string;
}

export interface Draft {
    declarations: string;
    instantiation: string;
    system: string;
    readonly templates: DraftTemplate[];
    readonly queries: DraftQuery[];
}

export function draftOf({ declarations, instantiation, system, templates, queries }: WrittenNetwork): Draft {
    return {
        declarations: declarations.text,
        instantiation: instantiation.text,
        system: system.text,
        templates: templates.map(draftOfTemplate),
        queries: queries.map(({ formula, comment }, was) => ({ was, formula: formula.text, comment }))
    };
}

function draftOfTemplate(template: WrittenTemplate, was: number): DraftTemplate {
    const copy = (labels: Labels<DraftLabel>): Labels<DraftLabel> =>
        mapLabels(labels, ({ text, at }) => ({ text, at }));
    const locations = template.locations.map(({ isBranchpoint, at, urgency, labels }, index) => ({
        was: index,
        isBranchpoint,
        at,
        urgency,
        labels: copy(labels)
    }));
    return {
        was,
        name: template.name.text,
        parameters: template.parameters.text,
        declarations: template.declarations.text,
        preamble: template.preamble.text,
        locations,
        initial: template.initial === undefined ? undefined : locations[template.initial],
        edges: template.edges.map(({ from, to, nails, isEnvironment, labels }, index) => ({
            was: index,
            from: locations[from],
            to: locations[to],
            nails,
            isEnvironment,
            labels: copy(labels)
        }))
    };
}

/** A label for which `change` gives nothing is left out. */
export function mapLabels<From, To>(
    labels: Labels<From>,
    change: (label: From, kind: LabelKind) => To | undefined
): Labels<To> {
    const changed: Labels<To> = {};
    for (const kind of Object.keys(labels) as LabelKind[]) {
        const label = change(labels[kind]!, kind);
        if (label !== undefined) {
            changed[kind] = label;
        }
    }
    return changed;
}

/** For each part of the file what has become of it, if it is still there. */
export function byOldIndex<Part extends { readonly was?: number }>(parts: readonly Part[]): Map<number, Part> {
    return new Map(parts.flatMap(part => (part.was === undefined ? [] : [[part.was, part] as const])));
}

export function isNew({ was }: { readonly was?: number }): boolean {
    return was === undefined;
}

export function isSamePoint(a: Point | undefined, b: Point | undefined): boolean {
    return a?.x === b?.x && a?.y === b?.y;
}

/** Equal for two drafts that say the same. In text, the global parts have no borders but the templates. */
export function gistOf({ declarations, instantiation, system, templates, queries }: Draft): string {
    const words = (text: string): string => text.replace(/\s+/g, ' ').trim();
    const said = (labels: Labels<DraftLabel>): unknown =>
        Object.entries(labels)
            .map(([kind, { text, at }]) => `${kind} ${at?.x} ${at?.y} ${words(text)}`)
            .sort();
    return JSON.stringify([
        words([declarations, ...templates.map(({ preamble }) => preamble), instantiation, system].join(' ')),
        queries.map(({ formula, comment }) => [formula, comment].map(words)),
        templates.map(({ name, parameters, declarations: own, locations, initial, edges }) => {
            const numbers = new Map(locations.map((location, index) => [location, index]));
            return [
                [name, parameters, own].map(words),
                initial && numbers.get(initial),
                locations.map(({ isBranchpoint, at, urgency, labels }) => [isBranchpoint, at, urgency, said(labels)]),
                edges.map(({ from, to, nails, isEnvironment, labels }) => [
                    [numbers.get(from), numbers.get(to)],
                    [nails, isEnvironment, said(labels)]
                ])
            ];
        })
    ]);
}
