import type { OpenRun, RunEnd, RunSampling } from '../../../../server/src/concrete/run.js';
import { fileNameIn } from '../../../../server/src/protocol/paths.js';
import { otherFilesOf, type FromView } from '../../run-view/messages.js';
import type { RunFile } from '../../run-view/run-file.js';
import type { Diagrams } from '../automata/diagrams.js';
import { button, html, setChildren } from '../dom.js';
import { exportChart, exportEverything } from '../export/export-svg.js';
import { highlightOfEnding } from '../state/highlights.js';
import { createHistoryControls } from './history-controls.js';
import type { History } from '../state/history.js';
import { createMenu, type MenuItem } from './menu.js';
import { Change, type Session } from '../state/session.js';

const ENDING_NAMES: Readonly<Record<RunEnd['kind'], string>> = {
    state: 'Result',
    loop: 'Loop',
    diverges: 'Time diverges',
    stuck: 'Stuck',
    branches: 'Branches'
};
const MAX_BRANCH_LINKS = 3;

type Post = (message: FromView) => void;

/** The heading, the filter and the exports, and the sentences that say what the run shows. */
export function createHeader(session: Session, history: History, diagrams: Diagrams, post: Post): HTMLElement {
    const title = html('h1');
    const restore = (): void => session.setRun(session.original!);
    const back = button('Back to the run', restore, { class: 'link', title: session.viewContent.title });
    const ending = html('div', { class: 'ending' });
    const filter = html('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter by name' });
    filter.value = session.preferences.filter;
    filter.addEventListener('input', () => session.prefer({ filter: filter.value }));

    let described: OpenRun | undefined;
    session.listen(change => {
        if (change === Change.Run && session.run !== described) {
            described = session.run;
            title.textContent = title.title = session.title;
            back.hidden = !session.isSimulated || !session.original;
            // The sentence stays while the user simulates on from the run, so that nothing below it moves.
            ending.classList.toggle('past', !back.hidden);
            setChildren(ending, describeEnding(session, post));
        }
    });
    const earlier = createHistoryControls(session, history);
    const exports = createExportMenu(session, diagrams, post);
    const toolbar = html('div', { class: 'toolbar' }, title, back, earlier.link, earlier.menu, filter, exports);
    return html('header', {}, toolbar, earlier.shortfall, ending);
}

function createExportMenu(session: Session, diagrams: Diagrams, post: Post): HTMLElement {
    const item = (label: string, message: () => FromView): MenuItem => ({ label, choose: () => post(message()) });
    return createMenu(
        toggle => button('Export', toggle),
        () => [
            item('Export JSON', () => ({ kind: 'export-json', file: runFileOf(session) })),
            item('Export SVG', () => ({ kind: 'export-svg', svg: exportEverything(session, diagrams) })),
            item('Export the chart as SVG', () => ({ kind: 'export-svg', svg: exportChart(session) })),
            ...(session.play ? [item('Export the strategy as JSON', () => ({ kind: 'export-strategy' }))] : [])
        ]
    );
}

function runFileOf({ title, run, viewContent: { uri, model, set } }: Session): RunFile {
    const others = otherFilesOf(model);
    const files = others.length > 0 ? { otherSources: Object.fromEntries(others), fileName: fileNameIn(uri) } : {};
    return { title, source: model.source, ...files, set, trace: run };
}

function describeEnding(session: Session, post: Post): HTMLElement[] {
    const { summary } = session.viewContent;
    const { end, deadline, sampled } = session.original ?? {};
    const lead = summary ? [html('p', {}, summary)] : [];
    if (!end) {
        return lead;
    }
    const name = nameOfEnding(end, deadline !== undefined);
    const highlight = highlightOfEnding(session, session.original!);
    const showSource = (): void => post({ kind: 'highlight', highlight, how: 'go' });
    const idle = end.idleClocks
        ? ` Clocks with no say in this loop need not repeat: ${end.idleClocks.join(', ')}.`
        : '';
    const sentence = html(
        'p',
        { class: end.zeno ? 'zeno' : undefined },
        html('strong', {}, name),
        ` ${end.message}${idle} `,
        !end.file?.startsWith('<') && button(`line ${end.line}`, showSource, { class: 'link', title: 'Go to the text' })
    );
    return [
        ...lead,
        sentence,
        ...describeDemands(session, end),
        ...(sampled ? [describeSampling(sampled)] : []),
        ...describeBranches(session, end, post)
    ];
}

/** How a fair run meets each demand. A link selects the step that does. */
function describeDemands(session: Session, { demands = [] }: RunEnd): HTMLElement[] {
    const items = demands.map(({ demand, step, message }) =>
        html(
            'li',
            {},
            html('code', {}, demand),
            ' ',
            step === undefined ? message : button(message, () => session.select(step), { class: 'link' })
        )
    );
    return items.length > 0 ? [html('ul', { class: 'demands' }, ...items)] : [];
}

function describeSampling({ seed, number, omitted }: RunSampling): HTMLElement {
    const start = omitted
        ? ` Its first ${omitted.actions.toLocaleString('en')} actions, up to time ${omitted.time}, are left out.`
        : '';
    return html(
        'p',
        { class: 'muted' },
        `Random run ${number} of seed ${seed}.${start} Its numbers are rounded, so you cannot simulate on from it.`
    );
}

function nameOfEnding({ zeno, unreachable, kind }: RunEnd, hasDeadline: boolean): string {
    if (zeno) {
        return 'Zeno loop';
    }
    if (unreachable) {
        return 'Unreachable';
    }
    return hasDeadline ? 'Deadline' : ENDING_NAMES[kind];
}

function describeBranches({ viewContent, branches: taken }: Session, end: RunEnd, post: Post): HTMLElement[] {
    const ways = html('div', { class: 'branches' });
    const follow = (branches: readonly number[]): void => {
        ways.querySelectorAll('button').forEach(element => {
            element.disabled = true;
        });
        post({ kind: 'follow', branches });
    };
    const branches = viewContent.equation === undefined ? [] : (end.branches ?? []);
    if (branches.length > MAX_BRANCH_LINKS || (end.unreachable && branches.length > 0)) {
        const options = branches.map(({ label }) => html('option', {}, label));
        const picker = html('select', { 'aria-label': 'Ways on from here' }, ...options);
        ways.append(
            html(
                'div',
                { class: 'toolbar' },
                picker,
                button('Follow', () => follow([...taken, picker.selectedIndex]))
            )
        );
    } else {
        ways.append(
            ...branches.map(({ label }, index) =>
                button(`Follow: ${label}`, () => follow([...taken, index]), { class: 'link' })
            )
        );
    }
    if (taken.length > 0) {
        ways.append(button('Back to the last fork', () => follow(taken.slice(0, -1)), { class: 'link' }));
    }
    return ways.childElementCount > 0 ? [ways] : [];
}
