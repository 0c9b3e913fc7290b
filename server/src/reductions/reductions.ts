import type { System } from '../system/system.js';
import type { EdgeRole } from '../system/twins.js';

// What the reductions tell the checker. find-reductions.ts works it out, and docs/reductions.md gives the arguments.

export type ReductionName = 'symmetry' | 'value merging' | 'slicing' | 'local time' | 'convex hulls' | 'random walks';

/** The variables and clocks of one process. Within a group, equal places in these lists play the same part. */
export interface SymmetricProcess {
    readonly variables: readonly number[];
    readonly clocks: readonly number[];
    /** The value by which a variable, such as a lock, names this process. The variable may belong to a process itself. */
    readonly ids: readonly { readonly variable: number; readonly value: number }[];
}

/** Processes of which any two may trade places. */
export type ProcessGroup = readonly SymmetricProcess[];

export interface Symmetries {
    /** Those of the model. */
    readonly groups: readonly ProcessGroup[];
    /** By goal, the parts of those groups that the formula does not tell apart from there on. */
    readonly peers: readonly (readonly ProcessGroup[])[];
    /** For each written transition, a number that it shares with those that fire in some run exactly if it does. */
    readonly transitionOrbits?: readonly number[];
    /** By the number of a network's edge. */
    readonly edgeRoles?: readonly (EdgeRole | undefined)[];
}

export interface Reductions extends Symmetries {
    readonly names: readonly ReductionName[];
    /** The value that stands for all those that nothing tells apart from this one. */
    representative(variable: number, value: number): number;
    /** The solver too takes one of several twins for all, in a state where at least this many follow another. */
    readonly leastTwinsInGraph?: number;
    /** The system to explore in place of the model's own, whose actions assign only such values. */
    readonly merged?: System;
}

export const NO_REDUCTIONS: Reductions = {
    names: [],
    representative: (_variable, value) => value,
    groups: [],
    peers: []
};

/** The parts of a model that can each keep a time of their own, and need to agree on it only when they act together. */
export interface Timelines {
    readonly count: number;
    readonly ofClock: readonly number[];
    /** The timelines that take part when an edge does. */
    readonly ofEdge: readonly (readonly number[])[];
    /** Whether an urgent or committed location holds this timeline still. */
    isHeld(timeline: number, control: Int32Array): boolean;
}
