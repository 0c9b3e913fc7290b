import { button, html, moveFocusByArrows, scrollFor, setChildren } from '../dom.js';
import { isOfInterest, quantitiesOf, type Quantity } from '../state/quantities.js';
import { Change, FEW_ACTORS, type Session } from '../state/session.js';
import { isNumeral } from '../text-layout.js';

const MAX_VALUES = 400;

interface Entry {
    readonly quantity: Quantity;
    readonly element: HTMLElement;
    readonly sign: Text;
    readonly value: HTMLElement;
}

/** The values in the selected state, with those that the step changed marked. An actor's button pins its automaton. */
export function createValues(session: Session): HTMLElement {
    const strip = html('section', { class: 'values', 'aria-label': 'Present values' });
    const time = html('b');
    let entries: Entry[] = [];
    let layoutKey: string | undefined;

    const showsAll = (): boolean => !session.isFiltered && session.actors.length <= FEW_ACTORS;
    const entryOf = (quantity: Quantity, isInGroup: boolean): Entry => {
        const value = html('b');
        const name = isInGroup
            ? quantity.name.slice(session.model.controls[quantity.owner!].name.length + 1)
            : quantity.name;
        const sign = new Text();
        const element = html('span', { class: 'value', 'data-name': quantity.name }, name, sign, value);
        return { quantity, element, sign, value };
    };
    const layOut = (shown: readonly Quantity[]): void => {
        const groups = new Map<number | undefined, HTMLElement>();
        setChildren(strip, [html('span', { class: 'value time' }, 'time ', time)]);
        entries = shown.slice(0, MAX_VALUES).map(quantity => {
            const { kind, owner } = quantity;
            const entry = entryOf(quantity, groups.has(owner));
            if (kind === 'actor') {
                const tabindex = groups.size === 0 ? 0 : -1;
                const attributes = { 'data-actor': owner, title: 'Keep its automaton in view', tabindex };
                groups.set(owner, strip.appendChild(button(undefined, () => session.togglePin(owner!), attributes)));
            }
            (groups.get(owner) ?? strip).append(entry.element);
            return entry;
        });
        const idle = session.isFiltered || showsAll() ? 0 : session.actors.length - session.participants.length;
        const hidden = session.participants.length - session.shownActors.length;
        const notes = [
            hidden > 0 && `${hidden} more`,
            idle > 0 && `${idle} ${idle > 1 ? 'take' : 'takes'} no part`,
            shown.length > MAX_VALUES && 'filter for the rest'
        ];
        strip.append(...notes.flatMap(note => (note ? [html('span', { class: 'value muted' }, note)] : [])));
    };
    const update = (): void => {
        const {
            run: { states, steps },
            selected
        } = session;
        const isDelay = steps[selected - 1]?.kind === 'delay';
        time.textContent = session.timeAt(selected);
        for (const { quantity, element, sign, value } of entries) {
            const text = quantity.textIn(states[selected]);
            sign.data = quantity.kind === 'actor' && !isNumeral(text) ? ' ' : '=';
            value.textContent = text;
            // A value never gives room back, so that its neighbours do not jump to and fro.
            value.style.minWidth = `${Math.max(text.length, parseInt(value.style.minWidth || '0'))}ch`;
            element.classList.toggle(
                'changed',
                selected > 0 && !isDelay && text !== quantity.textIn(states[selected - 1])
            );
        }
        for (const group of strip.querySelectorAll('button')) {
            group.setAttribute('aria-pressed', `${Number(group.dataset.actor) === session.pinned}`);
        }
        const changed = strip.querySelector<HTMLElement>('.changed');
        if (changed && !strip.contains(document.activeElement)) {
            const { offsetTop: top, offsetHeight: height } = changed;
            strip.scrollTop = scrollFor(strip.scrollTop, strip.clientHeight, top - 1, top + height + 1);
        }
    };
    moveFocusByArrows(strip);
    session.listen(change => {
        const key = `${session.shownActors.join()} ${session.participants.length} ${session.preferences.filter}`;
        if (key !== layoutKey) {
            layoutKey = key;
            layOut(quantitiesOf(session).filter(quantity => showsAll() || isOfInterest(session, quantity)));
        }
        if (change > Change.Offer) {
            update();
        }
    });
    return strip;
}
