// Everything that a key does. The toolbar, the context menu and the list of keys are all made from this table.

import type { Point } from '../../../../server/src/model/network.js';
import type { Link } from '../../../../server/src/model/placement.js';
import { toTikz } from '../../convert/tikz.js';
import {
    addLocation,
    addNail,
    deleteSelection,
    duplicate,
    hasUrgency,
    isEnvironment,
    nudge,
    selectedLocations,
    tidy,
    toggleUrgency
} from './actions.js';
import type { Editor } from './editor.js';
import { svgOf } from './export.js';
import { post } from './host.js';
import {
    goToNextEdge,
    goToNextPiece,
    goToNextProblem,
    goToNextTemplate,
    goTowards,
    listedProblems
} from './navigation.js';
import { elementOf, everythingIn, NOTHING, partsIn, type Tab } from './parts.js';

const ZOOM_STEP = 1.25;

export interface Command {
    readonly title: string;
    /** As `Ctrl+Shift+A`. `Arrows` stands for all four. The first is the one that is shown. */
    readonly keys: readonly string[];
    /** Without it, the command needs only a template. */
    applies?(editor: Editor): boolean;
    isOn?(editor: Editor): boolean;
    /** Set if the browser or VS Code carries it out, so that it is only listed. */
    readonly isBuiltIn?: true;
    /** `direction` is that of an arrow key. */
    run(editor: Editor, direction: Point): void;
}

const always = (): boolean => true;
const hasDiagram = ({ store }: Editor): boolean => store.diagram !== undefined;
const hasSelection = ({ store }: Editor): boolean => store.current !== undefined;
const hasOne = ({ store }: Editor): boolean => partsIn(store.selection).length === 1;
const hasOneEdge = (editor: Editor): boolean => hasOne(editor) && editor.store.current!.kind === 'edge';
const hasLocations = (editor: Editor): boolean => selectedLocations(editor).length > 0;
const isLoop = ({ from, to }: Link): boolean => from === to;

function builtIn(title: string, key: string): Command {
    return { title, keys: [key], isBuiltIn: true, run: () => undefined };
}

function openTab(tab: Tab, key: string): Command {
    return { title: tab, keys: [key], applies: hasDiagram, run: ({ panel }) => panel.focus(tab) };
}

export const DRAW = {
    location: { title: 'Add a location', keys: ['L'], run: editor => addLocation(editor, false) },
    branchpoint: { title: 'Add a branchpoint', keys: ['B'], run: editor => addLocation(editor, true) },
    edge: {
        title: 'Draw an edge from here',
        keys: ['E'],
        applies: editor => hasOne(editor) && !hasOneEdge(editor),
        run: ({ store, connector }) => connector.beginEdge(store.current!.index)
    },
    labels: {
        title: 'Edit name and labels',
        keys: ['Enter', 'F2'],
        applies: hasOne,
        run: ({ store, form }) => form.open(store.current!)
    },
    initial: {
        title: 'Initial',
        keys: ['I'],
        applies: editor => hasOne(editor) && hasLocations(editor),
        isOn: ({ store }) =>
            store.selection.locations.length === 1 && store.selection.locations[0] === store.template!.initial,
        run: ({ store }) =>
            store.perform({ kind: 'setInitial', template: store.templateIndex, location: store.current!.index })
    },
    urgent: {
        title: 'Urgent',
        keys: ['U'],
        applies: hasLocations,
        isOn: editor => hasUrgency(editor, 'urgent'),
        run: editor => toggleUrgency(editor, 'urgent')
    },
    committed: {
        title: 'Committed',
        keys: ['C'],
        applies: hasLocations,
        isOn: editor => hasUrgency(editor, 'committed'),
        run: editor => toggleUrgency(editor, 'committed')
    },
    environment: {
        title: "The environment's edge",
        keys: ['X'],
        applies: ({ store }) => store.selection.edges.length > 0,
        isOn: isEnvironment,
        run: editor =>
            editor.store.perform({
                kind: 'setEnvironment',
                template: editor.store.templateIndex,
                edges: editor.store.selection.edges,
                isEnvironment: !isEnvironment(editor)
            })
    },
    nail: { title: 'Add a nail', keys: ['K'], applies: hasOneEdge, run: addNail },
    straighten: {
        title: 'Straighten',
        keys: ['S'],
        applies: editor => hasOneEdge(editor) && !isLoop(editor.store.template!.edges[editor.store.current!.index]),
        run: ({ store }) =>
            store.perform({ kind: 'bend', template: store.templateIndex, edge: store.current!.index, nails: [] })
    },
    target: {
        title: 'Reconnect the target',
        keys: ['R'],
        applies: hasOneEdge,
        run: ({ store, connector }) => connector.loosen(store.current!.index, 'to')
    },
    source: {
        title: 'Reconnect the source',
        keys: ['Shift+R'],
        applies: hasOneEdge,
        run: ({ store, connector }) => connector.loosen(store.current!.index, 'from')
    },
    duplicate: { title: 'Duplicate', keys: ['Ctrl+D'], applies: hasSelection, run: duplicate },
    delete: { title: 'Delete', keys: ['Delete', 'Backspace'], applies: hasSelection, run: deleteSelection }
} satisfies Record<string, Command>;

export const SELECT = {
    towards: {
        title: 'Go to a location',
        keys: ['Arrows'],
        run: (editor, direction) => goTowards(editor, direction, false)
    },
    more: {
        title: 'Select another one too',
        keys: ['Ctrl+Arrows'],
        run: (editor, direction) => goTowards(editor, direction, true)
    },
    nextEdge: { title: 'Next edge of the location', keys: ['N'], run: editor => goToNextEdge(editor, 1) },
    previousEdge: { title: 'Previous edge', keys: ['Shift+N'], run: editor => goToNextEdge(editor, -1) },
    nextPiece: { title: 'Next label or nail', keys: ['P'], applies: hasOne, run: editor => goToNextPiece(editor, 1) },
    previousPiece: {
        title: 'Previous label or nail',
        keys: ['Shift+P'],
        applies: hasOne,
        run: editor => goToNextPiece(editor, -1)
    },
    move: { title: 'Move, or bend an edge', keys: ['Shift+Arrows'], applies: hasSelection, run: nudge },
    all: { title: 'Select all', keys: ['Ctrl+A'], run: ({ store }) => store.select(everythingIn(store.template!)) },
    none: {
        title: 'Back to selecting; select nothing',
        keys: ['Escape'],
        run: ({ store }) => (store.tool === 'select' ? store.select(NOTHING) : store.setStatus({ tool: 'select' }))
    },
    copy: builtIn('Copy', 'Ctrl+C'),
    cut: builtIn('Cut', 'Ctrl+X'),
    paste: builtIn('Paste', 'Ctrl+V'),
    undo: builtIn('Undo', 'Ctrl+Z')
} satisfies Record<string, Command>;

export const VIEW = {
    zoomIn: { title: 'Zoom in', keys: ['+', '='], run: ({ canvas }) => canvas.viewport.zoom(ZOOM_STEP) },
    zoomOut: { title: 'Zoom out', keys: ['-'], run: ({ canvas }) => canvas.viewport.zoom(1 / ZOOM_STEP) },
    fit: { title: 'Zoom to fit', keys: ['0'], run: ({ canvas }) => canvas.fit() },
    grid: {
        title: 'Snap to the grid',
        keys: ['G'],
        isOn: ({ store }) => store.isSnapping,
        run: ({ store }) => store.setStatus({ isSnapping: !store.isSnapping })
    },
    tidy: { title: 'Tidy the layout', keys: ['T'], run: tidy },
    export: {
        title: 'Export as SVG',
        keys: ['Shift+S'],
        run: ({ canvas }) => post({ kind: 'export', extension: 'svg', text: svgOf(canvas.template!) })
    },
    exportTikz: {
        title: 'Export as TikZ',
        keys: ['Shift+Z'],
        run: ({ canvas }) => post({ kind: 'export', extension: 'tex', text: toTikz(canvas.template!) })
    },
    text: {
        title: 'Show in the text',
        keys: ['O'],
        applies: always,
        run: ({ store: { template, current } }) =>
            post({
                kind: 'showText',
                offset: (template && current ? elementOf(template, current) : template)?.range.offset
            })
    },
    problem: {
        title: 'Next problem',
        keys: ['F8'],
        applies: editor => listedProblems(editor).length > 0,
        run: goToNextProblem
    },
    keys: { title: 'Show the keys', keys: ['?'], applies: always, run: editor => editor.showKeys() }
} satisfies Record<string, Command>;

export const MODEL = {
    addTemplate: {
        title: 'Add a template',
        keys: ['Shift+T'],
        applies: hasDiagram,
        run: ({ store }) => store.perform({ kind: 'addTemplate' })
    },
    nextTemplate: { title: 'Next template', keys: ['PageDown'], run: editor => goToNextTemplate(editor, 1) },
    previousTemplate: { title: 'Previous template', keys: ['PageUp'], run: editor => goToNextTemplate(editor, -1) },
    deleteTemplate: {
        title: 'Delete the template',
        keys: ['Alt+Delete'],
        run: ({ store }) => store.perform({ kind: 'deleteTemplate', template: store.templateIndex })
    },
    template: openTab('Template', '1'),
    declarations: openTab('Declarations', '2'),
    system: openTab('System', '3'),
    queries: openTab('Queries', '4'),
    checkAll: {
        title: 'Check all queries',
        keys: ['Ctrl+Enter'],
        applies: hasDiagram,
        run({ panel }) {
            panel.open('Queries');
            post({ kind: 'checkAll' });
        }
    }
} satisfies Record<string, Command>;

export const GROUPS: Readonly<Record<string, readonly Command[]>> = {
    Draw: Object.values(DRAW),
    Select: Object.values(SELECT),
    View: Object.values(VIEW),
    Model: Object.values(MODEL)
};

export function applies(command: Command, editor: Editor): boolean {
    return command.applies ? command.applies(editor) : editor.store.template !== undefined;
}

/** Waits for the gesture under way, since that may change what is selected. */
export function execute(command: Command, editor: Editor, direction: Point = { x: 0, y: 0 }): void {
    editor.store.whenIdle(() => applies(command, editor) && command.run(editor, direction));
}

export function keyOf({ keys }: Command): string {
    return navigator.userAgent.includes('Mac') ? keys[0].replace('Ctrl', 'Cmd') : keys[0];
}
