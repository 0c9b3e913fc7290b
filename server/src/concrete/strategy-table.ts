// Puts a strategy into words, as a table of when to do what.

import type { Model } from '../model/model.js';
import { describeControl, describeStep } from './describe.js';
import { controlValueOf } from './run-states.js';
import type { Strategy, StrategyConstraint, StrategyRule, StrategyState } from './strategy.js';

export interface StrategyRow {
    readonly state: StrategyState;
    /** Empty in all rows of a state but its first. */
    readonly where: string;
    /** One zone. A rule with several has a row for each. */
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
        // Without a choice, waiting is just what is left.
        const rules = state.rules.filter(({ action }) => isMostPermissive || action !== 'wait');
        const cases = rules.flatMap(rule =>
            rule.zones.map(zone => ({ when: describeZone(zone), what: describeRule(model, rule) }))
        );
        rows.push(...cases.map((each, index) => ({ state, where: index === 0 ? where || 'any state' : '', ...each })));
    }
    const choice = isMostPermissive
        ? 'It may follow any row that applies, and waits in all other states.'
        : 'Where no row applies, it waits.';
    return {
        caption: `The ${player} wins by this strategy. ${choice}`,
        rows,
        note: noteOn(active.length, active.length - listed)
    };
}

function noteOn(active: number, unlisted: number): string | undefined {
    if (active === 0) {
        return 'It never has to act.';
    }
    if (unlisted > 0) {
        return `It acts in ${unlisted.toLocaleString('en-US')} more state${unlisted === 1 ? '' : 's'}, which the JSON has.`;
    }
    return undefined;
}

function describeRule(model: Model, { action }: StrategyRule): string {
    return action === 'wait' ? 'wait' : describeStep(model, action);
}

function describeZone(zone: readonly StrategyConstraint[]): string {
    return zone.map(describeConstraint).join(' && ') || 'always';
}

function describeConstraint({ clock, minus, op, bound }: StrategyConstraint): string {
    return `${clock}${minus === undefined ? '' : ` - ${minus}`} ${op} ${bound}`;
}
