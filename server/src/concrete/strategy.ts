// These types are the JSON of a strategy. Fields may be added, but never changed or removed.

import type { Comparison } from '../model/automaton.js';
import type { RunState, TransitionStep } from './run.js';

export const STRATEGY_FORMAT = 'pes-strategy';
export const STRATEGY_VERSION = 1;
/** The clock of a game with a time bound. It reads the time since the start. */
export const GAME_TIME = '#time';

export type Player = 'controller' | 'environment';

/** `clock op bound`, or `clock - minus op bound`. */
export interface StrategyConstraint {
    readonly clock: string;
    readonly minus?: string;
    readonly op: Comparison;
    readonly bound: number;
}

/** Clock values: those that meet all constraints of some zone. Constraints that every play meets are left out. */
export type StrategyZones = readonly (readonly StrategyConstraint[])[];

export interface StrategyRule {
    readonly zones: StrategyZones;
    /** With `wait`, the player may do nothing. Where several rules apply, it may follow any of them. */
    readonly action: TransitionStep | 'wait';
}

export interface StrategyState extends Omit<RunState, 'clocks'> {
    readonly rules: readonly StrategyRule[];
    /** Where the play is over, and the player has won it. */
    readonly won: StrategyZones;
}

export interface Strategy {
    readonly format: typeof STRATEGY_FORMAT;
    readonly version: typeof STRATEGY_VERSION;
    /** Who wins by it. */
    readonly player: Player;
    /** Whether it allows every choice that stays winning. Otherwise each state has the player either act or wait. */
    readonly isMostPermissive: boolean;
    /** The control states that a play can reach, nearest to the start first. */
    readonly states: readonly StrategyState[];
}
