import { stronglyConnected } from '../model/components.js';
import { testsOf } from '../model/conditions.js';
import { valueDomains } from '../model/domains.js';
import { formulaUpdates } from '../query/formula-updates.js';
import type { Query } from '../query/terms.js';

// Value merging, for flat automata. Their variables are only set to constants, copied, and compared with constants.
// Two states that differ only in values that pass the same tests enable the same transitions, satisfy the same atoms,
// and have successors that again differ only so. They are bisimilar. See "Value merging" in docs/reductions.md.

/** How the tests on a variable divide its values. */
interface Distinctions {
    /** Values that some test compares for equality. */
    readonly singled: Set<number>;
    /** Values that some test separates from the ones below. */
    readonly thresholds: Set<number>;
}

/** For each control variable, a map from a value to a smaller one that passes exactly the same tests. */
export function mergeValues(query: Query): Map<number, number>[] {
    const { model } = query;
    const updates = formulaUpdates(query);
    const domains = valueDomains(model, updates);

    // A copy carries a value to another variable's tests, so variables joined by copies are divided alike.
    const joined = model.controls.map((): number[] => []);
    for (const { assignments } of [...model.transitions, ...updates]) {
        for (const { variable, value } of assignments.filter(assignment => assignment.copies)) {
            joined[variable].push(value);
            joined[value].push(variable);
        }
    }
    const families = stronglyConnected(joined.length, joined.keys(), variable => joined[variable]);
    const distinctions: Distinctions[] = [];
    for (const family of families) {
        const shared: Distinctions = { singled: new Set(), thresholds: new Set() };
        family.forEach(variable => {
            distinctions[variable] = shared;
        });
    }

    for (const { condition } of [
        ...model.transitions,
        ...model.invariants,
        ...query.terms.filter(term => term.kind === 'control')
    ]) {
        for (const { variable, op, value } of testsOf(condition)) {
            if (op === '==' || op === '!=') {
                distinctions[variable].singled.add(value);
            } else {
                distinctions[variable].thresholds.add(op === '<' || op === '>=' ? value : value + 1);
            }
        }
    }

    const merged: Map<number, number>[] = [];
    for (const family of families) {
        const shared = mergeAlike([...new Set(family.flatMap(variable => domains[variable]))], distinctions[family[0]]);
        // The stand-in must be a value that the variable can have, which within a family only equal domains ensure.
        const isUniform = family.every(variable => domains[variable].join() === domains[family[0]].join());
        family.forEach(variable => {
            merged[variable] = isUniform ? shared : new Map();
        });
    }
    return merged;
}

function mergeAlike(values: number[], { singled, thresholds }: Distinctions): Map<number, number> {
    const ahead = [...thresholds].sort((a, b) => b - a);
    const merged = new Map<number, number>();
    let first: number | undefined;
    for (const value of values.filter(candidate => !singled.has(candidate)).sort((a, b) => a - b)) {
        while (ahead.length > 0 && ahead[ahead.length - 1] <= value) {
            ahead.pop();
            first = undefined;
        }
        if (first === undefined) {
            first = value;
        } else {
            merged.set(value, first);
        }
    }
    return merged;
}
