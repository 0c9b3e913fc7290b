import { decide, type DecideOptions } from '../checker/decide.js';
import { valueOf as holdsAt } from '../concrete/atoms.js';
import type { State } from '../concrete/state.js';
import { endAt, quoted } from '../explain/endings.js';
import { describeRunError, explainFully, withJoinedDelays } from '../explain/explain.js';
import { canMove } from '../concrete/firings.js';
import { fromRunState, toRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { withoutFalseFaults } from '../verify/runtime-errors.js';
import { withoutVerdict, type Verification, type VerifyOptions } from '../verify/verify.js';
import { all, never } from '../model/connectives.js';
import type { Measure } from '../model/measure.js';
import type { Model } from '../model/model.js';
import { rewrite } from '../model/rewrite.js';
import { buildQuery } from '../query/build-query.js';
import { extremeOfClock, extremesOfIntegers, type Extreme } from './extremes.js';
import { Gauge } from './gauge.js';
import { describeValue, type Extremum } from './words.js';

export interface MeasuredValue extends Extremum {
    readonly run?: Run;
}

export interface Measurement extends Verification {
    /** For `sup` and `inf`. The `run` is the first that one of them has. */
    readonly values?: readonly MeasuredValue[];
    readonly measured?: Measure['kind'];
}

/** Answers a `sup` or `inf` query. A limit ends it as unknown, with what is known so far in its reason. */
export function takeMeasure(model: Model, measure: Measure, options: VerifyOptions): Measurement {
    const gauges = measure.quantities.map(quantity => new Gauge(model, measure, quantity));
    const extremes = new Map<Gauge, Extreme>();
    let states = 0;
    const monitor: DecideOptions['monitor'] = (stored, zoneBytes) =>
        options.monitor((states = Math.max(states, stored)), zoneBytes);
    try {
        withoutFalseFaults(model, { reduce: options.reduce, monitor }, false, sound =>
            findExtremes(gauges, extremes, sound)
        );
    } catch (error) {
        const failure = withoutVerdict(error, states, options);
        const known = gauges.flatMap(gauge => describeKnown(gauge, extremes.get(gauge)) ?? []);
        return failure.reason && known.length > 0
            ? { ...failure, reason: `${failure.reason}; so far, ${known.join(' and ')}` }
            : failure;
    }
    const values = gauges.map(gauge => valueOf(gauge, extremes.get(gauge)!));
    const result: Measurement = { verdict: 'valid', measured: measure.kind, values, states, reductions: [] };
    options.onVerdict?.(result);
    if (!options.trace) {
        return result;
    }
    try {
        const withRuns = values.map((value, index) =>
            value.value === null ? value : { ...value, run: runTo(gauges[index], value, options) }
        );
        return { ...result, values: withRuns, run: withRuns[0].run };
    } catch (error) {
        return { ...result, runError: describeRunError(error) };
    }
}

function findExtremes(gauges: readonly Gauge[], extremes: Map<Gauge, Extreme>, options: DecideOptions): void {
    const integers = gauges.filter(({ quantity }) => quantity.kind === 'integer');
    if (integers.length > 0) {
        extremesOfIntegers(integers, options).forEach((extreme, index) => extremes.set(integers[index], extreme));
    }
    for (const gauge of gauges) {
        if (gauge.quantity.kind === 'clock') {
            const noneQualifies = [...extremes.values()].includes(null);
            extremes.set(gauge, noneQualifies ? null : extremeOfClock(gauge, gauge.quantity, options));
        }
    }
}

function valueOf(gauge: Gauge, extreme: Extreme): MeasuredValue {
    return {
        expression: gauge.quantity.text,
        ...(typeof extreme === 'number' ? gauge.boundAt(extreme) : { value: extreme, attained: false })
    };
}

function describeKnown(gauge: Gauge, extreme: Extreme | undefined): string | undefined {
    const {
        measure: { kind },
        quantity,
        reached
    } = gauge;
    if (extreme !== undefined) {
        return describeValue(kind, valueOf(gauge, extreme));
    }
    return reached === -Infinity
        ? undefined
        : `${kind} ${quantity.text} is at ${kind === 'sup' ? 'least' : 'most'} ${gauge.boundAt(reached).value}`;
}

/** A run to the highest rung that the gauge is known to reach. */
function runTo(gauge: Gauge, { value, attained }: MeasuredValue, { reduce, monitor }: DecideOptions): Run {
    const {
        model,
        measure: { kind, condition },
        quantity
    } = gauge;
    const goal = all(condition, gauge.atLeast(gauge.reached));
    const decision = decide(buildQuery(model, never(goal)), { reduce, monitor, faults: 'drop' });
    const { run, walk } = explainFully(decision, {
        branches: [],
        tick: () => monitor(decision.states, decision.space.pool.bytes)
    })!;
    // The run goes on to show whether that state is a deadlock.
    const isThere = (state: State): boolean =>
        holdsAt(
            model,
            rewrite(goal, part =>
                part.kind === 'forallTime' ? { kind: 'constant', value: !canMove(model, state), span: part.span } : part
            ),
            state
        );
    const length = [fromRunState(model, run.states[0]), ...walk.strides.map(({ state }) => state)].findIndex(isThere);
    const strides = withJoinedDelays(walk.strides.slice(0, length));
    const states = [run.states[0], ...strides.map(({ state }) => toRunState(model, state))];
    const here = `Here ${quantity.text} is ${gauge.valueAt(fromRunState(model, states.at(-1)!)).toFraction()}`;
    const among = condition.kind === 'constant' ? '' : ` where ${quoted(model, condition.span)} holds`;
    const message =
        value === 'unbounded'
            ? `${here}. Other runs take it ${kind === 'sup' ? 'above' : 'below'} every bound${among}.`
            : attained
              ? `${here}, its ${kind === 'sup' ? 'largest' : 'least'} value${among}.`
              : `${here}. It comes as close to ${value} as you like${among}, but never reaches it.`;
    return { states, steps: strides.map(({ step }) => step), end: endAt('state', quantity.span, message) };
}
