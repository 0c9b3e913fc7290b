import { at, type TextEdit } from '../../language/common/problems.js';
import { EDGE_LABELS, LOCATION_LABELS, type LabelKind, type Labels } from '../../protocol/diagram.js';
import {
    byOldIndex,
    isNew,
    isSamePoint,
    type Draft,
    type DraftEdge,
    type DraftLabel,
    type DraftLocation,
    type DraftQuery,
    type DraftTemplate
} from '../draft.js';
import type { Source, WrittenEdge, WrittenLocation, WrittenNetwork, WrittenTemplate } from '../written.js';
import { attributeOf, childOf, childrenOf, rootOf, type Element } from './elements.js';
import { Markup, type NewElement } from './markup.js';
import { pointOf, XML_KINDS, XmlReader } from './reader.js';

// UPPAAL's XML as the source of a diagram: it writes down how a draft differs from the file.

export function xmlSource(text: string): Source {
    const root = rootOf(text);
    const reader = new XmlReader(text);
    const network = reader.network(root);
    const prologue = text.trim() === '' ? '<?xml version="1.0" encoding="utf-8"?>\n' : '';
    const skeleton = `${prologue}<nta>\n</nta>\n`.replaceAll('\n', /\r\n?/.exec(text)?.[0] ?? '\n');
    return {
        network,
        skeleton: root ? undefined : { ...at(prologue ? 0 : text.length), text: skeleton },
        editsFor: draft => new XmlWriter(text, root!, reader).edits(network, draft)
    };
}

class XmlWriter {
    private readonly markup: Markup;
    private readonly ids = new Map<DraftLocation, string>();
    private nextId: number | undefined;

    constructor(
        private readonly text: string,
        private readonly root: Element,
        private readonly reader: XmlReader
    ) {
        this.markup = new Markup(text, root);
    }

    edits(network: WrittenNetwork, draft: Draft): TextEdit[] {
        const { root, markup } = this;
        this.setPart(root, 'declaration', draft.declarations);
        this.setPart(root, 'instantiation', draft.instantiation);
        this.setPart(root, 'system', draft.system);
        this.keep(network.templates, draft.templates, (element, old, template) =>
            this.changeTemplate(element, old, template)
        );
        draft.templates.filter(isNew).forEach(template => markup.add(root, this.newTemplate(template)));
        this.keep(network.queries, draft.queries, (element, _, { formula, comment }) => {
            this.setPart(element, 'formula', formula);
            this.setPart(element, 'comment', comment);
        });
        const queries = draft.queries.filter(isNew).map(newQuery);
        const list = childrenOf(root, 'queries').at(-1);
        if (list) {
            queries.forEach(query => markup.add(list, query));
        } else if (queries.length > 0) {
            markup.add(root, { name: 'queries', children: queries });
        }
        return markup.finish();
    }

    /** Changes the parts that the draft still has, and removes the others. */
    private keep<Old extends object, Part extends { readonly was?: number }>(
        written: readonly Old[],
        parts: readonly Part[],
        change: (element: Element, old: Old, part: Part) => void
    ): void {
        const kept = byOldIndex(parts);
        written.forEach((old, index) => {
            const element = this.reader.elements.get(old)!;
            const part = kept.get(index);
            return part ? change(element, old, part) : this.markup.remove(element);
        });
    }

    private setPart(parent: Element, name: string, text: string): void {
        const element = childOf(parent, name);
        if (element) {
            this.setText(element, text);
        } else if (text) {
            this.markup.add(parent, { name, text });
        }
    }

    private setText(element: Element, text: string): void {
        const old = this.reader.textOf(element);
        if (old.text !== text) {
            this.markup.setText(element, old, text);
        }
    }

    private changeTemplate(element: Element, old: WrittenTemplate, template: DraftTemplate): void {
        const { locations, initial, edges } = template;
        this.setPart(element, 'name', template.name);
        this.setPart(element, 'parameter', template.parameters);
        this.setPart(element, 'declaration', template.declarations);
        this.keep(old.locations, locations, (node, was, location) => this.changeLocation(node, was, location));
        locations.filter(isNew).forEach(location => this.markup.add(element, this.newLocation(location)));
        if (initial) {
            this.setReference(element, 'init', initial);
        }
        this.keep(old.edges, edges, (node, was, edge) => this.changeEdge(node, was, edge));
        edges.filter(isNew).forEach(edge => this.markup.add(element, this.newEdge(edge)));
    }

    private changeLocation(element: Element, old: WrittenLocation, location: DraftLocation): void {
        const { markup } = this;
        const id = attributeOf(element, 'id')?.value;
        if (id !== undefined) {
            this.ids.set(location, id);
        }
        if (!isSamePoint(old.at, location.at)) {
            markup.setAttributes(element, { ...location.at });
        }
        this.changeLabels(element, LOCATION_LABELS, old.labels, location.labels);
        if (old.urgency !== location.urgency) {
            [...childrenOf(element, 'urgent'), ...childrenOf(element, 'committed')].forEach(one => markup.remove(one));
            marksOf(location).forEach(mark => markup.add(element, mark));
        }
    }

    private changeEdge(element: Element, old: WrittenEdge, edge: DraftEdge): void {
        const { markup } = this;
        this.setReference(element, 'source', edge.from);
        this.setReference(element, 'target', edge.to);
        if (old.isEnvironment !== edge.isEnvironment) {
            markup.setAttributes(element, { controllable: edge.isEnvironment ? 'false' : undefined });
        }
        this.changeLabels(element, EDGE_LABELS, old.labels, edge.labels);
        const nails = childrenOf(element, 'nail').filter(pointOf);
        nails.forEach((nail, index) => {
            if (index >= edge.nails.length) {
                markup.remove(nail);
            } else if (!isSamePoint(old.nails[index], edge.nails[index])) {
                markup.setAttributes(nail, { ...edge.nails[index] });
            }
        });
        edge.nails.slice(nails.length).forEach(nail => markup.add(element, { name: 'nail', attributes: { ...nail } }));
    }

    private changeLabels(
        parent: Element,
        kinds: readonly LabelKind[],
        old: Labels<DraftLabel>,
        labels: Labels<DraftLabel>
    ): void {
        for (const kind of kinds) {
            const label = labels[kind];
            const isMoved = !isSamePoint(old[kind]?.at, label?.at);
            if (!isMoved && old[kind]?.text === label?.text) {
                continue;
            }
            const element = this.reader.labelElements(parent)[kind];
            if (!label) {
                this.markup.remove(element!);
            } else if (!element) {
                this.markup.add(parent, newLabel(kind, label));
            } else {
                this.markup.setAttributes(element, isMoved ? { x: label.at?.x, y: label.at?.y } : {});
                this.setText(element, label.text);
            }
        }
    }

    private setReference(parent: Element, name: string, location: DraftLocation): void {
        const element = childOf(parent, name);
        if (element) {
            this.markup.setAttributes(element, { ref: this.idOf(location) });
        } else {
            this.markup.add(parent, this.reference(name, location));
        }
    }

    private reference(name: string, location: DraftLocation): NewElement {
        return { name, attributes: { ref: this.idOf(location) } };
    }

    /** A new id is unique in the whole file, as the DTD demands. */
    private idOf(location: DraftLocation): string {
        if (!this.ids.has(location)) {
            this.nextId ??= [...this.text.matchAll(/["'_]id(\d{1,15})\b/g)].reduce(
                (next, [, number]) => Math.max(next, Number(number) + 1),
                0
            );
            this.ids.set(location, `id${this.nextId++}`);
        }
        return this.ids.get(location)!;
    }

    private newTemplate({ name, parameters, declarations, locations, initial, edges }: DraftTemplate): NewElement {
        const texts = [
            { name: 'name', text: name },
            { name: 'parameter', text: parameters },
            { name: 'declaration', text: declarations }
        ].filter(({ text }) => text !== '');
        const nodes = locations.map(location => this.newLocation(location));
        return {
            name: 'template',
            children: [...texts, ...nodes, this.reference('init', initial!), ...edges.map(edge => this.newEdge(edge))]
        };
    }

    private newLocation(location: DraftLocation): NewElement {
        return {
            name: location.isBranchpoint ? 'branchpoint' : 'location',
            attributes: { id: this.idOf(location), ...location.at },
            children: [...newLabels(LOCATION_LABELS, location.labels), ...marksOf(location)]
        };
    }

    private newEdge({ from, to, nails, isEnvironment, labels }: DraftEdge): NewElement {
        return {
            name: 'transition',
            attributes: { controllable: isEnvironment ? 'false' : undefined },
            children: [
                this.reference('source', from),
                this.reference('target', to),
                ...newLabels(EDGE_LABELS, labels),
                ...nails.map(nail => ({ name: 'nail', attributes: { ...nail } }))
            ]
        };
    }
}

function marksOf({ urgency }: DraftLocation): NewElement[] {
    return urgency ? [{ name: urgency }] : [];
}

function newLabels(kinds: readonly LabelKind[], labels: Labels<DraftLabel>): NewElement[] {
    return kinds.flatMap(kind => (labels[kind] ? [newLabel(kind, labels[kind])] : []));
}

function newLabel(kind: LabelKind, { text, at: corner }: DraftLabel): NewElement {
    return kind === 'name'
        ? { name: 'name', attributes: { ...corner }, text }
        : { name: 'label', attributes: { kind: XML_KINDS[kind], ...corner }, text };
}

function newQuery({ formula, comment }: DraftQuery): NewElement {
    return {
        name: 'query',
        children: [
            { name: 'formula', text: formula },
            { name: 'comment', text: comment }
        ]
    };
}
