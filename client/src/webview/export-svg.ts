import { svg } from './dom.js';
import type { Session } from './session.js';
import { drawWholeTimeline } from './timeline.js';

const STYLE_PROPERTIES = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'paint-order', 'font-family', 'font-size', 'font-weight'];
const MARGIN = 16;

/** The whole timeline and the diagrams as one picture, in the colours of the present theme and with no outside reference. */
export function exportSvg(session: Session): string {
    const parts: SVGElement[] = [];
    let [x, y, rowHeight, width] = [MARGIN, MARGIN, 0, 760];
    const newRow = (): void => {
        [x, y, rowHeight] = [MARGIN, y + rowHeight, 0];
    };
    const place = (drawing: SVGElement, caption: string): void => {
        const [ownWidth, ownHeight] = ['width', 'height'].map(name => Number(drawing.getAttribute(name)));
        if (x > MARGIN && x + ownWidth > Math.min(width, 1400)) {
            newRow();
        }
        parts.push(svg('text', { class: 'name', x, y: y + 12 }, [caption]), svg('g', { transform: `translate(${x},${y + 22})` }, [...drawing.cloneNode(true).childNodes]));
        x += ownWidth + MARGIN;
        [width, rowHeight] = [Math.max(width, x), Math.max(rowHeight, ownHeight + 22 + MARGIN)];
    };
    if (session.run.steps.length > 0) {
        place(drawWholeTimeline(session), session.title);
        newRow();
    }
    document.querySelectorAll('figure svg').forEach(diagram => place(diagram as SVGElement, diagram.previousElementSibling!.textContent));
    newRow();
    const picture = svg('svg', { width, height: y, viewBox: `0 0 ${width} ${y}` },
        [svg('title', {}, [session.run.end?.message ?? session.title]), svg('rect', { class: 'backdrop', width, height: y }), ...parts]);

    document.body.append(picture);
    const styled = [...picture.querySelectorAll('rect, path, text')].map(element => {
        const style = getComputedStyle(element);
        return { element, values: STYLE_PROPERTIES.map(property => style.getPropertyValue(property)) };
    });
    picture.remove();
    styled.forEach(({ element, values }) => STYLE_PROPERTIES.forEach((property, index) => element.setAttribute(property, values[index])));
    return `${new XMLSerializer().serializeToString(picture)}\n`;
}
