// The page of the drawing editor. It puts its parts together, and takes the extension's messages.

import { button, html, setChildren } from '../../webview/dom.js';
import '../../webview/style.css';
import { Canvas } from './canvas.js';
import { useClipboard } from './clipboard.js';
import { execute, MODEL, VIEW } from './commands.js';
import { Connector } from './connector.js';
import type { Editor } from './editor.js';
import { listen, post } from './host.js';
import { useKeyboard } from './keyboard.js';
import { LabelForm } from './label-form.js';
import { createContextMenu, createKeySheet } from './menus.js';
import './page.css';
import { elementOf, partsIn, placeOf } from './parts.js';
import { Pointer } from './pointer.js';
import { SidePanel } from './side-panel.js';
import { createStatusLine } from './status-line.js';
import { Store } from './store.js';
import { createTemplateTabs, createToolbar } from './toolbar.js';

const store = new Store();
const canvas = new Canvas(store);
const focusCanvas = (): void => canvas.element.focus();
const keySheet = createKeySheet(focusCanvas);
const editor: Editor = {
    store,
    canvas,
    connector: new Connector(store, canvas),
    form: new LabelForm(store, canvas),
    panel: new SidePanel(store, focusCanvas),
    showKeys() {
        keySheet.hidden = false;
        keySheet.focus();
    }
};
const blank = html('div', { class: 'blank' }, html('p', { class: 'muted' }, 'Reading the model…'));

new Pointer(editor);
useKeyboard(editor);
useClipboard(editor);
const stage = html('div', { class: 'stage' }, canvas.element, blank, editor.form.element, createContextMenu(editor));
document.body.append(
    createTemplateTabs(editor),
    createToolbar(editor),
    html('div', { class: 'workspace' }, stage, editor.panel.element, keySheet),
    createStatusLine(editor)
);

/** Says why there is nothing to draw, and offers a way on. */
function showBlank(): void {
    const { template, obstacle } = store;
    const command = obstacle ? VIEW.text : MODEL.addTemplate;
    const run = (): void => {
        focusCanvas();
        execute(command, editor);
    };
    document.body.classList.toggle('undrawable', obstacle !== undefined);
    blank.hidden = template !== undefined;
    setChildren(
        blank,
        template
            ? []
            : [
                  html('p', {}, obstacle ?? 'This model has no template yet.'),
                  button(obstacle ? 'Show the text' : command.title, run)
              ]
    );
}

function markInText(): void {
    const { template, selection, current } = store;
    // While the user types in the text, it must not scroll.
    if (template && document.hasFocus()) {
        const label = current?.label && elementOf(template, current).labels[current.label];
        const marked = label ? [label] : partsIn(selection).map(part => elementOf(template, part));
        post({ kind: 'mark', ranges: marked.map(({ range }) => range) });
    }
}

function followCursor(offset: number): void {
    const { template, part } = (store.diagram && placeOf(store.diagram, { offset })) ?? {};
    if (template !== undefined) {
        store.showTemplate(template);
    }
    if (part) {
        canvas.goTo(part);
    }
}

store.on(['diagram'], showBlank);
store.on(['selection'], markInText);
window.addEventListener('focus', () => document.activeElement === document.body && focusCanvas());
if (document.hasFocus()) {
    focusCanvas();
}
listen(news => {
    switch (news.kind) {
        case 'diagram':
            return store.receive(news);
        case 'findings':
            return store.whenIdle(() => store.receiveFindings(news.findings));
        case 'cursor':
            return followCursor(news.offset);
    }
});
post({ kind: 'ready' });
