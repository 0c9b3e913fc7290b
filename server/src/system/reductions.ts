import type { System } from './system.js';

export type ReductionName = 'symmetry' | 'value merging' | 'slicing' | 'local time';

/** The variables and clocks of one process. Within a group, equal places in these lists play the same part. */
export interface Process {
    readonly variables: readonly number[];
    readonly clocks: readonly number[];
    /** The value by which a shared variable, such as a lock, names this process. */
    readonly ids: readonly { readonly variable: number; readonly value: number }[];
}

/** Processes of which any two may trade places. */
export type ProcessGroup = readonly Process[];

export interface Reductions {
    readonly names: readonly ReductionName[];
    /** The value that stands for all those that nothing tells apart from this one. */
    representative(variable: number, value: number): number;
    /** The system to explore in place of the model's own, whose actions assign only such values. */
    readonly merged?: System;
    readonly groups: readonly ProcessGroup[];
    /** For each written transition, a number shared by those that a renaming of processes turns into each other. */
    readonly transitionOrbits?: readonly number[];
}

export const NO_REDUCTIONS: Reductions = { names: [], representative: (_variable, value) => value, groups: [] };
