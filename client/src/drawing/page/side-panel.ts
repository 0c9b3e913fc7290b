import type { Diagram, DiagramText, NetworkPart, TemplatePart } from '../../../../server/src/protocol/diagram.js';
import { button, html, onKeys, setChildren } from '../../webview/dom.js';
import { Field, type FieldOptions } from './field.js';
import { remember, remembered } from './host.js';
import type { Tab } from './parts.js';
import { Queries } from './queries.js';
import type { Store } from './store.js';

const TABS: readonly Tab[] = ['Template', 'Declarations', 'System', 'Queries'];
const MIN_SIZE = 120;
/** Code with such a line widens the panel, until the user sets its width. */
const LONG_LINE = /^.{50}/m;

/** The texts of the model that are not drawn. A click on the open tab folds the panel away. */
export class SidePanel {
    readonly element: HTMLElement;
    readonly tabs: HTMLElement;
    private readonly pages: Readonly<Record<Tab, HTMLElement>>;
    private readonly buttons: readonly HTMLElement[];
    /** Each template has fields of its own, so that text which the file has refused stays with its template. */
    private readonly templatePages = new Map<number, HTMLElement>();
    private readonly followers: (() => void)[] = [];
    private shown: Tab | undefined;

    constructor(
        private readonly store: Store,
        private readonly leave: () => void
    ) {
        const page = (...content: HTMLElement[]): HTMLElement =>
            html('div', { class: 'page', role: 'tabpanel' }, ...content);
        this.pages = {
            Template: page(),
            Declarations: page(this.networkText('declarations', 'Global declarations', 'clock x; chan go;')),
            System: page(
                this.networkText('instantiation', 'Processes'),
                this.networkText('system', 'System', 'system Template1;')
            ),
            Queries: page(new Queries(store).element)
        };
        this.buttons = TABS.map((tab, index) =>
            button(tab, () => this.open(this.shown === tab ? undefined : tab), {
                role: 'tab',
                title: `${tab} (${index + 1}). Click again to fold it away.`
            })
        );
        this.tabs = html(
            'div',
            { class: 'tabs', role: 'tablist', 'aria-label': 'Texts of the model' },
            ...this.buttons
        );
        this.element = html('aside', {}, this.createSash(), ...Object.values(this.pages));
        onKeys(this.element, { Escape: leave });
        store.on(['diagram', 'findings'], () => this.follow());
        const { tab = 'Queries' } = remembered();
        this.open(TABS.find(known => known === tab));
    }

    open(tab: Tab | undefined): void {
        this.shown = tab;
        this.element.hidden = !tab;
        TABS.forEach((other, index) => {
            this.pages[other].hidden = other !== tab;
            this.buttons[index].setAttribute('aria-selected', `${other === tab}`);
        });
        remember({ tab: tab ?? '' });
    }

    focus(tab: Tab): void {
        this.open(tab);
        const inputs = [...this.pages[tab].querySelectorAll('textarea')].filter(input => input.offsetParent);
        inputs.at(tab === 'Template' ? 0 : -1)?.focus();
    }

    private follow(): void {
        const { template, templateIndex, problems } = this.store;
        if (template && !this.templatePages.has(templateIndex)) {
            this.templatePages.set(templateIndex, this.createTemplatePage(templateIndex));
        }
        const page = template && this.templatePages.get(templateIndex);
        if (this.pages.Template.firstChild !== page) {
            setChildren(this.pages.Template, [page]);
        }
        this.followers.forEach(follow => follow());
        TABS.forEach((tab, index) => {
            const isHere = ({ place, severity }: Store['problems'][number]): boolean =>
                severity === 'error' && place?.tab === tab && (place.template ?? templateIndex) === templateIndex;
            this.buttons[index].classList.toggle('error', problems.some(isHere));
        });
    }

    private createTemplatePage(template: number): HTMLElement {
        const text = (part: TemplatePart, name: string, placeholder?: string): HTMLElement =>
            this.section(({ templates }) => templates[template]?.[part], {
                name,
                placeholder,
                kind: part === 'parameters' ? 'line' : 'program',
                gestureFor: typed => ({ kind: 'setTemplateText', template, part, text: typed })
            });
        return html(
            'div',
            { class: 'page' },
            this.section(({ templates }) => templates[template]?.name, {
                name: 'Template name',
                kind: 'words',
                gestureFor: name => ({ kind: 'renameTemplate', template, name })
            }),
            text('parameters', 'Parameters', 'const int id'),
            text('declarations', 'Local declarations', 'clock x;'),
            text('preamble', 'Global declarations before this template'),
            button('Delete this template', () => this.store.perform({ kind: 'deleteTemplate', template }), {
                class: 'link'
            })
        );
    }

    private networkText(part: NetworkPart, name: string, placeholder?: string): HTMLElement {
        return this.section(diagram => diagram[part], {
            name,
            placeholder,
            kind: 'program',
            gestureFor: text => ({ kind: 'setText', part, text })
        });
    }

    /** A field under its name. Code without a placeholder is rare, and is shown only in a file that has some. */
    private section(textIn: (diagram: Diagram) => DiagramText | undefined, options: FieldOptions): HTMLElement {
        const { store } = this;
        const field: Field = new Field(store, {
            ...options,
            onLeave: this.leave,
            // The user has now been told that the file has changed, and may overwrite that.
            onRefused: () => field.catchUp()
        });
        const section = html('label', { class: options.kind }, html('span', {}, options.name), field.element);
        const isRare = options.kind === 'program' && !options.placeholder;
        this.followers.push(() => {
            field.show(store.diagram && textIn(store.diagram));
            if (document.activeElement !== field.input) {
                section.hidden = isRare && field.input.value === '';
                section.classList.toggle('wide', LONG_LINE.test(field.input.value));
            }
        });
        return section;
    }

    private createSash(): HTMLElement {
        const sash = html('div', { class: 'sash' });
        sash.addEventListener('pointerdown', ({ pointerId }) => sash.setPointerCapture(pointerId));
        sash.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
            if (sash.hasPointerCapture(pointerId)) {
                const { right, bottom } = this.element.getBoundingClientRect();
                const isBelow = sash.offsetWidth > sash.offsetHeight;
                const size = Math.max(MIN_SIZE, isBelow ? bottom - clientY : right - clientX);
                this.element.style.setProperty(isBelow ? '--height' : '--width', `${size}px`);
            }
        });
        return sash;
    }
}
