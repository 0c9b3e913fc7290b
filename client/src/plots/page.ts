// The page of a plot: the query, its answer, the figure, and the ways to its runs.

import type { PlotContent } from '../../../server/src/protocol/plots.js';
import { button, html, setChildren } from '../webview/dom.js';
import type { FromPlotPage, ToPlotPage } from './messages.js';
import { PlotFigure } from './plot-figure.js';
import './page.css';

const editor = acquireVsCodeApi();

function send(message: FromPlotPage): void {
    editor.postMessage(message);
}

class PlotPage {
    private readonly notice = html(
        'p',
        { class: 'notice', role: 'alert', hidden: true },
        'Out of date: the file has changed, or its check was stopped.'
    );
    private readonly query = html('h1');
    private readonly answer = html('p', { class: 'answer' });
    /** Cancel or Check again. It is one button, so that it keeps the focus. */
    private readonly action = button('Check again', () => send({ kind: this.isRunning ? 'cancel' : 'check' }));
    private readonly explanation = html('p', { class: 'explanation', role: 'status' });
    private readonly figure = new PlotFigure(send);
    private readonly runs = html('div', { class: 'runs' });
    private readonly results = html('main', {}, this.answer, this.explanation, this.figure.element);
    private runNames = '';
    private isRunning = false;

    constructor() {
        const header = html('header', {}, this.query, this.action);
        document.body.append(this.notice, header, this.results, html('footer', {}, this.runs, this.figure.exports));
    }

    receive(message: ToPlotPage): void {
        if (message.kind === 'show') {
            this.show(message.content);
        } else if (message.kind === 'outdated') {
            this.setState(false, true);
        } else {
            this.runs.ariaBusy = 'false';
        }
    }

    private show({ subject, isRunning, answer, explanation, plot, runs }: PlotContent): void {
        this.query.textContent = subject.query;
        this.query.title = subject.query;
        this.answer.textContent = answer;
        if (this.explanation.textContent !== explanation) {
            this.explanation.textContent = explanation;
        }
        this.figure.show(plot, isRunning ? 'Nothing to plot yet.' : 'No run gave a value to plot.');
        // Buttons that are replaced while the check runs would lose their clicks and the focus.
        const runNames = JSON.stringify(runs);
        if (runNames !== this.runNames) {
            this.runNames = runNames;
            setChildren(
                this.runs,
                runs.map(({ name, label }) => button(`Show ${label}`, () => this.open(name), { class: 'link' }))
            );
        }
        this.setState(isRunning, false);
    }

    private setState(isRunning: boolean, isOutdated: boolean): void {
        this.isRunning = isRunning;
        this.action.textContent = isRunning ? 'Cancel' : 'Check again';
        this.notice.hidden = !isOutdated;
        this.results.classList.toggle('outdated', isOutdated);
        for (const link of this.runs.querySelectorAll('button')) {
            link.disabled = isOutdated;
        }
    }

    private open(run: string): void {
        this.runs.ariaBusy = 'true';
        send({ kind: 'open', run });
    }
}

const page = new PlotPage();
window.addEventListener('message', ({ data }: MessageEvent<ToPlotPage>) => page.receive(data));
send({ kind: 'ready' });
