import { decide, type DecideOptions } from '../checker/decide.js';
import { FaultMet } from '../checker/space/faults.js';
import { always } from '../model/connectives.js';
import type { Formula } from '../model/formula.js';
import { processCountOf, type Model } from '../model/model.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import { buildQuery } from '../query/build-query.js';
import { CRASHED } from '../system/system.js';
import { describeStep } from './describe.js';
import { endAt } from './endings.js';
import { explainFully } from './explain.js';
import type { Run } from './run.js';

/** An error at run time that some run reaches. */
export class RuntimeError extends Error {
    constructor(
        readonly span: Span,
        message: string,
        readonly run?: Run
    ) {
        super(message);
    }
}

/**
 * Does work that decides queries. Where that meets a fault, this throws a `RuntimeError` if a run leads there, and
 * otherwise starts again without it. A formula's updates lead where no run does, so with `trustsFaults` every fault counts.
 */
export function withoutFalseFaults<T>(
    model: Model,
    options: DecideOptions,
    trustsFaults: boolean,
    work: (options: DecideOptions) => T
): T {
    for (let current = options; ;) {
        try {
            return work(current);
        } catch (error) {
            if (!(error instanceof FaultMet)) {
                throw error;
            }
            const { fault, control } = error;
            const reached = control ? findRunTo(model, fault, control, options) : findCrash(model, fault, options);
            if (reached || trustsFaults) {
                throw reached ?? new RuntimeError(fault.span, fault.message);
            }
            current = control
                ? { ...current, unreached: new Set(current.unreached).add(control.join()) }
                : { ...current, faults: 'drop' };
        }
    }
}

/** The run to some faulty action, which need not be the suspected one. */
function findCrash(model: Model, { span }: RuntimeFault, options: DecideOptions): RuntimeError | undefined {
    const crashed = new Array<number>(processCountOf(model)).fill(CRASHED);
    const explanation = reach(model, crashed, span, { ...options, faults: 'follow' });
    if (!explanation) {
        return undefined;
    }
    const { states, steps } = explanation.run;
    const { fault } = explanation.walk.strides.findLast(stride => stride.fault)!;
    const last = steps.findLastIndex(step => step.kind === 'transition');
    const end = endAt(
        'state',
        fault!.span,
        `The next step, ${describeStep(model, steps[last])}, fails. ${fault!.message}`
    );
    return new RuntimeError(fault!.span, fault!.message, {
        states: states.slice(0, last + 1),
        steps: steps.slice(0, last),
        end
    });
}

function findRunTo(
    model: Model,
    { span, message }: RuntimeFault,
    control: readonly number[],
    options: DecideOptions
): RuntimeError | undefined {
    const run = reach(model, control, span, { ...options, reduce: false, faults: 'drop' })?.run;
    return (
        run &&
        new RuntimeError(span, message, {
            ...run,
            end: endAt('state', span, `In this state the property has no value. ${message}`)
        })
    );
}

/** Explains how the first control variables come to have these values, if they can. */
function reach(
    model: Model,
    values: readonly number[],
    span: Span,
    options: DecideOptions
): ReturnType<typeof explainFully> {
    const differs = values.map((value, variable): Formula => ({ kind: 'test', variable, op: '!=', value, span }));
    const decision = decide(buildQuery(model, always({ kind: 'or', operands: differs, span })), options);
    const tick = (): void => options.monitor(decision.states, decision.space.pool.bytes);
    return decision.valid ? undefined : explainFully(decision, { branches: [], tick });
}
