// `sup` and `inf` with stopwatches. A value is known once a run meets or approaches the bound that the zones give.

import { ZERO_CLOCK } from '../model/automaton.js';
import { all, possibly } from '../model/connectives.js';
import type { Formula } from '../model/formula.js';
import { LimitReached, MAX_CONSTANT } from '../model/limits.js';
import type { Measure } from '../model/measure.js';
import type { Model } from '../model/model.js';
import { buildQuery } from '../query/build-query.js';
import { allSubterms } from '../query/terms.js';
import { isStateTest, valueShownByRun } from '../stopwatches/fragment.js';
import { RunSearch, type Aim, type Witness } from '../stopwatches/run-search.js';
import { hasDifferences } from '../system/bounds/clock-operations.js';
import { systemOf } from '../system/system-of.js';
import { reportingFaults, suspectedError } from '../verify/stopwatches.js';
import type { VerifyOptions } from '../verify/verification.js';
import { withoutVerdict } from '../verify/verify.js';
import type { MeasuredValue, Measurement } from './measure.js';
import { clockAtom, Objective } from './objective.js';
import { describeRange, type KnownRange } from './words.js';

/** Zones tell clock values apart only up to a ceiling. If that proves too low, it grows by this factor, so many times. */
const CEILING_GROWTH = 8;
const CEILING_RAISES = 2;

export function takeStopwatchMeasure(model: Model, measure: Measure, options: VerifyOptions): Measurement {
    const measuring = new Measuring(model, measure, options);
    try {
        measuring.search();
    } catch (error) {
        const failure = withoutVerdict(error, measuring.states, options);
        if (failure.verdict !== 'unknown') {
            return failure;
        }
        const known = measuring.known();
        const facts = known.flatMap(range => describeRange(measure.kind, range) ?? []);
        return {
            ...failure,
            known,
            reason: facts.length > 0 ? `${failure.reason}; so far, ${facts.join(' and ')}` : failure.reason
        };
    }
    const answer = (trace: boolean): Measurement => {
        const values = measuring.values(trace);
        return {
            verdict: 'valid',
            measured: measure.kind,
            values,
            states: measuring.states,
            reductions: [],
            run: values[0].run
        };
    };
    options.onVerdict?.(answer(false));
    return answer(options.trace);
}

class Measuring {
    private readonly objectives: readonly Objective[];
    private latest: RunSearch | undefined;

    constructor(
        private readonly model: Model,
        private readonly measure: Measure,
        private readonly options: VerifyOptions
    ) {
        this.objectives = measure.quantities.map(quantity => new Objective(model, measure, quantity));
    }

    get states(): number {
        return this.latest?.states ?? 0;
    }

    /** It throws unless all values are then known. */
    search(): void {
        const { model, measure } = this;
        const { constraints } = systemOf(model).clockOperations(buildQuery(model, measure.condition));
        const largest = constraints.reduce((most, { bound }) => Math.max(most, Math.abs(bound)), 1);
        reportingFaults(model, measure.condition, () => {
            let ceiling = Math.min(MAX_CONSTANT, 2 * largest);
            for (let raises = 0; this.exploreUpTo(ceiling) && raises < CEILING_RAISES; raises++) {
                ceiling = Math.min(MAX_CONSTANT, CEILING_GROWTH * ceiling);
            }
            this.latest!.persist(() => false);
        });
        if (!this.latest!.isSettled) {
            const gap =
                'with stopwatches, zones hold more than runs reach, and no run was found that meets their bound';
            throw new LimitReached('precision', suspectedError(this.latest!) ?? gap);
        }
    }

    values(trace: boolean): MeasuredValue[] {
        return this.objectives.map((objective, aim) => {
            const expression = objective.quantity.text;
            const witness = this.latest!.witnesses[aim];
            if (!witness) {
                return { expression, value: null, attained: false };
            }
            const { run, attained } = witness;
            const value = valueOf(objective, witness) ?? 'unbounded';
            const limit = witness.supremum?.mul(objective.sign).toFraction();
            const end = objective.endOfRun(run.last, limit, attained);
            return {
                expression,
                value,
                attained,
                ...(trace && { run: { states: run.states, steps: run.steps, end } })
            };
        });
    }

    known(): KnownRange[] {
        return this.objectives.map((objective, aim) => {
            const witness = this.latest?.witnesses[aim];
            const level = this.latest?.upperLevel(aim) ?? Infinity;
            const reached = (witness && valueOf(objective, witness)) ?? null;
            const ofZones = Number.isFinite(level) ? objective.sign * Math.floor(level / 2) || 0 : null;
            const bound = level === witness?.level ? reached : ofZones;
            const [low, high] = objective.sign > 0 ? [reached, bound] : [bound, reached];
            return { expression: objective.quantity.text, low, high };
        });
    }

    /** True if a higher ceiling might tell more. */
    private exploreUpTo(ceiling: number): boolean {
        const { model, measure, objectives } = this;
        const sought = all(
            measure.condition,
            ...objectives.flatMap(objective => ceilingTest(objective, ceiling) ?? [])
        );
        const query = buildQuery(model, possibly(sought));
        const test = query.goals.flatMap(({ body }) => allSubterms(body)).find(({ formula }) => formula === sought)!;
        if (!valueShownByRun(query) || !isStateTest(test)) {
            throw new LimitReached(
                'precision',
                `with stopwatches, the condition of ${measure.kind} can only test one state`
            );
        }
        const isBlurred = !hasDifferences(systemOf(model).clockOperations(query));
        const aims = objectives.map(objective => aimOf(objective, isBlurred ? ceiling : Infinity));
        const search = new RunSearch(query, true, aims, this.options.monitor);
        this.latest = search;
        search.explore(() => false);
        return objectives.some(({ quantity, sign }, aim) => {
            const level = search.upperLevel(aim);
            const isAtCeiling = level === (sign > 0 ? Infinity : -2 * ceiling);
            return isBlurred && quantity.kind === 'clock' && isAtCeiling && level !== search.witnesses[aim]?.level;
        });
    }
}

/** Always true. It makes the LU bounds tell the values of a clock apart, up to the ceiling, wherever that is measured. */
function ceilingTest({ quantity, sign }: Objective, ceiling: number): Formula | undefined {
    if (quantity.kind !== 'clock') {
        return undefined;
    }
    const { clock, minus, span } = quantity;
    const operands = [
        clockAtom(clock, undefined, '>=', 0, span),
        clockAtom(clock, minus, sign > 0 ? '>=' : '<=', ceiling, span)
    ];
    return { kind: 'or', operands, span };
}

function aimOf(objective: Objective, ceiling: number): Aim {
    const { model, quantity, sign } = objective;
    if (quantity.kind === 'integer') {
        const valueAt = objective.compile();
        return {
            at: control => ({ clock: ZERO_CLOCK, minus: ZERO_CLOCK, constant: sign * valueAt(control) }),
            widen: level => level
        };
    }
    const constraintAt = systemOf(model).compileClockTest({
        ...quantity,
        kind: 'clockTest',
        op: '>=',
        bound: { kind: 'number', value: 0 }
    });
    return {
        at(control) {
            const { clock, minus } = constraintAt(control);
            return sign > 0 ? { clock, minus, constant: 0 } : { clock: minus, minus: clock, constant: 0 };
        },
        // A value above the ceiling may simulate any other that is above it.
        widen(level) {
            const unblurred = level > 2 * ceiling + 1 ? Infinity : level;
            return sign > 0 ? unblurred : Math.max(level, -2 * ceiling);
        }
    };
}

function valueOf({ sign }: Objective, { supremum }: Witness): number | undefined {
    return supremum && (sign * supremum.valueOf() || 0);
}
