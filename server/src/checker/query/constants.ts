import type { ClockConstraint, Update } from '../../model/automaton.js';
import type { Query } from './terms.js';

/** Calls `visit` for each clock constraint of the automaton and the formula. */
export function forEachConstraint({ model, terms }: Query, visit: (constraint: ClockConstraint) => void): void {
    model.initially.forEach(visit);
    model.invariants.forEach(invariant => invariant.constraints.forEach(visit));
    model.transitions.forEach(transition => transition.guard.forEach(visit));
    terms.forEach(term => term.kind === 'clock' && visit(term.constraint));
}

/** The greatest common divisor of all clock constants. Zones count time in this unit, so its size costs nothing. */
export function timeUnit(query: Query): number {
    let unit = 0;
    forEachConstraint(query, ({ bound }) => {
        for (let rest = Math.abs(bound); rest !== 0 && unit !== 1;) {
            [unit, rest] = [rest, unit % rest];
        }
    });
    return unit || 1;
}

export function formulaUpdates(query: Query): Update[] {
    return query.terms.flatMap(term => term.kind === 'jump' ? [term.update] : []);
}

/** For each clock, the clock whose value it has after the update. */
export function clockSources(update: Update, dimension: number): number[] {
    const sources = Array.from({ length: dimension }, (_, clock) => clock);
    update.copies.forEach(({ clock, source }) => { sources[clock] = source; });
    return sources;
}
