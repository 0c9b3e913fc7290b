import { button, html } from '../../webview/dom.js';
import { execute, VIEW } from './commands.js';
import type { Editor } from './editor.js';
import { listedProblems } from './navigation.js';
import { describe, partsIn } from './parts.js';
import type { Tool } from './store.js';

const TOOL_HINTS: Readonly<Record<Tool, string>> = {
    select: 'Double-click to add a location. Drag from its rim to draw an edge. Press ? for the keys.',
    location: 'Click to add a location. Escape goes back to selecting.',
    branchpoint: 'Click to add a branchpoint. Escape goes back to selecting.',
    edge: 'Click the location that the edge leaves. Escape goes back to selecting.'
};
const PART_HINTS = {
    location: 'Enter: labels · E: edge from here · N: its edges · Shift+arrows: move',
    edge: 'Enter: labels · drag to bend · R: reconnect · P: its labels and nails'
};

/** Says what is selected and what can be done with it, or what is wrong. Screen readers follow it. */
export function createStatusLine(editor: Editor): HTMLElement {
    const { store, canvas } = editor;
    const text = html('span', { role: 'status' });
    const zoom = html('span', { class: 'muted' });
    const count = button('', () => execute(VIEW.problem, editor), { class: 'link', title: 'Next problem (F8)' });
    store.on(['selection', 'findings', 'status'], () => {
        const alarm = store.notice ?? canvas.problemsAt(store.current).at(0)?.message;
        const message = editor.connector.hint ?? alarm ?? hintOf(editor);
        if (text.textContent !== message) {
            text.textContent = message;
        }
        text.className = message === alarm ? 'alarm' : 'muted hint';
        const problems = listedProblems(editor);
        const errors = problems.filter(({ severity }) => severity === 'error').length;
        const [number, noun] = errors > 0 ? [errors, 'error'] : [problems.length, 'warning'];
        count.hidden = number === 0;
        count.textContent = `${number} ${noun}${number === 1 ? '' : 's'}`;
        count.classList.toggle('alarm', errors > 0);
    });
    canvas.viewListeners.push(() => {
        zoom.textContent = `${Math.round(100 * canvas.viewport.view.scale)}%`;
    });
    return html('div', { class: 'status-line' }, text, count, zoom);
}

function hintOf({ store: { template, current, selection, tool } }: Editor): string {
    const { length } = partsIn(selection);
    if (!template || !current || tool !== 'select') {
        return template ? TOOL_HINTS[tool] : '';
    }
    return length > 1
        ? `${length} selected. Drag or Shift+arrows: move · Delete: delete`
        : `${describe(template, current)}. ${PART_HINTS[current.kind]}`;
}
