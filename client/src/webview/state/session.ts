import type Fraction from 'fraction.js';
import type { State } from '../../../../server/src/concrete/state.js';
import type { TakenStep } from '../../../../server/src/concrete/taken-steps.js';
import { fromRunState, timesOf, toRunState } from '../../../../server/src/concrete/run-states.js';
import type { OpenRun, RunStep, TransitionStep } from '../../../../server/src/concrete/run.js';
import type { ViewContent } from '../../../../server/src/protocol/messages.js';
import type { Model } from '../../../../server/src/model/model.js';
import { formatNumber } from '../../../../server/src/plots/layout.js';
import { Play } from './play.js';
import { summaryOf, valueIn, type StepSummary } from './step-summary.js';
import { actorsOf, namedActorsOf } from './actors.js';

/** Up to so many actors all have their values shown. In a simulation each also has a lane, so that lanes do not come and go. */
export const FEW_ACTORS = 6;
/** If more than this take part, they are shown a few at a time. */
const MANY_ACTORS = 8;

const SAMPLED_DIGITS = 7;

/** What changed, from least to most. Each implies the ones before it. */
export const enum Change {
    /** The choice under the pointer. */
    Offer,
    /** The selected step. */
    Selection,
    /** The run, or the way it is shown. */
    Run
}

export type Tab = 'Chart' | 'Steps' | 'Timeline' | 'Strategy';

/** How the user has set the view up. It outlasts a change of the model. */
export interface Preferences {
    readonly tab: Tab;
    readonly enlarged: 'automata' | 'run' | undefined;
    readonly filter: string;
    readonly folds: boolean;
}

/** What the view shows: a run, a selected state of it, and a choice of automata and variables. */
export class Session {
    readonly model: Model;
    readonly actors: readonly number[];
    /** Set if the view shows a solved game. */
    readonly play: Play | undefined;
    run!: OpenRun;
    /** The time at each state. */
    times!: Fraction[];
    /** The actors that the deciding subformula names. They stay the same while the user simulates on from the run. */
    namedActors: readonly number[] = [];
    /** The actors that match the filter, or without one the named actors and those that move. Named ones come first. */
    participants!: readonly number[];
    /** The participants that get lanes and values. If there are many: the named ones, and those that move near the selected step. */
    shownActors: readonly number[] = [];
    selected: number = 0;
    /** An actor that the user has asked to see. */
    pinned: number | undefined;
    /** The choice under the pointer. */
    offered: TransitionStep | undefined;
    /** The checker's run, for which a simulation may stand. */
    original: OpenRun | undefined;
    /** The branches that led to it. */
    branches: readonly number[] = [];
    /** What each Undo in a row has taken the place of, the latest last. */
    private undone: readonly Pick<Session, 'run' | 'selected'>[] = [];
    private shownCount = 4;
    private words: readonly { readonly text: string; readonly isName: boolean }[] = [];
    private readonly summaries = new WeakMap<RunStep, StepSummary>();
    private readonly listeners: ((change: Change) => void)[] = [];

    constructor(
        readonly viewContent: ViewContent,
        public preferences: Preferences
    ) {
        this.model = viewContent.model;
        this.actors = actorsOf(viewContent.model, viewContent.isPartial);
        this.original = viewContent.run;
        const { game, isPartial } = viewContent;
        this.play = game && !isPartial ? new Play(this.model, game) : undefined;
        if (!this.play && preferences.tab === 'Strategy') {
            this.preferences = { ...preferences, tab: 'Steps' };
        }
        this.readFilter();
        this.setRun(viewContent.run ?? { states: [viewContent.initial], steps: [] });
    }

    get isSimulated(): boolean {
        return this.run !== this.original;
    }

    /** The user's own steps, if there are any. */
    get simulation(): OpenRun | undefined {
        return this.isSimulated && this.run.steps.length > 0 ? this.run : undefined;
    }

    get title(): string {
        const isOwn = this.simulation !== undefined || (this.isSimulated && this.original !== undefined);
        return isOwn && !this.play ? 'Simulation' : this.viewContent.title;
    }

    get enlarged(): Preferences['enlarged'] {
        return this.preferences.enlarged;
    }

    get state(): State {
        return fromRunState(this.model, this.run.states[this.selected]);
    }

    /** The selected state with the time since the start as one more clock, which a strategy may read. */
    get stateInGame(): State {
        const { state } = this;
        return { ...state, clocks: [...state.clocks, this.times[this.selected]] };
    }

    /** Who moves in the selected step. A delay keeps those of the step before, and the start has those of the first. */
    get movers(): number[] {
        const { steps } = this.run;
        const isAction = (step: RunStep): boolean => step.kind !== 'delay';
        const last = steps.slice(0, this.selected).findLastIndex(isAction);
        return this.summaryAt(1 + (last >= 0 ? last : steps.findIndex(isAction)))?.moves.map(move => move.actor) ?? [];
    }

    /** The actors whose automata matter most in the selected state, in that order. */
    get mainActors(): number[] {
        const { run, selected, namedActors, movers } = this;
        if (namedActors.length === 0) {
            return movers;
        }
        const moving = this.summaryAt(selected) ? movers : [];
        const isAtVerdict = run.end !== undefined && selected === run.steps.length;
        return isAtVerdict || moving.length === 0 ? [...namedActors, ...moving] : moving;
    }

    /** Sorts the named actors before the other actors. */
    readonly compareActors = (a: number, b: number): number =>
        Number(this.namedActors.includes(b)) - Number(this.namedActors.includes(a)) || a - b;

    /** What the step that leads to a state does. */
    summaryAt(index: number): StepSummary | undefined {
        const { states, steps } = this.run;
        const step = steps[index - 1];
        if (!step || step.kind === 'delay') {
            return undefined;
        }
        const summary =
            this.summaries.get(step) ?? summaryOf(this.model, this.actors, step, states[index - 1], states[index]);
        this.summaries.set(step, summary);
        return summary;
    }

    /** The time at a state. That of a random run is a sum of rounded delays, and is not written as if it were exact. */
    timeAt(index: number): string {
        const time = this.times[index];
        return this.run.sampled ? formatNumber(time.valueOf(), SAMPLED_DIGITS) : time.toFraction();
    }

    valueAt(variable: number, index: number): string {
        return valueIn(this.model, variable, this.run.states[index]);
    }

    /** A word that is a whole name means that name and what belongs to it; any other matches parts of names. */
    matches(name: string): boolean {
        return (
            this.words.length === 0 ||
            this.words.some(({ text, isName }) =>
                isName ? name === text || name.startsWith(`${text}.`) : name.toLowerCase().includes(text.toLowerCase())
            )
        );
    }

    get isFiltered(): boolean {
        return this.words.length > 0;
    }

    /** Calls the listener now, and after each change. */
    listen(listener: (change: Change) => void): void {
        this.listeners.push(listener);
        listener(Change.Run);
    }

    select(index: number): void {
        this.selected = Math.max(0, Math.min(this.run.steps.length, index));
        const isLit = this.movers.slice(0, this.shownCount).every(actor => this.shownActors.includes(actor));
        this.emit(isLit || this.shownActors === this.participants ? Change.Selection : Change.Run);
    }

    setShownCount(size: number): void {
        if (size !== this.shownCount) {
            this.shownCount = size;
            this.emit(Change.Run);
        }
    }

    offer(step: TransitionStep | undefined): void {
        this.offered = step;
        this.emit(Change.Offer);
    }

    togglePin(actor: number): void {
        this.pinned = this.pinned === actor ? undefined : actor;
        this.emit(Change.Selection);
    }

    prefer(changes: Partial<Preferences>): void {
        this.preferences = { ...this.preferences, ...changes };
        this.readFilter();
        this.emit(Change.Run);
    }

    /** Goes on from the selected state, and drops what came after it. */
    extend(taken: readonly TakenStep[]): void {
        const { states, steps } = this.run;
        this.setRun({
            states: [...states.slice(0, this.selected + 1), ...taken.map(({ state }) => toRunState(this.model, state))],
            steps: [...steps.slice(0, this.selected), ...taken.map(({ step }) => step)]
        });
    }

    get canUndo(): boolean {
        return this.selected > 0;
    }

    get canRedo(): boolean {
        return this.undone.length > 0;
    }

    /** Takes back the selected step, and those after it. */
    undo(): void {
        if (this.canUndo) {
            const { run, selected } = this;
            this.undone = [...this.undone, { run, selected }];
            this.show({ states: run.states.slice(0, selected), steps: run.steps.slice(0, selected - 1) }, Infinity);
        }
    }

    redo(): void {
        const last = this.undone.at(-1);
        if (last) {
            this.undone = this.undone.slice(0, -1);
            this.show(last.run, last.selected);
        }
    }

    followBranch(run: OpenRun, branches: readonly number[]): void {
        this.original = run;
        this.branches = branches;
        this.setRun(run);
    }

    setRun(run: OpenRun, selected: number = Infinity): void {
        this.undone = [];
        this.show(run, selected);
    }

    private show(run: OpenRun, selected: number): void {
        this.run = run;
        const start = run.sampled?.omitted?.time ?? 0;
        this.times = timesOf(run.steps).map(time => (start === 0 ? time : time.add(start.toFixed(12))));
        this.selected = Math.min(selected, run.steps.length);
        this.emit(Change.Run);
    }

    private readFilter(): void {
        const names = new Set([...this.model.clocks.slice(1), ...this.model.controls.map(control => control.name)]);
        // A comma inside brackets is part of a name, such as P(1,2).
        const texts = this.preferences.filter.split(/\s+|,(?![^(]*\))/).filter(text => text !== '');
        this.words = texts.map(text => ({ text, isName: names.has(text) }));
    }

    private findParticipants(): readonly number[] {
        const { model, actors, run } = this;
        if (this.isFiltered) {
            const candidates = model.network ? actors : [...model.controls.keys()];
            return candidates.filter(actor => this.matches(model.controls[actor].name));
        }
        const moved = new Set(
            run.steps.flatMap((_, index) => this.summaryAt(index + 1)?.moves.map(move => move.actor) ?? [])
        );
        const takesAll = moved.size === 0 || (this.isSimulated && actors.length <= FEW_ACTORS);
        return takesAll ? actors : actors.filter(actor => moved.has(actor) || this.namedActors.includes(actor));
    }

    private findShownActors(): readonly number[] {
        const {
            participants,
            selected,
            namedActors,
            run: { steps }
        } = this;
        if (participants.length <= MANY_ACTORS || this.isFiltered || this.enlarged) {
            return participants;
        }
        // The named actors leave room for a sender and a receiver.
        const size = Math.max(this.shownCount, namedActors.length + 2);
        const near = new Set([...namedActors, ...this.movers]);
        for (let distance = 1; near.size < size && distance <= steps.length; distance++) {
            const summaries = [this.summaryAt(selected - distance), this.summaryAt(selected + distance)];
            summaries.flatMap(summary => summary?.moves ?? []).forEach(move => near.add(move.actor));
        }
        return [...new Set([...near, ...participants])].slice(0, size).sort(this.compareActors);
    }

    private emit(change: Change): void {
        if (change === Change.Run) {
            this.namedActors = namedActorsOf(this.model, this.actors, this.original);
            this.participants = this.findParticipants().toSorted(this.compareActors);
            this.shownActors = this.findShownActors();
        }
        if (change > Change.Offer) {
            this.offered = undefined;
        }
        this.listeners.forEach(listener => listener(change));
    }
}
