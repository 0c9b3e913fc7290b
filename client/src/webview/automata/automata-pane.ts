import type { Span } from '../../../../server/src/model/span.js';
import { html, onKeys, onResize, SCROLLBAR, setChildren } from '../dom.js';
import { Change, type Session } from '../state/session.js';
import { arrange, bestFit, FRAME, GOOD_SCALE, MIN_SCALE, type Cell } from './arrangement.js';
import type { Diagrams } from './diagrams.js';
import type { Size } from './drawing.js';
import { Figure } from './figure.js';

export const MAX_IN_GALLERY = 24;
const NOTE_SIZE: Size = { width: 150, height: 40 };

/** The automata. It shows the session's main actors and as many others as fit; enlarged, it shows all, and scrolls. */
export function createAutomataPane(
    session: Session,
    diagrams: Diagrams,
    showSource: (span: Span) => void
): HTMLElement {
    const pane = html('section', { class: 'automata', 'aria-label': 'Automata' });
    if (session.viewContent.isPartial) {
        return setChildren(pane, [html('p', { class: 'muted' }, 'This model has too many transitions to draw.')]);
    }
    const figures = new Map<number, Figure>();
    let shown: Figure[] = [];
    /** Those that were shown last keep their places as long as they can. */
    let recent: number[] = [];
    /** It has the pane to itself, and scrolls in it. */
    let zoomed: number | undefined;

    const toggleZoom = (actor: number): void => {
        zoomed = zoomed === actor ? undefined : actor;
        draw();
    };
    const sizesOf = (actor: number): Size[] => {
        const { drawings } = diagrams.diagramOf(actor);
        return drawings.length > 0 ? drawings.map(drawing => drawing.bounds) : [NOTE_SIZE];
    };
    const figureOf = (actor: number): Figure => {
        const figure =
            figures.get(actor) ?? new Figure(session, actor, diagrams.diagramOf(actor), { showSource, toggleZoom });
        figures.set(actor, figure);
        return figure;
    };
    const cellsFor = (room: Size): Cell[] => {
        if (zoomed !== undefined) {
            const { layout, scale } = bestFit(sizesOf(zoomed), room);
            return [{ actor: zoomed, layout, scale: Math.max(GOOD_SCALE, scale), ...room }];
        }
        const { participants } = session;
        const pinned = session.pinned === undefined ? [] : [session.pinned];
        const needed = [...pinned, ...session.mainActors.filter(actor => participants.includes(actor))];
        const wanted = [
            ...session.namedActors,
            ...session.movers,
            ...recent,
            ...oneOfEachKind(session),
            ...participants
        ].filter(actor => participants.includes(actor));
        const cells = arrange(needed, wanted, sizesOf, room, session.compareActors);
        const showsAll = cells.length >= participants.length && cells.every(cell => cell.layout !== undefined);
        return session.enlarged === 'automata' && !showsAll
            ? gallery([...new Set([...pinned, ...participants])], sizesOf, room)
            : cells;
    };
    const draw = (): void => {
        const room = { width: pane.offsetWidth, height: pane.offsetHeight };
        if (room.width === 0 || room.height === 0) {
            return;
        }
        const before = shown;
        const cells = cellsFor(room);
        shown = cells.map(cell => figureOf(cell.actor));
        recent = [...new Set([...session.movers, ...recent])].filter(actor => cells.some(cell => cell.actor === actor));
        if (shown.length === 0) {
            const reason = session.isFiltered
                ? 'No automaton matches the filter.'
                : 'This model has no control variables to draw.';
            setChildren(pane, [html('p', { class: 'muted' }, reason)]);
        } else if (shown.length !== before.length || shown.some((figure, index) => figure !== before[index])) {
            const focused = pane.querySelector<HTMLElement>(':focus');
            setChildren(
                pane,
                shown.map(figure => figure.element)
            );
            focused?.focus();
        }
        shown.forEach((figure, index) => figure.draw(cells[index], zoomed !== undefined));
    };
    onKeys(pane, { Escape: () => zoomed !== undefined && toggleZoom(zoomed) });
    onResize(pane, draw);
    session.listen(change => {
        if (change > Change.Offer) {
            draw();
        }
        shown.forEach(figure => figure.offer(session.offered));
    });
    return pane;
}

/** The first process of each template. Of twenty stations and a bus, one station and the bus say more than two stations. */
function oneOfEachKind({ model: { network }, participants }: Session): number[] {
    const templates = participants.map(actor => network?.processes[actor].template);
    return participants.filter((_, index) => templates.indexOf(templates[index]) === index);
}

/** The pane scrolls only up and down, so one that is too wide for it is in outline. */
function gallery(actors: readonly number[], sizesOf: (actor: number) => readonly Size[], room: Size): Cell[] {
    const page = { width: room.width - SCROLLBAR, height: room.height };
    return actors.slice(0, MAX_IN_GALLERY).map(actor => {
        const sizes = sizesOf(actor);
        const fits = [page, { ...page, height: Infinity }].map(frame => bestFit(sizes, frame));
        const { layout, scale } = fits.find(fit => fit.scale >= MIN_SCALE) ?? { layout: undefined, scale: GOOD_SCALE };
        const { width, height } = sizes[layout ?? 0];
        const whole = { width: width * scale + FRAME.width, height: height * scale + FRAME.height };
        return {
            actor,
            layout,
            scale,
            ...(layout === undefined ? { ...page, height: Math.min(page.height, 1.2 * whole.height) } : whole)
        };
    });
}
