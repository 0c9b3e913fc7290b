import type { ClockConstraint } from '../../model/automaton.js';
import type { ClockTerm } from '../../query/terms.js';

/** Only a network has constraints that depend on data. */
export function fixedConstraintOf(term: ClockTerm): ClockConstraint {
    return term.constraint as ClockConstraint;
}
