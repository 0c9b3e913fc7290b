import type { TransitionStep } from '../../../../server/src/concrete/run.js';
import type { Span } from '../../../../server/src/model/span.js';
import { html, iconButton, onKeys, scrollByDragging, scrollFor, setChildren } from '../dom.js';
import type { Session } from '../state/session.js';
import { isNumeral } from '../text-layout.js';
import { FRAME, type Cell } from './arrangement.js';
import type { Diagram } from './diagrams.js';
import type { Box, Size } from './drawing.js';
import { EdgeText } from './edge-text.js';
import { outlineOf, type LitParts } from './outline.js';
import { Picture } from './picture.js';
import { compactDrawingOf, type CompactDrawing } from './compact-drawing.js';

const ZOOM_ICON = 'M11,7A4,4 0 1 1 3,7A4,4 0 1 1 11,7M10,10L14,14M5,7H9M7,5V9';
/** What is brought into view keeps this share of the frame around it, if it can. */
const CONTEXT = 0.2;

export interface FigureActions {
    showSource(span: Span): void;
    toggleZoom(actor: number): void;
}

/** One automaton in its frame, lit as the selected state has it. */
export class Figure {
    readonly element: HTMLElement;
    /** The part of the frame that scrolls. */
    private readonly port: HTMLElement;
    private readonly location = html('span', { class: 'muted' });
    private readonly zoom: HTMLElement;
    private readonly edgeText: EdgeText;
    private picture: Picture | undefined;
    private compact: CompactDrawing | undefined;
    /** The room that the compact drawing was made for, which it may exceed. */
    private room: Size | undefined;
    private scale = 1;
    /** The edge that the keyboard has come to. */
    private chosen = -1;

    constructor(
        private readonly session: Session,
        private readonly actor: number,
        private readonly diagram: Diagram,
        actions: FigureActions
    ) {
        const { name } = session.model.controls[actor];
        const label = `Automaton of ${name}. Left and Right choose an edge, and Enter goes to its source.`;
        this.port = html(
            'div',
            { class: 'port', tabindex: 0, role: 'group', 'aria-label': label },
            html('p', { class: 'muted' }, 'Too large to draw')
        );
        this.zoom = iconButton(`Zoom in on ${name}, with every label`, ZOOM_ICON, () => actions.toggleZoom(actor));
        this.edgeText = new EdgeText(diagram.template);
        const caption = html('figcaption', {}, html('b', {}, name), this.location, this.zoom);
        this.element = html(
            'figure',
            { 'data-name': name, 'data-actor': actor },
            caption,
            this.port,
            this.edgeText.element
        );

        const open = (edge: number): void => diagram.sourcesOf(edge).slice(0, 1).forEach(actions.showSource);
        const edgesAt = ({ target }: Event): number[] =>
            (target as Element).closest('[data-edges]')?.getAttribute('data-edges')!.split(' ').map(Number) ?? [];
        this.port.addEventListener('click', event => edgesAt(event).slice(0, 1).forEach(open));
        this.port.addEventListener('mouseover', event => this.edgeText.pointAt(edgesAt(event)));
        ['mouseleave', 'blur'].forEach(event => this.port.addEventListener(event, () => this.pointAt([])));
        scrollByDragging(this.port);
        onKeys(this.port, {
            ArrowRight: () => this.choose(1),
            ArrowLeft: () => this.choose(-1),
            Enter: () => this.chosen >= 0 && open(this.chosen)
        });
    }

    /** It has to be in the page by now, or it could not scroll. */
    draw({ layout, scale, width, height }: Cell, isZoomed: boolean): void {
        const { session, diagram } = this;
        const isDrawn = diagram.drawings.length > 0;
        const isOutline = isDrawn && layout === undefined;
        const moves = session.summaryAt(session.selected)?.moves.some(move => move.actor === this.actor) === true;
        Object.assign(this.element.style, { width: `${Math.floor(width)}px`, height: `${Math.floor(height)}px` });
        this.element.classList.toggle('moving', moves);
        const value = session.valueAt(this.actor, session.selected);
        this.location.textContent = isNumeral(value) ? `= ${value}` : value;
        this.zoom.hidden = !isOutline && !isZoomed;
        this.zoom.setAttribute('aria-pressed', `${isZoomed}`);
        this.edgeText.element.hidden = !isOutline;
        if (!isDrawn) {
            return;
        }
        const lit = litPartsIn(session, diagram);
        const drawing =
            layout !== undefined
                ? diagram.drawings[layout]
                : outlineOf(
                      diagram.template,
                      this.compactDrawingIn(width - FRAME.width, height - FRAME.height, scale),
                      lit
                  );
        if (this.picture?.drawing !== drawing) {
            this.picture = new Picture(session.model, diagram, drawing);
            setChildren(this.port, [this.picture.element]);
        }
        this.scale = scale;
        this.picture.resize(scale);
        this.picture.light(lit);
        this.edgeText.show(lit, drawing);
        this.bringIntoView(this.picture.regionOf(lit.location, lit.edges));
        this.bringIntoView(this.picture.regionOf(lit.location, []));
    }

    /** Marks the edges that a choice would take. */
    offer(step: TransitionStep | undefined): void {
        const { session } = this;
        this.pointAt(step && this.picture ? this.diagram.edgesIn(step, session.run.states[session.selected]) : []);
    }

    private compactDrawingIn(width: number, height: number, scale: number): CompactDrawing {
        const room = {
            width: Math.floor(width / scale),
            height: Math.floor((height - this.edgeText.fitTo(width)) / scale)
        };
        if (!this.compact || this.room?.width !== room.width || this.room.height !== room.height) {
            this.room = room;
            this.compact = compactDrawingOf(this.diagram.template, this.diagram.drawings, room);
        }
        return this.compact;
    }

    private pointAt(edges: readonly number[]): void {
        this.picture?.markEdges(edges, 'offered');
        this.edgeText.pointAt(edges);
    }

    private choose(stride: number): void {
        const { edges } = this.diagram.template;
        if (this.picture && edges.length > 0) {
            this.chosen = (Math.max(this.chosen, stride < 0 ? 0 : -1) + stride + edges.length) % edges.length;
            this.pointAt([this.chosen]);
            this.bringIntoView(this.picture.regionOf(edges[this.chosen].to, [this.chosen]));
            this.bringIntoView(this.picture.labelOf(this.chosen));
        }
    }

    private bringIntoView(region: Box): void {
        const { port, scale } = this;
        const { bounds } = this.picture!.drawing;
        const scrolled = (now: number, room: number, start: number, length: number): number => {
            const context = Math.min(room * CONTEXT, (room - length * scale) / 2);
            return scrollFor(now, room, start * scale - context, (start + length) * scale + context);
        };
        port.scrollLeft = scrolled(port.scrollLeft, port.clientWidth, region.x - bounds.x, region.width);
        port.scrollTop = scrolled(port.scrollTop, port.clientHeight, region.y - bounds.y, region.height);
    }
}

export function litPartsIn({ run: { states, steps }, selected }: Session, diagram: Diagram): LitParts {
    const step = steps[selected - 1];
    const edges = step?.kind === 'transition' ? diagram.edgesIn(step, states[selected - 1]) : [];
    return { location: diagram.locationIn(states[selected]), edges };
}
