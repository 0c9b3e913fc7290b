// An actor is a control variable that is drawn as an automaton: a process of a network, or a variable of a flat model.

import { requiredValue, testsOf } from '../../../../server/src/model/conditions.js';
import type { OpenRun } from '../../../../server/src/concrete/run.js';
import type { Model } from '../../../../server/src/model/model.js';

/** A formula that names more, as one about all trains does, singles none of them out. */
const MAX_NAMED_ACTORS = 4;

/**
 * A flat model's variable is left out if it is plain data, such as a lock: some transition sets it without testing it,
 * no invariant depends on it, and no transition changes it alone.
 */
export function actorsOf(model: Model, isPartial: boolean): number[] {
    if (model.network) {
        return [...model.network.processes.keys()];
    }
    const overwritten = new Set<number>();
    const active = new Set(model.invariants.flatMap(({ condition }) => testsOf(condition).map(test => test.variable)));
    for (const { condition, assignments } of isPartial ? [] : model.transitions) {
        const tested = testsOf(condition).map(test => test.variable);
        const changed = assignments
            .filter(({ variable, value }) => requiredValue(condition, variable) !== value)
            .map(({ variable }) => variable);
        changed.filter(variable => !tested.includes(variable)).forEach(variable => overwritten.add(variable));
        if (changed.length === 1) {
            active.add(changed[0]);
        }
    }
    const actors = [...model.controls.keys()].filter(variable => active.has(variable) || !overwritten.has(variable));
    return actors.length > 0 ? actors : [...model.controls.keys()];
}

/** The actors that a run's deciding subformula is about: it names them, or a variable or a clock of theirs. */
export function namedActorsOf(model: Model, actors: readonly number[], run: OpenRun | undefined): number[] {
    const namesOf = (actor: number): string[] => {
        const { variables = [], clocks = [] } = model.network?.processes[actor] ?? {};
        const controls = [actor, ...variables].map(variable => model.controls[variable].name);
        return [...controls, ...clocks.map(clock => model.clocks[clock])];
    };
    const named = new Set(run?.end?.names);
    const namedActors = actors.filter(actor => namesOf(actor).some(name => named.has(name)));
    return namedActors.length <= MAX_NAMED_ACTORS ? namedActors : [];
}
