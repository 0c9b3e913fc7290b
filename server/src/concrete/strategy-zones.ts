// Turns the names in a strategy back into a model's numbers.

import { ZERO_CLOCK, type ClockConstraint } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import { controlValueOf } from './run-states.js';
import { GAME_TIME, type StrategyState, type StrategyZones } from './strategy.js';

export function controlOf(model: Model, state: StrategyState): number[] {
    return model.controls.map((_, variable) => controlValueOf(model, { ...state, clocks: {} }, variable));
}

/** The time of the game is the clock after the model's own. */
export function constraintsOfZones({ clocks }: Pick<Model, 'clocks'>, zones: StrategyZones): ClockConstraint[][] {
    const numberOf = (name: string): number => (name === GAME_TIME ? clocks.length : clocks.indexOf(name));
    return zones.map(zone =>
        zone.map(({ clock, minus, op, bound }) => ({
            clock: numberOf(clock),
            minus: minus === undefined ? ZERO_CLOCK : numberOf(minus),
            op,
            bound
        }))
    );
}
