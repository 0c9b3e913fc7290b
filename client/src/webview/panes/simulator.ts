import Fraction from 'fraction.js';
import { allowedDelays, timeStop, type State } from '../../../../server/src/concrete/state.js';
import { describeStep } from '../../../../server/src/concrete/describe.js';
import { edgesOf, type PossibleFiring } from '../../../../server/src/concrete/firings.js';
import type { TakenStep } from '../../../../server/src/concrete/taken-steps.js';
import { contains, describeInterval, earliest } from '../../../../server/src/concrete/intervals.js';
import { toRunState } from '../../../../server/src/concrete/run-states.js';
import type { TransitionStep } from '../../../../server/src/concrete/run.js';
import { advance, advanceAtRandom, prospectsOf } from '../../../../server/src/concrete/simulator.js';
import type { Model } from '../../../../server/src/model/model.js';
import { narrowBroadcasts } from '../state/broadcasts.js';
import { summaryOf, nameOf } from '../state/step-summary.js';
import { parseDelay } from '../state/delays.js';
import { button, html, iconButton, moveFocusByArrows, onKeys, setChildren } from '../dom.js';
import type { Play } from '../state/play.js';
import { Change, type Session } from '../state/session.js';

const MAX_LISTED = 200;
const WALK_LENGTH = 20;
const WALK_NAME = `${WALK_LENGTH} random steps`;
const DELAY_HELP = 'A delay, such as 2, 0.5 or 3/2. Without one, a step fires as early as it can.';
const NARROWED = 'Too many outcomes to list. A random step may take any.';
const UNDO_ICON = 'M6,2.5L3,5.5L6,8.5M3,5.5H9.5A3.75,3.75 0 0 1 9.5,13H6';
const REDO_ICON = 'M10,2.5L13,5.5L10,8.5M13,5.5H6.5A3.75,3.75 0 0 0 6.5,13H10';

/** The choices in the selected state. Its controls never move, so that the pointer can stay where it is. */
export class Simulator {
    readonly element = html('section', { class: 'simulator', 'aria-label': 'Next steps' });
    private readonly delay = html('input', {
        type: 'text',
        placeholder: 'delay',
        title: DELAY_HELP,
        'aria-label': DELAY_HELP
    });
    private readonly refusal = html('p', { class: 'refusal', role: 'status' });
    private readonly waiting = html('span', { class: 'waiting muted' });
    private readonly outlook = html('p', { class: 'outlook', role: 'status', hidden: true });
    private readonly choices = html('div', { class: 'choices' });
    private readonly blocked = html('details', { class: 'blocked' });
    private readonly undo = iconButton('Undo', UNDO_ICON, () => this.session.undo());
    private readonly redo = iconButton('Redo', REDO_ICON, () => this.session.redo());
    private readonly model: Model;

    constructor(private readonly session: Session) {
        this.model = session.model;
        if (session.viewContent.isPartial) {
            this.element.append(html('p', { class: 'muted' }, 'This model has too many transitions to simulate.'));
            return;
        }
        setChildren(this.element, [
            this.refusal,
            html('div', { class: 'toolbar' }, html('h2', {}, 'Next'), this.waiting),
            html('div', { class: 'prospects' }, this.outlook, this.choices, this.blocked),
            html(
                'div',
                { class: 'toolbar' },
                this.delay,
                button('Wait', () => this.wait()),
                this.undo,
                this.redo
            ),
            html(
                'div',
                { class: 'toolbar' },
                button('Random step', () => this.walk(1)),
                button(`× ${WALK_LENGTH}`, () => this.walk(WALK_LENGTH), { title: WALK_NAME, 'aria-label': WALK_NAME })
            )
        ]);
        onKeys(this.delay, { Enter: () => this.wait(), Escape: () => this.refuse('') });
        this.delay.addEventListener('input', () => this.refuse(''));
        moveFocusByArrows(this.choices);

        session.listen(change => change > Change.Offer && this.list());
    }

    /** Unless the selected state is one that no play of the game comes to. */
    private get play(): Play | undefined {
        const { play, stateInGame } = this.session;
        return play?.opponent.covers(stateInGame) ? play : undefined;
    }

    private list(): void {
        const { model, session, choices, play } = this;
        const isOver = play?.opponent.hasWon(session.stateInGame) === true;
        const { state } = session;
        const upcoming = session.run.steps
            .slice(session.selected, session.selected + 2)
            .find(next => next.kind !== 'delay');
        const taken = upcoming?.kind === 'transition' ? edgesOf(upcoming) : [];
        const {
            model: narrow,
            disabled,
            kept
        } = narrowBroadcasts(model, state, edges => edges.find(edge => taken.includes(edge)));
        const prospects = prospectsOf(narrow, state).filter(
            ({ step }) => !disabled.has(step.index) && !isOver && (play?.isUsers(edgesOf(step)) ?? true)
        );
        const possible = prospects.flatMap(({ step, firing }) => (firing ? [{ step, firing }] : []));
        const stopped = prospects.flatMap(prospect => (prospect.firing ? [] : [prospect]));
        const more = ({ length }: readonly unknown[]): HTMLElement | false =>
            length > MAX_LISTED && html('p', { class: 'muted' }, `and ${length - MAX_LISTED} more`);
        const focused = [...choices.children].indexOf(document.activeElement!);

        this.refuse('');
        const later = session.run.steps.length - session.selected;
        this.undo.title = `Undo the selected step${later > 0 ? ` and the ${later} after it` : ''}`;
        // A button that is really disabled would drop the focus.
        this.undo.setAttribute('aria-disabled', `${!session.canUndo}`);
        this.redo.setAttribute('aria-disabled', `${!session.canRedo}`);
        this.waiting.textContent = describeWaiting(model, state);
        const buttons = possible
            .slice(0, MAX_LISTED)
            .map(({ step, firing }) => this.createChoice(state, step, firing, edgesOf(step).join() === taken.join()));
        buttons.at(0)?.setAttribute('tabindex', '0');
        const isNarrowed = possible.some(({ step }) => edgesOf(step).some(edge => kept.has(edge)));
        const none = play ? 'You have no move here.' : 'No transition can fire.';
        const note = isNarrowed ? NARROWED : possible.length === 0 && !isOver && none;
        this.showOutlook(play, isOver);
        setChildren(choices, [note && html('p', {}, note), ...buttons, more(possible)]);
        this.blocked.hidden = stopped.length === 0;
        const summary = this.blocked.querySelector('summary') ?? html('summary');
        summary.textContent = `${stopped.length} cannot fire`;
        const reasons = stopped
            .slice(0, MAX_LISTED)
            .map(({ step, reason }) =>
                html(
                    'p',
                    {},
                    html('code', {}, describeStep(model, step)),
                    ' ',
                    html('span', { class: 'reason' }, reason)
                )
            );
        setChildren(this.blocked, [summary, ...reasons, more(stopped)]);
        if (focused >= 0) {
            (buttons[Math.min(focused, buttons.length - 1)] ?? this.delay).focus({ preventScroll: true });
        }
    }

    /** Says whom the user plays, and what the other side is about to do. */
    private showOutlook(play: Play | undefined, isOver: boolean): void {
        const { session, outlook } = this;
        const state = session.stateInGame;
        outlook.hidden = !session.play;
        const plan = isOver ? undefined : play?.opponent.planAt(state);
        const letIt = plan && button('Let it', () => this.take(play!.follow(state, plan), ''), { class: 'link' });
        const restart =
            !plan && session.selected > 0 && button('Play from the start', () => session.select(0), { class: 'link' });
        setChildren(outlook, [
            play ? `You are the ${play.user}. ${play.outlookAt(state)}` : 'No play of the game comes to this state.',
            ' ',
            letIt,
            restart
        ]);
    }

    /** Waits, and then fires if there is a firing. In a game the other side may come first. */
    private move(duration: Fraction, firing: PossibleFiring | undefined, otherwise: string): void {
        const { model, session, play } = this;
        if (play?.opponent.hasWon(session.stateInGame)) {
            return this.refuse('The play is over. Undo, or play from the start.');
        }
        const answer = play?.answer(session.stateInGame, duration, firing);
        this.take(answer ? answer.takenSteps : advance(model, session.state, duration, firing), otherwise);
        if (answer?.remark) {
            this.outlook.prepend(html('strong', {}, answer.remark), ' ');
        }
    }

    /** One of the user's moves as early as it can be made, or else that of the other side. */
    private playAtRandom({ opponent }: Play): void {
        const state = this.session.stateInGame;
        const firings = opponent.otherFirings(state);
        const plan = opponent.planAt(state);
        const firing = firings.at(Math.floor(Math.random() * (firings.length + (plan ? 1 : 0))));
        const duration = firing ? earliest(firing.delays) : plan?.delay;
        return duration ? this.move(duration, firing, '') : this.refuse('Neither side moves any more.');
    }

    private createChoice(
        state: State,
        step: TransitionStep,
        firing: PossibleFiring,
        isTaken: boolean
    ): HTMLButtonElement {
        const { model, session } = this;
        const after = toRunState(model, { ...state, control: firing.control });
        const phrases = nameOf(
            model,
            summaryOf(model, session.actors, step, session.run.states[session.selected], after)
        );
        const choice = button(undefined, () => this.fire(firing), {
            class: `choice${isTaken ? ' taken' : ''}`,
            tabindex: -1,
            title: `line ${step.line}: ${describeStep(model, step)}`
        });
        const when = `${describeInterval(firing.delays)}${isTaken ? ' · next in this run' : ''}`;
        setChildren(choice, [...phrases.flatMap(phrase => [html('span', {}, phrase), ' ']), html('small', {}, when)]);
        ['mouseenter', 'focus'].forEach(event => choice.addEventListener(event, () => session.offer(step)));
        ['mouseleave', 'blur'].forEach(event => choice.addEventListener(event, () => session.offer(undefined)));
        return choice;
    }

    private wait(): void {
        const {
            model,
            session: { state }
        } = this;
        this.withDelay(new Fraction(1), duration => {
            const reason = `${timeStop(model, state)}. This state ${describeWaiting(model, state)}.`;
            const refusal = duration.equals(0)
                ? 'A delay of 0 changes nothing.'
                : `Cannot wait ${duration.toFraction()}: ${reason}`;
            this.move(duration, undefined, refusal);
        });
    }

    private fire(firing: PossibleFiring): void {
        const { delays } = firing;
        this.withDelay(delays.fromOpen ? earliest(delays) : delays.from, duration => {
            const refusal =
                `That step fires ${describeInterval(delays)}, not after ${duration.toFraction()}. ` +
                'Clear the delay to take the earliest.';
            return contains(delays, duration) ? this.move(duration, firing, refusal) : this.refuse(refusal);
        });
    }

    private walk(count: number): void {
        const { play } = this;
        if (play) {
            const isOver = (): boolean => play.opponent.hasWon(this.session.stateInGame);
            for (let round = 0; round < count && (round === 0 || !isOver()); round++) {
                this.playAtRandom(play);
            }
            return;
        }
        const taken: TakenStep[] = [];
        for (let round = 0; round < count; round++) {
            const state = taken.at(-1)?.state ?? this.session.state;
            const { model } = narrowBroadcasts(
                this.model,
                state,
                edges => edges[Math.floor(Math.random() * edges.length)]
            );
            taken.push(...(advanceAtRandom(model, state, Math.random) ?? []));
        }
        this.take(taken, 'No transition can fire, now or after any delay.');
    }

    /** The typed delay, or `fallback` if none is typed. */
    private withDelay(fallback: Fraction, action: (duration: Fraction) => void): void {
        const text = this.delay.value.trim();
        const duration = text === '' ? fallback : parseDelay(text);
        if (duration) {
            action(duration);
        } else {
            this.refuse('Write a delay as a whole number, a decimal or a fraction: 2, 0.5 or 3/2.');
        }
    }

    /** A typed delay is for one step, so it goes once a step is taken. One that is refused stays, to be corrected. */
    private take(taken: readonly TakenStep[] | undefined, otherwise: string): void {
        if (taken?.length) {
            this.delay.value = '';
            this.session.extend(taken);
        } else {
            this.refuse(otherwise);
        }
    }

    /** An empty reason takes the last one away. */
    private refuse(reason: string): void {
        this.refusal.textContent = reason;
        this.delay.setAttribute('aria-invalid', `${reason !== '' && this.delay.value !== ''}`);
    }
}

function describeWaiting(model: Model, state: State): string {
    const allowed = allowedDelays(model, state);
    if (!allowed || allowed.to?.equals(0)) {
        return 'cannot wait';
    }
    return allowed.to
        ? `can wait ${allowed.toOpen ? 'less than' : 'at most'} ${allowed.to.toFraction()}`
        : 'can wait for ever';
}
