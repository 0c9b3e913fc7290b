import type { Span } from '../../../../server/src/model/span.js';
import { html, onResize, setChildren } from '../dom.js';
import { Change, type Session } from '../session.js';
import { arrange, FRAME, MIN_SCALE, type Cell } from './arrangement.js';
import type { Atlas } from './atlas.js';
import type { Size } from './drawing.js';
import { Figure } from './figure.js';

export const MAX_IN_GALLERY = 24;
const NOTE_SIZE: Size = { width: 150, height: 40 };
const SCROLLBAR = 12;

/** The automata. It shows those that move and as many others as fit; enlarged, it shows all, and scrolls. */
export function createStage(session: Session, atlas: Atlas, showSource: (span: Span) => void): HTMLElement {
    const stage = html('section', { class: 'stage', 'aria-label': 'Automata' });
    if (session.showing.isPartial) {
        return setChildren(stage, [html('p', { class: 'muted' }, 'This model has too many transitions to draw.')]);
    }
    const figures = new Map<string, Figure>();
    let shown: { readonly actor: number; readonly figure: Figure }[] = [];
    /** Those that were shown last keep their places as long as they can. */
    let recent: number[] = [];

    const sizesOf = (actor: number): Size[] => {
        const { drawings } = atlas.diagramOf(actor);
        return drawings.length > 0 ? drawings.map(drawing => drawing.bounds) : [NOTE_SIZE];
    };
    const place = ({ actor, layout, scale, width, height }: Cell): (typeof shown)[number] => {
        const figure = figures.get(`${actor} ${layout}`)
            ?? new Figure(session, actor, atlas.diagramOf(actor), layout, showSource);
        figures.set(`${actor} ${layout}`, figure);
        figure.resize(scale);
        Object.assign(figure.element.style, { width: `${Math.floor(width)}px`, height: `${Math.floor(height)}px` });
        return { actor, figure };
    };
    const cellsFor = (room: Size): Cell[] => {
        const { cast } = session;
        const pinned = session.pinned === undefined ? [] : [session.pinned];
        const needed = [...pinned, ...session.movers.filter(actor => cast.includes(actor))];
        const wanted = [...session.movers, ...recent, ...cast].filter(actor => cast.includes(actor));
        const cells = arrange(needed, wanted, sizesOf, room).flat();
        const showsAll = cells.length >= cast.length && cells.every(cell => cell.scale > MIN_SCALE);
        return session.enlarged === 'automata' && !showsAll ? gallery([...new Set([...pinned, ...cast])], sizesOf, room) : cells;
    };
    const draw = (): void => {
        const room = { width: stage.offsetWidth, height: stage.offsetHeight };
        if (room.width === 0 || room.height === 0) {
            return;
        }
        const before = shown;
        shown = cellsFor(room).map(place);
        recent = [...new Set([...session.movers, ...recent])].filter(actor => shown.some(cell => cell.actor === actor));
        if (shown.length === 0) {
            const reason = session.isFiltered ? 'No automaton matches the filter.' : 'This model has no control variables to draw.';
            setChildren(stage, [html('p', { class: 'muted' }, reason)]);
        } else if (shown.length !== before.length || shown.some(({ figure }, index) => figure !== before[index].figure)) {
            setChildren(stage, shown.map(({ figure }) => figure.element));
        }
        shown.forEach(({ figure }) => figure.light());
    };
    onResize(stage, draw);
    session.listen(change => {
        if (change > Change.Offer) {
            draw();
        }
        shown.forEach(({ figure }) => figure.offer(session.offered));
    });
    return stage;
}

function gallery(actors: readonly number[], sizesOf: (actor: number) => readonly Size[], room: Size): Cell[] {
    const across = room.width - SCROLLBAR - FRAME.width;
    return actors.slice(0, MAX_IN_GALLERY).map(actor => {
        const sizes = sizesOf(actor);
        const layout = sizes[0].width > across && sizes.at(-1)!.width < sizes[0].width ? sizes.length - 1 : 0;
        const { width, height } = sizes[layout];
        const scale = Math.max(MIN_SCALE, Math.min(1, across / width, (room.height - FRAME.height) / height));
        const scrollbar = width * scale > across + 1 ? SCROLLBAR : 0;
        const frame = { width: Math.min(across, width * scale) + FRAME.width, height: height * scale + FRAME.height + scrollbar };
        return { actor, layout, scale, ...frame };
    });
}
