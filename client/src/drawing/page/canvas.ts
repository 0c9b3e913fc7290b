import type { Point } from '../../../../server/src/model/network.js';
import { LOCATION_RADIUS } from '../../../../server/src/model/placement.js';
import type { DiagramEdge, DiagramTemplate } from '../../../../server/src/protocol/diagram.js';
import { between, distance } from '../../webview/automata/drawing.js';
import { html, onResize, setChildren, svg } from '../../webview/dom.js';
import { boundsOfTemplate, withLabelsSettled } from './figures.js';
import { exists, nailsOf, NOTHING, partsIn, pointOf, type Part } from './parts.js';
import { previewOf, type DragGesture } from './preview.js';
import { partAt, Scene } from './scene.js';
import type { PlacedProblem, Store } from './store.js';
import { Viewport, type View } from './viewport.js';

const HANDLE_RADIUS = 4;
const SEVERITIES = ['error', 'warning', 'unused'] as const;

/** Shows the store's template, with its selection and its problems. */
export class Canvas {
    readonly element = html('div', {
        class: 'canvas',
        tabindex: 0,
        role: 'application',
        'aria-label': 'Drawing. Press the question mark for its keys.'
    });
    readonly viewport = new Viewport(this.element, () => this.viewListeners.forEach(listener => listener()));
    readonly scene = new Scene();
    /** For what is shown only during a gesture. */
    readonly overlay = svg('g', { class: 'overlay' });
    readonly viewListeners: (() => void)[] = [];
    /** The store's, with its labels where they are seen. */
    template: DiagramTemplate | undefined;
    /** Where the pointer is in the drawing, unless the keys have been used to go elsewhere since. */
    pointer: Point | undefined;
    private readonly handles = svg('g');
    private handled: DiagramEdge | undefined;
    private readonly views = new Map<number, View>();
    private shownIndex: number | undefined;
    /** The view that `fit` gave. While the user keeps it, it follows the size of the frame. */
    private fitted: View | undefined;

    constructor(private readonly store: Store) {
        const { content, foreground } = this.viewport;
        content.append(this.scene.element);
        foreground.append(this.scene.lifted, this.handles, this.overlay);
        this.element.append(...[content, foreground].map(layer => svg('svg', { 'aria-hidden': 'true' }, [layer])));
        store.on(['diagram'], () => this.showDiagram());
        store.on(['selection'], () => this.showSelection());
        store.on(['findings'], () => this.showProblems());
        store.on(['diagram', 'status'], () => {
            this.element.dataset.tool = store.tool;
            this.element.classList.toggle('snapping', store.isSnapping);
        });
        onResize(this.element, () => this.viewport.view === this.fitted && this.fit());
        this.element.addEventListener('mouseover', ({ target }) => {
            this.element.title = this.problemsAt(partAt(target))
                .map(({ message }) => message)
                .join('\n');
        });
    }

    fit(): void {
        if (this.template) {
            this.viewport.fit(boundsOfTemplate(this.template));
            this.fitted = this.viewport.view;
        }
    }

    /** Selects a part from afar, and brings it into view. */
    goTo(part: Part): void {
        this.store.selectPart(part);
        this.revealCurrent();
    }

    revealCurrent(): void {
        const { current } = this.store;
        this.pointer = undefined;
        if (this.template && current) {
            this.viewport.reveal(pointOf(this.template, current));
        }
    }

    /** Without a gesture, it shows the template as it is. */
    preview(gesture?: DragGesture): void {
        const shown = this.template && gesture ? previewOf(this.template, gesture) : this.template;
        this.scene.show(shown ?? { locations: [], edges: [] }, gesture !== undefined);
        this.showHandles(shown);
    }

    problemsAt(part: Part | undefined): PlacedProblem[] {
        const isAt = (other?: Part): boolean =>
            other?.kind === part!.kind && other.index === part!.index && (!part!.label || other.label === part!.label);
        return part ? this.problemsHere().filter(({ place }) => isAt(place!.part)) : [];
    }

    private problemsHere(): PlacedProblem[] {
        return this.store.problems.filter(({ place }) => place?.part && place.template === this.store.templateIndex);
    }

    private showDiagram(): void {
        const { template, templateIndex } = this.store;
        this.template = template && withLabelsSettled(template);
        this.scene.show(this.template ?? { locations: [], edges: [] });
        if (!template || templateIndex === this.shownIndex) {
            return;
        }
        if (this.shownIndex !== undefined && this.viewport.view !== this.fitted) {
            this.views.set(this.shownIndex, this.viewport.view);
        }
        this.shownIndex = templateIndex;
        const view = this.views.get(templateIndex);
        this.views.delete(templateIndex);
        if (view) {
            this.viewport.show(view);
        } else {
            this.fit();
        }
    }

    private showSelection(): void {
        const { selection, current } = this.store;
        this.scene.mark('selected', partsIn(this.template ? selection : NOTHING));
        this.scene.mark('current', current?.label ? [current] : []);
        this.showHandles(this.template);
    }

    private showProblems(): void {
        const problems = this.problemsHere();
        for (const severity of SEVERITIES) {
            const parts = problems.filter(problem => problem.severity === severity).map(({ place }) => place!.part!);
            this.scene.mark(severity, parts);
        }
    }

    /** An edge that is selected alone gets a handle on each nail, and on each end. */
    private showHandles(template: DiagramTemplate | undefined): void {
        const { selection, current } = this.store;
        if (!template || current?.kind !== 'edge' || partsIn(selection).length > 1 || !exists(template, current)) {
            this.handled = undefined;
            return this.handles.replaceChildren();
        }
        // A handle that was replaced at a press would get no double click.
        if (this.handled !== template.edges[current.index]) {
            this.handled = template.edges[current.index];
            this.drawHandles(this.handled, current.index);
        }
        this.handles
            .querySelectorAll('[data-nail]')
            .forEach((handle, nail) => handle.classList.toggle('chosen', nail === current.nail));
    }

    private drawHandles(edge: DiagramEdge, index: number): void {
        const handle = ({ x, y }: Point, attributes: Record<string, string | number>): SVGElement =>
            svg('circle', {
                cx: x,
                cy: y,
                r: HANDLE_RADIUS,
                'data-kind': 'edge',
                'data-index': index,
                ...attributes
            });
        const end = (name: string, [centre, next]: readonly Point[]): SVGElement =>
            handle(between(centre, next, (LOCATION_RADIUS + 3 * HANDLE_RADIUS) / Math.max(1, distance(centre, next))), {
                class: 'handle end',
                'data-end': name
            });
        setChildren(this.handles, [
            end('from', edge.course),
            end('to', edge.course.toReversed()),
            ...nailsOf(edge).map((at, nail) => handle(at, { class: 'handle', 'data-nail': nail }))
        ]);
    }
}
