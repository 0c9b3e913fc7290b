import { button, html, onKeys, setChildren } from '../dom.js';

export interface MenuItem {
    readonly label: string;
    choose(): void;
}

/** A button that opens a list. `createOpener` makes that button, and the items are asked for each time it opens. */
export function createMenu(
    createOpener: (toggle: () => void) => HTMLElement,
    itemsNow: () => readonly MenuItem[]
): HTMLElement {
    const list = html('div', { class: 'menu' });
    const opener = createOpener(() => setOpen(list.hidden === true));
    const setOpen = (isOpen: boolean): void => {
        if (isOpen) {
            setChildren(list, itemsNow().map(createItem));
        }
        list.hidden = !isOpen;
        opener.setAttribute('aria-expanded', `${isOpen}`);
    };
    const close = (): void => {
        opener.focus();
        setOpen(false);
    };
    const createItem = ({ label, choose }: MenuItem): HTMLElement =>
        button(label, () => {
            close();
            choose();
        });
    const menu = html('div', { class: 'menu-anchor' }, opener, list);
    menu.addEventListener(
        'focusout',
        ({ relatedTarget }) => menu.contains(relatedTarget as Node | null) || setOpen(false)
    );
    onKeys(menu, { Escape: close });
    setOpen(false);
    return menu;
}
