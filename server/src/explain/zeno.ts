import { ZERO_CLOCK, type ClockConstraint, type Update } from '../model/automaton.js';
import { invariantAt } from '../model/conditions.js';
import type { Game, Position } from './game.js';
import type { Walk } from './walk.js';

/** Whether the walk ends in a loop that fits infinitely many steps into a finite time: none passes, or a clock caps it. */
export function isZeno({ model, space }: Game, from: Position, { strides, outcome, last }: Walk): boolean {
    if (outcome.kind !== 'loop') {
        return false;
    }
    const loop = strides.slice(outcome.start);
    if (loop.every(({ step }) => step.kind !== 'delay')) {
        return true;
    }
    const transitions = loop.flatMap(({ step }) => step.kind === 'transition' ? [model.transitions[step.index]] : []);
    const formulaUpdates = space.query.terms.flatMap(({ formula }): Update[] => formula.kind === 'update'
        && loop.some(({ step }) => step.kind === 'update' && step.line === formula.updateSpan.line && step.column === formula.updateSpan.column) ? [formula.update] : []);
    const renewed = new Set([ZERO_CLOCK]);
    const copies = [...transitions, ...formulaUpdates].flatMap(update => update.copies);
    for (const clock of renewed) {
        copies.filter(copy => copy.source === clock).forEach(copy => renewed.add(copy.clock));
    }
    const first = (strides[outcome.start - 1] ?? from).state;
    const isCapped = ({ clock, minus, bound }: ClockConstraint): boolean =>
        minus === ZERO_CLOCK && !renewed.has(clock) && last.state.clocks[clock].lte(bound) && last.state.clocks[clock].gt(first.clocks[clock]);
    return [
        ...transitions.flatMap(transition => transition.guard),
        ...loop.flatMap(({ state }) => invariantAt(model, state.control)),
        ...space.query.terms.flatMap(term => term.kind === 'clock' ? [term.constraint] : [])
    ].some(isCapped);
}
