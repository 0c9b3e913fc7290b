import { tableOf } from '../../../../server/src/concrete/strategy-table.js';
import { html } from '../dom.js';
import type { Play } from '../state/play.js';
import { Change, type Session } from '../state/session.js';

const MAX_ROWS = 500;

/** The winner's strategy as a table, with the rows of the selected state lit. */
export function createStrategyPane(session: Session, { opponent }: Play): HTMLElement {
    const { caption, rows, note } = tableOf(session.model, opponent.strategy, MAX_ROWS);
    const lines = rows.map(({ where, when, what }) =>
        html('tr', { class: where ? 'first' : undefined }, ...[where, when, what].map(text => html('td', {}, text)))
    );
    const head = html('tr', {}, ...['In', 'When', 'Do'].map(text => html('th', { scope: 'col' }, text)));
    const pane = html(
        'section',
        { class: 'strategy', 'aria-label': 'Strategy', tabindex: 0 },
        html('p', { class: 'muted' }, caption),
        lines.length > 0 && html('table', {}, html('thead', {}, head), html('tbody', {}, ...lines)),
        note && html('p', { class: 'muted' }, note)
    );
    session.listen(change => {
        if (change > Change.Offer) {
            const present = opponent.entryAt(session.state);
            lines.forEach((line, index) => line.classList.toggle('present', rows[index].state === present));
            pane.querySelector('.present')?.scrollIntoView({ block: 'nearest' });
        }
    });
    return pane;
}
