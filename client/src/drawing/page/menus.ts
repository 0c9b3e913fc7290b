// The two places where the commands are listed with their keys.

import { button, html, moveFocusByArrows, onKeys, setChildren } from '../../webview/dom.js';
import { applies, DRAW, execute, GROUPS, keyOf, SELECT, VIEW, type Command } from './commands.js';
import type { Editor } from './editor.js';
import { NOTHING, pointOf } from './parts.js';
import { partAt } from './scene.js';

const ON_CANVAS: readonly Command[] = [
    DRAW.location,
    DRAW.branchpoint,
    SELECT.all,
    VIEW.tidy,
    VIEW.fit,
    VIEW.export,
    VIEW.exportTikz,
    VIEW.text
];
const ON_SELECTION: readonly Command[] = [...GROUPS.Draw.filter(command => !ON_CANVAS.includes(command)), VIEW.text];
const RIGHT_BUTTON = 2;

const POINTER = [
    ['Add a location', 'Double-click'],
    ['Edit labels', 'Double-click it'],
    ['Draw an edge', "Drag a location's rim"],
    ['Bend, reconnect', 'Drag an edge, its end'],
    ['Remove a nail', 'Double-click it'],
    ['Select several', 'Drag, Shift+click'],
    ['Move off the grid', 'Alt+drag'],
    ['Pan', 'Wheel, Space+drag'],
    ['Zoom', 'Ctrl+wheel']
];

export function createContextMenu(editor: Editor): HTMLElement {
    const { store, canvas } = editor;
    const menu = html('div', { class: 'menu', role: 'menu', hidden: true });
    moveFocusByArrows(menu);
    onKeys(menu, { Escape: () => canvas.element.focus() });
    menu.addEventListener('focusout', ({ relatedTarget }) => {
        menu.hidden = !menu.contains(relatedTarget as Node | null);
    });
    canvas.element.addEventListener('contextmenu', event => {
        event.preventDefault();
        event.stopPropagation();
        const isByPointer = event.button === RIGHT_BUTTON || event.ctrlKey;
        const part = isByPointer ? partAt(event.target) : store.current;
        if (!part) {
            store.select(NOTHING);
        } else if (!store.selection[`${part.kind}s`].includes(part.index) || part.label || part.nail !== undefined) {
            store.selectPart(part);
        }
        const { viewport } = canvas;
        const ofPart = part ? viewport.toFrame(pointOf(canvas.template!, part)) : viewport.centre;
        const at = isByPointer ? viewport.inFrame(event) : ofPart;
        const item = (command: Command): HTMLElement => {
            const choose = (): void => {
                canvas.element.focus();
                canvas.pointer = viewport.toDrawing(at);
                execute(command, editor);
            };
            const element = button(`${command.isOn?.(editor) ? '✓ ' : ''}${command.title}`, choose, {
                role: 'menuitem'
            });
            element.append(html('span', { class: 'muted' }, keyOf(command)));
            return element;
        };
        setChildren(menu, (part ? ON_SELECTION : ON_CANVAS).filter(command => applies(command, editor)).map(item));
        menu.hidden = false;
        menu.style.left = `${Math.max(0, Math.min(at.x, canvas.element.clientWidth - menu.offsetWidth))}px`;
        menu.style.top = `${Math.max(0, Math.min(at.y, canvas.element.clientHeight - menu.offsetHeight))}px`;
        menu.querySelector('button')!.focus();
    });
    return menu;
}

/** It closes at Escape, at a click, or when the focus goes elsewhere. */
export function createKeySheet(close: () => void): HTMLElement {
    const section = (heading: string, rows: readonly (readonly string[])[]): HTMLElement =>
        html(
            'section',
            {},
            html('h2', {}, heading),
            ...rows.map(([title, key]) => html('p', {}, title, html('kbd', {}, key)))
        );
    const sheet = html(
        'div',
        { class: 'key-sheet', role: 'dialog', 'aria-label': 'Keys', tabindex: -1, hidden: true },
        ...Object.entries(GROUPS).map(([heading, commands]) =>
            section(
                heading,
                commands.map(command => [command.title, keyOf(command)])
            )
        ),
        section('Pointer', POINTER)
    );
    onKeys(sheet, { Escape: close, '?': close });
    sheet.addEventListener('click', close);
    sheet.addEventListener('blur', () => {
        sheet.hidden = true;
    });
    return sheet;
}
