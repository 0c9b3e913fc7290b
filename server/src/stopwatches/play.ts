// Plays a timed path on the model as written, in exact fractions. This shares nothing with the zones or the linear
// program, so a mistake in either cannot lead to a false run.

import type Fraction from 'fraction.js';
import { stepOf } from '../concrete/firings.js';
import { ZERO } from '../concrete/intervals.js';
import { stateAfter } from '../concrete/replay.js';
import { toRunState } from '../concrete/run-states.js';
import { placeOf, type Run, type RunStep } from '../concrete/run.js';
import { meets, updated, type State } from '../concrete/state.js';
import { runAlong, withJoinedDelays, type TakenStep } from '../concrete/taken-steps.js';
import type { Model } from '../model/model.js';
import type { Query } from '../query/terms.js';
import { systemOf } from '../system/system-of.js';
import { constantOf, isStrict, type DifferenceBound } from '../zones/bounds.js';
import { prefixesOf, type Path, type PathItem } from './path.js';

export interface PlayedRun extends Pick<Run, 'states' | 'steps'> {
    /** It has the query's own clocks too. */
    readonly last: State;
}

export function playPath(query: Query, path: Path | undefined, delays: readonly Fraction[], unit: number): PlayedRun {
    const { model, dimension } = query;
    const first: State = { control: systemOf(model).starts[0], clocks: new Array<Fraction>(dimension).fill(ZERO) };
    const takenSteps: TakenStep[] = [];
    const remaining = delays.values();
    let state = first;
    for (const { last: item } of prefixesOf(path)) {
        const step = stepFor(model, item, remaining);
        const after = step ? stateAfter(model, state, step) : silentEffect(item, state, unit);
        if (!after) {
            throw new Error(`A timed path cannot be replayed after ${takenSteps.length} steps.`);
        }
        state = after;
        if (step) {
            takenSteps.push({ step, state });
        }
    }
    return { ...runAlong(model, toRunState(model, first), withJoinedDelays(takenSteps)), last: state };
}

/** Undefined if a run does not show the item. */
function stepFor(model: Model, item: PathItem, delays: Iterator<Fraction, undefined>): RunStep | undefined {
    switch (item.kind) {
        case 'delay': {
            const duration = delays.next().value!;
            return duration.equals(0) ? undefined : { kind: 'delay', duration: duration.toFraction() };
        }
        case 'action':
            return stepOf(model, item.action);
        case 'jump': {
            const { formula } = item.term;
            return formula.kind === 'update' ? { kind: 'update', ...placeOf(formula.updateSpan) } : undefined;
        }
        default:
            return undefined;
    }
}

function silentEffect(item: PathItem, state: State, unit: number): State | undefined {
    const holds = ([clock, minus, bound]: DifferenceBound): boolean =>
        meets(state.clocks, { clock, minus, op: isStrict(bound) ? '<' : '<=', bound: constantOf(bound) * unit });
    if (item.kind === 'jump') {
        return updated(state, item.term.update);
    }
    return item.kind !== 'test' || item.bounds.every(holds) ? state : undefined;
}
