import { decide, tickOf, type DecideOptions } from '../checker/decide.js';
import { valueOf as holdsAt } from '../concrete/atoms.js';
import type { State } from '../concrete/state.js';
import { describeRunError, explainFully } from '../explain/explain.js';
import { runAlong, withJoinedDelays } from '../concrete/taken-steps.js';
import { canMove } from '../concrete/firings.js';
import { fromRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { withoutFalseFaults } from '../verify/runtime-errors.js';
import type { Verification, VerifyOptions } from '../verify/verification.js';
import { withoutVerdict } from '../verify/verify.js';
import { all, never } from '../model/connectives.js';
import type { Measure } from '../model/measure.js';
import type { Model } from '../model/model.js';
import { rewrite } from '../model/rewrite.js';
import { buildQuery } from '../query/build-query.js';
import { extremeOfClock, extremesOfIntegers, type Extreme } from './extremes.js';
import { Objective } from './objective.js';
import { describeValue, type Extremum, type KnownRange } from './words.js';

export interface MeasuredValue extends Extremum {
    readonly run?: Run;
}

export interface Measurement extends Verification {
    /** For `sup` and `inf`. The `run` is the first that one of them has. */
    readonly values?: readonly MeasuredValue[];
    readonly measured?: Measure['kind'];
    /** For unknown, in a model with stopwatches. */
    readonly known?: readonly KnownRange[];
}

/** Answers a `sup` or `inf` query. A limit ends it as unknown, with what is known so far in its reason. */
export function takeMeasure(model: Model, measure: Measure, options: VerifyOptions): Measurement {
    const objectives = measure.quantities.map(quantity => new Objective(model, measure, quantity));
    const extremes = new Map<Objective, Extreme>();
    let states = 0;
    const monitor: DecideOptions['monitor'] = (stored, zoneBytes) => {
        states = Math.max(states, stored);
        options.monitor(states, zoneBytes);
    };
    try {
        withoutFalseFaults(model, { reduce: options.reduce, monitor }, false, sound =>
            findExtremes(objectives, extremes, sound)
        );
    } catch (error) {
        const failure = withoutVerdict(error, states, options);
        const known = objectives.flatMap(objective => describeKnown(objective, extremes.get(objective)) ?? []);
        return failure.reason && known.length > 0
            ? { ...failure, reason: `${failure.reason}; so far, ${known.join(' and ')}` }
            : failure;
    }
    const values = objectives.map(objective => valueOf(objective, extremes.get(objective)!));
    const result: Measurement = { verdict: 'valid', measured: measure.kind, values, states, reductions: [] };
    options.onVerdict?.(result);
    if (!options.trace) {
        return result;
    }
    try {
        const withRuns = values.map((value, index) =>
            value.value === null ? value : { ...value, run: runTo(objectives[index], value, options) }
        );
        return { ...result, values: withRuns, run: withRuns[0].run };
    } catch (error) {
        return { ...result, runError: describeRunError(error) };
    }
}

function findExtremes(
    objectives: readonly Objective[],
    extremes: Map<Objective, Extreme>,
    options: DecideOptions
): void {
    const integers = objectives.filter(({ quantity }) => quantity.kind === 'integer');
    if (integers.length > 0) {
        extremesOfIntegers(integers, options).forEach((extreme, index) => extremes.set(integers[index], extreme));
    }
    for (const objective of objectives) {
        if (objective.quantity.kind === 'clock') {
            const noneQualifies = [...extremes.values()].includes(null);
            extremes.set(objective, noneQualifies ? null : extremeOfClock(objective, objective.quantity, options));
        }
    }
}

function valueOf(objective: Objective, extreme: Extreme): MeasuredValue {
    return {
        expression: objective.quantity.text,
        ...(typeof extreme === 'number' ? objective.boundAt(extreme) : { value: extreme, attained: false })
    };
}

function describeKnown(objective: Objective, extreme: Extreme | undefined): string | undefined {
    const {
        measure: { kind },
        quantity,
        reached
    } = objective;
    if (extreme !== undefined) {
        return describeValue(kind, valueOf(objective, extreme));
    }
    return reached === -Infinity
        ? undefined
        : `${kind} ${quantity.text} is at ${kind === 'sup' ? 'least' : 'most'} ${objective.boundAt(reached).value}`;
}

/** A run to the highest level that the objective is known to reach. */
function runTo(objective: Objective, { value, attained }: MeasuredValue, { reduce, monitor }: DecideOptions): Run {
    const { model, measure } = objective;
    const goal = all(measure.condition, objective.atLeast(objective.reached));
    const decision = decide(buildQuery(model, never(goal)), { reduce, monitor, faults: 'drop' });
    const { run, walk } = explainFully(decision, { branches: [], tick: tickOf(decision, monitor) })!;
    // If the condition names `deadlock`, the run goes on past the state to show that. So cut it at the first that fits.
    const isThere = (state: State): boolean =>
        holdsAt(
            model,
            rewrite(goal, part =>
                part.kind === 'forallTime' ? { kind: 'constant', value: !canMove(model, state), span: part.span } : part
            ),
            state
        );
    const length = [fromRunState(model, run.states[0]), ...walk.takenSteps.map(({ state }) => state)].findIndex(
        isThere
    );
    const takenSteps = withJoinedDelays(walk.takenSteps.slice(0, length));
    const { states, steps } = runAlong(model, run.states[0], takenSteps);
    const limit = value === 'unbounded' ? undefined : String(value);
    return { states, steps, end: objective.endOfRun(fromRunState(model, states.at(-1)!), limit, attained) };
}
