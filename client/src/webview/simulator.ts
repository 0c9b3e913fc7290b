import Fraction from 'fraction.js';
import { allowedDelays } from '../../../server/src/explain/concrete.js';
import { describeStep } from '../../../server/src/explain/describe.js';
import type { PossibleFiring } from '../../../server/src/explain/firings.js';
import type { Stride } from '../../../server/src/explain/game.js';
import { contains, describeInterval, earliest } from '../../../server/src/explain/intervals.js';
import { advance, advanceAtRandom, prospectsOf } from '../../../server/src/explain/simulator.js';
import { button, html, setChildren } from './dom.js';
import type { Session } from './session.js';

const MAX_LISTED = 100;
const WALK_LENGTH = 20;

/** Goes on from the selected state. `isShown` spares the work while the simulator is folded away. */
export function createSimulator(session: Session, isShown: () => boolean): { element: HTMLElement; refresh: () => void } {
    const { model } = session;
    if (session.showing.isPartial) {
        return { element: html('p', { class: 'note' }, 'This model has too many transitions to simulate here.'), refresh: () => { } };
    }
    const delay = html('input', { type: 'text', size: 7, placeholder: 'earliest', 'aria-label': 'Delay, such as 2 or 3/2' });
    const status = html('p', { class: 'note', role: 'status' });
    const possible = html('div', { class: 'prospects' });
    const blockedHeading = html('summary');
    const blocked = html('div', { class: 'prospects blocked' });

    const take = (strides: readonly Stride[] | undefined, otherwise: string): void => {
        if (strides?.length) {
            session.extend(strides);
        } else {
            status.textContent = otherwise;
        }
    };
    /** The typed delay, or `fallback` if none is typed. */
    const withDelay = (fallback: Fraction, action: (duration: Fraction) => void): void => {
        const text = delay.value.trim();
        if (/^(\d+(\.\d+)?|\d+\/0*[1-9]\d*)?$/.test(text)) {
            action(text === '' ? fallback : new Fraction(text));
        } else {
            status.textContent = 'Write a delay as a whole number, a decimal or a fraction: 2, 0.5 or 3/2.';
        }
    };
    const wait = (): void => withDelay(new Fraction(1), duration =>
        take(advance(model, session.state, duration), duration.equals(0) ? 'A delay of 0 changes nothing.' : `The invariants do not allow a delay of ${duration.toFraction()}. ${describeWaiting()}`));
    const fire = (firing: PossibleFiring): void => withDelay(earliest(firing.delays), duration => {
        const { delays } = firing;
        take(contains(delays, duration) ? advance(model, session.state, duration, firing) : undefined, `That transition fires ${describeInterval(delays)}, not after ${duration.toFraction()}.`);
        (possible.querySelector('button') ?? delay).focus({ preventScroll: true });
    });
    const walk = (count: number): void => {
        const strides: Stride[] = [];
        for (let taken = 0; taken < count; taken++) {
            strides.push(...advanceAtRandom(model, strides.at(-1)?.state ?? session.state, Math.random) ?? []);
        }
        take(strides, 'No transition can fire, now or after any delay.');
    };
    const describeWaiting = (): string => {
        const allowed = allowedDelays(model, session.state);
        return !allowed || allowed.to?.equals(0) ? 'Time cannot pass.' : !allowed.to ? 'Time can pass for ever.' : `Time can pass for ${allowed.toOpen ? 'less than' : 'at most'} ${allowed.to.toFraction()}.`;
    };

    const refresh = (): void => {
        if (!isShown()) {
            return;
        }
        const prospects = prospectsOf(model, session.state);
        const more = (count: number): HTMLElement | false => count > MAX_LISTED && html('p', { class: 'note' }, `and ${count - MAX_LISTED} more`);
        const firing = prospects.flatMap(({ step, firing }) => firing ? [{ step, firing }] : []);
        const stopped = prospects.flatMap(prospect => prospect.firing ? [] : [prospect]);
        status.textContent = `From state ${session.selected}. ${describeWaiting()}${firing.length === 0 ? ' No transition can fire.' : ''}`;
        setChildren(possible, [...firing.slice(0, MAX_LISTED).map(({ step, firing }) =>
            html('div', {}, button(`Fire line ${step.line}`, () => fire(firing), { class: 'fire' }), html('div', {}, html('code', {}, describeStep(model, step)), html('span', { class: 'note' }, describeInterval(firing.delays))))), more(firing.length)]);
        blockedHeading.textContent = `Cannot fire (${stopped.length})`;
        setChildren(blocked, [...stopped.slice(0, MAX_LISTED).map(({ step, reason }) =>
            html('div', {}, html('span', { class: 'note' }, `line ${step.line}`), html('div', {}, html('code', {}, describeStep(model, step)), html('span', { class: 'reason' }, reason)))), more(stopped.length)]);
    };
    delay.addEventListener('keydown', ({ key }) => key === 'Enter' && wait());
    session.listen(refresh);

    const controls = html('div', { class: 'toolbar' }, html('label', {}, 'Delay ', delay), button('Wait', wait), button('Back', () => session.goBack()),
        button('Random step', () => walk(1)), button(`Random walk of ${WALK_LENGTH}`, () => walk(WALK_LENGTH)));
    return { element: html('div', { class: 'simulator' }, controls, status, possible, html('details', {}, blockedHeading, blocked)), refresh };
}
