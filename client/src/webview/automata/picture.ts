import type { Model } from '../../../../server/src/model/model.js';
import type { Point, TemplateEdge } from '../../../../server/src/model/network.js';
import { excerptOf } from '../../../../server/src/model/span.js';
import { label, path, polyline, svg } from '../dom.js';
import { abridge, LINE_HEIGHT } from '../text-layout.js';
import type { Diagram } from './diagrams.js';
import {
    boundsOf,
    centreOf,
    grown,
    headOf,
    type Box,
    type Caption,
    type Drawing,
    type Line,
    type TextBox
} from './drawing.js';
import type { LitParts } from './outline.js';

const BASELINE = 10;
const MAX_SOURCES = 8;

/** A drawing as SVG. */
export class Picture {
    readonly element: SVGSVGElement;
    private readonly labels: readonly SVGElement[];
    private readonly nodes: readonly SVGElement[];
    private readonly arrows: readonly SVGElement[];

    constructor(
        model: Model,
        diagram: Diagram,
        readonly drawing: Drawing
    ) {
        const { template } = diagram;
        const captions = (isOwn: (caption: Caption) => boolean): SVGElement[] =>
            drawing.captions.filter(isOwn).flatMap(drawCaption);
        const tooltip = (edges: readonly number[]): SVGElement => {
            const sources = edges
                .flatMap(edge => diagram.sourcesOf(edge))
                .slice(0, MAX_SOURCES + 1)
                .map(span =>
                    model.network ? `line ${span.line}` : `line ${span.line}: ${excerptOf(model, span, 100)}`
                );
            return svg('title', {}, [abridge(sources, MAX_SOURCES).join('\n')]);
        };
        this.arrows = drawing.arrows.map(({ edges, points, isAbridged }) =>
            svg('g', { class: classOfArrow(template.edges[edges[0]], isAbridged), 'data-edges': edges.join(' ') }, [
                tooltip(edges),
                ...drawArrow(points)
            ])
        );
        this.labels = template.edges.map(({ from, to }, edge) => {
            const name = `${template.locations[from].name} to ${template.locations[to].name}`;
            return svg('g', { class: 'label', 'data-edges': edge, role: 'link', 'aria-label': name }, [
                tooltip([edge]),
                ...captions(caption => caption.edge === edge)
            ]);
        });
        this.nodes = drawing.locationBoxes.map((locationBox, location) => {
            const { name, urgency } = template.locations[location];
            const isInitial = template.initial.includes(location);
            return svg('g', { class: 'node', 'data-location': name }, [
                svg('title', {}, [[name, isInitial && 'initial', urgency].filter(Boolean).join(', ')]),
                ...drawLocation(locationBox, isInitial),
                ...captions(caption => caption.location === location)
            ]);
        });
        const { x, y, width, height } = drawing.bounds;
        this.element = svg('svg', { class: 'automaton', viewBox: `${x} ${y} ${width} ${height}` }, [
            svg('g', {}, [...this.arrows, ...this.labels, ...this.nodes])
        ]);
    }

    resize(scale: number): void {
        this.element.setAttribute('width', `${Math.floor(this.drawing.bounds.width * scale)}`);
        this.element.setAttribute('height', `${Math.floor(this.drawing.bounds.height * scale)}`);
    }

    light({ location, edges }: LitParts): void {
        this.nodes.forEach((node, index) => node.classList.toggle('lit', index === location));
        this.markEdges(edges, 'lit');
    }

    markEdges(edges: readonly number[], mark: 'lit' | 'offered'): void {
        this.labels.forEach((text, edge) => text.classList.toggle(mark, edges.includes(edge)));
        this.drawing.arrows.forEach((arrow, index) =>
            this.arrows[index].classList.toggle(
                mark,
                arrow.edges.some(edge => edges.includes(edge))
            )
        );
    }

    /** The part of the drawing that holds a location and some edges. */
    regionOf(location: number, edges: readonly number[]): Box {
        const { locationBoxes, captions, arrows } = this.drawing;
        const texts = captions.filter(caption => caption.location === location || edges.includes(caption.edge!));
        const points = arrows
            .filter(arrow => arrow.edges.some(edge => edges.includes(edge)))
            .flatMap(arrow => arrow.points);
        return boundsOf(
            [locationBoxes[location], ...texts].map(({ box }) => box),
            points
        );
    }

    /** The part that holds the text of an edge, or its tip if it has none. */
    labelOf(edge: number): Box {
        const { captions, arrows } = this.drawing;
        const boxes = captions.filter(caption => caption.edge === edge).map(caption => caption.box);
        return boundsOf(
            boxes,
            boxes.length > 0 ? [] : arrows.find(arrow => arrow.edges.includes(edge))!.points.slice(-1)
        );
    }
}

/** The edges that share an arrow all belong to one player. */
function classOfArrow({ uncontrollable }: TemplateEdge, isAbridged: boolean | undefined): string {
    return ['edge', isAbridged && 'abridged', uncontrollable && 'uncontrollable'].filter(Boolean).join(' ');
}

export function drawLocation({ box, lines }: TextBox, isInitial: boolean): SVGElement[] {
    const centre = centreOf(box);
    const radius = Math.min(10, box.height / 2);
    // A small dot has no room for both a letter and a ring.
    const ring = lines.length > 0 && box.height < 20 ? 2 : -2.5;
    return [
        svg('rect', { ...box, rx: radius }),
        ...(isInitial ? [svg('rect', { class: 'initial', ...grown(box, ring), rx: radius + ring })] : []),
        ...drawLines(lines, { x: centre.x, y: centre.y - (lines.length * LINE_HEIGHT) / 2 }, 'middle')
    ];
}

export function drawArrow(points: readonly Point[]): SVGElement[] {
    return [polyline('reach', points), polyline('line', points), polyline('tip', headOf(points))];
}

export function drawCaption({ box, lines, isAlternative }: Caption): SVGElement[] {
    const rule = isAlternative ? [path('divider', `M${box.x},${box.y - 2.5}h${box.width}`)] : [];
    return [...rule, svg('rect', { class: 'plate', ...grown(box, 0.5), rx: 2 }), ...drawLines(lines, box, 'start')];
}

function drawLines(lines: readonly Line[], { x, y }: Point, anchor: 'start' | 'middle'): SVGElement[] {
    return lines.map(({ text, role }, index) => label(role, x, y + BASELINE + index * LINE_HEIGHT, text, anchor));
}
