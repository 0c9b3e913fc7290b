import type { TransitionStep } from '../../../../server/src/explain/run.js';
import type { Span } from '../../../../server/src/model/span.js';
import { html, onKeys, setChildren } from '../dom.js';
import type { Session } from '../session.js';
import type { Diagram } from './atlas.js';
import { centreOf, type Box } from './drawing.js';
import { Picture } from './picture.js';

/** One automaton in its frame, lit as the selected state has it. */
export class Figure {
    readonly element: HTMLElement;
    private readonly picture: Picture | undefined;
    private readonly port: HTMLElement;
    private readonly location = html('span', { class: 'muted' });
    private scale = 1;
    /** The edge that the keyboard has come to. */
    private chosen = -1;

    constructor(
        private readonly session: Session, private readonly actor: number,
        diagram: Diagram, layout: number, showSource: (span: Span) => void
    ) {
        const { name } = session.model.controls[actor];
        const drawing = diagram.drawings[layout];
        this.picture = drawing && new Picture(session.model, diagram, drawing);
        const label = `Automaton of ${name}. Left and Right choose an edge, and Enter goes to its source.`;
        this.port = html('div', { class: 'port', tabindex: 0, role: 'group', 'aria-label': label },
            this.picture?.element ?? html('p', { class: 'muted' }, 'Too large to draw'));
        const caption = html('figcaption', {}, html('b', {}, name), this.location);
        this.element = html('figure', { 'data-name': name }, caption, this.port);

        const open = (edge: number): void => diagram.sourcesOf(edge).slice(0, 1).forEach(showSource);
        this.port.addEventListener('click', ({ target }) => {
            const edge = (target as Element).closest('[data-edge]')?.getAttribute('data-edge');
            if (edge) {
                open(Number(edge));
            }
        });
        this.port.addEventListener('blur', () => this.picture?.markEdges([], 'offered'));
        onKeys(this.port, {
            ArrowRight: () => this.choose(1),
            ArrowLeft: () => this.choose(-1),
            Enter: () => this.chosen >= 0 && open(this.chosen)
        });
    }

    resize(scale: number): void {
        this.scale = scale;
        const { picture } = this;
        picture?.element.setAttribute('width', `${Math.floor(picture.drawing.bounds.width * scale)}`);
        picture?.element.setAttribute('height', `${Math.floor(picture.drawing.bounds.height * scale)}`);
    }

    light(): void {
        const { session, picture } = this;
        const moves = session.deedAt(session.selected)?.moves.some(move => move.actor === this.actor) === true;
        this.element.classList.toggle('moving', moves);
        setChildren(this.location, [session.valueAt(this.actor, session.selected)]);
        if (picture) {
            const { location, edges } = lightPicture(session, picture);
            this.bringIntoView(picture.regionOf(location, edges));
            this.bringIntoView(picture.regionOf(location, []));
        }
    }

    /** Marks the edges that a choice would take. */
    offer(step: TransitionStep | undefined): void {
        const { picture, session } = this;
        picture?.markEdges(step ? picture.diagram.edgesIn(step, session.run.states[session.selected]) : [], 'offered');
    }

    private choose(stride: number): void {
        const edges = this.picture?.diagram.template.edges ?? [];
        if (edges.length > 0) {
            this.chosen = (Math.max(this.chosen, stride < 0 ? 0 : -1) + stride + edges.length) % edges.length;
            this.picture!.markEdges([this.chosen], 'offered');
            this.bringIntoView(this.picture!.regionOf(edges[this.chosen].to, [this.chosen]));
        }
    }

    private bringIntoView(region: Box): void {
        const { port, scale } = this;
        const { bounds } = this.picture!.drawing;
        const centre = centreOf(region);
        const scrolled = (now: number, middle: number, length: number, room: number): number => {
            const slack = Math.max(0, room - length) / 2;
            const centred = middle - room / 2;
            const isNear = Math.abs(now - centred) <= slack + room / 4;
            return isNear ? Math.min(centred + slack, Math.max(centred - slack, now)) : centred;
        };
        port.scrollLeft = scrolled(port.scrollLeft, (centre.x - bounds.x) * scale, region.width * scale, port.clientWidth);
        port.scrollTop = scrolled(port.scrollTop, (centre.y - bounds.y) * scale, region.height * scale, port.clientHeight);
    }
}

/** Lights the present location, and the edges by which the selected step led there. */
export function lightPicture(session: Session, picture: Picture): { location: number; edges: number[] } {
    const { run: { states, steps }, selected } = session;
    const step = steps[selected - 1];
    const location = picture.diagram.locationIn(states[selected]);
    const edges = step?.kind === 'transition' ? picture.diagram.edgesIn(step, states[selected - 1]) : [];
    picture.markLocation(location);
    picture.markEdges(edges, 'lit');
    return { location, edges };
}
