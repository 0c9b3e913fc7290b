import Fraction from 'fraction.js';
import type { Automaton } from '../model/automaton.js';
import type { State } from './concrete.js';
import { ZERO } from './intervals.js';

// These types are the JSON of `pes check --trace`. Fields may be added, but never changed or removed.

export interface Place {
    readonly line: number;
    readonly column: number;
}

export interface RunState {
    readonly control: Readonly<Record<string, number>>;
    /** Exact: "2" or "3/2". */
    readonly clocks: Readonly<Record<string, string>>;
}

export type RunStep =
    | { readonly kind: 'delay'; readonly duration: string }
    | { readonly kind: 'transition'; readonly index: number } & Place
    | { readonly kind: 'update' } & Place;

export interface RunEnd extends Place {
    readonly kind: 'state' | 'loop' | 'diverges' | 'stuck' | 'branches';
    readonly message: string;
    /** The length of the deciding subformula's text. */
    readonly length: number;
    /** For a loop, the index of the state that the last one is equivalent to. */
    readonly loopStart?: number;
    readonly zeno?: boolean;
    /** Clocks in which those two states may differ, because nothing reads them before their next reset. */
    readonly idleClocks?: readonly string[];
    /** For `branches`, the ways on. */
    readonly branches?: readonly (Place & { readonly label: string })[];
}

/** Step i leads from state i to state i + 1. */
export interface Run {
    readonly states: readonly RunState[];
    readonly steps: readonly RunStep[];
    readonly end: RunEnd;
}

export function toRunState(automaton: Automaton, state: State): RunState {
    return {
        control: Object.fromEntries(automaton.controls.map(({ name }, variable) => [name, state.control[variable]])),
        clocks: Object.fromEntries(automaton.clocks.slice(1).map((name, index) => [name, state.clocks[index + 1].toFraction()]))
    };
}

export function fromRunState(automaton: Automaton, state: RunState): State {
    return {
        control: automaton.controls.map(({ name }) => state.control[name]),
        clocks: [ZERO, ...automaton.clocks.slice(1).map(name => new Fraction(state.clocks[name]))]
    };
}
