// Moving the selection by keys.

import type { Point } from '../../../../server/src/model/network.js';
import type { Editor } from './editor.js';
import { locationTowards } from './geometry.js';
import { post } from './host.js';
import { elementOf, exists, labelKindsOf, nailsOf, pointOf, type Part } from './parts.js';
import type { PlacedProblem } from './store.js';

/** The location whose edges are being gone through. */
let lastHub: number | undefined;
let lastProblem: PlacedProblem | undefined;

function after<Item>(items: readonly Item[], index: number, stride: number): Item | undefined {
    return items.at(index < 0 && stride < 0 ? -1 : (index + stride) % items.length);
}

/** With nothing selected, it starts at the initial location. */
export function goTowards({ store, canvas }: Editor, direction: Point, isAdding: boolean): void {
    const { current, selection } = store;
    const template = store.template!;
    const index = current ? locationTowards(template, pointOf(template, current), direction) : (template.initial ?? 0);
    if (index !== undefined && index < template.locations.length) {
        const locations = [...new Set([...(isAdding ? selection.locations : []), index])];
        store.select({ locations, edges: isAdding ? selection.edges : [] }, { kind: 'location', index });
        canvas.revealCurrent();
    }
}

/** Goes through the edges of the selected location, first those that leave it. With nothing selected, through all. */
export function goToNextEdge(editor: Editor, stride: number): void {
    const { current } = editor.store;
    const { edges } = editor.store.template!;
    const edge = current?.kind === 'edge' ? edges[current.index] : undefined;
    const keptHub = edge && (lastHub === edge.from || lastHub === edge.to) ? lastHub : undefined;
    const hub = current?.kind === 'location' ? current.index : keptHub;
    const all = [...edges.keys()];
    const ofHub = new Set([
        ...all.filter(index => edges[index].from === hub),
        ...all.filter(index => edges[index].to === hub)
    ]);
    const round = hub === undefined ? all : [...ofHub];
    const index = after(round, edge ? round.indexOf(current!.index) : -1, stride);
    lastHub = hub;
    if (index !== undefined) {
        editor.canvas.goTo({ kind: 'edge', index });
    }
}

/** Goes through the labels and nails of the selected location or edge, and back to the whole. */
export function goToNextPiece({ store, canvas }: Editor, stride: number): void {
    const { kind, index, label, nail } = store.current!;
    const whole: Part = { kind, index };
    const element = elementOf(store.template!, whole);
    const pieces: Part[] = [
        whole,
        ...labelKindsOf(whole).map(other => ({ ...whole, label: other })),
        ...('course' in element ? nailsOf(element) : []).map((_, other) => ({ ...whole, nail: other }))
    ].filter(piece => exists(store.template!, piece));
    canvas.goTo(
        after(
            pieces,
            pieces.findIndex(piece => piece.label === label && piece.nail === nail),
            stride
        )!
    );
}

export function goToNextTemplate({ store }: Editor, stride: number): void {
    store.showTemplate(after([...store.diagram!.templates.keys()], store.templateIndex, stride)!);
}

export function listedProblems({ store }: Editor): PlacedProblem[] {
    return store.problems.filter(({ severity }) => severity !== 'unused');
}

/** One that the editor has no place for is shown in the text. */
export function goToNextProblem(editor: Editor): void {
    const { store, canvas, panel } = editor;
    const problems = listedProblems(editor);
    const problem = after(problems, problems.indexOf(lastProblem!), 1)!;
    const { template = store.templateIndex, part, tab } = problem.place ?? {};
    lastProblem = problem;
    store.showTemplate(template);
    if (part && store.template && exists(store.template, part)) {
        canvas.goTo(part);
    } else if (tab) {
        panel.open(tab);
    } else {
        post({ kind: 'showText', offset: problem.offset });
    }
    store.setStatus({ notice: problem.message });
}
