// The page of the sweep view: a form that chooses a constant, a range and a property, and the results below it.

import type { SweepCell, SweepChoices } from '../../../server/src/protocol/sweep.js';
import { parseRange } from '../../../server/src/measures/sweep.js';
import { sweepPlot } from '../../../server/src/plots/plots-of-results.js';
import { PlotFigure } from '../plots/plot-figure.js';
import { button, html, setChildren } from '../webview/dom.js';
import type { FromPage, ToPage } from './messages.js';
import { Strip } from './strip.js';
import './style.css';

const editor = acquireVsCodeApi();
/** The range that is offered first reaches at most this far from the value in the file. */
const REACH = 20;
const LEAST_PAUSE_MS = 50;
const PAUSE_PER_VALUE_MS = 0.1;

function send(message: FromPage): void {
    editor.postMessage(message);
}

class SweepPage {
    private readonly file = html('strong');
    private readonly constant = html('select');
    private readonly range = html('input', { type: 'text', size: 12, spellcheck: 'false' });
    private readonly property = html('select');
    private readonly cancel = button('Cancel', () => send({ kind: 'cancel' }));
    private readonly progress = html('progress', { 'aria-label': 'Values checked' });
    private readonly status = html('span', { class: 'note' });
    private readonly problem = html('p', { class: 'problem', role: 'alert' });
    private readonly summary = html('p', { class: 'summary' });
    private readonly squares = html('div');
    private readonly figure = new PlotFigure(send);
    private readonly detail = html('p', { class: 'detail', role: 'status' });

    private readonly results = html(
        'div',
        { class: 'results' },
        this.figure.element,
        html('div', {}, this.summary, this.squares, this.detail)
    );
    private choices: SweepChoices = { constants: [], properties: [] };
    private strip: Strip | undefined;
    private arrived: SweepCell[] = [];
    private selected: number | undefined;
    /** Tells the messages of this sweep from those of one that was stopped. */
    private id = 0;
    private isRunning = false;
    private isOutdated = false;
    private isDrawPending = false;

    constructor() {
        const form = html(
            'form',
            {},
            this.file,
            html('label', {}, 'Constant', this.constant),
            html('label', {}, 'Range', this.range),
            html('label', {}, 'Property', this.property),
            html('button', { type: 'submit', class: 'primary' }, 'Sweep'),
            this.figure.exports,
            this.cancel,
            this.progress,
            this.status
        );
        form.addEventListener('submit', event => {
            event.preventDefault();
            this.start();
        });
        this.constant.addEventListener('change', () => {
            this.discard();
            this.suggestRange();
        });
        this.property.addEventListener('change', () => this.discard());
        document.addEventListener(
            'keydown',
            ({ key }) => key === 'Escape' && this.isRunning && send({ kind: 'cancel' })
        );
        document.body.append(form, this.problem, this.results);
        this.draw();
    }

    receive(message: ToPage): void {
        if (message.kind === 'offer') {
            this.offer(message);
        } else if (message.kind === 'revised') {
            this.revise(message.choices);
        } else if (message.kind === 'opened') {
            this.describe(message.value, message.message);
        } else if (message.id === this.id && message.kind === 'outdated') {
            this.isOutdated = true;
            this.problem.textContent = 'The model has changed, so these verdicts are out of date. Sweep again.';
            this.detail.textContent = '';
        } else if (message.id === this.id && message.kind === 'cell') {
            this.arrived.push(message.cell);
        } else if (message.id === this.id && message.kind === 'ended') {
            this.isRunning = false;
            this.problem.textContent = message.error ?? this.problem.textContent;
        }
        this.drawSoon();
    }

    private get written(): number {
        return this.choices.constants[this.constant.selectedIndex].value;
    }

    private get propertyLabel(): string | undefined {
        return this.choices.properties[this.property.selectedIndex]?.label;
    }

    private offer({ file, choices, constant }: ToPage & { kind: 'offer' }): void {
        this.file.textContent = file;
        this.list(choices, constant);
        this.reset(undefined);
        this.suggestRange();
        this.range.focus();
        this.range.select();
    }

    /** Follows an edit. The user is typing in the editor, so this must not take the focus. */
    private revise(choices: SweepChoices | undefined): void {
        if (!choices) {
            this.strip?.markWritten(undefined);
            return;
        }
        const constant = this.constant.value;
        const label = this.propertyLabel;
        this.list(choices, constant);
        if (this.constant.value !== constant || this.propertyLabel !== label) {
            this.discard();
        }
        if (this.constant.value !== constant) {
            this.suggestRange();
        }
        this.strip?.markWritten(this.written);
    }

    /** Fills the two lists. A query's name is only its number in the file, so the chosen one is looked for by its text first. */
    private list(choices: SweepChoices, constant: string | undefined): void {
        const { constants, properties } = choices;
        const property = properties.find(({ label }) => label === this.propertyLabel)?.name ?? this.property.value;
        this.choices = choices;
        setChildren(
            this.constant,
            constants.map(({ name }) => html('option', { value: name, selected: name === constant }, name))
        );
        setChildren(
            this.property,
            properties.map(({ name, label }) => html('option', { value: name, selected: name === property }, label))
        );
    }

    private suggestRange(): void {
        const { written } = this;
        const reach = Math.min(REACH, Math.max(3, Math.abs(written)));
        // A constant that is positive in the file is usually a count or a bound, so its range starts at 1 or above.
        const lowest = written < 0 ? -Infinity : Math.min(1, written);
        this.range.value = `${Math.max(lowest, written - reach)}..${written + reach}`;
    }

    private start(): void {
        const range = parseRange(this.range.value);
        this.range.ariaInvalid = String(typeof range === 'string');
        if (typeof range === 'string') {
            this.problem.textContent = range;
            return;
        }
        const constant = this.constant.value;
        const strip = new Strip(constant, range, {
            select: value => this.select(value),
            open: value => this.open(value)
        });
        strip.markWritten(this.written);
        this.reset(strip);
        send({ kind: 'start', id: this.id, constant, equation: this.property.value, ...range });
    }

    /** Stops the sweep and takes its verdicts away, since the form no longer says what they are about. */
    private discard(): void {
        send({ kind: 'cancel' });
        this.reset(undefined);
    }

    private reset(strip: Strip | undefined): void {
        this.id++;
        this.strip = strip;
        this.arrived = [];
        this.isRunning = strip !== undefined;
        this.isOutdated = false;
        this.problem.textContent = '';
        this.detail.textContent = strip ? 'Click a value, or press Enter on it, to open its run.' : '';
        setChildren(this.squares, [strip?.element]);
        this.draw();
    }

    private select(value: number): void {
        this.selected = value;
        this.describe(value, this.strip!.cellAt(value)?.message ?? 'It is not checked.');
    }

    private open(value: number): void {
        if (!this.isOutdated) {
            this.selected = value;
            this.describe(value, 'Looking for its run…');
            send({ kind: 'open', value });
        }
    }

    private describe(value: number, message: string): void {
        if (value === this.selected && this.strip) {
            setChildren(this.detail, [html('strong', {}, `${this.strip.constant} = ${value}: `), message]);
        }
    }

    /** Draws in batches. Laying out a long strip takes longer than a check, so drawing after each would fall ever further behind. */
    private drawSoon(): void {
        if (!this.isDrawPending) {
            this.isDrawPending = true;
            setTimeout(() => this.draw(), Math.max(LEAST_PAUSE_MS, (this.strip?.size ?? 0) * PAUSE_PER_VALUE_MS));
        }
    }

    private draw(): void {
        const { strip, isRunning } = this;
        this.arrived.splice(0).forEach(cell => strip!.fill(cell));
        const { filled = 0, size = 0 } = strip ?? {};
        this.isDrawPending = false;
        this.cancel.hidden = !isRunning;
        this.progress.hidden = !isRunning;
        Object.assign(this.progress, { max: size || 1, value: filled });
        const stopped = filled < size ? `Stopped after ${filled} of ${size}` : '';
        this.status.textContent = isRunning ? `${filled} of ${size} checked` : stopped;
        const label = this.propertyLabel ?? '';
        const plot = strip && sweepPlot(label, strip.constant, [{ label, points: strip.estimates }]);
        this.figure.element.hidden = !plot;
        this.figure.show(plot);
        // No two estimates are the same, so a summary would only repeat the squares.
        this.summary.textContent = strip && !plot ? strip.summary : '';
        this.results.classList.toggle('outdated', this.isOutdated);
    }
}

const page = new SweepPage();
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => page.receive(data));
send({ kind: 'ready' });
