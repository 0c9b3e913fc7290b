import type { Command } from 'vscode-languageserver';
import type { DiagramProperty } from '../../../../server/src/protocol/diagram-feedback.js';
import { touches } from '../../../../server/src/protocol/diagram-text.js';
import type { DiagramQuery } from '../../../../server/src/protocol/diagram.js';
import { button, html, iconButton, setChildren } from '../../webview/dom.js';
import { Field } from './field.js';
import { post } from './host.js';
import type { Store } from './store.js';

const CROSS = 'M4,4L12,12M12,4L4,12';

/** The queries with their verdicts. Equations, and the queries of a `.q` file, can be checked here but not edited. */
export class Queries {
    readonly element: HTMLElement;
    private readonly rows: QueryRow[] = [];
    private readonly ownList = html('div');
    private readonly others: OtherRow[] = [];
    private readonly otherList = html('div');
    private readonly modelResult: Result;

    constructor(private readonly store: Store) {
        this.modelResult = new Result(store);
        const fresh: Field = new Field(store, {
            name: 'New query',
            kind: 'line',
            placeholder: 'New query, such as A[] not deadlock',
            gestureFor: formula => ({ kind: 'addQuery', formula }),
            onRefused: () => fresh.catchUp()
        });
        const checkAll = button('▶ Check all', () => store.whenIdle(() => post({ kind: 'checkAll' })), {
            title: 'Check all queries (Ctrl+Enter)'
        });
        this.element = html(
            'div',
            { class: 'queries' },
            html('div', { class: 'toolbar' }, checkAll),
            this.ownList,
            this.otherList,
            fresh.element,
            this.modelResult.element
        );
        store.on(['diagram', 'findings', 'status'], () => fresh.show(''));
        store.on(['diagram', 'findings'], () => this.show());
    }

    private show(): void {
        const { diagram, findings } = this.store;
        const queries = diagram?.queries ?? [];
        resize(this.rows, queries.length, this.ownList, index => new QueryRow(this.store, index));
        queries.forEach((query, index) => this.rows[index].show(query));
        // Until the findings of a new text come, the old ones keep their room.
        this.element.classList.toggle('waiting-for-findings', !findings);
        if (findings) {
            const { properties, actions } = findings;
            const own = queries.map(query =>
                properties.find(({ range }) => range && touches(query.range, { ...range, end: range.offset }))
            );
            own.forEach((property, index) => this.rows[index].result.show(property));
            const others = properties.filter(property => !own.includes(property));
            resize(this.others, others.length, this.otherList, () => new OtherRow(this.store));
            others.forEach((property, index) => this.others[index].show(property));
            this.modelResult.show({ actions: actions.filter(isOfUseHere) });
        }
    }
}

function isOfUseHere({ command, title }: Command): boolean {
    return !['pes.checkAll', 'pes.showDiagram', 'pes.checkQuery'].includes(command) && title !== 'Go to queries';
}

function resize<Row extends { readonly element: HTMLElement }>(
    rows: Row[],
    count: number,
    list: HTMLElement,
    create: (index: number) => Row
): void {
    rows.splice(count).forEach(({ element }) => element.remove());
    while (rows.length < count) {
        rows.push(create(rows.length));
        list.append(rows.at(-1)!.element);
    }
}

class QueryRow {
    readonly element: HTMLElement;
    readonly result: Result;
    private readonly formula: Field;
    private readonly comment: Field;

    constructor(store: Store, query: number) {
        this.result = new Result(store);
        this.formula = new Field(store, {
            name: `Query ${query + 1}`,
            kind: 'line',
            gestureFor: formula => ({ kind: 'setQuery', query, formula })
        });
        this.comment = new Field(store, {
            name: `Comment on query ${query + 1}`,
            kind: 'words',
            placeholder: 'Comment',
            gestureFor: comment => ({ kind: 'setQuery', query, comment })
        });
        const remove = iconButton(`Delete query ${query + 1}`, CROSS, () =>
            store.perform({ kind: 'deleteQuery', query })
        );
        this.element = html(
            'div',
            { class: 'query' },
            this.formula.element,
            remove,
            this.result.element,
            this.comment.element
        );
    }

    show({ formula, comment }: DiagramQuery): void {
        this.formula.show(formula);
        this.comment.show(comment);
    }
}

class OtherRow {
    readonly element: HTMLElement;
    private readonly result: Result;
    private readonly text = html('code');
    private readonly link = button('Edit', () => post({ kind: 'showText', offset: this.offset }), {
        class: 'link',
        title: 'Edit it in the text'
    });
    private offset: number | undefined;

    constructor(store: Store) {
        this.result = new Result(store);
        this.element = html('div', { class: 'query' }, this.text, this.link, this.result.element);
    }

    show(property: DiagramProperty): void {
        this.offset = property.range?.offset;
        this.text.textContent = property.text;
        this.link.hidden = !property.range;
        this.result.show(property);
    }
}

/** The lenses of a property, as buttons. The one that checks again states the verdict, and looks like it. */
class Result {
    readonly element = html('div', { class: 'result' });
    private readonly buttons: { readonly element: HTMLButtonElement }[] = [];
    private actions: readonly Command[] = [];

    constructor(private readonly store: Store) {}

    /** The buttons are kept, so that progress takes neither the focus nor a click away. */
    show(property: Pick<DiagramProperty, 'actions' | 'verdict'> | undefined): void {
        const { actions = [], verdict } = property ?? {};
        const run = (index: number): void => {
            const command = this.actions[index];
            this.store.whenIdle(() => post({ kind: 'run', command }));
        };
        this.actions = actions;
        resize(this.buttons, actions.length, this.element, index => ({ element: button('', () => run(index)) }));
        actions.forEach(({ title, command }, index) => {
            const { element } = this.buttons[index];
            const stated = command === 'pes.check' ? verdict : undefined;
            if (element.textContent !== title) {
                setChildren(element, [title]);
            }
            element.className = stated ? `verdict ${stated.kind}` : 'link';
            element.title = stated?.tooltip ?? '';
            element.disabled = command === '';
        });
    }
}
