import { html, onKeys, onResize, SCROLLBAR, scrollFor, setChildren, svg } from '../dom.js';
import { steppingKeys } from './row-list.js';
import { Change, type Session } from '../state/session.js';
import { TimelineDrawing } from './timeline-drawing.js';

/** A longer run is shown in a window that follows the selection. */
const MAX_STATES = 120;
const CONTEXT = 30;

export function timelineAround(session: Session, room: number): TimelineDrawing {
    const { length } = session.run.states;
    const count = Math.min(length, MAX_STATES);
    return new TimelineDrawing(
        session,
        Math.max(0, Math.min(length - count, session.selected - (count >> 1))),
        count,
        room
    );
}

export function createTimeline(session: Session, onActivate: () => void): HTMLElement {
    const label = 'Timeline. Left and Right select a step, and Enter goes to its source.';
    const timeline = html('div', { class: 'timeline', tabindex: 0, role: 'group', 'aria-label': label });
    const [corner, head, names, lanes] = ['corner', 'axis', 'names', 'lanes'].map(part => svg('svg', { class: part }));
    timeline.append(corner, head, names, lanes);
    const cursor = svg('g');
    let drawing: TimelineDrawing | undefined;

    const fill = (part: SVGElement, width: number, height: number, content: readonly SVGElement[]): void => {
        part.setAttribute('width', `${width}`);
        part.setAttribute('height', `${height}`);
        setChildren(part, content);
    };
    const update = (change: Change): void => {
        if (timeline.offsetWidth === 0) {
            drawing = undefined;
            return;
        }
        const { selected } = session;
        if (
            change === Change.Run ||
            !drawing ||
            selected < drawing.first ||
            selected >= drawing.first + drawing.count
        ) {
            drawing = timelineAround(session, timeline.offsetWidth - SCROLLBAR);
            fill(corner, drawing.namesWidth, drawing.headHeight, drawing.drawCorner());
            fill(head, drawing.width, drawing.headHeight, drawing.drawHead());
            fill(lanes, drawing.width, drawing.height, [...drawing.drawLanes(), cursor]);
        }
        fill(names, drawing.namesWidth, drawing.height, drawing.drawNames());
        setChildren(cursor, [drawing.drawCursor()]);
        const [left, right] = drawing.extentOf(selected);
        const end = selected === session.run.steps.length ? drawing.width : right + CONTEXT;
        timeline.scrollLeft = scrollFor(
            timeline.scrollLeft,
            timeline.clientWidth - drawing.namesWidth,
            left - CONTEXT,
            end
        );
    };
    lanes.addEventListener(
        'click',
        ({ clientX }) => drawing && session.select(drawing.stateAt(clientX - lanes.getBoundingClientRect().left))
    );
    onKeys(timeline, steppingKeys(session, onActivate));
    onResize(timeline, () => update(Change.Run));
    session.listen(change => change > Change.Offer && update(change));
    return timeline;
}
