import type { Query } from '../query/terms.js';
import { findSymmetry } from './find-symmetry.js';
import type { ProcessGroup } from './processes.js';
import { mergeValues } from './value-merging.js';

export type ReductionName = 'symmetry' | 'value merging';

export interface Reductions {
    readonly names: readonly ReductionName[];
    /** The value that stands for all those that nothing tells apart from this one. */
    representative(variable: number, value: number): number;
    readonly groups: readonly ProcessGroup[];
    /** For each transition, a number shared by those that a renaming of processes turns into each other. */
    readonly transitionOrbits?: readonly number[];
}

export const NO_REDUCTIONS: Reductions = { names: [], representative: (_variable, value) => value, groups: [] };

export function findReductions(query: Query, tick: () => void): Reductions {
    const merged = mergeValues(query);
    const representative = (variable: number, value: number): number => merged[variable].get(value) ?? value;
    const symmetry = findSymmetry(query, representative, tick);
    const names: ReductionName[] = [];
    if (symmetry) {
        names.push('symmetry');
    }
    if (merged.some(values => values.size > 0)) {
        names.push('value merging');
    }
    return { names, representative, groups: [], ...symmetry };
}
