import type { Point } from '../../../../server/src/model/network.js';
import { distance } from '../../webview/automata/drawing.js';
import { addLocation, deleteSelection } from './actions.js';
import type { End } from './connector.js';
import { dragLooseEnd, dragPart, dragRectangle, dragView, type Drag } from './drags.js';
import type { Editor } from './editor.js';
import { locationAt } from './geometry.js';
import { NOTHING, partsIn, type Part } from './parts.js';
import { partAt } from './scene.js';

/** In pixels. A press that moves less is a click. */
const MIN_DRAG = 4;
const ZOOM_PER_PIXEL = 0.003;
const MIDDLE_BUTTON = 1;

/** What a press leads to, once it is known whether the pointer moves. */
interface Intent {
    readonly click?: () => void;
    readonly beginDrag?: () => Drag;
}

/** Turns the pointer's events on the canvas into selections and gestures. */
export class Pointer {
    private press: (Intent & { readonly inFrame: Point }) | undefined;
    private drag: Drag | undefined;
    private isSpaceDown = false;

    constructor(private readonly editor: Editor) {
        const { element, viewport } = editor.canvas;
        element.addEventListener('pointerdown', event => this.down(event));
        element.addEventListener('pointermove', event => this.move(event));
        element.addEventListener('pointerup', event => this.up(event));
        element.addEventListener('pointercancel', () => this.cancel());
        element.addEventListener('pointerleave', () => {
            editor.canvas.pointer = undefined;
        });
        element.addEventListener('dblclick', event => this.doubleClick(event));
        element.addEventListener('wheel', event => {
            event.preventDefault();
            event.stopPropagation();
            const { deltaX, deltaY, ctrlKey, metaKey, shiftKey } = event;
            if (ctrlKey || metaKey) {
                viewport.zoom(Math.exp(-deltaY * ZOOM_PER_PIXEL), viewport.inFrame(event));
            } else {
                viewport.pan(shiftKey && deltaX === 0 ? { x: -deltaY, y: 0 } : { x: -deltaX, y: -deltaY });
            }
        });
        for (const type of ['keydown', 'keyup', 'blur']) {
            element.addEventListener(type, event => {
                const { key } = event as KeyboardEvent;
                if (key === ' ' || type === 'blur') {
                    this.isSpaceDown = type === 'keydown';
                } else if (key === 'Escape') {
                    this.cancel();
                }
            });
        }
    }

    private pointOf(event: MouseEvent): Point {
        const { viewport } = this.editor.canvas;
        return viewport.toDrawing(viewport.inFrame(event));
    }

    private down(event: PointerEvent): void {
        const { canvas, store } = this.editor;
        if (store.template && event.button <= MIDDLE_BUTTON) {
            canvas.element.setPointerCapture(event.pointerId);
            this.press = { ...this.intentOf(event), inFrame: canvas.viewport.inFrame(event) };
        }
    }

    private move(event: PointerEvent): void {
        const { canvas, connector } = this.editor;
        const { press } = this;
        canvas.pointer = this.pointOf(event);
        if (press && !this.drag && distance(press.inFrame, canvas.viewport.inFrame(event)) >= MIN_DRAG) {
            this.drag = press.beginDrag?.();
        }
        if (this.drag) {
            this.drag.move(canvas.pointer, event);
        } else if (connector.isActive) {
            connector.pointAt(canvas.pointer);
        }
    }

    private up(event: PointerEvent): void {
        const { press, drag } = this;
        this.press = undefined;
        this.drag = undefined;
        if (drag) {
            drag.drop(this.pointOf(event), event);
        } else {
            press?.click?.();
        }
    }

    private cancel(): void {
        this.drag?.cancel();
        this.press = undefined;
        this.drag = undefined;
    }

    private intentOf(event: PointerEvent): Intent {
        const { editor } = this;
        const { store, connector } = editor;
        const point = this.pointOf(event);
        const target = event.target as SVGElement;
        const part = partAt(target);
        const location = locationAt(store.template!, point);
        const isAdding = event.shiftKey || event.ctrlKey || event.metaKey;
        if (
            event.button === MIDDLE_BUTTON ||
            this.isSpaceDown ||
            (event.pointerType === 'touch' && !part && store.tool === 'select')
        ) {
            return { beginDrag: () => dragView(editor, point) };
        }
        if (connector.isActive) {
            connector.pointAt(point);
            return { click: () => connector.isActive && connector.drop() };
        }
        if (store.tool === 'edge' && location !== undefined) {
            const begin = (): void => connector.beginEdge(location);
            return { click: begin, beginDrag: () => dragLooseEnd(editor, begin) };
        }
        if (!part) {
            const isPlacing = store.tool === 'location' || store.tool === 'branchpoint';
            const isBranchpoint = store.tool === 'branchpoint';
            return {
                click: () =>
                    isPlacing
                        ? store.whenIdle(() => addLocation(editor, isBranchpoint, point))
                        : isAdding || store.select(NOTHING),
                beginDrag: () => dragRectangle(editor, point, isAdding)
            };
        }
        if (isAdding) {
            return { click: () => this.toggle(part), beginDrag: () => dragRectangle(editor, point, true) };
        }
        const end = target.dataset.end as End | undefined;
        if (end) {
            return { beginDrag: () => dragLooseEnd(editor, () => connector.loosen(part.index, end)) };
        }
        // A press on one of several selected parts keeps them all, so that they can be dragged together.
        if (part.label || !this.isSelected(part) || partsIn(store.selection).length === 1) {
            store.selectPart(part);
        }
        const isOnRim = target.classList.contains('rim');
        return {
            click: () => store.selectPart(part),
            beginDrag: () =>
                isOnRim ? dragLooseEnd(editor, () => connector.beginEdge(part.index)) : dragPart(editor, part, point)
        };
    }

    private isSelected({ kind, index }: Part): boolean {
        return this.editor.store.selection[`${kind}s`].includes(index);
    }

    private toggle(part: Part): void {
        const { store } = this.editor;
        const others = store.selection[`${part.kind}s`].filter(index => index !== part.index);
        store.select({
            ...store.selection,
            [`${part.kind}s`]: this.isSelected(part) ? others : [...others, part.index]
        });
    }

    private doubleClick(event: MouseEvent): void {
        const { editor } = this;
        const { store, connector, form } = editor;
        // The capture has made the canvas itself the event's target.
        const part = partAt(document.elementFromPoint(event.clientX, event.clientY));
        if (!store.template || connector.isActive || (!part && store.tool !== 'select')) {
            return;
        }
        store.whenIdle(() => {
            if (!part) {
                addLocation(editor, false, this.pointOf(event));
            } else if (part.nail !== undefined) {
                deleteSelection(editor);
            } else if (store.current) {
                form.open(store.current);
            }
        });
    }
}
