import type { ClockConstraint } from '../../model/automaton.js';
import type { ClockTerm } from '../../query/terms.js';

/** The constraint of a term in a query on a flat automaton, where none depends on data. */
export function fixedConstraintOf(term: ClockTerm): ClockConstraint {
    return term.constraint as ClockConstraint;
}
