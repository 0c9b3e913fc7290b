import type { ClockConstraint } from '../model/automaton.js';
import type { Span } from '../model/span.js';

/** A transition, or an edge of a template, as it stands in the file. */
export interface WrittenTransition {
    readonly span: Span;
    readonly text: string;
}

/** One process's part in an action of a network. */
export interface Participation {
    readonly process: string;
    readonly from: string;
    readonly to: string;
    readonly selected?: Readonly<Record<string, number>>;
}

/** Something that limits the delays of a control state. */
export interface TimeLimit {
    /** A noun phrase. */
    readonly cause: string;
    /** Undefined if it allows no delay at all. */
    readonly constraints: readonly ClockConstraint[] | undefined;
}

/** Describes the edges and states of a transition system in the user's words, for runs, reports and the simulator. */
export interface Describer {
    /** Many edges of a network stem from one written transition: one for each process and each selected value. */
    readonly writtenCount: number;
    /** The number of the written transition that an edge stems from. */
    writtenOf(edge: number): number;
    written(number: number): WrittenTransition;
    /** Undefined in a flat automaton. */
    participation(edge: number): Participation | undefined;
    timeLimits(control: Int32Array): TimeLimit[];
    /** The edges that cannot be taken in this control state, each with the reason. `active` has those that can. */
    obstacles(control: Int32Array, active: ReadonlySet<number>): { readonly edge: number; readonly reason: string }[];
}
