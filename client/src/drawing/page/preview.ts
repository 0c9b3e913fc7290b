// What a drag would make of a template, without asking the server. It follows `diagram/graph-gestures.ts`.

import type { Point } from '../../../../server/src/model/network.js';
import { coursesOf } from '../../../../server/src/model/placement.js';
import type {
    DiagramEdge,
    DiagramLocation,
    DiagramTemplate,
    Gesture
} from '../../../../server/src/protocol/diagram.js';
import { middleOf } from '../../webview/automata/authored-layout.js';
import { withLabelsShifted } from './figures.js';
import { minus, plus, times } from './geometry.js';

export type DragGesture = Extract<Gesture, { kind: 'move' | 'bend' | 'moveLabel' }>;

/** What the gesture leaves alone stays the same object, so that it is not drawn again. */
export function previewOf(template: DiagramTemplate, gesture: DragGesture): DiagramTemplate {
    const { locations, edges } = template;
    switch (gesture.kind) {
        case 'move':
            return moved(template, new Set(gesture.locations), gesture.by);
        case 'bend':
            return rerouted(
                template,
                locations,
                edges.with(gesture.edge, { ...edges[gesture.edge], nails: gesture.nails })
            );
        case 'moveLabel': {
            const { owner, label, at } = gesture;
            const relabelled = <Element extends DiagramLocation | DiagramEdge>(
                all: readonly Element[],
                index: number
            ): Element[] =>
                all.with(
                    index,
                    withLabelsShifted(all[index], minus(at, all[index].labels[label]!.at), (_, kind) => kind === label)
                );
            return 'edge' in owner
                ? { ...template, edges: relabelled(edges, owner.edge) }
                : { ...template, locations: relabelled(locations, owner.location) };
        }
    }
}

function moved(template: DiagramTemplate, chosen: ReadonlySet<number>, by: Point): DiagramTemplate {
    const locations = template.locations.map((location, index) =>
        chosen.has(index) ? { ...withLabelsShifted(location, by), at: plus(location.at, by) } : location
    );
    const edges = template.edges.map(edge => {
        const ends = Number(chosen.has(edge.from)) + Number(chosen.has(edge.to));
        if (ends === 0) {
            return edge;
        }
        const share = ends === 2 || edge.nails.length === 0 ? ends / 2 : 0;
        const nails = ends === 2 ? edge.nails.map(nail => plus(nail, by)) : edge.nails;
        return { ...withLabelsShifted(edge, times(by, share), label => !label.isFloating), nails };
    });
    return rerouted(template, locations, edges);
}

/** Gives each changed edge its new course, which its floating labels follow. */
function rerouted(
    before: DiagramTemplate,
    locations: readonly DiagramLocation[],
    edges: readonly DiagramEdge[]
): DiagramTemplate {
    const courses = coursesOf(
        locations.map(({ at }) => at),
        edges
    );
    const follow = (edge: DiagramEdge, course: Point[]): DiagramEdge => ({
        ...withLabelsShifted(edge, minus(middleOf(course), middleOf(edge.course)), label => label.isFloating),
        course
    });
    return {
        ...before,
        locations,
        edges: edges.map((edge, index) => (edge === before.edges[index] ? edge : follow(edge, courses[index])))
    };
}
