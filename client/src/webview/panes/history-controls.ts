// The ways from the header back to a simulation that is no longer shown.

import { describeStep } from '../../../../server/src/concrete/describe.js';
import { timesOf } from '../../../../server/src/concrete/run-states.js';
import type { RunStep } from '../../../../server/src/concrete/run.js';
import { canSimulate, type Recording } from '../../run-view/messages.js';
import { button, html, iconButton } from '../dom.js';
import type { History } from '../state/history.js';
import { createMenu } from './menu.js';
import { Change, type Session } from '../state/session.js';

const CLOCK_ICON = 'M2.5,8A5.5,5.5 0 1 0 4,4.2L2.5,6M2.5,2.5V6H6M8,5V8.5L10.5,10';

export function createHistoryControls(
    session: Session,
    history: History
): Record<'link' | 'menu' | 'shortfall', HTMLElement> {
    const shortfall = html('p', { class: 'outdated', role: 'note', hidden: true });
    const restore = (recording: Recording): void => {
        const allowed = history.restore(session, recording);
        shortfall.hidden = allowed === recording.steps.length;
        shortfall.textContent =
            `The present model does not allow step ${allowed + 1} of that simulation. ` +
            'It stays whole under Earlier simulations.';
    };
    const link = button('Back to the simulation', () => restore(history.recordings[0]), { class: 'link' });
    const menu = createMenu(
        toggle => iconButton('Earlier simulations', CLOCK_ICON, toggle),
        () =>
            history
                .othersThan(session)
                .map(recording => ({ label: describeRecording(session, recording), choose: () => restore(recording) }))
    );
    menu.classList.add('history');

    let { run } = session;
    session.listen(change => {
        if (change === Change.Run) {
            shortfall.hidden ||= session.run !== run;
            run = session.run;
            menu.hidden = !canSimulate(session.viewContent) || history.othersThan(session).length === 0;
            // Beside a run of the checker, the link is offered only for a simulation made since the view was opened.
            const isWanted = session.original ? history.isInUse && !session.isSimulated : !session.simulation;
            link.hidden = menu.hidden || !isWanted;
        }
    });
    return { link, menu, shortfall };
}

function describeRecording({ model }: Session, recording: Recording): string {
    const steps = recording.steps.map(({ step }) => step);
    const count = `${steps.length} ${steps.length === 1 ? 'step' : 'steps'}`;
    const last: RunStep = steps.at(-1)!;
    // A flat transition is known only by its number, which may be another's in the present model.
    const ending = last.kind === 'transition' && !last.edges ? `line ${last.line}` : describeStep(model, last);
    return `${count} to time ${timesOf(steps).at(-1)!.toFraction()}, last ${ending}`;
}
