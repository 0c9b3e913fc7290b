import type { Update } from '../model/automaton.js';
import type { Query } from './terms.js';

/** The updates of variables and clocks that the formula itself makes, among them the resets for its time bounds. */
export function formulaUpdates(query: Query): Update[] {
    return query.terms.flatMap(term => (term.kind === 'jump' ? [term.update] : []));
}
