// Puts a strategy into words, as a table of when to do what.

import type { Model } from '../model/model.js';
import { describeControl, describeStep } from './describe.js';
import { controlValueOf } from './run-states.js';
import type { Strategy, StrategyConstraint, StrategyRule, StrategyState, StrategyZones } from './strategy.js';

export interface StrategyRow {
    readonly state: StrategyState;
    /** Empty in all rows of a state but its first. */
    readonly where: string;
    readonly when: string;
    readonly what: string;
}

export interface StrategyTable {
    /** Whose strategy it is, and how to read it. */
    readonly caption: string;
    readonly rows: readonly StrategyRow[];
    /** What is left out. */
    readonly note: string | undefined;
}

/** It has about `maxRows` rows at most, and leaves out the states in which the player only waits. */
export function tableOf(model: Model, { player, isMostPermissive, states }: Strategy, maxRows: number): StrategyTable {
    const valuesOf = (variable: number, state: StrategyState): number =>
        controlValueOf(model, { ...state, clocks: {} }, variable);
    const changing = [...model.controls.keys()].filter(
        variable =>
            states.length === 1 || states.some(state => valuesOf(variable, state) !== valuesOf(variable, states[0]))
    );
    const active = states.filter(({ rules }) => rules.some(({ action }) => action !== 'wait'));
    const rows: StrategyRow[] = [];
    let listed = 0;
    for (; listed < active.length && rows.length < maxRows; listed++) {
        const state = active[listed];
        const where = changing.map(variable => describeControl(model, variable, valuesOf(variable, state))).join(', ');
        state.rules.forEach((rule, index) => {
            const place = index === 0 ? where || 'any state' : '';
            rows.push({ state, where: place, when: describeZones(rule.zones), what: describeRule(model, rule) });
        });
    }
    const choice = isMostPermissive ? ' It may follow any rule that applies.' : '';
    return {
        caption: `The ${player} wins by this strategy.${choice}`,
        rows,
        note: noteOn(active.length, active.length - listed, states.length - active.length)
    };
}

function noteOn(active: number, unlisted: number, idle: number): string | undefined {
    if (active === 0) {
        return 'It never has to act.';
    }
    if (unlisted > 0) {
        return `It acts in ${unlisted.toLocaleString('en-US')} more state${unlisted === 1 ? '' : 's'}, which the JSON has.`;
    }
    return idle > 0 ? 'In all other states it waits.' : undefined;
}

function describeRule(model: Model, { action }: StrategyRule): string {
    return action === 'wait' ? 'wait' : describeStep(model, action);
}

function describeZones(zones: StrategyZones): string {
    const texts = zones.map(zone => zone.map(describeConstraint).join(' && '));
    return texts.includes('') ? 'always' : texts.join(' || ');
}

function describeConstraint({ clock, minus, op, bound }: StrategyConstraint): string {
    return `${clock}${minus === undefined ? '' : ` - ${minus}`} ${op} ${bound}`;
}
