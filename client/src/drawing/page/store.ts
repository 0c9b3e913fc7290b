import type { DiagramProblem, Findings } from '../../../../server/src/protocol/diagram-feedback.js';
import {
    OUTDATED,
    type Diagram,
    type DiagramTemplate,
    type Gesture,
    type Refused,
    type Selection
} from '../../../../server/src/protocol/diagram.js';
import type { Performed } from '../messages.js';
import { ask, remember, remembered } from './host.js';
import { exists, NOTHING, partsIn, placeOf, selectionOf, type Part, type Place } from './parts.js';

/** What a click on the canvas does. */
export type Tool = 'select' | 'location' | 'branchpoint' | 'edge';

/** `diagram` is also told when another template is shown, and `status` stands for the tool, the grid and the notice. */
export type Topic = 'diagram' | 'selection' | 'findings' | 'status';

export interface PlacedProblem extends DiagramProblem {
    readonly place?: Place;
}

interface Options {
    /** The `numbering` that the gesture's indices belong to, if it was begun earlier. */
    readonly numbering?: number;
    /** Gets the refusal, if there is one, in place of the status line. */
    readonly onEnd?: (refusal: string | undefined) => void;
}

/** The diagram and what the user has chosen in it. Every other part of the page listens to it, and changes the file through it. */
export class Store {
    diagram: Diagram | undefined;
    /** Why there is no diagram. */
    obstacle: string | undefined;
    /** Counts the changes after which an index may mean something else than before. */
    numbering = 0;
    templateIndex = 0;
    selection: Selection = NOTHING;
    /** The part of the selection that the keys go on from. */
    current: Part | undefined;
    /** None until they are known for the present text. */
    findings: Findings | undefined;
    problems: readonly PlacedProblem[] = [];
    tool: Tool = 'select';
    isSnapping = remembered().isSnapping ?? true;
    /** Why the last gesture was refused. */
    notice: string | undefined;
    isBusy = false;
    private version = -1;
    private readonly waiting: (() => void)[] = [];
    private readonly listeners: { topics: readonly Topic[]; listener: () => void }[] = [];

    get template(): DiagramTemplate | undefined {
        return this.diagram?.templates[this.templateIndex];
    }

    on(topics: readonly Topic[], listener: () => void): void {
        this.listeners.push({ topics, listener });
    }

    /** Takes the diagram of a text that was changed elsewhere, or by an undo. */
    receive(news: { readonly version: number } & ({ readonly diagram: Diagram } | Refused)): void {
        if (news.version === this.version && this.diagram) {
            return;
        }
        const before = this.template;
        const diagram = 'diagram' in news ? news.diagram : undefined;
        const name = before?.name.text ?? remembered().template;
        const namesake = diagram?.templates.findIndex(template => template.name.text === name) ?? -1;
        if (namesake >= 0 && diagram!.templates[this.templateIndex]?.name.text !== name) {
            this.templateIndex = namesake;
        }
        this.obstacle = 'refusal' in news ? news.refusal : undefined;
        this.numbering++;
        this.adopt(news.version, diagram);
        const { locations, edges } = this.template ?? NOTHING;
        if (locations.length !== before?.locations.length || edges.length !== before.edges.length) {
            this.forgetSelection();
        }
        this.tell('diagram', 'selection', 'findings');
    }

    receiveFindings(findings: Findings): void {
        const { diagram } = this;
        if (diagram && findings.version === this.version) {
            this.findings = findings;
            this.problems = findings.problems.map(problem => ({ ...problem, place: placeOf(diagram, problem) }));
            this.tell('findings');
        }
    }

    showTemplate(index: number): void {
        if (index !== this.templateIndex && this.diagram?.templates[index]) {
            this.templateIndex = index;
            this.forgetSelection();
            remember({ template: this.template!.name.text });
            this.tell('diagram', 'selection', 'findings');
        }
    }

    select(selection: Selection, current: Part | undefined = partsIn(selection).at(0)): void {
        this.selection = selection;
        this.current = current;
        this.notice = undefined;
        this.tell('selection');
    }

    selectPart(part: Part): void {
        this.select(selectionOf(part), part);
    }

    setStatus(change: Partial<Pick<Store, 'tool' | 'isSnapping' | 'notice'>>): void {
        Object.assign(this, { notice: undefined }, change);
        remember({ isSnapping: this.isSnapping });
        this.tell('status');
    }

    /** One gesture is under way at a time. What the user does meanwhile waits for the diagram that it leaves. */
    whenIdle(action: () => void): void {
        if (this.isBusy) {
            this.waiting.push(action);
        } else {
            action();
        }
    }

    perform(gesture: Gesture, { numbering = this.numbering, onEnd }: Options = {}): void {
        const end = (answer: Performed | Refused): void => {
            const refusal = 'refusal' in answer ? answer.refusal : undefined;
            this.isBusy = false;
            if (!('refusal' in answer)) {
                this.follow(gesture, answer);
            }
            this.notice = onEnd ? undefined : refusal;
            onEnd?.(refusal);
            this.tell('status');
            while (!this.isBusy && this.waiting.length > 0) {
                this.waiting.shift()!();
            }
        };
        this.whenIdle(() => {
            this.isBusy = true;
            const isOutdated = numbering !== this.numbering;
            void (isOutdated ? Promise.resolve(OUTDATED) : ask('gesture', { version: this.version, gesture })).then(
                end
            );
        });
    }

    private follow(gesture: Gesture, { version, diagram, added }: Performed): void {
        if (version <= this.version) {
            return;
        }
        const isDeletion = ['delete', 'deleteTemplate', 'deleteQuery'].includes(gesture.kind);
        // A new location goes before the branchpoints.
        const shiftsBranchpoints = added.locations.length > 0 && this.template?.locations.at(-1)?.isBranchpoint;
        if (isDeletion || shiftsBranchpoints) {
            this.numbering++;
        }
        if (gesture.kind === 'addTemplate') {
            this.templateIndex = diagram.templates.length - 1;
        }
        if (isDeletion || gesture.kind === 'addTemplate') {
            this.forgetSelection();
        }
        if (partsIn(added).length > 0) {
            this.selection = added;
            this.current = partsIn(added)[0];
        }
        this.adopt(version, diagram);
        this.tell('diagram', 'selection', 'findings');
    }

    private adopt(version: number, diagram: Diagram | undefined): void {
        this.version = version;
        this.diagram = diagram;
        this.findings = undefined;
        this.templateIndex = Math.max(0, Math.min(this.templateIndex, (diagram?.templates.length ?? 0) - 1));
        const { template, current } = this;
        if (current && !(template && exists(template, current))) {
            this.current = { kind: current.kind, index: current.index };
        }
    }

    private forgetSelection(): void {
        this.selection = NOTHING;
        this.current = undefined;
    }

    private tell(...topics: Topic[]): void {
        for (const { topics: wanted, listener } of this.listeners) {
            if (wanted.some(topic => topics.includes(topic))) {
                listener();
            }
        }
    }
}
