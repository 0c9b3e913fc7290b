import { button, html, iconButton, moveFocusByArrows } from '../dom.js';
import { marksOf } from '../state/marks.js';
import { findFolds } from '../state/rows.js';
import { Change, type Preferences, type Session, type Tab } from '../state/session.js';

const TABS_OF_RUN: readonly Tab[] = ['Chart', 'Steps', 'Timeline'];
const ICONS = {
    previous: 'M10,3L5,8L10,13',
    next: 'M6,3L11,8L6,13',
    fold: 'M2.5,8H13.5M5,2.5L8,5.5L11,2.5M5,13.5L8,10.5L11,13.5',
    automata: 'M2.5,2.5H13.5V13.5H2.5ZM5.5,7L8,9.5L10.5,7',
    run: 'M2.5,2.5H13.5V13.5H2.5ZM5.5,9.5L8,7L10.5,9.5'
};

/** The bar between the automata and the run: the ways to see the run, and the way through it. */
export function createStepBar(session: Session): HTMLElement {
    const open = (tab: Tab): void => session.prefer({ tab, enlarged: session.enlarged === 'run' ? 'run' : undefined });
    const names: readonly Tab[] = session.play ? [...TABS_OF_RUN, 'Strategy'] : TABS_OF_RUN;
    const tabs = names.map(tab => button(tab, () => open(tab), { role: 'tab' }));
    const tabList = html('div', { class: 'tabs', role: 'tablist' }, ...tabs);
    moveFocusByArrows(tabList);
    const slider = html('input', { type: 'range', min: 0, 'aria-label': 'Step' });
    slider.addEventListener('input', () => session.select(slider.valueAsNumber));
    const position = html('span', { class: 'position' });
    const previous = iconButton('Previous step', ICONS.previous, () => session.select(session.selected - 1));
    const next = iconButton('Next step', ICONS.next, () => session.select(session.selected + 1));
    const fold = iconButton('Fold repeated steps', ICONS.fold, () =>
        session.prefer({ folds: !session.preferences.folds })
    );
    const enlarger = (part: NonNullable<Preferences['enlarged']>): HTMLElement =>
        iconButton(`Enlarge the ${part}`, ICONS[part], () =>
            session.prefer({ enlarged: session.enlarged === part ? undefined : part })
        );
    const enlargers = { automata: enlarger('automata'), run: enlarger('run') };

    session.listen(change => {
        const { run, times, selected, preferences } = session;
        const last = run.steps.length;
        slider.max = `${last}`;
        slider.valueAsNumber = selected;
        position.textContent = `Step ${selected} of ${last}`;
        position.style.minWidth = `${`Step ${last} of ${last}`.length}ch`;
        if (change === Change.Run) {
            tabs.forEach((tab, index) => {
                tab.setAttribute(
                    'aria-selected',
                    `${names[index] === preferences.tab && session.enlarged !== 'automata'}`
                );
                tab.tabIndex = names[index] === preferences.tab || index === 0 ? 0 : -1;
            });
            fold.hidden = findFolds(run.steps, marksOf(run, times)).length === 0;
            fold.setAttribute('aria-pressed', `${preferences.folds}`);
            Object.entries(enlargers).forEach(([part, element]) =>
                element.setAttribute('aria-pressed', `${part === session.enlarged}`)
            );
        }
    });
    return html(
        'nav',
        { class: 'step-bar toolbar' },
        tabList,
        previous,
        next,
        slider,
        position,
        fold,
        enlargers.automata,
        enlargers.run
    );
}
