// What dragging each kind of thing does.

import type { Point } from '../../../../server/src/model/network.js';
import { OUTDATED, type DiagramTemplate } from '../../../../server/src/protocol/diagram.js';
import { nearestOn } from '../../webview/automata/authored-layout.js';
import { distance } from '../../webview/automata/drawing.js';
import { svg } from '../../webview/dom.js';
import type { Editor } from './editor.js';
import { boxBetween, cheapest, liesIn, minus, plus, snapped } from './geometry.js';
import { nailsOf, NOTHING, ownerOf, pointOf, type Part } from './parts.js';
import type { DragGesture } from './preview.js';

/** An edge that is grabbed this near to a nail is grabbed by that nail. */
const NAIL_REACH = 12;

export interface Drag {
    /** Points are in the drawing. With Alt, nothing snaps to the grid. */
    move(point: Point, event: PointerEvent): void;
    drop(point: Point, event: PointerEvent): void;
    cancel(): void;
}

/** Moves a label, a nail or the selected locations, or bends an edge. The file changes only at the drop. */
export function dragPart({ store, canvas }: Editor, part: Part, start: Point): Drag {
    const { numbering, templateIndex: template } = store;
    const { locations } = store.selection;
    const isStale = (): boolean => store.numbering !== numbering || store.templateIndex !== template;
    const gestureAt = (point: Point, { altKey }: PointerEvent): DragGesture => {
        const shown = canvas.template!;
        const isSnapping = store.isSnapping && !altKey;
        const dragged = (from: Point): Point => plus(from, minus(point, start));
        if (part.label) {
            return {
                kind: 'moveLabel',
                template,
                owner: ownerOf(part),
                label: part.label,
                at: dragged(pointOf(shown, part))
            };
        }
        if (locations.length > 0) {
            const { at } = shown.locations[part.kind === 'location' ? part.index : locations[0]];
            return { kind: 'move', template, locations, by: minus(snapped(dragged(at), isSnapping), at) };
        }
        return {
            kind: 'bend',
            template,
            edge: part.index,
            nails: nailsWith(shown, part, start, snapped(point, isSnapping))
        };
    };
    const cancel = (): void => canvas.preview();
    return {
        move: (point, event) => canvas.preview(isStale() ? undefined : gestureAt(point, event)),
        drop: (point, event) =>
            store.whenIdle(() => {
                const onEnd = (notice: string | undefined): void => {
                    cancel();
                    store.setStatus({ notice });
                };
                return isStale() ? onEnd(OUTDATED.refusal) : store.perform(gestureAt(point, event), { onEnd });
            }),
        cancel
    };
}

/** The nails of an edge that was grabbed at one point and is now at another. */
function nailsWith({ edges }: DiagramTemplate, { index, nail }: Part, grabbed: Point, now: Point): Point[] {
    const { course } = edges[index];
    const nails = nailsOf(edges[index]);
    const near = nail ?? nails.findIndex(at => distance(at, grabbed) < NAIL_REACH);
    if (near >= 0) {
        return nails.with(near, now);
    }
    const stretches = course.slice(1).map((to, from) => [course[from], to]);
    return nails.toSpliced(cheapest(stretches.map(stretch => distance(nearestOn(stretch, grabbed), grabbed)))!, 0, now);
}

/** Selects the locations in a rectangle, and the edges that lie wholly in it. */
export function dragRectangle({ store, canvas }: Editor, start: Point, isAdding: boolean): Drag {
    const kept = isAdding ? store.selection : NOTHING;
    const cancel = (): void => canvas.overlay.replaceChildren();
    return {
        move: point => canvas.overlay.replaceChildren(svg('rect', { class: 'rectangle', ...boxBetween(start, point) })),
        drop(point) {
            const { locations = [], edges = [] } = store.template ?? {};
            const isInside = (at: Point): boolean => liesIn(boxBetween(start, point), at);
            cancel();
            store.select({
                locations: [...locations.keys()].filter(
                    index => kept.locations.includes(index) || isInside(locations[index].at)
                ),
                edges: [...edges.keys()].filter(
                    index => kept.edges.includes(index) || edges[index].course.every(isInside)
                )
            });
        },
        cancel
    };
}

export function dragView({ canvas: { viewport } }: Editor, start: Point): Drag {
    const move = (_: Point, event: PointerEvent): void =>
        viewport.pan(minus(viewport.inFrame(event), viewport.toFrame(start)));
    return { move, drop: move, cancel: () => undefined };
}

/** `begin` gives the connector its loose edge. */
export function dragLooseEnd({ connector }: Editor, begin: () => void): Drag {
    begin();
    const move = (point: Point): void => (connector.isActive ? connector.pointAt(point) : undefined);
    return {
        move,
        drop(point) {
            move(point);
            if (connector.isActive) {
                connector.drop();
            }
        },
        cancel: () => connector.cancel()
    };
}
