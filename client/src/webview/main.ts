// The page of the run view. It takes the extension's messages, and keeps one session on the screen.

import { instance, type Viz } from '@viz-js/viz';
import type { FromView, Purpose, Freshness, ToView } from '../run-view/messages.js';
import { Diagrams } from './automata/diagrams.js';
import { LocationFactsStrip } from './automata/location-facts.js';
import { begin, carryOver, resume, store, type Stored } from './state/session-lifecycle.js';
import { button, html, setChildren } from './dom.js';
import { highlightOfEnding, highlightOfStep } from './state/highlights.js';
import { History } from './state/history.js';
import { Change, type Session } from './state/session.js';
import './style.css';
import { createView } from './view.js';

/** A held key selects steps faster than the editor can mark them, or store them. */
const PAUSE_MS = 50;

const NOTICES: Readonly<Record<Freshness, string | undefined>> = {
    current: undefined,
    errors: 'Out of date: the file has errors, or is gone.',
    unchecked: 'Out of date: the model has changed.',
    checking: 'Out of date: checking again…',
    orphaned: 'Out of date: the model has changed since this run was made.'
};

const host = acquireVsCodeApi<Stored>();
const post = (message: FromView): void => host.postMessage(message);

const notice = html('p', { class: 'outdated', role: 'alert', hidden: true });
const facts = new LocationFactsStrip();
let view: HTMLElement = html('main');
let session: Session | undefined;
let history = new History([]);
let purpose: Purpose = 'run';
let freshness: Freshness = 'current';
/** A simulation is the user's work. If an edit cuts it short, it stays with its old model until the user takes this one. */
let successor: Session | undefined;
let timer: number | undefined;
/** The history is large, so the editor gets it only when the run has changed. */
let runAtLastSave: Session['run'] | undefined;

/** Puts a session on the screen. `marksSource` is off after an edit, so that the editor stays where the user is typing. */
function mount(viz: Viz, next: Session, marksSource: boolean): void {
    session = next;
    successor = undefined;
    clearTimeout(timer);
    history.watch(next);
    const nextView = createView(next, history, new Diagrams(viz, next.model, next.actors), post);
    view.replaceWith(nextView);
    view = nextView;
    let { run, selected } = next;
    const settle = (marks: boolean, isNewRun: boolean): void => {
        // A new run of the checker first shows the text that it decides.
        const highlight = isNewRun && run.end ? highlightOfEnding(next, run) : highlightOfStep(next);
        if (marks && !successor) {
            post({ kind: 'highlight', highlight, how: 'mark' });
        }
        if (history.isInUse && next.run !== runAtLastSave) {
            runAtLastSave = next.run;
            post({ kind: 'history', recordings: history.recordings });
        }
        void store(next, purpose).then(stored => host.setState(stored));
    };
    next.listen(change => {
        if (change > Change.Offer) {
            const isNewRun = next.run !== run;
            const hasMoved = isNewRun || next.selected !== selected || change === Change.Selection;
            ({ run, selected } = next);
            clearTimeout(timer);
            timer = window.setTimeout(() => settle(hasMoved, isNewRun), PAUSE_MS);
        }
    });
    settle(marksSource, true);
}

function showNotice(viz: Viz): void {
    const check = button('Check again', () => post({ kind: 'check' }));
    const show = (text: string | undefined, offer?: HTMLElement | false): void => {
        notice.hidden = text === undefined;
        setChildren(notice, [html('span', {}, text), offer]);
    };
    if (freshness === 'current' && successor) {
        const kept = successor.run.steps.length;
        const offer = kept > 0 ? `Go on from step ${kept}` : 'Start again';
        show(
            `Out of date: the changed model does not allow step ${kept + 1}.`,
            button(offer, () => {
                mount(viz, successor!, false);
                showNotice(viz);
            })
        );
    } else if (
        freshness === 'current' &&
        purpose === 'run' &&
        session &&
        !session.original &&
        !session.play &&
        !session.viewContent.summary
    ) {
        show('The run could not be brought back.', session.viewContent.origin !== undefined && check);
    } else {
        show(NOTICES[freshness], freshness === 'unchecked' && check);
    }
}

async function receive(viz: Viz, message: ToView): Promise<void> {
    switch (message.kind) {
        case 'history':
            history = new History(message.recordings);
            break;
        case 'show': {
            const stored = message.resumes ? host.getState() : undefined;
            purpose = message.purpose;
            mount(
                viz,
                stored ? await resume(message.viewContent, stored) : begin(message.viewContent, purpose, session),
                !stored
            );
            break;
        }
        case 'refresh': {
            const next = carryOver(session!, message.viewContent);
            if (next.isWhole) {
                history.supersede(session!);
                mount(viz, next.session, false);
            } else {
                successor = next.session;
            }
            break;
        }
        case 'freshness':
            freshness = message.freshness;
            break;
        case 'facts':
            facts.show(successor ? undefined : message.certified, session?.model, purpose === 'diagram');
            break;
        case 'branch':
            session?.followBranch(
                message.run ?? { ...session.original! },
                message.run ? message.branches : session.branches
            );
    }
    showNotice(viz);
}

const graphviz = instance();
let queue: Promise<void> = Promise.resolve();
window.addEventListener('message', ({ data }: MessageEvent<ToView>) => {
    queue = queue
        .then(async () => receive(await graphviz, data))
        .catch((error: unknown) => {
            notice.hidden = false;
            notice.textContent = `This cannot be shown: ${error instanceof Error ? error.message : String(error)}`;
        });
});
document.body.append(notice, facts.element, view);
post({ kind: 'ready' });
