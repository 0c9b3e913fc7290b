import type Fraction from 'fraction.js';
import type { State } from '../../../server/src/explain/concrete.js';
import { describeState } from '../../../server/src/explain/describe.js';
import type { Stride } from '../../../server/src/explain/game.js';
import { fromRunState, timesOf, toRunState } from '../../../server/src/explain/run-states.js';
import type { OpenRun } from '../../../server/src/explain/run.js';
import type { Showing } from '../../../server/src/lsp/protocol.js';
import type { Model } from '../../../server/src/model/model.js';
import type { Highlight } from '../run-view/messages.js';

/** What changed, from least to most. Each implies the ones before it. */
export const enum Change { Selection, Run, Variables }

/** What the view shows: a run, a selected state of it, and a choice of variables. */
export class Session {
    readonly model: Model;
    run!: OpenRun;
    /** The time at each state. */
    times!: Fraction[];
    selected: number = 0;
    /** The branches that led to the checker's run. */
    branches: readonly number[] = [];
    /** The checker's run, while a simulation has taken its place. */
    private original: OpenRun | undefined;
    private filters: string[] = [];
    private readonly listeners: ((change: Change) => void)[] = [];

    constructor(readonly showing: Showing) {
        this.model = showing.model;
        this.original = showing.run;
        this.setRun(showing.run ?? { states: [showing.initial], steps: [] });
    }

    get isSimulated(): boolean {
        return this.run !== this.original;
    }

    get canRestore(): boolean {
        return this.original !== undefined && this.isSimulated;
    }

    get title(): string {
        return !this.isSimulated ? this.showing.title : this.run.steps.length > 0 || this.original ? 'Simulation' : 'Model';
    }

    get state(): State {
        return fromRunState(this.model, this.run.states[this.selected]);
    }

    /** The numbers of the control variables that the filter lets through. */
    get controls(): number[] {
        return [...this.model.controls.keys()].filter(variable => this.passesFilter(this.model.controls[variable].name));
    }

    get clocks(): string[] {
        return this.model.clocks.slice(1).filter(name => this.passesFilter(name));
    }

    /** Calls the listener now, and after each change. */
    listen(listener: (change: Change) => void): void {
        this.listeners.push(listener);
        listener(Change.Variables);
    }

    select(index: number): void {
        this.selected = Math.max(0, Math.min(this.run.steps.length, index));
        this.emit(Change.Selection);
    }

    filter(text: string): void {
        this.filters = text.split(/[\s,]+/).filter(word => word !== '');
        this.emit(Change.Variables);
    }

    /** Goes on from the selected state, and drops what came after it. */
    extend(strides: readonly Stride[]): void {
        const { states, steps } = this.run;
        this.setRun({
            states: [...states.slice(0, this.selected + 1), ...strides.map(({ state }) => toRunState(this.model, state))],
            steps: [...steps.slice(0, this.selected), ...strides.map(({ step }) => step)]
        });
    }

    goBack(): void {
        this.selected = Math.max(0, this.selected - 1);
        this.extend([]);
    }

    followBranch(run: OpenRun, branches: readonly number[]): void {
        [this.original, this.branches] = [run, branches];
        this.setRun(run);
    }

    restore(): void {
        this.setRun(this.original!);
    }

    /** The text behind the selected step. A delay has none, and takes that of what it waits for. */
    highlight(ofEnding: boolean = false): Highlight | undefined {
        const { steps, states, end } = this.run;
        const step = steps[this.selected - 1]?.kind === 'delay' || this.selected === 0 ? steps[this.selected] : steps[this.selected - 1];
        const span = step?.kind === 'transition' ? this.model.transitions[step.index].span : undefined;
        const place = ofEnding || !step ? end : step.kind === 'delay' ? undefined : { ...step, length: span ? span.end - span.offset : 1 };
        const shown = ofEnding ? steps.length : this.selected;
        // The line may be too short for all values, so the changed ones come first.
        const values = [...new Set([...describeState(this.model, states[shown], states[shown - 1]), ...describeState(this.model, states[shown])])].filter(value => this.passesFilter(value.split(' ')[0])).join(', ');
        return place && { line: place.line, column: place.column, length: place.length, values };
    }

    /** A word that is a whole name means that name; any other matches parts of names. */
    private passesFilter(name: string): boolean {
        const isName = (word: string): boolean => this.model.clocks.includes(word, 1) || this.model.controls.some(control => control.name === word);
        return this.filters.length === 0 || this.filters.some(word => isName(word) ? name === word : name.toLowerCase().includes(word.toLowerCase()));
    }

    private setRun(run: OpenRun): void {
        this.run = run;
        this.times = timesOf(run.steps);
        this.selected = run.steps.length;
        this.emit(Change.Run);
    }

    private emit(change: Change): void {
        this.listeners.forEach(listener => listener(change));
    }
}
