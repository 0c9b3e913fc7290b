import type { DiagramTemplate } from '../../../../server/src/protocol/diagram.js';
import { svg } from '../../webview/dom.js';
import { standaloneSvg } from '../../webview/export/standalone-svg.js';
import { boundsOfTemplate } from './figures.js';
import { Scene } from './scene.js';

/** It is drawn afresh, so that it shows no selection and no problems. */
export function svgOf(template: DiagramTemplate): string {
    const scene = new Scene();
    scene.show(template);
    scene.element.querySelectorAll('.rim, .reach, .plate').forEach(aid => aid.remove());
    const bounds = boundsOfTemplate(template);
    const { x, y, width, height } = bounds;
    return standaloneSvg(
        svg('svg', { class: 'drawing', width, height, viewBox: `${x} ${y} ${width} ${height}` }, [
            svg('title', {}, [template.name.text]),
            svg('rect', { class: 'backdrop', ...bounds }),
            scene.element
        ])
    );
}
