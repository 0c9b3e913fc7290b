import type { SweepCell, SweepChoices } from '../../../server/src/lsp/sweep/protocol.js';
import { parseRange } from '../../../server/src/measures/sweep.js';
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
    private readonly stage = html('div');
    private readonly detail = html('p', { class: 'detail', role: 'status' });

    private constants: SweepChoices['constants'] = [];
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
            this.cancel,
            this.progress,
            this.status
        );
        form.addEventListener('submit', event => {
            event.preventDefault();
            this.start();
        });
        this.constant.addEventListener('change', () => this.suggestRange());
        document.addEventListener(
            'keydown',
            ({ key }) => key === 'Escape' && this.isRunning && send({ kind: 'cancel' })
        );
        document.body.append(form, this.problem, this.summary, this.stage, this.detail);
        this.draw();
    }

    receive(message: ToPage): void {
        if (message.kind === 'offer') {
            this.offer(message);
        } else if (message.kind === 'outdated') {
            this.isOutdated = this.strip !== undefined;
            this.problem.textContent = this.isOutdated
                ? 'The model has changed, so these verdicts are out of date. Sweep again.'
                : '';
        } else if (message.kind === 'opened') {
            this.describe(message.value, message.message);
        } else if (message.id === this.id && message.kind === 'cell') {
            this.arrived.push(message.cell);
        } else if (message.id === this.id && message.kind === 'ended') {
            this.isRunning = false;
            this.problem.textContent = message.error ?? this.problem.textContent;
        }
        this.drawSoon();
    }

    private get written(): number {
        return this.constants[this.constant.selectedIndex].value;
    }

    private offer({ file, choices: { constants, properties }, constant }: ToPage & { kind: 'offer' }): void {
        const property = this.property.value;
        this.constants = constants;
        this.file.textContent = file;
        setChildren(
            this.constant,
            constants.map(({ name }) => html('option', { value: name, selected: name === constant }, name))
        );
        setChildren(
            this.property,
            properties.map(({ name, label }) => html('option', { value: name, selected: name === property }, label))
        );
        this.reset(undefined);
        this.suggestRange();
        this.range.focus();
        this.range.select();
    }

    private suggestRange(): void {
        const { written } = this;
        const reach = Math.min(REACH, Math.max(3, Math.abs(written)));
        this.range.value = `${written < 0 ? written - reach : Math.max(Math.min(1, written), written - reach)}..${written + reach}`;
    }

    private start(): void {
        const range = parseRange(this.range.value);
        this.range.ariaInvalid = String(typeof range === 'string');
        if (typeof range === 'string') {
            this.problem.textContent = range;
            return;
        }
        const constant = this.constant.value;
        this.reset(
            new Strip(constant, range, this.written, {
                select: value => this.select(value),
                open: value => this.open(value)
            })
        );
        send({ kind: 'start', id: this.id, constant, equation: this.property.value, ...range });
    }

    private reset(strip: Strip | undefined): void {
        this.id++;
        this.strip = strip;
        this.arrived = [];
        this.isRunning = strip !== undefined;
        this.isOutdated = false;
        this.problem.textContent = '';
        this.detail.textContent = strip ? 'Click a value, or press Enter on it, to open its run.' : '';
        setChildren(this.stage, [strip?.element]);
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

    /** Laying out a long strip takes longer than a check, so a frame for each would fall ever further behind. */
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
        this.cancel.hidden = this.progress.hidden = !isRunning;
        Object.assign(this.progress, { max: size || 1, value: filled });
        this.status.textContent = isRunning
            ? `${filled} of ${size} checked`
            : filled < size
              ? `Stopped after ${filled} of ${size}`
              : '';
        this.summary.textContent = strip?.summary ?? '';
        this.stage.classList.toggle('outdated', this.isOutdated);
    }
}

const page = new SweepPage();
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => page.receive(data));
send({ kind: 'ready' });
