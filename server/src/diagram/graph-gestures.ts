import { quote } from '../language/common/problems.js';
import type { Point } from '../model/network.js';
import { cornersOfLoop, coursesOf, distinctPlaces } from '../model/placement.js';
import {
    EDGE_LABELS,
    LOCATION_LABELS,
    type Clipping,
    type DiagramFormat,
    type LabelKind,
    type LabelOwner,
    type Labels,
    type Selection,
    type TemplateGesture,
    type TemplateLayout
} from '../protocol/diagram.js';
import {
    isNew,
    isSamePoint,
    mapLabels,
    type DraftEdge,
    type DraftLabel,
    type DraftLocation,
    type DraftTemplate
} from './draft.js';
import { besideEdge, besideLocation, centresOf, linksOf } from './layout.js';
import { codeOf } from './text/tokens.js';
import { checkName, freshName, isUsableName, labelText, namesTakenIn, wordsIn } from './typed-text.js';
import { refuse } from './written.js';

// What each gesture on a template's graph does to a draft.

export type GraphGesture = Exclude<TemplateGesture, { kind: 'setTemplateText' | 'renameTemplate' | 'deleteTemplate' }>;

const MAX_COORDINATE = 1e8;
const PASTE_STEP = 34;

export function partAt<Part>(parts: readonly Part[], index: number, noun: string): Part {
    return parts[index] ?? refuse(`The diagram has no such ${noun}.`);
}

export class GraphChange {
    /** Where each location is seen, whether the file says so or not. */
    private readonly seen: Map<DraftLocation, Point>;
    /** The labels that have no coordinates in the file, and may stay so. */
    private readonly floating = new Set<DraftLabel>();
    private readonly isXml: boolean;

    constructor(
        private readonly template: DraftTemplate,
        private readonly format: DiagramFormat
    ) {
        const centres = centresOf(template);
        this.seen = new Map(template.locations.map((location, index) => [location, centres[index]]));
        this.isXml = format === 'uppaal-xml';
        const labels = [...template.locations, ...template.edges].flatMap(part => Object.values(part.labels));
        labels.filter(({ at }) => !at).forEach(label => this.floating.add(label));
    }

    perform(gesture: GraphGesture): void {
        this.change(gesture);
        this.keepPlaces();
        if (this.isXml) {
            this.placeForUppaal();
        }
    }

    private change(gesture: GraphGesture): void {
        const { template } = this;
        switch (gesture.kind) {
            case 'addLocation': {
                const { at, name, isBranchpoint = false } = gesture;
                const given = name?.trim() && checkName(name.trim(), namesTakenIn(template), quote(template.name));
                this.add({ isBranchpoint, at: whole(at), labels: given ? { name: { text: given } } : {} });
                return;
            }
            case 'move':
                return this.move(new Set(gesture.locations.map(index => this.location(index))), whole(gesture.by));
            case 'renameLocation':
                return this.rename(this.location(gesture.location), gesture.name.trim());
            case 'delete':
                return this.delete(gesture);
            case 'addEdge': {
                const [from, to] = [this.location(gesture.from), this.location(gesture.to)];
                template.edges.push({
                    from,
                    to,
                    nails: gesture.nails?.map(whole) ?? [],
                    isEnvironment: false,
                    labels: {}
                });
                return;
            }
            case 'bend':
                this.edge(gesture.edge).nails = gesture.nails.map(whole);
                return;
            case 'reconnect': {
                const [from, to] = [this.location(gesture.from), this.location(gesture.to)];
                return this.reconnect(this.edge(gesture.edge), from, to, gesture.nails?.map(whole));
            }
            case 'setLabel': {
                const { owner, label, text } = gesture;
                return setLabel(this.labelsOf(owner, label), label, labelText(text, label, this.format));
            }
            case 'moveLabel': {
                const label = this.labelsOf(gesture.owner, gesture.label)[gesture.label];
                (label ?? refuse('The diagram has no such label.')).at = whole(gesture.at);
                return;
            }
            case 'setInitial':
                template.initial = this.properLocation(gesture.location, 'A process cannot start in a branchpoint.');
                return;
            case 'setUrgency':
                for (const index of gesture.locations) {
                    this.properLocation(index, 'A branchpoint cannot be urgent or committed.').urgency =
                        gesture.urgency;
                }
                return;
            case 'setEnvironment':
                for (const index of gesture.edges) {
                    this.edge(index).isEnvironment = gesture.isEnvironment;
                }
                return;
            case 'paste':
                return this.paste(gesture.clipping, whole(gesture.by));
            case 'setLayout':
                return this.setLayout(gesture.layout);
            default:
                refuse('This version knows no such gesture.');
        }
    }

    private location(index: number): DraftLocation {
        return partAt(this.template.locations, index, 'location');
    }

    private properLocation(index: number, objection: string): DraftLocation {
        return this.location(index).isBranchpoint ? refuse(objection) : this.location(index);
    }

    private edge(index: number): DraftEdge {
        return partAt(this.template.edges, index, 'edge');
    }

    private centreOf(location: DraftLocation): Point {
        return this.seen.get(location)!;
    }

    private put(location: DraftLocation, at: Point): void {
        location.at = at;
        this.seen.set(location, at);
    }

    private labelsOf(owner: LabelOwner, kind: LabelKind): Labels<DraftLabel> {
        const isEdge = 'edge' in owner;
        const kinds: readonly LabelKind[] = isEdge ? EDGE_LABELS : LOCATION_LABELS;
        if (!kinds.includes(kind)) {
            refuse(`${isEdge ? 'An edge' : 'A location'} has no label of the kind ${quote(kind)}.`);
        }
        return (isEdge ? this.edge(owner.edge) : this.properLocation(owner.location, 'A branchpoint has no labels.'))
            .labels;
    }

    private add(location: DraftLocation, taken: Set<string> = namesTakenIn(this.template)): void {
        const { template } = this;
        const { labels, isBranchpoint } = location;
        if (this.isXml && isBranchpoint) {
            delete labels.name;
        } else if (!this.isXml) {
            labels.name ??= { text: freshName(isBranchpoint ? 'B' : 'L', taken) };
        }
        taken.add(labels.name?.text ?? '');
        const states = template.locations.filter(other => !other.isBranchpoint).length;
        template.locations.splice(isBranchpoint ? template.locations.length : states, 0, location);
        template.initial ??= isBranchpoint || states > 0 ? undefined : location;
        this.put(location, location.at!);
    }

    private move(moved: ReadonlySet<DraftLocation>, by: Point): void {
        for (const location of moved) {
            this.put(location, shifted(this.centreOf(location), by));
            shiftLabels(location.labels, by);
        }
        for (const edge of this.template.edges) {
            const ends = Number(moved.has(edge.from)) + Number(moved.has(edge.to));
            if (ends === 2) {
                edge.nails = edge.nails.map(nail => shifted(nail, by));
                shiftLabels(edge.labels, by);
            } else if (ends === 1 && edge.nails.length === 0) {
                shiftLabels(edge.labels, { x: Math.trunc(by.x / 2), y: Math.trunc(by.y / 2) });
            }
        }
    }

    private rename({ labels, isBranchpoint }: DraftLocation, name: string): void {
        if (name === (labels.name?.text ?? '')) {
            return;
        }
        if (this.isXml ? isBranchpoint : name === '') {
            refuse(
                this.isXml ? "In UPPAAL's XML, a branchpoint has no name." : 'In this file, a location needs a name.'
            );
        }
        setLabel(labels, 'name', name && checkName(name, namesTakenIn(this.template), quote(this.template.name)));
    }

    private delete(selection: Selection): void {
        const { template } = this;
        const locations = new Set(selection.locations.map(index => this.location(index)));
        const edges = new Set(selection.edges.map(index => this.edge(index)));
        template.locations = template.locations.filter(location => !locations.has(location));
        template.edges = template.edges.filter(
            edge => !edges.has(edge) && !locations.has(edge.from) && !locations.has(edge.to)
        );
        const first = template.locations.find(({ isBranchpoint }) => !isBranchpoint);
        if (!first && [...locations].some(({ isBranchpoint }) => !isBranchpoint)) {
            refuse('A template needs a location. To remove them all, delete the template.');
        }
        template.initial = template.initial && locations.has(template.initial) ? first : template.initial;
    }

    private reconnect(edge: DraftEdge, from: DraftLocation, to: DraftLocation, nails: Point[] | undefined): void {
        const isOtherShape = (edge.from === edge.to || from === to) && (from !== edge.from || to !== edge.to);
        const middleOf = ({ from: one, to: other }: DraftEdge): Point => {
            const [a, b] = [this.centreOf(one), this.centreOf(other)];
            return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
        };
        const before = middleOf(edge);
        Object.assign(edge, { from, to, nails: nails ?? (isOtherShape ? [] : edge.nails) });
        if (isOtherShape) {
            this.placeLabels(edge.labels, {});
        } else if (edge.nails.length === 0) {
            const after = middleOf(edge);
            shiftLabels(edge.labels, { x: after.x - before.x, y: after.y - before.y });
        }
    }

    private paste({ locations, edges }: Clipping, wanted: Point): void {
        const places = new Set([...this.seen.values()].map(({ x, y }) => `${x} ${y}`));
        let by = wanted;
        while (locations.map(({ at }) => shifted(at, by)).some(({ x, y }) => places.has(`${x} ${y}`))) {
            by = shifted(by, { x: PASTE_STEP, y: PASTE_STEP });
        }
        const copy = (labels: Labels<DraftLabel>, kinds: readonly LabelKind[]): Labels<DraftLabel> =>
            mapLabels(labels, ({ text, at }, kind) => {
                // In text, a label that is all comment would be an error.
                const isBlank = (this.isXml || kind === 'comments' ? text : codeOf(text)).trim() === '';
                return isBlank || !kinds.includes(kind)
                    ? undefined
                    : { text: labelText(text, kind, this.format), at: at && shifted(at, by) };
            });
        const taken = namesTakenIn(this.template);
        const code = [...locations, ...edges].flatMap(({ labels }) =>
            Object.entries(labels).flatMap(([kind, { text }]) => (kind === 'name' || kind === 'comments' ? [] : [text]))
        );
        wordsIn(...code).forEach(word => taken.add(word));
        const added = locations.map(({ isBranchpoint, at, urgency, labels: clipped }) => {
            const labels = copy(clipped, isBranchpoint ? ['name'] : LOCATION_LABELS);
            if (labels.name && (taken.has(labels.name.text) || !isUsableName(labels.name.text))) {
                const stem = labels.name.text.replace(/\W|^\d+|\d+$/g, '');
                labels.name.text = freshName(/^[A-Za-z_]/.test(stem) ? stem : 'L', taken);
            }
            const location = { isBranchpoint, at: shifted(at, by), urgency, labels };
            this.add(location, taken);
            return location;
        });
        for (const { from, to, nails, isEnvironment, labels } of edges) {
            this.template.edges.push({
                from: partAt(added, from, 'location'),
                to: partAt(added, to, 'location'),
                nails: nails.map(nail => shifted(nail, by)),
                isEnvironment,
                labels: copy(labels, EDGE_LABELS)
            });
        }
    }

    private setLayout(layout: TemplateLayout): void {
        const { locations, edges } = this.template;
        if (layout.locations.length !== locations.length || layout.edges.length !== edges.length) {
            refuse('A layout needs a place for each location and each edge of its template.');
        }
        layout.locations.forEach(({ at, labels = {} }, index) => {
            this.put(locations[index], whole(at));
            this.placeLabels(locations[index].labels, labels);
        });
        layout.edges.forEach(({ nails, labels = {} }, index) => {
            edges[index].nails = nails.map(whole);
            this.placeLabels(edges[index].labels, labels);
        });
    }

    private placeLabels(labels: Labels<DraftLabel>, places: Labels<Point>): void {
        for (const kind of Object.keys(labels) as LabelKind[]) {
            labels[kind]!.at = places[kind] && whole(places[kind]);
        }
    }

    /** A place that was only worked out depends on the rest of the graph. If one would change, all are written down. */
    private keepPlaces(): void {
        const { locations } = this.template;
        const wanted = locations.map(location => this.centreOf(location));
        if (distinctPlaces(wanted).includes(undefined)) {
            refuse('Two locations cannot be in the same place.');
        }
        if (centresOf(this.template).some((at, index) => !isSamePoint(at, wanted[index]))) {
            locations.forEach((location, index) => this.put(location, wanted[index]));
        }
    }

    /** UPPAAL draws a loop only by its nails, and has no good place for a label without coordinates. */
    private placeForUppaal(): void {
        const { template } = this;
        const { locations, edges } = template;
        for (const edge of edges.filter(one => isNew(one) && one.from === one.to && one.nails.length === 0)) {
            const rank = edges.filter(({ from, to }) => from === edge.from && to === edge.to).indexOf(edge);
            edge.nails = cornersOfLoop(this.centreOf(edge.from), undefined, rank).map(whole);
        }
        const centres = locations.map(location => this.centreOf(location));
        const courses = coursesOf(centres, linksOf(template));
        const place = (labels: Labels<DraftLabel>, findPlaces: () => Labels<Point>): void => {
            const unplaced = Object.entries(labels).filter(([, label]) => !label.at && !this.floating.has(label));
            const places = unplaced.length > 0 ? findPlaces() : {};
            for (const [kind, label] of unplaced) {
                label.at = places[kind as LabelKind];
            }
        };
        locations.forEach(({ labels }, index) => place(labels, () => besideLocation(labels, centres[index])));
        edges.forEach(({ labels }, index) => place(labels, () => besideEdge(labels, courses[index])));
    }
}

function setLabel(labels: Labels<DraftLabel>, kind: LabelKind, text: string): void {
    if (text === '') {
        delete labels[kind];
    } else {
        (labels[kind] ??= { text }).text = text;
    }
}

function whole({ x, y }: Point): Point {
    if (![x, y].every(value => Number.isFinite(value) && Math.abs(value) < MAX_COORDINATE)) {
        refuse('That place is outside the drawing.');
    }
    // Adding 0 turns -0 into 0.
    return { x: Math.round(x) + 0, y: Math.round(y) + 0 };
}

function shifted({ x, y }: Point, by: Point): Point {
    return whole({ x: x + by.x, y: y + by.y });
}

function shiftLabels(labels: Labels<DraftLabel>, by: Point): void {
    for (const label of Object.values(labels)) {
        label.at &&= shifted(label.at, by);
    }
}
