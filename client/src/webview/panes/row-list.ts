import { html, label, onKeys, onResize, path, SCROLLBAR, scrollFor, setChildren, svg } from '../dom.js';
import { marksOf } from '../state/marks.js';
import { describeFold, findFolds, rowsOf, stateOf, type Row } from '../state/rows.js';
import { Change, type Session } from '../state/session.js';
import { widthOf } from '../text-layout.js';

const SPARE_PIXELS = 100;
const NOTE_HEIGHT = 18;
const PAGE = 10;

/** A way to draw the steps of the present run, one below the other. */
export interface RowRenderer {
    readonly width: number;
    readonly head: { readonly height: number; draw(): SVGElement[]; drawMargin(): SVGElement[] };
    /** Of the step that leads to a state. */
    heightOf(state: number): number;
    draw(state: number): SVGElement[];
    describe(state: number): string;
    /** From where to where the step reaches across the row. */
    extentOf(state: number): readonly [number, number];
    /** What stays at the left while the rest scrolls sideways. */
    readonly margin: { readonly width: number; draw(state: number): SVGElement[] };
}

export function rowsOfSession({ run, times, preferences }: Session): Row[] {
    const marks = marksOf(run, times);
    return rowsOf(run.steps.length, marks, preferences.folds ? findFolds(run.steps, marks) : []);
}

export function heightOfRow(renderer: RowRenderer, row: Row): number {
    return row.kind === 'step' ? renderer.heightOf(row.state) : NOTE_HEIGHT;
}

/** What scrolls sideways, and what stays. */
export function drawRow(
    { run: { end }, selected }: Session,
    renderer: RowRenderer,
    row: Row
): Record<'body' | 'margin', SVGElement[]> {
    const height = heightOfRow(renderer, row);
    if (row.kind === 'step') {
        const state = stateOf(row, selected);
        const isInLoop = end?.kind === 'loop' && state > end.loopStart!;
        const bars = [isInLoop && 'loop', row.fold && 'fold'].flatMap((kind, index) =>
            kind ? [path(`bar ${kind}`, `M${1.5 + 3 * index},0v${height}`)] : []
        );
        return { body: renderer.draw(state), margin: [...renderer.margin.draw(state), ...bars] };
    }
    const [kind, text] =
        row.kind === 'fold' ? ['fold', describeFold(row.fold, selected)] : [row.mark.kind, row.mark.text];
    const textEnd = widthOf(text) + 14;
    const rule = path(`rule ${kind}`, `M${textEnd},${height / 2}H${Math.max(renderer.width, textEnd)}`);
    return { body: [rule], margin: [label(`mark ${kind}`, 8, 13, text)] };
}

/** The rows of a run. Only those in view exist, so its length costs nothing. */
export function createRowList(
    session: Session,
    name: string,
    rendererFor: (width: number) => RowRenderer,
    onActivate: () => void
): HTMLElement {
    const head = html('div', { class: 'head' });
    const body = html('div', { class: 'rows' });
    const help = `${name}. Arrow keys select a step, and Enter goes to its source.`;
    const list = html('div', { class: 'row-list', role: 'listbox', tabindex: 0, 'aria-label': help }, head, body);
    let renderer: RowRenderer | undefined;
    let rows: Row[] = [];
    /** Where each row begins, and the last one ends. */
    let tops: number[] = [];
    /** The list opens at its left edge, where the named actors are. It follows the steps sideways once the user moves. */
    let hasMoved = false;
    const opening = { run: session.run, selected: session.selected };

    const isSelected = (row: Row): boolean =>
        row.kind === 'step' && stateOf(row, session.selected) === session.selected;
    const roomForRows = (): number => list.clientHeight - renderer!.head.height;
    const wholeRowFrom = (top: number): number => tops.find(other => other >= top) ?? top;
    const createRow = (index: number): HTMLElement => {
        const row = rows[index];
        const height = tops[index + 1] - tops[index];
        const parts = drawRow(session, renderer!, row);
        const state = row.kind === 'step' ? stateOf(row, session.selected) : undefined;
        const step =
            state === undefined
                ? {}
                : {
                      id: `${name}-${state}`,
                      role: 'option',
                      'aria-selected': `${isSelected(row)}`,
                      title: renderer!.describe(state),
                      'aria-posinset': state + 1,
                      'aria-setsize': session.run.states.length
                  };
        const element = html(
            'div',
            { class: row.kind === 'step' ? 'row' : `note ${row.kind}`, 'data-row': index, ...step },
            svg('svg', { class: 'body', width: renderer!.width, height }, parts.body),
            svg('svg', { class: 'margin', width: renderer!.margin.width, height }, parts.margin)
        );
        Object.assign(element.style, { top: `${tops[index]}px`, height: `${height}px` });
        return element;
    };
    const drawRows = (): void => {
        const [from, to] = [list.scrollTop - SPARE_PIXELS, list.scrollTop + list.clientHeight + SPARE_PIXELS];
        setChildren(body, [...rows.keys()].filter(index => tops[index + 1] > from && tops[index] < to).map(createRow));
    };
    const layOut = (): void => {
        renderer = rendererFor(list.offsetWidth - SCROLLBAR);
        rows = rowsOfSession(session);
        tops = [0];
        rows.forEach((row, index) => tops.push(tops[index] + heightOfRow(renderer!, row)));
        const { height } = renderer.head;
        setChildren(head, [
            svg('svg', { class: 'body', width: renderer.width, height }, renderer.head.draw()),
            svg('svg', { class: 'margin', width: renderer.margin.width, height }, renderer.head.drawMargin())
        ]);
        head.style.width = `${renderer.width}px`;
        Object.assign(body.style, { height: `${tops.at(-1)}px`, width: `${renderer.width}px` });
        // Room after the last row lets the first in view be whole at the end too.
        const overflow = tops.at(-1)! - roomForRows();
        body.style.height = `${tops.at(-1)! + (overflow > 0 ? wholeRowFrom(overflow) - overflow : 0)}px`;
    };
    const reveal = (): void => {
        const index = rows.findIndex(isSelected);
        const nextStep = rows.findIndex((row, other) => other > index && row.kind === 'step');
        list.scrollTop = wholeRowFrom(
            scrollFor(Math.floor(list.scrollTop), roomForRows(), tops[index], tops.at(nextStep)!)
        );
        hasMoved ||= session.run !== opening.run || session.selected !== opening.selected;
        if (hasMoved) {
            const [left, right] = renderer!.extentOf(session.selected);
            list.scrollLeft = scrollFor(list.scrollLeft, list.clientWidth, left, right, renderer!.margin.width);
        }
        drawRows();
        list.setAttribute('aria-activedescendant', `${name}-${session.selected}`);
    };
    const update = (change: Change): void => {
        if (list.offsetWidth === 0) {
            setChildren(body, []);
            renderer = undefined;
        } else if (change > Change.Offer) {
            if (change === Change.Run || !renderer) {
                layOut();
            }
            reveal();
        }
    };
    const moveByRows = (count: number): void => {
        const steps = rows.filter(row => row.kind === 'step');
        const target = Math.max(0, Math.min(steps.length - 1, steps.findIndex(isSelected) + count));
        session.select(stateOf(steps[target], session.selected));
    };

    list.addEventListener('scroll', () => renderer && drawRows());
    body.addEventListener('mousedown', event => {
        const row: Row | undefined =
            rows[Number((event.target as Element).closest('[data-row]')?.getAttribute('data-row'))];
        // The row under the pointer is about to be replaced, so the browser would have nothing left to focus.
        event.preventDefault();
        list.focus({ preventScroll: true });
        if (row?.kind === 'fold') {
            session.prefer({ folds: false });
        } else if (row?.kind === 'step' && event.detail > 1) {
            onActivate();
        } else if (row?.kind === 'step') {
            session.select(stateOf(row, session.selected));
        }
    });
    onKeys(list, {
        ...steppingKeys(session, onActivate),
        ArrowUp: () => moveByRows(-1),
        ArrowDown: () => moveByRows(1),
        PageUp: () => moveByRows(-PAGE),
        PageDown: () => moveByRows(PAGE)
    });
    onResize(list, () => update(Change.Run));
    session.listen(update);
    return list;
}

export function steppingKeys(session: Session, onActivate: () => void): Record<string, () => void> {
    return {
        ArrowLeft: () => session.select(session.selected - 1),
        ArrowRight: () => session.select(session.selected + 1),
        Home: () => session.select(0),
        End: () => session.select(Infinity),
        Enter: onActivate
    };
}
