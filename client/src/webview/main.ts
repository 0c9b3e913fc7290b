import type { Showing } from '../../../server/src/lsp/protocol.js';
import type { FromView, Purpose, ToView } from '../run-view/messages.js';
import { createDiagrams } from './diagram.js';
import { html, section, setChildren } from './dom.js';
import { createHeader } from './header.js';
import { Change, Session } from './session.js';
import { createSimulator } from './simulator.js';
import { createSteps } from './steps.js';
import './style.css';
import { createTimeline } from './timeline.js';

/** A held key selects steps faster than the editor can mark them. */
const HIGHLIGHT_PAUSE_MS = 50;

const host = acquireVsCodeApi();
const post = (message: FromView): void => host.postMessage(message);

const outdatedNotice = html('p', { class: 'outdated', role: 'alert', hidden: true }, 'Out of date: the file has changed since this was made.');
const content = html('main');
let current: { readonly session: Session; readonly sections: readonly HTMLDetailsElement[] } | undefined;
let keepsOldModel = false;
let highlightTimer: number | undefined;

/** `unfolded` says for each section whether it starts open. */
function show(showing: Showing, unfolded: readonly boolean[]): void {
    const session = new Session(showing);
    const highlight = (focus: boolean, ofEnding: boolean = false): void => {
        const found = session.highlight(ofEnding);
        clearTimeout(highlightTimer);
        if (found && !keepsOldModel) {
            highlightTimer = window.setTimeout(() => post({ kind: 'highlight', highlight: found, focus }), HIGHLIGHT_PAUSE_MS);
        }
    };
    const showTransition = (index: number): void => {
        const { line, column, offset, end } = session.model.transitions[index].span;
        post({ kind: 'highlight', highlight: { line, column, length: end - offset, values: '' }, focus: false });
    };
    const simulation = section('Simulator');
    simulation.open = unfolded[1];
    const simulator = createSimulator(session, () => simulation.open);
    simulation.append(simulator.element);
    simulation.addEventListener('toggle', simulator.refresh);
    const sections = [section('Steps', createSteps(session, () => highlight(true))), simulation, section('Timeline', createTimeline(session)), section('Automata', createDiagrams(session, showTransition))];
    sections.forEach((element, index) => { element.open = unfolded[index]; });
    setChildren(content, [createHeader(session, post), ...sections]);
    current = { session, sections };
    keepsOldModel = false;
    // A new run of the checker first shows the subformula that it decides; a model alone leaves the editor where it is.
    session.listen(change => change === Change.Selection ? highlight(false) : (session.run.end || session.run.steps.length > 0) && highlight(false, session.run.end !== undefined));
    outdatedNotice.hidden = true;
}

function sectionsFor(purpose: Purpose): boolean[] {
    return [purpose !== 'diagram', purpose === 'simulate', purpose !== 'diagram', true];
}

window.addEventListener('message', ({ data: message }: MessageEvent<ToView>) => {
    switch (message.kind) {
        case 'show':
            show(message.showing, sectionsFor(message.purpose));
            break;
        case 'refresh':
            if (current?.session.run.steps.length === 0) {
                const filter = content.querySelector('input')!.value;
                show(message.showing, current.sections.map(element => element.open));
                current.session.filter(content.querySelector('input')!.value = filter);
            }
            // A simulation is the user's work, so it stays, with the model that it belongs to.
            keepsOldModel = current?.session.model.source !== message.showing.model.source;
            break;
        case 'outdated':
            outdatedNotice.hidden = !message.isOutdated && !keepsOldModel;
            break;
        case 'branch':
            current?.session.followBranch(message.run ?? current.session.run, message.run ? message.branches : current.session.branches);
    }
});
document.body.append(outdatedNotice, content);
post({ kind: 'ready' });
