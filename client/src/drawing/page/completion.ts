import { CURSOR_WORD, type Proposal, type TextGesture } from '../../../../server/src/protocol/diagram-feedback.js';
import { html, setChildren } from '../../webview/dom.js';
import { ask } from './host.js';

const MAX_SHOWN = 8;
const ROW_HEIGHT = 20;
const WIDTH = 300;

/** The list of what may complete the word at the cursor of a text area. */
export class Completion {
    readonly element = html('div', { class: 'proposals', role: 'listbox', hidden: true });
    /** The server is asked once for each word: this is the text around that word, and the answer. */
    private asked: { readonly around: string; readonly answer: Promise<readonly Proposal[]> } | undefined;
    private shown: readonly Proposal[] = [];
    private chosen = 0;
    /** Enter takes a proposal only after the arrows were used. Else it ends the text, as ever. */
    private isBrowsing = false;
    /** Counts the times that the list was closed, so that a late answer does not open it. */
    private turn = 0;

    constructor(
        private readonly input: HTMLTextAreaElement,
        private readonly gestureFor: (text: string) => TextGesture,
        private readonly boxOfCursor: () => DOMRect
    ) {
        // The field must keep the focus.
        this.element.addEventListener('pointerdown', event => event.preventDefault());
        input.addEventListener('pointerdown', () => this.close());
        input.addEventListener('blur', () => {
            this.asked = undefined;
            this.close();
        });
    }

    /** Unless it was asked for, it needs the start of a name, or a dot. Without `mayOpen`, it only narrows or widens. */
    async update(isAskedFor: boolean, mayOpen: boolean): Promise<void> {
        const { value, selectionStart } = this.input;
        const word = this.word();
        const before = value.slice(0, selectionStart - word.length);
        this.turn++;
        const { turn } = this;
        const isBegun = word === '' ? /[A-Za-z_)\]]\d*\.$/.test(before.slice(-100)) : /^[A-Za-z_]/.test(word);
        if (!isAskedFor && !(isBegun && (mayOpen || this.shown.length > 0))) {
            return this.close();
        }
        const around = before + CURSOR_WORD + value.slice(selectionStart);
        if (this.asked?.around !== around) {
            const answer = ask('completeText', this.gestureFor(around)).then(found =>
                'refusal' in found ? [] : found
            );
            this.asked = { around, answer };
        }
        this.show(this.shown.filter(({ label }) => fits(label, word)));
        const proposals = await this.asked.answer;
        if (turn === this.turn) {
            const isWhole = !isAskedFor && proposals.some(({ label }) => label === word);
            this.isBrowsing = isAskedFor;
            this.show(isWhole ? [] : proposals.filter(({ label }) => fits(label, word)));
        }
    }

    /** Whether the key was meant for the list. */
    takes({ key, shiftKey }: KeyboardEvent): boolean {
        const { shown } = this;
        if (shown.length > 0 && (key === 'ArrowDown' || key === 'ArrowUp')) {
            this.isBrowsing = true;
            this.show(shown, (this.chosen + (key === 'ArrowDown' ? 1 : shown.length - 1)) % shown.length);
            return true;
        }
        if (shown.length > 0 && ((key === 'Tab' && !shiftKey) || (key === 'Enter' && this.isBrowsing))) {
            this.accept(shown[this.chosen]);
            return true;
        }
        if (/^(?:Escape|Enter|Arrow.*|Home|End)$/.test(key)) {
            this.close();
        }
        return key === 'Escape' && shown.length > 0;
    }

    private close(): void {
        this.turn++;
        this.isBrowsing = false;
        this.show([]);
    }

    private word(): string {
        const { value, selectionStart } = this.input;
        return /\w*$/.exec(value.slice(Math.max(0, selectionStart - 100), selectionStart))![0];
    }

    private accept({ text }: Proposal): void {
        const { input } = this;
        input.selectionStart -= this.word().length;
        // Unlike `setRangeText`, this can be undone.
        document.execCommand('insertText', false, text);
        this.close();
    }

    private show(proposals: readonly Proposal[], chosen: number = 0): void {
        this.shown = proposals;
        this.chosen = chosen;
        this.element.hidden = proposals.length === 0;
        const first = Math.max(0, chosen - MAX_SHOWN + 1);
        const rows = proposals.slice(first, first + MAX_SHOWN).map((proposal, index) => {
            const attributes = { role: 'option', 'aria-selected': `${first + index === chosen}` };
            const row = html('div', attributes, proposal.label, html('span', { class: 'muted' }, proposal.detail));
            row.addEventListener('click', () => this.accept(proposal));
            return row;
        });
        setChildren(this.element, rows);
        if (rows.length > 0) {
            const { left, top, bottom } = this.boxOfCursor();
            const height = rows.length * ROW_HEIGHT + 2;
            this.element.style.left = `${Math.max(0, Math.min(left, innerWidth - WIDTH))}px`;
            this.element.style.top = `${bottom + height < innerHeight ? bottom + 2 : top - height - 2}px`;
        }
    }
}

function fits(label: string, word: string): boolean {
    return label.toLowerCase().startsWith(word.toLowerCase());
}
