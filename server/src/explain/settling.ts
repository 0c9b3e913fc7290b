import Fraction from 'fraction.js';
import { allSubterms, isChoice, Tier, type Deadline, type Term, type TimeTerm } from '../query/terms.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { constraintAt } from './atoms.js';
import { meets } from './concrete.js';
import type { Game, Position } from './game.js';
import { earliest, narrow, ZERO, type Interval } from './intervals.js';

/** The deadline that the claim says is missed, if the position has passed it. */
export function missedDeadline({ claim }: Game, { goal, state }: Position): Deadline | undefined {
    const deadline = goal.fixpoint?.deadline;
    return deadline?.missed === claim && meets(state.clocks, deadline.late) ? deadline : undefined;
}

/**
 * The first delay after which the state alone shows the claim, so that no run goes on past its violation.
 * `options` are the delays that keep the claim. Those before one of them are safe to take too.
 */
export function settlingDelay(game: Game, term: TimeTerm, from: Position, options: readonly Interval[]): Fraction | undefined {
    let found: Interval | undefined;
    for (const stretch of stretchesOf(game, term, from)) {
        const safe = options.flatMap(({ to, toOpen }) => (to ? narrow(stretch, toOpen ? '<' : '<=', to) : stretch) ?? []);
        const widest = safe.find(candidate => safe.every(other => !endsLater(other, candidate)));
        const later = widest && game.wait(term, from, earliest(widest)).position;
        if (later && (missedDeadline(game, later) || settles(game, term.operand, later))) {
            found = found ? { ...found, to: widest.to, toOpen: widest.toOpen } : widest;
        } else if (found || !widest) {
            break;
        }
    }
    return found && earliest(found);
}

function endsLater(a: Interval, b: Interval): boolean {
    return b.to !== undefined && (!a.to || a.to.gt(b.to) || (a.to.equals(b.to) && b.toOpen && !a.toOpen));
}

function settles(game: Game, term: Term, at: Position): boolean {
    if (term.tier <= Tier.Plain) {
        return game.holds(term, at);
    }
    return term.kind === 'junction' && isChoice(term, game.claim) && term.operands.some(operand => settles(game, operand, at));
}

/** All delays in order, cut at each moment at which a constraint of the term may change its value. */
function stretchesOf({ model }: Game, term: TimeTerm, { state }: Position): Interval[] {
    const moments = allSubterms(term.operand)
        .flatMap(inner => inner.kind === 'clock' ? constraintAt(model, inner.constraint, state) ?? [] : [])
        .filter(({ minus }) => minus === ZERO_CLOCK)
        .map(({ clock, bound }) => new Fraction(bound).sub(state.clocks[clock]));
    const sorted = [ZERO, ...moments.filter(moment => moment.gt(0))]
        .sort((a, b) => a.compare(b))
        .filter((moment, index, all) => index === 0 || !moment.equals(all[index - 1]));
    return sorted.flatMap((from, index) => [
        { from, fromOpen: false, to: from, toOpen: false },
        { from, fromOpen: true, to: sorted[index + 1], toOpen: true }
    ]);
}
