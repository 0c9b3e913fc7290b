import type { ClockConstraint, ClockCopy } from '../model/automaton.js';
import type { RuntimeFault } from '../model/runtime-fault.js';

/**
 * One discrete step of the transition system, and what it asks of and does to the clocks. Its guard is convex, so a
 * step whose guard is a disjunction is several actions.
 */
export interface Action {
    /** Small, and the same each time that the action is met, so it can key a cache. */
    readonly id: number;
    /** The numbers of the flat transition, or of the network's edges, in the order in which their updates run. */
    readonly edges: readonly number[];
    readonly channel: string | undefined;
    readonly guard: readonly ClockConstraint[];
    readonly copies: readonly ClockCopy[];
    /** Why it cannot be carried out. It then leads to a state in which every process is at `CRASHED`. */
    readonly fault: RuntimeFault | undefined;
}

/** The location of every process after an error at run time. Such a state has no action, and allows no delay. */
export const CRASHED = -1;
