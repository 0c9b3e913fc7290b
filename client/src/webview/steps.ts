import { describeStep, describeValue, labelStep } from '../../../server/src/explain/describe.js';
import type { RunState } from '../../../server/src/explain/run.js';
import { html, setChildren } from './dom.js';
import { Change, type Session } from './session.js';

const ROW_HEIGHT = 22;
const VISIBLE_ROWS = 11;
const SPARE_ROWS = 6;

interface Column {
    readonly name: string;
    readonly valueOf: (state: RunState) => string;
}

/** The table of states. Only the rows in view exist, so its length costs nothing. */
export function createSteps(session: Session, onActivate: () => void): HTMLElement {
    const header = html('div', { class: 'row head', role: 'row' });
    const body = html('div', { class: 'rows', role: 'rowgroup' });
    const table = html('div', { class: 'steps', role: 'grid', tabindex: 0, 'aria-label': 'Steps. Arrow keys select one, and Enter goes to its source.' }, header, body);
    let columns: Column[] = [];

    const actionOf = (index: number): string => labelStep(session.run.steps[index - 1]);

    const createRow = (index: number): HTMLElement => {
        const { states, steps, end } = session.run;
        const step = steps[index - 1];
        const inLoop = end?.kind === 'loop' && index > end.loopStart!;
        const cell = (text: string, kind?: string): HTMLElement => html('span', { role: 'gridcell', class: kind }, text);
        const row = html('div', {
            class: `row ${step?.kind ?? ''}${inLoop ? ' in-loop' : ''}`, role: 'row', id: `step-${index}`, 'data-index': index, 'aria-rowindex': index + 2,
            'aria-selected': String(index === session.selected), title: step && describeStep(session.model, step)
        },
        cell(`${inLoop ? '↻ ' : ''}${index}`, 'number'), cell(session.times[index].toFraction(), 'time'), cell(actionOf(index), 'action'),
        ...columns.map(({ valueOf }) => cell(valueOf(states[index]), step && valueOf(states[index]) !== valueOf(states[index - 1]) ? 'changed' : undefined)));
        row.style.top = `${index * ROW_HEIGHT}px`;
        return row;
    };

    const drawRows = (): void => {
        const first = Math.max(0, Math.floor(table.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
        const end = Math.min(session.run.states.length, first + Math.max(VISIBLE_ROWS, table.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
        setChildren(body, Array.from({ length: Math.ceil(end - first) }, (_, offset) => createRow(first + offset)));
    };

    const layOut = (): void => {
        const { model, run: { states } } = session;
        columns = [
            ...session.controls.map(index => model.controls[index]).map((variable): Column => ({ name: variable.name, valueOf: state => describeValue(variable, state.control[variable.name]) })),
            ...session.clocks.map((name): Column => ({ name, valueOf: state => state.clocks[name] }))
        ];
        const widest = (least: number, textOf: (index: number) => string): string => `${states.reduce((most, _, index) => Math.max(most, textOf(index).length), least) + 2}ch`;
        const widths = [widest(3, index => `↻ ${index}`), widest(4, index => session.times[index].toFraction()), widest(4, actionOf),
            ...columns.map(({ name, valueOf }) => widest(name.length, index => valueOf(states[index])))];
        table.style.setProperty('--columns', widths.join(' '));
        table.style.height = `${(Math.min(VISIBLE_ROWS, states.length) + 1) * ROW_HEIGHT}px`;
        table.setAttribute('aria-rowcount', `${states.length + 1}`);
        body.style.height = `${states.length * ROW_HEIGHT}px`;
        setChildren(header, ['#', 'time', 'step', ...columns.map(column => column.name)].map((name, index) => html('span', { role: 'columnheader', class: index === 0 ? 'number' : undefined }, name)));
    };

    const revealSelected = (): void => {
        const top = session.selected * ROW_HEIGHT;
        table.scrollTop = Math.min(top, Math.max(table.scrollTop, top + 2 * ROW_HEIGHT - table.clientHeight));
        table.setAttribute('aria-activedescendant', `step-${session.selected}`);
        drawRows();
    };

    table.addEventListener('scroll', drawRows);
    body.addEventListener('mousedown', ({ target, detail }) => {
        const index = (target as Element).closest('.row')?.getAttribute('data-index');
        if (index) {
            session.select(Number(index));
            // The row under the pointer has just been replaced, so the browser has nothing left to focus.
            setTimeout(() => detail > 1 ? onActivate() : table.focus({ preventScroll: true }));
        }
    });
    table.addEventListener('keydown', event => {
        const move = ({ ArrowUp: -1, ArrowDown: 1, PageUp: -VISIBLE_ROWS, PageDown: VISIBLE_ROWS, Home: -Infinity, End: Infinity } as Partial<Record<string, number>>)[event.key];
        if (move !== undefined) {
            event.preventDefault();
            session.select(session.selected + move);
        } else if (event.key === 'Enter') {
            onActivate();
        }
    });
    new ResizeObserver(revealSelected).observe(table);
    session.listen(change => {
        if (change >= Change.Run) {
            layOut();
        }
        revealSelected();
    });
    return table;
}
