import type { Span } from '../../../server/src/model/span.js';
import type { FromView } from '../run-view/messages.js';
import type { Diagrams } from './automata/diagrams.js';
import { createAutomataPane } from './automata/automata-pane.js';
import { Chart } from './panes/chart.js';
import { html, onResize } from './dom.js';
import { createHeader } from './panes/header.js';
import { highlightOfStep, sourceRangeOf } from './state/highlights.js';
import type { History } from './state/history.js';
import { createRowList } from './panes/row-list.js';
import type { Session } from './state/session.js';
import { Simulator } from './panes/simulator.js';
import { stepRenderer } from './panes/steps.js';
import { createTimeline } from './panes/timeline.js';
import { createStepBar } from './panes/step-bar.js';
import { createStrategyPane } from './panes/strategy.js';
import { createValues } from './panes/values.js';

/** A run of no more steps leaves more of the screen to the automata. */
const SHORT_RUN = 4;
/** Of the whole view, in which the chart has two thirds. */
const WIDTH_PER_LANE = 170;

/** Puts the parts on one screen. Each has a place of its own and scrolls by itself. */
export function createView(
    session: Session,
    history: History,
    diagrams: Diagrams,
    post: (message: FromView) => void
): HTMLElement {
    const goToStep = (): void => post({ kind: 'highlight', highlight: highlightOfStep(session), how: 'go' });
    const showSource = (span: Span): void =>
        post({ kind: 'highlight', highlight: { places: [sourceRangeOf(span)], values: '' }, how: 'open' });
    const view = html('main', {
        class: session.original && !session.play && session.run.steps.length <= SHORT_RUN ? 'short-run' : undefined
    });
    view.classList.toggle('inexact', session.viewContent.isInexact === true);
    // This listener comes first, since the parts draw themselves only where they are shown.
    session.listen(() =>
        Object.assign(view.dataset, { tab: session.preferences.tab, enlarged: session.enlarged ?? '' })
    );
    const chart = createRowList(session, 'Chart', room => new Chart(session, session.shownActors, room), goToStep);
    const steps = createRowList(session, 'Steps', room => stepRenderer(session, room), goToStep);
    chart.classList.add('chart');
    steps.classList.add('steps');
    view.append(
        createHeader(session, history, diagrams, post),
        createAutomataPane(session, diagrams, showSource),
        createValues(session),
        createStepBar(session),
        chart,
        steps,
        ...(session.viewContent.isInexact ? [] : [new Simulator(session).element]),
        ...(session.play ? [createStrategyPane(session, session.play)] : []),
        createTimeline(session, goToStep)
    );
    onResize(view, () => session.setShownCount(Math.max(2, Math.floor(view.offsetWidth / WIDTH_PER_LANE))));
    return view;
}
