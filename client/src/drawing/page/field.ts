import type { DiagramProblem, TextGesture } from '../../../../server/src/protocol/diagram-feedback.js';
import { rangesInText } from '../../../../server/src/protocol/diagram-text.js';
import type { DiagramText, Gesture } from '../../../../server/src/protocol/diagram.js';
import { html, setChildren } from '../../webview/dom.js';
import { coloured } from './colouring.js';
import { Completion } from './completion.js';
import { ask, post } from './host.js';
import type { Store } from './store.js';

const TRY_AFTER_MS = 150;
const COMMIT_AFTER_MS = 1200;
const MAX_MESSAGES = 3;

export interface FieldOptions {
    readonly name: string;
    /**
     * `words` is a name or a comment, which gets no completion. `line` is code that Enter ends.
     * `program` is code in many lines, which also goes into the file at each pause in typing.
     */
    readonly kind: 'words' | 'line' | 'program';
    readonly placeholder?: string;
    gestureFor(text: string): Gesture;
    /** The user has ended the text with Enter, or given it up with Escape. */
    onLeave?(): void;
    onRefused?(): void;
}

/**
 * A text of the model, open for typing. What is typed is tried on a copy of the file, and goes into the file itself
 * when the user leaves. If that is refused, the text stays here with the reason.
 */
export class Field {
    readonly element: HTMLElement;
    readonly input: HTMLTextAreaElement;
    /** It lies behind the transparent input, and gives it its colours and its height. */
    private readonly backdrop = html('pre', { 'aria-hidden': 'true' });
    private readonly messages = html('div', { class: 'messages', 'aria-live': 'polite' });
    private readonly completion: Completion | undefined;
    /** The text that the file has, or is about to get. */
    private stored = '';
    /** That of the store when the typing began. */
    private numbering: number;
    private refusal: string | undefined;
    private pending = 0;
    private timers: ReturnType<typeof setTimeout>[] = [];

    constructor(
        private readonly store: Store,
        private readonly options: FieldOptions
    ) {
        const { name, kind, placeholder } = options;
        this.numbering = store.numbering;
        this.input = html('textarea', {
            'aria-label': name,
            placeholder,
            rows: 1,
            spellcheck: 'false',
            autocapitalize: 'off'
        });
        this.completion =
            kind === 'words'
                ? undefined
                : new Completion(
                      this.input,
                      text => options.gestureFor(text) as TextGesture,
                      () => this.boxOfCursor()
                  );
        const code = html('div', { class: 'code' }, this.backdrop, this.input);
        this.element = html('div', { class: `field ${kind}` }, code, this.messages, this.completion?.element);
        this.input.addEventListener('input', event => this.typed(event as InputEvent));
        this.input.addEventListener('keydown', event => this.press(event));
        this.input.addEventListener('blur', () => this.refusal === undefined && this.commit());
        this.paint([]);
    }

    /** Whether it holds text that the file lacks. */
    get isDirty(): boolean {
        return this.input.value.trim() !== this.stored;
    }

    get isRefused(): boolean {
        return this.refusal !== undefined;
    }

    /** Follows the file, unless the user is typing. */
    show(source: DiagramText | string | undefined): void {
        const text = (typeof source === 'object' ? source.text : source) ?? '';
        if (this.isDirty || this.pending > 0) {
            return;
        }
        // The file may indent a program in its own way. Taking that over would move the cursor of someone who is typing.
        const isOwnText =
            this.options.kind === 'program' && this.input.matches(':focus') && this.numbering === this.store.numbering;
        const isNew = text !== this.stored && !isOwnText;
        this.numbering = this.store.numbering;
        if (isNew) {
            this.stored = text;
            this.input.value = text;
        }
        const problems = this.store.findings?.problems;
        if (problems || isNew) {
            this.paint(problems && typeof source === 'object' ? rangesInText(source, problems) : []);
        }
    }

    commit(): void {
        const text = this.input.value.trim();
        const before = this.stored;
        if (text === before) {
            return;
        }
        this.timers.forEach(clearTimeout);
        this.stored = text;
        this.refusal = undefined;
        this.pending++;
        const onEnd = (refusal: string | undefined): void => {
            this.pending--;
            if (refusal !== undefined) {
                this.stored = before;
                this.refusal = refusal;
                this.paint([]);
                this.options.onRefused?.();
            }
        };
        this.store.perform(this.options.gestureFor(text), { numbering: this.numbering, onEnd });
    }

    /** Lets the next commit go to the diagram as it is now. */
    catchUp(): void {
        this.numbering = this.store.numbering;
    }

    revert(): void {
        this.timers.forEach(clearTimeout);
        this.input.value = this.stored;
        this.refusal = undefined;
        this.paint([]);
    }

    private typed({ inputType }: InputEvent): void {
        this.refusal = undefined;
        setChildren(this.backdrop, this.pieces([]));
        this.timers.forEach(clearTimeout);
        if (this.completion) {
            void this.completion.update(false, inputType === 'insertText');
            this.timers = [setTimeout(() => void this.try(), TRY_AFTER_MS)];
        } else {
            this.paint([]);
        }
        if (this.options.kind === 'program') {
            this.timers.push(setTimeout(() => this.commit(), COMMIT_AFTER_MS));
        }
    }

    private async try(): Promise<void> {
        const { value } = this.input;
        const answer =
            value.trim() === ''
                ? { problems: [] }
                : await ask('tryText', this.options.gestureFor(value) as TextGesture);
        if (value === this.input.value && this.refusal === undefined) {
            this.paint(
                'refusal' in answer
                    ? [{ offset: 0, end: value.length, severity: 'error', message: answer.refusal }]
                    : answer.problems
            );
        }
    }

    private press(event: KeyboardEvent): void {
        const { key, shiftKey, isComposing } = event;
        const hasControl = event.ctrlKey || event.metaKey;
        if (isComposing) {
            return;
        }
        if (hasControl && /^[azy]$/i.test(key)) {
            // VS Code would undo in the file instead.
            return event.stopPropagation();
        }
        if (this.completion?.takes(event)) {
            // The list has dealt with it.
        } else if (hasControl && key === ' ') {
            void this.completion?.update(true, true);
        } else if (hasControl && key === 's') {
            this.commit();
            this.store.whenIdle(() => post({ kind: 'save' }));
        } else if (key === 'Escape') {
            this.escape();
        } else if (key === 'Enter' && !shiftKey && (hasControl || this.options.kind !== 'program')) {
            this.commit();
            this.options.onLeave?.();
        } else {
            return;
        }
        event.preventDefault();
        event.stopPropagation();
    }

    /** Too much work may lie in a program to drop it at one key. It is dropped only once the file has refused it. */
    private escape(): void {
        if (this.options.kind !== 'program' || this.isRefused) {
            this.revert();
        }
        this.options.onLeave?.();
    }

    private paint(problems: readonly DiagramProblem[]): void {
        const listed = this.refusal === undefined ? problems : [{ severity: 'error', message: this.refusal }];
        setChildren(this.backdrop, this.pieces(problems));
        setChildren(
            this.messages,
            listed.slice(0, MAX_MESSAGES).map(({ severity, message }) => html('p', { class: severity }, message))
        );
        this.input.setAttribute('aria-invalid', `${listed.some(({ severity }) => severity === 'error')}`);
    }

    /** The problems go by the trimmed text. The last line end keeps an empty last line from collapsing. */
    private pieces(problems: readonly DiagramProblem[]): (Node | string)[] {
        const { value } = this.input;
        const text = value.trimStart();
        return [
            value.slice(0, value.length - text.length),
            ...coloured(text, problems, this.options.kind === 'program'),
            '\n'
        ];
    }

    private boxOfCursor(): DOMRect {
        const texts = document.createTreeWalker(this.backdrop, NodeFilter.SHOW_TEXT);
        let rest = this.input.selectionStart;
        while (texts.nextNode() && rest >= (texts.currentNode as Text).length) {
            rest -= (texts.currentNode as Text).length;
        }
        const range = new Range();
        range.setStart(texts.currentNode, rest);
        range.setEnd(texts.currentNode, rest + 1);
        return range.getClientRects()[0] ?? this.input.getBoundingClientRect();
    }
}
