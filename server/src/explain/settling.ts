// Finds the moment within a delay at which a claim is settled, so that a run ends at its violation and not after it.

import Fraction from 'fraction.js';
import { allSubterms, isChoice, Tier, type Deadline, type Term, type TimeTerm } from '../query/terms.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { constraintAt } from '../concrete/atoms.js';
import { meets } from '../concrete/state.js';
import type { Game, Position } from './game.js';
import { cutsAt, earliest, narrow, NON_NEGATIVE, type Interval } from '../concrete/intervals.js';

const MANY_STRETCHES = 100;

/** The deadline that the claim says is missed, if the position has passed it. */
export function missedDeadline({ claim }: Game, { goal, state }: Position): Deadline | undefined {
    const deadline = goal.fixpoint?.deadline;
    return deadline?.missed === claim && meets(state.clocks, deadline.late) ? deadline : undefined;
}

/**
 * The first delay after which the state alone shows the claim, so that no run goes on past its violation.
 * `options` are the delays that keep the claim. Those before one of them are safe to take too.
 */
export function settlingDelay(
    game: Game,
    term: TimeTerm,
    from: Position,
    options: readonly Interval[]
): Fraction | undefined {
    let found: Interval | undefined;
    for (const stretch of promising(game, term, from, stretchesOf(game, term, from))) {
        const safe = options.flatMap(
            ({ to, toOpen }) => (to ? narrow(stretch, toOpen ? '<' : '<=', to) : stretch) ?? []
        );
        const widest = safe.find(candidate => safe.every(other => !endsLater(other, candidate)));
        const later = widest && game.wait(term, from, earliest(widest)).position;
        if (
            later &&
            (missedDeadline(game, later) || settlers(game, term.operand).some(test => game.holds(test, later)))
        ) {
            found = found ? { ...found, to: widest.to, toOpen: widest.toOpen } : widest;
        } else if (found || !widest) {
            break;
        }
        // Once it holds a whole number, a longer interval has no simpler point.
        if (found?.to?.gt(found.from.add(1))) {
            break;
        }
    }
    return found && earliest(found);
}

/**
 * Leaves out the stretches before the first that can settle the claim, which the zones tell. Trying each of many
 * stretches on a long formula would take quadratic time.
 */
function promising(game: Game, term: TimeTerm, from: Position, stretches: Interval[]): Interval[] {
    // Under symmetry, the zones do not speak of the real processes.
    if (stretches.length < MANY_STRETCHES || game.space.symmetry || from.goal.fixpoint?.deadline) {
        return stretches;
    }
    const delays = settlers(game, term.operand).flatMap(operand =>
        game.guide.goodDelays({ ...term, operand, relative: undefined }, from, NON_NEGATIVE)
    );
    const first = delays
        .map(delay => delay.from)
        .sort((a, b) => a.compare(b))
        .at(0);
    return first ? stretches.filter(({ to }) => !to?.lt(first)) : [];
}

function endsLater(a: Interval, b: Interval): boolean {
    return b.to !== undefined && (!a.to || a.to.gt(b.to) || (a.to.equals(b.to) && b.toOpen && !a.toOpen));
}

/** The tests of a state of which any one shows the claim. */
function settlers(game: Game, term: Term): Term[] {
    if (term.tier <= Tier.Plain) {
        return [term];
    }
    return term.kind === 'junction' && isChoice(term, game.claim)
        ? term.operands.flatMap(operand => settlers(game, operand))
        : [];
}

/** All delays in order, cut at each moment at which a constraint of the term may change its value. */
function stretchesOf({ model }: Game, term: TimeTerm, { state }: Position): Interval[] {
    const moments = allSubterms(term.operand)
        .flatMap(inner => (inner.kind === 'clock' ? (constraintAt(model, inner.constraint, state) ?? []) : []))
        .filter(({ minus }) => minus === ZERO_CLOCK)
        .map(({ clock, bound }) => new Fraction(bound).sub(state.clocks[clock]));
    const sorted = cutsAt(moments);
    return sorted.flatMap((from, index) => [
        { from, fromOpen: false, to: from, toOpen: false },
        { from, fromOpen: true, to: sorted[index + 1], toOpen: true }
    ]);
}
