// The changes that commands make to the selection's parts. Each becomes one gesture.

import type { Point } from '../../../../server/src/model/network.js';
import { coursesOf, placeLocations } from '../../../../server/src/model/placement.js';
import { clippingOf } from '../../../../server/src/protocol/clipping.js';
import type { Clipping, Urgency } from '../../../../server/src/protocol/diagram.js';
import { between, distance } from '../../webview/automata/drawing.js';
import type { Editor } from './editor.js';
import { cheapest, GRID, minus, plus, snapped, times } from './geometry.js';
import { nailsOf, ownerOf, pointOf } from './parts.js';

/** From the selected location to one that a key adds. */
const STRIDE = { x: 10 * GRID, y: 0 };
const COPY_SHIFT = { x: 2 * GRID, y: 2 * GRID };
/** A label is smaller than a cell of the grid, so its keys take smaller steps. */
const LABEL_STEP = 4;

/** Without a point, it goes under the pointer, or else to the first free place right of the selection. */
export function addLocation(editor: Editor, isBranchpoint: boolean, point?: Point): void {
    const { store, canvas } = editor;
    const { viewport } = canvas;
    const { template, current } = store;
    const isTaken = (place: Point): boolean => template!.locations.some(({ at }) => distance(at, place) < 2 * GRID);
    let at = point ?? canvas.pointer ?? (current ? pointOf(template!, current) : viewport.toDrawing(viewport.centre));
    while (!point && isTaken(at)) {
        at = plus(at, STRIDE);
    }
    viewport.reveal(at);
    store.perform({
        kind: 'addLocation',
        template: store.templateIndex,
        at: snapped(at, store.isSnapping),
        isBranchpoint
    });
}

/** A label or a nail that is selected goes alone. */
export function deleteSelection({ store }: Editor): void {
    const { current, selection, templateIndex: template } = store;
    if (current?.label === 'name') {
        store.perform({ kind: 'renameLocation', template, location: current.index, name: '' });
    } else if (current?.label) {
        store.perform({ kind: 'setLabel', template, owner: ownerOf(current), label: current.label, text: '' });
    } else if (current?.nail !== undefined) {
        const nails = nailsOf(store.template!.edges[current.index]).toSpliced(current.nail, 1);
        store.perform({ kind: 'bend', template, edge: current.index, nails });
    } else {
        store.perform({ kind: 'delete', template, ...selection });
    }
}

/** By a cell of the grid, or by a pixel if the grid is off. An edge is bent. */
export function nudge(editor: Editor, direction: Point): void {
    const { store, canvas } = editor;
    const { selection, isSnapping, templateIndex: template } = store;
    const current = store.current!;
    const from = pointOf(canvas.template!, current);
    const to = snapped(plus(from, times(direction, isSnapping ? GRID : 1)), isSnapping);
    canvas.viewport.reveal(to);
    if (current.label) {
        const at = plus(from, times(direction, isSnapping ? LABEL_STEP : 1));
        store.perform({ kind: 'moveLabel', template, owner: ownerOf(current), label: current.label, at });
    } else if (selection.locations.length > 0) {
        store.perform({ kind: 'move', template, locations: selection.locations, by: minus(to, from) });
    } else {
        const nails = nailsOf(store.template!.edges[current.index]);
        const nail = current.nail ?? nails.length >> 1;
        const isOnNail = current.nail !== undefined || nails.length % 2 === 1;
        bendAt(editor, nails.toSpliced(nail, isOnNail ? 1 : 0, to), nail);
    }
}

/** In the middle of the edge's longest stretch. */
export function addNail(editor: Editor): void {
    const edge = editor.store.template!.edges[editor.store.current!.index];
    const { course } = edge;
    const longest = cheapest(course.slice(1).map((to, from) => -distance(course[from], to)))!;
    bendAt(editor, nailsOf(edge).toSpliced(longest, 0, between(course[longest], course[longest + 1], 0.5)), longest);
}

/** Bends the selected edge, and selects one of its new nails. */
function bendAt({ store }: Editor, nails: readonly Point[], nail: number): void {
    const edge = store.current!.index;
    store.perform({ kind: 'bend', template: store.templateIndex, edge, nails });
    store.whenIdle(() => {
        if (
            store.current?.kind === 'edge' &&
            store.current.index === edge &&
            nail < nailsOf(store.template!.edges[edge]).length
        ) {
            store.selectPart({ kind: 'edge', index: edge, nail });
        }
    });
}

/** Branchpoints take no marks. */
export function selectedLocations({ store: { selection, template } }: Editor): number[] {
    return selection.locations.filter(index => !template!.locations[index].isBranchpoint);
}

export function hasUrgency(editor: Editor, urgency: Urgency): boolean {
    const chosen = selectedLocations(editor);
    return chosen.length > 0 && chosen.every(index => editor.store.template!.locations[index].urgency === urgency);
}

export function toggleUrgency(editor: Editor, urgency: Urgency): void {
    editor.store.perform({
        kind: 'setUrgency',
        template: editor.store.templateIndex,
        locations: selectedLocations(editor),
        urgency: hasUrgency(editor, urgency) ? undefined : urgency
    });
}

export function isEnvironment({ store: { selection, template } }: Editor): boolean {
    return selection.edges.length > 0 && selection.edges.every(index => template!.edges[index].isEnvironment);
}

export function paste({ store }: Editor, clipping: Clipping): void {
    store.perform({ kind: 'paste', template: store.templateIndex, clipping, by: COPY_SHIFT });
}

export function duplicate(editor: Editor): void {
    paste(editor, clippingOf(editor.store.template!, editor.store.selection));
}

/** UPPAAL bends no edge by itself, so in its XML the loops and bows get nails. */
export function tidy({ store, canvas }: Editor): void {
    const { locations, edges, initial } = store.template!;
    const links = edges.map(({ from, to }) => ({ from, to }));
    const centres = placeLocations(
        locations.map(() => undefined),
        links,
        initial
    );
    const needsNails = store.diagram!.format === 'uppaal-xml';
    const layout = {
        locations: centres.map(at => ({ at })),
        edges: coursesOf(centres, links).map(course => ({ nails: needsNails ? course.slice(1, -1) : [] }))
    };
    store.perform({ kind: 'setLayout', template: store.templateIndex, layout });
    store.whenIdle(() => canvas.fit());
}
