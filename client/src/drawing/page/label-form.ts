import type { DiagramTemplate, Gesture, LabelKind } from '../../../../server/src/protocol/diagram.js';
import { html, setChildren } from '../../webview/dom.js';
import type { Canvas } from './canvas.js';
import { Field } from './field.js';
import { elementOf, LABEL_NAMES, labelKindsOf, ownerOf, pointOf, type Part } from './parts.js';
import type { Store } from './store.js';

/** From a location or an edge to the form, so that it stays in sight. */
const GAP = 18;
const PLACEHOLDERS: Readonly<Partial<Record<LabelKind, string>>> = {
    invariant: 'x <= 5',
    select: 'i : int[0, 3]',
    guard: 'x >= 2',
    sync: 'go! or go?',
    update: 'x = 0, n++'
};

interface Subject {
    readonly part: Part;
    readonly template: number;
    readonly numbering: number;
    readonly fields: ReadonlyMap<LabelKind, Field>;
}

/** All labels of one location or edge, as fields that open in the drawing where it is. */
export class LabelForm {
    readonly element = html('div', { class: 'label-form', role: 'group', hidden: true });
    private subject: Subject | undefined;

    constructor(
        private readonly store: Store,
        private readonly canvas: Canvas
    ) {
        this.element.addEventListener('focusout', ({ relatedTarget }) => {
            if (!this.element.contains(relatedTarget as Node | null)) {
                this.element.hidden = !this.fields().some(field => field.isRefused);
            }
        });
        this.element.addEventListener('keydown', event => this.keepTabInside(event));
        new ResizeObserver(() => this.place()).observe(this.element);
        canvas.viewListeners.push(() => this.place());
        store.on(['diagram', 'findings'], () => this.follow());
    }

    get isOpen(): boolean {
        return this.element.contains(document.activeElement);
    }

    open(part: Part): void {
        const { store } = this;
        const refused = this.element.hidden ? undefined : this.fields().find(field => field.isRefused);
        if (refused) {
            return refused.input.focus();
        }
        const kinds = kindsFor(store.template!, part);
        if (kinds.length === 0) {
            return store.setStatus({ notice: 'A branchpoint has no labels. Its edges have weights.' });
        }
        const fields = new Map<LabelKind, Field>();
        const subject = { part, fields, template: store.templateIndex, numbering: store.numbering };
        kinds.forEach(kind => fields.set(kind, this.createField(subject, kind)));
        this.show(subject);
        const first = [part.label, 'guard', 'weight', 'name'].find(kind => fields.has(kind as LabelKind)) as LabelKind;
        const { input } = fields.get(first)!;
        input.focus();
        input.setSelectionRange(first === 'name' ? 0 : input.value.length, input.value.length);
    }

    typeAhead(key: string): void {
        if (key.length === 1) {
            document.execCommand('insertText', false, key);
        } else {
            document.activeElement!.dispatchEvent(new KeyboardEvent('keydown', { key }));
        }
    }

    private fields(): Field[] {
        return [...(this.subject?.fields.values() ?? [])];
    }

    private show(subject: Subject): void {
        const rows = [...subject.fields].map(([kind, field]) =>
            html('label', { class: kind }, html('span', {}, LABEL_NAMES[kind]), field.element)
        );
        this.subject = subject;
        setChildren(this.element, [
            ...rows,
            html('p', { class: 'muted' }, 'Enter: done · Tab: next · Ctrl+Space: complete')
        ]);
        this.element.hidden = false;
        this.follow();
        this.place();
    }

    private createField(subject: Subject, kind: LabelKind): Field {
        const { part, template } = subject;
        const gestureFor = (text: string): Gesture =>
            kind === 'name'
                ? { kind: 'renameLocation', template, location: part.index, name: text }
                : { kind: 'setLabel', template, owner: ownerOf(part), label: kind, text };
        const field = new Field(this.store, {
            name: LABEL_NAMES[kind],
            kind: kind === 'name' || kind === 'comments' ? 'words' : 'line',
            placeholder: PLACEHOLDERS[kind],
            gestureFor,
            onLeave: () => this.canvas.element.focus(),
            onRefused: () => {
                if (!this.isOpen || this.subject !== subject) {
                    this.show(subject);
                    field.input.focus();
                }
            }
        });
        return field;
    }

    /** Its location or edge may be gone, or be another by now. */
    private isStale({ template, numbering }: Subject): boolean {
        return template !== this.store.templateIndex || numbering !== this.store.numbering;
    }

    private follow(): void {
        const { subject, store } = this;
        if (!subject || this.element.hidden) {
            return;
        }
        if (this.isStale(subject)) {
            this.element.hidden = !this.fields().some(field => field.isDirty);
            return;
        }
        const { labels } = elementOf(store.template!, subject.part);
        subject.fields.forEach((field, kind) => field.show(labels[kind]));
    }

    private place(): void {
        const { subject, canvas, element } = this;
        if (subject && !element.hidden && !this.isStale(subject)) {
            const { x, y } = canvas.viewport.toFrame(pointOf(canvas.template!, subject.part));
            const { clientWidth, clientHeight } = canvas.element;
            const top = y + GAP + element.offsetHeight < clientHeight ? y + GAP : y - GAP - element.offsetHeight;
            element.style.left = `${Math.max(0, Math.min(x - GAP, clientWidth - element.offsetWidth))}px`;
            element.style.top = `${Math.max(0, top)}px`;
        }
    }

    private keepTabInside(event: KeyboardEvent): void {
        if (event.key === 'Tab') {
            const inputs = this.fields().map(({ input }) => input);
            const next = inputs.indexOf(event.target as HTMLTextAreaElement) + (event.shiftKey ? -1 : 1);
            event.preventDefault();
            inputs.at(next % inputs.length)!.focus();
        }
    }
}

/** As in UPPAAL, an edge from a branchpoint has a weight in place of a guard. A label that is there is always listed. */
function kindsFor(template: DiagramTemplate, part: Part): LabelKind[] {
    const element = elementOf(template, part);
    if ('at' in element) {
        return element.isBranchpoint ? [] : [...labelKindsOf(part)];
    }
    const unfit = template.locations[element.from].isBranchpoint ? ['select', 'guard', 'sync'] : ['weight'];
    return labelKindsOf(part).filter(kind => element.labels[kind] || !unfit.includes(kind));
}
