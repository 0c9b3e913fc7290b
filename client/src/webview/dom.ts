// Elements are only ever built from these two functions, so the user's text can only become text.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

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

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[Tag] {
    return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Attributes = {}, children: readonly Child[] = []): SVGElementTagNameMap[Tag] {
    return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
    const element = html('button', { type: 'button', ...attributes }, label);
    element.addEventListener('click', onClick);
    return element;
}

export function section(title: string, ...content: Child[]): HTMLDetailsElement {
    return html('details', { open: true }, html('summary', {}, title), ...content);
}

/** The width of a character of the drawings' monospaced font, at their size. */
export const CHARACTER_WIDTH = 6.7;
