import { button, html, iconButton, setChildren } from '../../webview/dom.js';
import { applies, DRAW, execute, keyOf, MODEL, VIEW, type Command } from './commands.js';
import type { Editor } from './editor.js';
import type { Tool } from './store.js';

const circle = (radius: number, x: number = 8): string =>
    `M${x - radius},8a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0`;

const TOOLS: readonly (readonly [Tool, string, string])[] = [
    ['select', 'Select and move (Escape)', 'M4,2V13L7,10L9,14.5L11,13.5L9,9.5H13Z'],
    ['location', 'Location tool: click to add one (L)', `${circle(6)}M5,8H11M8,5V11`],
    ['branchpoint', 'Branchpoint tool: click to add one (B)', `${circle(2.5, 6)}M0,8H3.5M8,6.5L14,3M8,9.5L14,13`],
    ['edge', 'Edge tool: click the source, any nails, and the target (E)', 'M2,14L14,2M8,2H14V8']
];
const MARKS: readonly (readonly [Command, string])[] = [
    [DRAW.initial, circle(6.5) + circle(4)],
    [DRAW.urgent, `${circle(6.5)}M5.7,4.8V8.7a2.3,2.3 0 0 0 4.6,0V4.8`],
    [DRAW.committed, `${circle(6.5)}M10.3,6a3,3 0 1 0 0,4`],
    [DRAW.environment, 'M1,8H4M6,8H9M11,8H15M11.5,4.5L15,8L11.5,11.5']
];
const VIEWS: readonly (readonly [Command, string])[] = [
    [VIEW.grid, 'M5.5,2V14M10.5,2V14M2,5.5H14M2,10.5H14'],
    [VIEW.tidy, 'M2,2H6V6H2ZM10,2H14V6H10ZM10,10H14V14H10ZM6,4H10M12,6V10'],
    [VIEW.zoomOut, 'M3,8H13'],
    [VIEW.fit, 'M2,6V2H6M10,2H14V6M14,10V14H10M6,14H2V10'],
    [VIEW.zoomIn, 'M3,8H13M8,3V13'],
    [VIEW.export, 'M8,2V10M5,7L8,10L11,7M2,11V14H14V11'],
    [VIEW.keys, 'M5,5.5a3,3 0 1 1 4.5,2.6Q8,9 8,11M8,12.5V14']
];

function commandButton(editor: Editor, command: Command, icon: string): HTMLElement {
    const element = iconButton(`${command.title} (${keyOf(command)})`, icon, () => {
        editor.canvas.element.focus();
        execute(command, editor);
    });
    editor.store.on(['selection', 'status'], () => {
        element.setAttribute('aria-disabled', `${!applies(command, editor)}`);
        if (command.isOn) {
            element.setAttribute('aria-pressed', `${command.isOn(editor)}`);
        }
    });
    return element;
}

export function createToolbar(editor: Editor): HTMLElement {
    const { store, canvas, connector, panel } = editor;
    const tools = TOOLS.map(([tool, title, icon]) => {
        const element = iconButton(title, icon, () => {
            connector.cancel();
            store.setStatus({ tool });
            canvas.element.focus();
        });
        store.on(['diagram', 'status'], () => element.setAttribute('aria-pressed', `${store.tool === tool}`));
        return element;
    });
    const commands = [MARKS, VIEWS].map(group => group.map(([command, icon]) => commandButton(editor, command, icon)));
    const groups = [tools, ...commands].map(buttons => html('div', { class: 'group' }, ...buttons));
    return html('div', { class: 'tools' }, ...groups, panel.tabs);
}

export function createTemplateTabs(editor: Editor): HTMLElement {
    const { store, canvas, panel } = editor;
    const list = html('div', { class: 'tabs', role: 'tablist', 'aria-label': 'Templates' });
    const createTab = (index: number): HTMLElement => {
        const show = (): void => {
            canvas.element.focus();
            store.whenIdle(() => store.showTemplate(index));
        };
        const tab = button('', show, { role: 'tab', title: 'Double-click to rename' });
        tab.addEventListener('dblclick', () => panel.focus('Template'));
        return tab;
    };
    store.on(['diagram', 'findings'], () => {
        const templates = store.diagram?.templates ?? [];
        if (list.children.length !== templates.length) {
            setChildren(list, [...templates.keys()].map(createTab));
        }
        templates.forEach(({ name }, index) => {
            const tab = list.children[index];
            const isShown = index === store.templateIndex;
            if (tab.textContent !== (name.text || '(unnamed)')) {
                tab.textContent = name.text || '(unnamed)';
            }
            if (isShown && tab.ariaSelected !== 'true') {
                tab.scrollIntoView({ block: 'nearest', inline: 'nearest' });
            }
            tab.ariaSelected = `${isShown}`;
            tab.classList.toggle(
                'error',
                store.problems.some(({ place, severity }) => severity === 'error' && place?.template === index)
            );
        });
    });
    return html('div', { class: 'templates' }, list, commandButton(editor, MODEL.addTemplate, 'M3,8H13M8,3V13'));
}
