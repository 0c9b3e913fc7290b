// A loop closes only when each clock is back in its region, which takes long if one counts up to a large constant.
// Such a slow clock can be left out if the loop would go the same way at all of its later values.

import { ZERO_CLOCK, type ClockConstraint } from '../model/automaton.js';
import { allSubterms, isChoice, Tier, type Term } from '../query/terms.js';
import { isCondition } from '../checker/reachability/fragment.js';
import { Successors } from '../system/successors.js';
import { systemOf } from '../system/system-of.js';
import { constraintAt } from '../concrete/atoms.js';
import { delaysMeeting, invariantOf, meets, type State } from '../concrete/state.js';
import { edgesOf } from '../concrete/firings.js';
import type { Game, Position } from './game.js';
import type { TakenStep } from '../concrete/taken-steps.js';
import { NON_NEGATIVE } from '../concrete/intervals.js';
import { walk, type Walk, type WalkOptions } from './walk.js';

/** The clocks that only grow in the second half of a walk that is too long. */
export function slowClocks(game: Game, from: Position, options: WalkOptions): number[] {
    const states: State[] = [];
    const identify: WalkOptions['identify'] = position => {
        states.push(position.state);
        return options.identify(position);
    };
    const later = walk(game, from, { ...options, identify }) ? [] : states.slice(states.length >> 1);
    const isReset = (clock: number): boolean =>
        later.some((state, index) => index > 0 && state.clocks[clock].lt(later[index - 1].clocks[clock]));
    return [...game.model.clocks.keys()].filter(
        clock => later.length > 1 && !isReset(clock) && later.at(-1)!.clocks[clock].gt(later[0].clocks[clock])
    );
}

/** Whether the walk ends in a loop that can be taken for ever, and keeps the claim, however far the slow clocks grow. */
export function repeatsDespite(
    game: Game,
    from: Position,
    { takenSteps, outcome }: Walk,
    slow: readonly number[]
): boolean {
    if (outcome.kind !== 'loop') {
        return false;
    }
    const terms = game.space.query.goals
        .filter(goal => goal.component === outcome.goal.component)
        .flatMap(goal => allSubterms(goal.body));
    const formulaIgnoresThem = (state: State): boolean =>
        terms.every(term => {
            const constraint = term.kind === 'clock' ? constraintAt(game.model, term.constraint, state) : undefined;
            return !constraint || !mentions(constraint, slow);
        });
    return (
        terms.every(term => followsOneRun(term, game.claim)) &&
        takenSteps.every((taken, index) => {
            const before = takenSteps[index - 1]?.state ?? from.state;
            return index < outcome.start || (formulaIgnoresThem(before) && staysPossible(game, before, taken, slow));
        })
    );
}

/** Whether all that the term claims along a loop can be read off the states of that loop. */
function followsOneRun(term: Term, claim: boolean): boolean {
    if (term.tier !== Tier.Open) {
        return true;
    }
    switch (term.kind) {
        case 'act':
            return isChoice(term, claim);
        case 'time':
            return isChoice(term, claim) && (term.relative?.tier ?? Tier.Plain) <= Tier.Plain;
        case 'junction':
            return isChoice(term, claim) || term.operands.filter(operand => !isCondition(operand)).length === 1;
        default:
            return term.kind === 'jump' && term.formula.kind !== 'update';
    }
}

function staysPossible({ model }: Game, before: State, { step }: TakenStep, slow: readonly number[]): boolean {
    const lasts = (constraint: ClockConstraint): boolean =>
        !mentions(constraint, slow) ||
        (constraint.minus === ZERO_CLOCK && (constraint.op === '>' || constraint.op === '>='));
    if (!invariantOf(model, before.control).constraints.every(lasts)) {
        return false;
    }
    if (step.kind !== 'transition') {
        return true;
    }
    // A rival action that only a slow clock holds back must count, since it could come to block this one.
    const { count, actions } = systemOf(model).successors(
        Int32Array.from(before.control),
        ({ constraints }) =>
            delaysMeeting(
                before.clocks,
                constraints.filter(each => !mentions(each, slow)),
                NON_NEGATIVE
            ) !== undefined,
        new Successors(before.control.length)
    );
    return actions
        .slice(0, count)
        .some(
            ({ edges, guard, copies }) =>
                edges.join() === edgesOf(step).join() &&
                guard.every(constraint => meets(before.clocks, constraint) && lasts(constraint)) &&
                !copies.some(({ clock, source }) => slow.includes(clock) || slow.includes(source))
        );
}

function mentions({ clock, minus }: ClockConstraint, clocks: readonly number[]): boolean {
    return clocks.includes(clock) || clocks.includes(minus);
}
