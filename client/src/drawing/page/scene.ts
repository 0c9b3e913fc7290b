import type { Point } from '../../../../server/src/model/network.js';
import type {
    DiagramEdge,
    DiagramLocation,
    DiagramTemplate,
    LabelKind
} from '../../../../server/src/protocol/diagram.js';
import { arrowAlong } from '../../webview/automata/authored-layout.js';
import { drawArrow, drawCaption, drawLocation } from '../../webview/automata/picture.js';
import { svg } from '../../webview/dom.js';
import { captionsOf, dotOf, withLabelsShifted } from './figures.js';
import { minus, RIM_RADIUS, times } from './geometry.js';
import type { Part } from './parts.js';

const ORIGIN = { x: 0, y: 0 };

interface Drawn<Element> {
    readonly group: SVGElement;
    element?: Element;
    /** All that decides how it looks, wherever it is. */
    look?: string;
}

/**
 * A template as SVG, which is kept up to date part by part. Each part is drawn around an origin of its own, so one that
 * only moves keeps its elements.
 */
export class Scene {
    private readonly layers = { edge: svg('g'), location: svg('g') };
    readonly element = svg('g', {}, [this.layers.edge, this.layers.location]);
    private readonly liftedLayers = { edge: svg('g'), location: svg('g') };
    /** Holds the parts that are being dragged. In an SVG element of its own, it spares the browser from painting the rest. */
    readonly lifted = svg('g', {}, [this.liftedLayers.edge, this.liftedLayers.location]);
    private readonly edges: Drawn<DiagramEdge>[] = [];
    private readonly locations: Drawn<DiagramLocation>[] = [];
    private initial: number | undefined;

    show(
        { locations, edges, initial }: Pick<DiagramTemplate, 'locations' | 'edges' | 'initial'>,
        isDragged: boolean = false
    ): void {
        const changed: Part[] = [];
        this.resize('edge', this.edges, edges.length);
        this.resize('location', this.locations, locations.length);
        edges.forEach((edge, index) => {
            if (this.edges[index].element !== edge) {
                showEdge(this.edges[index], edge);
                changed.push({ kind: 'edge', index });
            }
        });
        locations.forEach((location, index) => {
            if (this.locations[index].element !== location || initial !== this.initial) {
                showLocation(this.locations[index], location, index === initial);
                changed.push({ kind: 'location', index });
            }
        });
        this.initial = initial;
        if (isDragged) {
            changed.forEach(part => this.lift(part));
        } else {
            this.layers.edge.append(...this.liftedLayers.edge.children);
            this.layers.location.append(...this.liftedLayers.location.children);
        }
    }

    /** That of its label, if it names one that is drawn. */
    groupOf({ kind, index, label }: Part): Element | undefined {
        const group = (kind === 'edge' ? this.edges : this.locations).at(index)?.group;
        return (label && group?.querySelector(`[data-label="${label}"]`)) ?? group;
    }

    /** Gives the class to these parts, and takes it from all others. */
    mark(name: string, parts: readonly Part[]): void {
        const wanted = new Set(parts.map(part => this.groupOf(part)));
        for (const group of [this.element, this.lifted].flatMap(root => [...root.querySelectorAll(`.${name}`)])) {
            group.classList.toggle(name, wanted.has(group));
        }
        wanted.forEach(group => group?.classList.add(name));
    }

    private lift(part: Part): void {
        const group = this.groupOf(part)!;
        if (group.parentNode !== this.liftedLayers[part.kind]) {
            this.liftedLayers[part.kind].append(group);
        }
    }

    private resize<Element>(kind: Part['kind'], drawn: Drawn<Element>[], count: number): void {
        drawn.splice(count).forEach(({ group }) => group.remove());
        while (drawn.length < count) {
            const group = svg('g', {
                class: kind === 'edge' ? 'edge' : 'node',
                'data-kind': kind,
                'data-index': drawn.length
            });
            this.layers[kind].append(group);
            drawn.push({ group });
        }
    }
}

export function partAt(target: EventTarget | null): Part | undefined {
    const owner = target instanceof Element ? target.closest<SVGElement>('[data-kind]') : null;
    if (!owner) {
        return undefined;
    }
    const { kind, index, nail } = owner.dataset;
    return {
        kind: kind as Part['kind'],
        index: Number(index),
        label: (target as Element).closest<SVGElement>('[data-label]')?.dataset.label as LabelKind | undefined,
        nail: nail === undefined ? undefined : Number(nail)
    };
}

function showEdge(drawn: Drawn<DiagramEdge>, edge: DiagramEdge): void {
    const [origin] = edge.course;
    const own = withLabelsShifted(edge, times(origin, -1));
    const course = edge.course.map(point => minus(point, origin));
    drawn.element = edge;
    drawn.group.classList.toggle('environment', edge.isEnvironment);
    update(drawn, origin, `${course.map(keyOf)}${lookOfLabels(own)}`, () => [
        ...drawArrow(arrowAlong(course)),
        ...drawLabels(own)
    ]);
}

function showLocation(drawn: Drawn<DiagramLocation>, location: DiagramLocation, isInitial: boolean): void {
    const { at, urgency, isBranchpoint } = location;
    const own = { ...withLabelsShifted(location, times(at, -1)), at: ORIGIN };
    drawn.element = location;
    drawn.group.classList.toggle('branchpoint', isBranchpoint);
    update(drawn, at, `${[isInitial, urgency, isBranchpoint]}${lookOfLabels(own)}`, () => [
        svg('circle', { class: 'rim', r: RIM_RADIUS }),
        ...drawLabels(own),
        ...drawLocation(dotOf(own), isInitial)
    ]);
}

function update<Element>(drawn: Drawn<Element>, { x, y }: Point, look: string, draw: () => SVGElement[]): void {
    const transform = `translate(${x},${y})`;
    if (drawn.group.getAttribute('transform') !== transform) {
        drawn.group.setAttribute('transform', transform);
    }
    if (drawn.look !== look) {
        drawn.look = look;
        drawn.group.replaceChildren(...draw());
    }
}

function drawLabels(element: DiagramLocation | DiagramEdge): SVGElement[] {
    return captionsOf(element).map(caption =>
        svg('g', { class: 'label', 'data-label': caption.kind }, drawCaption(caption))
    );
}

function lookOfLabels({ labels }: DiagramLocation | DiagramEdge): string {
    return Object.entries(labels)
        .map(([kind, { text, at }]) => `\0${kind} ${keyOf(at)} ${text}`)
        .join();
}

function keyOf({ x, y }: Point): string {
    return `${Math.round(4 * x)} ${Math.round(4 * y)}`;
}
