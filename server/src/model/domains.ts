import type { Automaton, Update } from './automaton.js';
import { allSubformulas } from './formula.js';
import type { Model } from './model.js';

/** For each control variable, in rising order, the values that it starts with or that an update can give it. */
export function valueDomains(automaton: Automaton, formulaUpdates: readonly Update[]): number[][] {
    const domains = automaton.controls.map(control => new Set([control.initial]));
    const copiedTo = automaton.controls.map(() => new Set<number>());
    for (const updates of [automaton.transitions, formulaUpdates]) {
        for (const update of updates) {
            for (const { variable, value, copies } of update.assignments) {
                if (copies) {
                    copiedTo[value].add(variable);
                } else {
                    domains[variable].add(value);
                }
            }
        }
    }
    const pending = new Set(domains.keys());
    for (const source of pending) {
        pending.delete(source);
        for (const target of copiedTo[source]) {
            const before = domains[target].size;
            domains[source].forEach(value => domains[target].add(value));
            if (domains[target].size > before) {
                pending.add(target);
            }
        }
    }
    return domains.map(domain => [...domain].sort((a, b) => a - b));
}

export function formulaUpdatesOf(model: Model): Update[] {
    return model.equations.flatMap(equation =>
        allSubformulas(equation.body).flatMap(part => (part.kind === 'update' ? [part.update] : []))
    );
}
