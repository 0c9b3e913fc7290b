import { nameOf } from '../state/step-summary.js';
import { label } from '../dom.js';
import type { RowRenderer } from './row-list.js';
import type { Session } from '../state/session.js';
import { abridge, CHARACTER_WIDTH, largest, widthOf, wrap } from '../text-layout.js';

const LINE = 14;
const MAX_LINES = 4;
const MIN_COLUMNS = 16;
const HEAD_HEIGHT = 20;

/** The phrases that name the step which leads to a state. */
export function nameStep(session: Session, state: number): string[] {
    const step = session.run.steps[state - 1];
    const summary = session.summaryAt(state);
    if (!summary) {
        const start = session.run.sampled?.omitted ? 'the first state that is kept' : 'start';
        return [step?.kind === 'delay' ? `wait ${step.duration}` : start];
    }
    return [...(step.kind === 'update' ? ['in the formula:'] : []), ...nameOf(session.model, summary)];
}

export function describeRow(session: Session, state: number): string {
    return `Step ${state}, at time ${session.timeAt(state)}: ${nameStep(session, state).join(' ')}`;
}

export function widthOfTimes(session: Session): number {
    return largest(
        session.times.map((_, state) => widthOf(session.timeAt(state))),
        widthOf('time')
    );
}

/** Each step in words. */
export function stepRenderer(session: Session, room: number): RowRenderer {
    const numberEnd = 8 + widthOf(`${session.run.steps.length}`);
    const timeEnd = numberEnd + 8 + widthOfTimes(session);
    const left = timeEnd + 10;
    const columns = Math.max(MIN_COLUMNS, Math.floor((room - left) / CHARACTER_WIDTH) - 2);
    const linesOf = (state: number): string[] => abridge(wrap(nameStep(session, state), columns), MAX_LINES);
    const figure = (text: string, x: number): SVGElement => label('muted', x, 14, text, 'end');
    return {
        width: Math.max(room, left + columns * CHARACTER_WIDTH),
        head: {
            height: HEAD_HEIGHT,
            draw: () => [label('muted', left, 14, 'step')],
            drawMargin: () => [figure('#', numberEnd), figure('time', timeEnd)]
        },
        margin: {
            width: left - 4,
            draw: state => [figure(`${state}`, numberEnd), figure(session.timeAt(state), timeEnd)]
        },
        heightOf: state => 6 + LINE * linesOf(state).length,
        draw: state =>
            linesOf(state).map((text, index) =>
                label(session.summaryAt(state) ? 'plain' : 'muted', left, 14 + LINE * index, text)
            ),
        describe: state => describeRow(session, state),
        extentOf: () => [left, left]
    };
}
