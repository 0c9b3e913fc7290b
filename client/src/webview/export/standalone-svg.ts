const STYLE_PROPERTIES = [
    'fill',
    'fill-opacity',
    'stroke',
    'stroke-width',
    'stroke-opacity',
    'stroke-dasharray',
    'stroke-linejoin',
    'paint-order',
    'font-family',
    'font-size',
    'font-style',
    'font-weight'
];

/** The text of an SVG file that needs no style sheet: each element is given the styles that it would have in the page. */
export function standaloneSvg(picture: SVGElement): string {
    writeStylesIn(picture);
    return `${new XMLSerializer().serializeToString(picture)}\n`;
}

function writeStylesIn(picture: SVGElement): void {
    const styles = new Map<string, string[]>();
    picture.setAttribute('display', 'none');
    document.body.append(picture);
    const styled = [...picture.querySelectorAll('rect, path, text, tspan')].map(element => {
        const kind = [element.localName, element.classList, element.parentElement!.classList].join();
        const values =
            styles.get(kind) ?? STYLE_PROPERTIES.map(property => getComputedStyle(element).getPropertyValue(property));
        styles.set(kind, values);
        return { element, values };
    });
    picture.remove();
    picture.removeAttribute('display');
    for (const { element, values } of styled) {
        const isText = ['text', 'tspan'].includes(element.localName);
        for (const [index, property] of STYLE_PROPERTIES.entries()) {
            if (isText || !property.startsWith('font')) {
                element.setAttribute(property, values[index]);
            }
        }
    }
}
