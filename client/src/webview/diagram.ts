import { Graph, layout } from '@dagrejs/dagre';
import { formulaUpdatesOf, valueDomains } from '../../../server/src/model/domains.js';
import type { Model } from '../../../server/src/model/model.js';
import { excerpt } from '../../../server/src/model/span.js';
import { CHARACTER_WIDTH, html, setChildren, svg } from './dom.js';
import { ANY_VALUE, project, type ProjectedEdge, type Projection } from './projection.js';
import { Change, type Session } from './session.js';

const LINE_HEIGHT = 13;
const SIDE_MARGIN = 10;
const MAX_DIAGRAMS = 16;
const MAX_VALUES = 60;
const MAX_EDGES = 250;

interface Point {
    readonly x: number;
    readonly y: number;
}

interface Diagram {
    readonly element: Element;
    /** Lights a value, and the edge by which a transition led to it. */
    light(value: number, last: { readonly transition: number; readonly from: number } | undefined): void;
}

export function createDiagrams(session: Session, onPick: (transition: number) => void): HTMLElement {
    const container = html('div', { class: 'diagrams' });
    const { model } = session;
    if (session.showing.isPartial) {
        return html('p', { class: 'note' }, 'This model has too many transitions to draw.');
    }
    const domains = valueDomains(model, formulaUpdatesOf(model));
    const diagrams = new Map<number, Diagram>();
    session.listen(change => {
        const shown = session.controls.slice(0, MAX_DIAGRAMS);
        if (change === Change.Variables) {
            shown.filter(variable => !diagrams.has(variable)).forEach(variable => diagrams.set(variable, createDiagram(model, variable, domains[variable], onPick)));
            setChildren(container, [
                ...shown.map(variable => html('figure', {}, html('figcaption', {}, model.controls[variable].name), diagrams.get(variable)!.element)),
                session.controls.length > shown.length && html('p', { class: 'note' }, `${session.controls.length - shown.length} more variables are not drawn. Use the filter to pick them.`)
            ]);
        }
        const { states, steps } = session.run;
        const lastIndex = steps.findLastIndex((step, index) => index < session.selected && step.kind !== 'delay');
        const last = steps[lastIndex];
        for (const variable of shown) {
            const { name } = model.controls[variable];
            diagrams.get(variable)!.light(states[session.selected].control[name], last?.kind === 'transition' ? { transition: last.index, from: states[lastIndex].control[name] } : undefined);
        }
    });
    return container;
}

function createDiagram(model: Model, variable: number, domain: readonly number[], onPick: (transition: number) => void): Diagram {
    const projection = domain.length <= MAX_VALUES ? project(model, variable, domain) : undefined;
    if (!projection || projection.edges.length > MAX_EDGES) {
        return { element: html('p', { class: 'note' }, `Too large to draw: it has ${domain.length} values.`), light: () => { } };
    }
    const graph = layOut(projection);
    const nodes = projection.nodes.map(({ value, name, invariants }) => {
        const { x, y, width, height } = graph.node(`${value}`) as Point & { width: number; height: number };
        const isInitial = value === model.controls[variable].initial;
        return svg('g', { class: `node${value === ANY_VALUE ? ' any' : ''}` }, [
            isInitial && svg('rect', { class: 'initial', x: x - width / 2 - 3, y: y - height / 2 - 3, width: width + 6, height: height + 6, rx: 15 }),
            svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 12 }),
            ...textLines([name, ...invariants], { x, y }).map((line, index) => (line.classList.add(index === 0 ? 'name' : 'invariant'), line)),
            invariants.some(invariant => invariant.endsWith('*')) && svg('title', {}, ['* This invariant also depends on other variables.'])
        ]);
    });
    const edges = projection.edges.map(edge => {
        const { points, ...centre } = graph.edge(`${edge.from}`, `${edge.to}`) as Point & { points: Point[] };
        const element = drawEdge(model, edge, points, centre);
        element.addEventListener('click', () => onPick(edge.transitions[0]));
        return element;
    });
    const { left, width, height } = extentOf(graph, projection);
    return {
        element: svg('svg', { width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `Automaton of ${model.controls[variable].name}` },
            [svg('g', { transform: `translate(${-left},0)` }, [...edges, ...nodes])]),
        light(value, last) {
            projection.nodes.forEach((node, index) => nodes[index].classList.toggle('lit', node.value === value));
            projection.edges.forEach(({ from, to, transitions }, index) =>
                edges[index].classList.toggle('lit', last !== undefined && to === value && (from === last.from || from === ANY_VALUE) && transitions.includes(last.transition)));
        }
    };
}

function sizeOf(lines: readonly string[]): { width: number; height: number } {
    return { width: CHARACTER_WIDTH * lines.reduce((most, line) => Math.max(most, line.length), 0), height: LINE_HEIGHT * lines.length };
}

function layOut({ nodes, edges }: Projection): Graph {
    const graph = new Graph().setGraph({ rankdir: 'TB', nodesep: 22, edgesep: 14, ranksep: 26, marginx: SIDE_MARGIN, marginy: 8 });
    for (const { value, name, invariants } of nodes) {
        const { width, height } = sizeOf([name, ...invariants]);
        graph.setNode(`${value}`, { width: Math.max(34, width + 20), height: height + 13 });
    }
    edges.forEach(({ from, to, label }) => graph.setEdge(`${from}`, `${to}`, { ...sizeOf(label), labelpos: 'r', labeloffset: 12 }));
    layout(graph);
    return graph;
}

/** The layout's own size covers nodes and labels, but an edge may bend around them. */
function extentOf(graph: Graph, { edges }: Projection): { left: number; width: number; height: number } {
    const { width, height } = graph.graph() as { width: number; height: number };
    const bends = edges.flatMap(({ from, to }) => (graph.edge(`${from}`, `${to}`) as { points: Point[] }).points.map(point => point.x));
    const left = bends.reduce((least, x) => Math.min(least, x - SIDE_MARGIN), 0);
    return { left, width: bends.reduce((most, x) => Math.max(most, x + SIDE_MARGIN), width) - left, height };
}

function textLines(lines: readonly string[], { x, y }: Point): SVGTextElement[] {
    return lines.map((line, index) => svg('text', { x, y: y + (index - (lines.length - 1) / 2) * LINE_HEIGHT + 4, 'text-anchor': 'middle' }, [line]));
}

function drawEdge(model: Model, { label, transitions }: ProjectedEdge, points: readonly Point[], labelAt: Point): SVGElement {
    const [before, tip] = points.slice(-2);
    const curve = points.slice(1, -1).map((point, index) => {
        const next = points[index + 2];
        return `Q${point.x},${point.y} ${next === tip ? `${tip.x},${tip.y}` : `${(point.x + next.x) / 2},${(point.y + next.y) / 2}`}`;
    });
    const sources = transitions.slice(0, 8).map(index => model.transitions[index].span).map(span => `line ${span.line}: ${excerpt(model.source, span, 100)}`);
    return svg('g', { class: 'edge' }, [
        svg('title', {}, [[...sources, ...transitions.length > sources.length ? [`and ${transitions.length - sources.length} more`] : []].join('\n')]),
        svg('path', { class: 'line', d: `M${points[0].x},${points[0].y}${curve.join('')}L${tip.x},${tip.y}` }),
        svg('path', { class: 'tip', d: 'M0,0L-8,-3.5V3.5Z', transform: `translate(${tip.x},${tip.y}) rotate(${Math.atan2(tip.y - before.y, tip.x - before.x) * 180 / Math.PI})` }),
        ...textLines(label, labelAt)
    ]);
}
