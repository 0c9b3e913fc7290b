import type { Point } from '../../../server/src/model/network.js';

// Elements are only ever built by `html` and `svg`, so the user's text can only become text.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
/** The room to leave for one. */
export const SCROLLBAR = 10;
const MIN_DRAG = 4;

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
export type Child = Node | string | false | undefined;

function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
    for (const [name, value] of Object.entries(attributes)) {
        if (value !== undefined && value !== false) {
            element.setAttribute(name, value === true ? '' : String(value));
        }
    }
    return setChildren(element, children);
}

export function setChildren<E extends Element>(element: E, children: readonly Child[]): E {
    element.replaceChildren();
    children.forEach(child => child && element.append(child));
    return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes: Attributes = {},
    ...children: Child[]
): HTMLElementTagNameMap[Tag] {
    return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
    tag: Tag,
    attributes: Attributes = {},
    children: readonly Child[] = []
): SVGElementTagNameMap[Tag] {
    return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

export function button(content: Child, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
    const element = html('button', { type: 'button', ...attributes }, content);
    element.addEventListener('click', onClick);
    return element;
}

/** A button that shows a line drawing on a grid of 16 by 16. */
export function iconButton(name: string, outline: string, onClick: () => void): HTMLButtonElement {
    const icon = svg('svg', { width: 16, height: 16, 'aria-hidden': 'true' }, [svg('path', { d: outline })]);
    return button(icon, onClick, { class: 'icon', title: name, 'aria-label': name });
}

export function path(kind: string, d: string): SVGElement {
    return svg('path', { class: kind, d });
}

/** A line of text in a drawing. `y` is its baseline. */
export function label(
    kind: string,
    x: number,
    y: number,
    text: string,
    anchor: 'start' | 'middle' | 'end' = 'start'
): SVGElement {
    return svg('text', { class: kind, x, y, 'text-anchor': anchor }, [text]);
}

export function polyline(kind: string, points: readonly Point[]): SVGElement {
    return path(kind, `M${points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join('L')}`);
}

/** Keys that are pressed with Alt, Ctrl or Cmd are left to the editor. */
export function onKeys(element: HTMLElement, actions: Readonly<Record<string, () => unknown>>): void {
    element.addEventListener('keydown', event => {
        if (Object.hasOwn(actions, event.key) && !event.altKey && !event.ctrlKey && !event.metaKey) {
            event.preventDefault();
            actions[event.key]();
        }
    });
}

/** Also called when the element first gets a size, or is shown again. */
export function onResize(element: HTMLElement, action: () => void): void {
    new ResizeObserver(action).observe(element, { box: 'border-box' });
}

/** Scrolls no more than it takes to show a stretch. `covered` is the length that a sticky heading hides. */
export function scrollFor(now: number, room: number, start: number, end: number, covered: number = 0): number {
    return Math.min(start - covered, Math.max(now, end - room));
}

export function scrollByDragging(element: HTMLElement): void {
    let dragged = 0;
    element.addEventListener('pointerdown', () => {
        dragged = 0;
    });
    element.addEventListener('pointermove', ({ buttons, pointerId, movementX, movementY }) => {
        dragged += buttons === 1 ? Math.hypot(movementX, movementY) : 0;
        if (buttons === 1 && dragged > MIN_DRAG) {
            // The capture also keeps the release from being a click on what was grabbed.
            element.setPointerCapture(pointerId);
            element.scrollBy(-movementX, -movementY);
        }
    });
}

/** Makes the buttons of a list one stop for Tab. The arrow keys move among them. */
export function moveFocusByArrows(list: HTMLElement): void {
    const move = (stride: number): void => {
        const buttons = [...list.querySelectorAll('button')];
        buttons[buttons.indexOf(document.activeElement as HTMLButtonElement) + stride]?.focus();
    };
    onKeys(list, {
        ArrowDown: () => move(1),
        ArrowRight: () => move(1),
        ArrowUp: () => move(-1),
        ArrowLeft: () => move(-1)
    });
    list.addEventListener('focusin', ({ target }) => {
        if (target instanceof HTMLButtonElement) {
            list.querySelectorAll('button').forEach(other => {
                other.tabIndex = other === target ? 0 : -1;
            });
        }
    });
}
