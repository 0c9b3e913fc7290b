import type { Update } from '../model/automaton.js';
import type { Query } from './terms.js';

export function formulaUpdates(query: Query): Update[] {
    return query.terms.flatMap(term => (term.kind === 'jump' ? [term.update] : []));
}
