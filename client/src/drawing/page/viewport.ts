import type { Point } from '../../../../server/src/model/network.js';
import { centreOf, type Box } from '../../webview/automata/drawing.js';
import { svg } from '../../webview/dom.js';
import { GRID, minus, plus, times } from './geometry.js';

const MIN_SCALE = 0.1;
const MAX_SCALE = 4;
/** A small automaton does not grow beyond this to fill the frame. */
const MAX_FITTING_SCALE = 1.3;
const MARGIN = 28;
/** The dots of the grid thin out rather than come closer than this. */
const MIN_GRID_PIXELS = 12;

export interface View {
    /** Where the drawing's origin is in the frame. */
    readonly origin: Point;
    readonly scale: number;
}

/** Pans and zooms what is drawn in a frame. */
export class Viewport {
    readonly content = svg('g');
    /** It lies over the content, for what changes often. */
    readonly foreground = svg('g');
    view: View = { origin: { x: 0, y: 0 }, scale: 1 };

    constructor(
        private readonly frame: HTMLElement,
        private readonly onChange: () => void
    ) {}

    get centre(): Point {
        return { x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 };
    }

    inFrame({ clientX, clientY }: MouseEvent): Point {
        return minus({ x: clientX, y: clientY }, this.frame.getBoundingClientRect());
    }

    toDrawing(inFrame: Point): Point {
        return times(minus(inFrame, this.view.origin), 1 / this.view.scale);
    }

    toFrame(point: Point): Point {
        return plus(times(point, this.view.scale), this.view.origin);
    }

    show(view: View): void {
        const { origin, scale } = view;
        const cell = GRID * scale * Math.ceil(MIN_GRID_PIXELS / (GRID * scale));
        this.view = view;
        for (const layer of [this.content, this.foreground]) {
            layer.setAttribute('transform', `translate(${origin.x},${origin.y}) scale(${scale})`);
        }
        this.frame.style.backgroundSize = `${cell}px ${cell}px`;
        this.frame.style.backgroundPosition = `${origin.x - cell / 2}px ${origin.y - cell / 2}px`;
        this.onChange();
    }

    pan(by: Point): void {
        this.show({ ...this.view, origin: plus(this.view.origin, by) });
    }

    /** The point `around`, in the frame, stays put. */
    zoom(factor: number, around: Point = this.centre): void {
        const scale = Math.max(MIN_SCALE, Math.min(MAX_SCALE, this.view.scale * factor));
        this.show({ scale, origin: minus(around, times(this.toDrawing(around), scale)) });
    }

    fit(bounds: Box): void {
        const { clientWidth, clientHeight } = this.frame;
        const fitting = Math.min((clientWidth - MARGIN) / bounds.width, (clientHeight - MARGIN) / bounds.height);
        const scale = Math.max(MIN_SCALE, Math.min(MAX_FITTING_SCALE, fitting));
        this.show({ scale, origin: minus(this.centre, times(centreOf(bounds), scale)) });
    }

    /** Pans no more than it takes. */
    reveal(point: Point): void {
        const { x, y } = this.toFrame(point);
        const shift = (at: number, room: number): number => Math.max(MARGIN, Math.min(room - MARGIN, at)) - at;
        const by = { x: shift(x, this.frame.clientWidth), y: shift(y, this.frame.clientHeight) };
        if (by.x !== 0 || by.y !== 0) {
            this.pan(by);
        }
    }
}
