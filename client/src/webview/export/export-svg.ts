import type { Diagrams } from '../automata/diagrams.js';
import type { Size } from '../automata/drawing.js';
import { litPartsIn } from '../automata/figure.js';
import { Picture } from '../automata/picture.js';
import { MAX_IN_GALLERY } from '../automata/automata-pane.js';
import { Chart } from '../panes/chart.js';
import { label, svg } from '../dom.js';
import { drawRow, heightOfRow, rowsOfSession } from '../panes/row-list.js';
import type { Session } from '../state/session.js';
import { timelineAround } from '../panes/timeline.js';
import { largest, widthOf } from '../text-layout.js';
import { standaloneSvg } from './standalone-svg.js';

const MARGIN = 16;
const CAPTION_HEIGHT = 22;
const CHART_WIDTH = 560;
const PAGE_WIDTH = 1100;

interface Part extends Size {
    readonly caption: string;
    readonly content: readonly Node[];
}

export function exportChart(session: Session): string {
    return compose(session, [chartOf(session)]);
}

/** The chart, the timeline, and the automata in the selected state. */
export function exportEverything(session: Session, diagrams: Diagrams): string {
    const actors = session.viewContent.isPartial ? [] : session.participants.slice(0, MAX_IN_GALLERY);
    const automata = actors.flatMap(actor => {
        const diagram = diagrams.diagramOf(actor);
        return diagram.drawings.slice(0, 1).map((drawing): Part => {
            const picture = new Picture(session.model, diagram, drawing);
            picture.light(litPartsIn(session, diagram));
            const { x, y, width, height } = drawing.bounds;
            const content = [shifted(-x, -y, [...picture.element.childNodes])];
            return { caption: session.model.controls[actor].name, width, height, content };
        });
    });
    return compose(session, [
        ...(session.run.steps.length > 0 ? [chartOf(session), timelineOf(session)] : []),
        ...automata
    ]);
}

function shifted(x: number, y: number, content: readonly Node[]): SVGElement {
    return svg('g', { transform: `translate(${x},${y})` }, content);
}

function chartOf(session: Session): Part {
    const chart = new Chart(session, session.participants, CHART_WIDTH);
    let height = chart.head.height;
    const rows = rowsOfSession(session).map(row => {
        const { body, margin } = drawRow(session, chart, row);
        const top = height;
        height += heightOfRow(chart, row);
        return shifted(0, top, [...body, ...margin]);
    });
    return {
        caption: session.title,
        width: chart.width,
        height,
        content: [...chart.head.draw(), ...chart.head.drawMargin(), ...rows]
    };
}

function timelineOf(session: Session): Part {
    const drawing = timelineAround(session, CHART_WIDTH - 80);
    const { first, count, namesWidth, headHeight } = drawing;
    const content = [
        ...drawing.drawCorner(),
        shifted(namesWidth, 0, drawing.drawHead()),
        shifted(0, headHeight, drawing.drawNames()),
        shifted(namesWidth, headHeight, [...drawing.drawLanes(), drawing.drawCursor()])
    ];
    const caption =
        count < session.run.states.length ? `Timeline of steps ${first} to ${first + count - 1}` : 'Timeline';
    return { caption, width: namesWidth + drawing.width, height: headHeight + drawing.height, content };
}

/** One picture, in the colours of the present theme and with no outside reference. */
function compose(session: Session, parts: readonly Part[]): string {
    let x = MARGIN;
    let y = MARGIN;
    let right = MARGIN;
    let bottom = MARGIN;
    const placed = parts.map(({ caption, content, ...size }) => {
        const width = largest([size.width, widthOf(caption)]);
        if (x > MARGIN && x + width > PAGE_WIDTH) {
            x = MARGIN;
            y = bottom;
        }
        const group = shifted(x, y, [label('name', 0, 12, caption), shifted(0, CAPTION_HEIGHT, content)]);
        x += width + MARGIN;
        right = Math.max(right, x);
        bottom = Math.max(bottom, y + CAPTION_HEIGHT + size.height + MARGIN);
        return group;
    });
    const [width, height] = [Math.ceil(right), Math.ceil(bottom)];
    const title = svg('title', {}, [session.run.end?.message ?? session.title]);
    const picture = svg('svg', { width, height, viewBox: `0 0 ${width} ${height}` }, [
        title,
        svg('rect', { class: 'backdrop', width, height }),
        ...placed
    ]);
    return standaloneSvg(picture);
}
