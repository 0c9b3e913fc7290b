import type { RunEnd } from '../../../server/src/explain/run.js';
import type { FromView } from '../run-view/messages.js';
import { button, html, setChildren } from './dom.js';
import { exportSvg } from './export-svg.js';
import { Change, type Session } from './session.js';

const ENDING_NAMES: Readonly<Record<RunEnd['kind'], string>> = { state: 'Result', loop: 'Loop', diverges: 'Time diverges', stuck: 'Stuck', branches: 'Branches' };
const MAX_BRANCHES = 50;

/** The title, the filter and the exports, and the sentence that ends the run. */
export function createHeader(session: Session, post: (message: FromView) => void): HTMLElement {
    const title = html('h1');
    const ending = html('div');
    const filter = html('input', { type: 'search', placeholder: 'Filter variables', 'aria-label': 'Filter variables by name', size: 14 });
    filter.addEventListener('input', () => session.filter(filter.value));

    const follow = (branches: readonly number[]): void => {
        ending.querySelectorAll('button').forEach(element => { element.disabled = true; });
        post({ kind: 'follow', branches });
    };
    const describeEnding = (end: RunEnd): HTMLElement => {
        const branches = session.showing.equation === undefined ? [] : end.branches ?? [];
        const showSource = (): void => post({ kind: 'highlight', highlight: session.highlight(true)!, focus: false });
        const ways = html('div', { class: 'branches' },
            ...branches.slice(0, MAX_BRANCHES).map(({ label }, index) => button(`Follow: ${label}`, () => follow([...session.branches, index]), { class: 'link' })),
            branches.length > MAX_BRANCHES && branchPicker(branches, index => follow([...session.branches, index])),
            session.branches.length > 0 && button('Back to the last fork', () => follow(session.branches.slice(0, -1)), { class: 'link' }));
        const name = end.zeno ? 'Zeno loop' : end.unreachable ? 'Unreachable' : session.run.deadline ? 'Deadline' : ENDING_NAMES[end.kind];
        return html('div', { class: `ending${end.zeno ? ' zeno' : ''}` },
            html('p', {}, html('strong', {}, name), ` ${end.message} `, button(`line ${end.line}`, showSource, { class: 'link', title: 'Show the deciding subformula' })),
            end.idleClocks && html('p', { class: 'note' }, `Left out of the comparison, since nothing reads them before their next reset: ${end.idleClocks.join(', ')}.`),
            end.unreachable && branches.length > 0 ? html('details', {}, html('summary', {}, 'Moves from here'), ways) : ways);
    };
    session.listen(change => {
        if (change >= Change.Run) {
            title.textContent = session.title;
            setChildren(ending, [session.run.end && describeEnding(session.run.end), session.canRestore && button(`Back to ${session.showing.title}`, () => session.restore(), { class: 'link' })]);
        }
    });
    return html('header', {},
        html('div', { class: 'toolbar' }, title, filter,
            button('Export JSON', () => post({ kind: 'export-json', title: session.title, run: session.run, source: session.model.source })),
            button('Export SVG', () => post({ kind: 'export-svg', svg: exportSvg(session) }))),
        ending);
}

function branchPicker(branches: NonNullable<RunEnd['branches']>, follow: (index: number) => void): HTMLElement {
    const picker = html('select', { 'aria-label': 'All branches' }, ...branches.map(({ label }) => html('option', {}, label)));
    return html('div', { class: 'toolbar' }, picker, button('Follow', () => follow(picker.selectedIndex)));
}
