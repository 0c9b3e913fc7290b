// Tells real errors at run time from false alarms. A widened zone may enable a faulty action that no run reaches, so a
// fault that a search meets is reported only once a second, exact search has reached it.

import { decide, tickOf, type DecideOptions, type Decision } from '../checker/decide.js';
import { FaultMet } from '../checker/space/faults.js';
import { always } from '../model/connectives.js';
import type { Formula } from '../model/formula.js';
import { requireZones } from '../model/limits.js';
import { processCountOf, type Model } from '../model/model.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import { buildQuery } from '../query/build-query.js';
import { CRASHED } from '../system/action.js';
import { endAt } from '../concrete/run-end.js';
import { crashEnd } from '../explain/endings.js';
import { describeRunError, explainFully, NoRun, type Explanation } from '../explain/explain.js';
import type { Run } from '../concrete/run.js';
import { shortened } from '../explain/shorten.js';

/** A run of more transitions is worked out only if it is asked for. */
const SHORT_PATH = 200;

type Fault = Pick<RuntimeFault, 'span' | 'message'>;

export interface FaultReport {
    readonly fault: Fault;
    readonly run?: Run;
    /** Why the run is missing, though it was asked for. */
    readonly runError?: string;
}

/** An error at run time that some run reaches. */
export class RuntimeError extends Error {
    constructor(
        private readonly fault: Fault,
        /** Under symmetry, the run may meet the fault in another process. So it names the fault again. */
        private readonly withRun?: () => FaultReport
    ) {
        super(fault.message);
    }

    /** The error stands even if its run is too long, or a limit stops the work on it. */
    report(trace: boolean): FaultReport {
        let found: FaultReport = { fault: this.fault };
        try {
            found = (trace ? this.withRun?.() : undefined) ?? found;
        } catch (error) {
            found = { ...found, runError: describeRunError(error) };
        }
        // The fault may be an `Error`, which loses its span when a worker posts it.
        return { ...found, fault: { span: found.fault.span, message: found.fault.message } };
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
    // The analyses that come before a search would take long on such a model, and in vain.
    requireZones(model);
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
                throw reached ?? new RuntimeError(fault);
            }
            current = control
                ? { ...current, unreached: new Set(current.unreached).add(control.join()) }
                : { ...current, faults: 'drop' };
        }
    }
}

/** Some faulty action that a run reaches, which need not be the suspected one. */
function findCrash(model: Model, suspect: RuntimeFault, options: DecideOptions): RuntimeError | undefined {
    const crashed = new Array<number>(processCountOf(model)).fill(CRASHED);
    const decision = reach(model, crashed, suspect.span, { ...options, faults: 'follow' });
    if (!decision) {
        return undefined;
    }
    const withRun = (): FaultReport => crashReport(model, explainReaching(decision, options));
    const evidence = decision.evidence.kind === 'path' ? shortened(decision) : undefined;
    if (evidence?.kind === 'path' && evidence.path.length > SHORT_PATH) {
        const { action } = evidence.path.findLast(({ transform }) => transform.action?.fault)!.transform;
        return new RuntimeError(action!.fault!, withRun);
    }
    try {
        const report = withRun();
        return new RuntimeError(report.fault, () => report);
    } catch (error) {
        if (!(error instanceof NoRun)) {
            throw error;
        }
        // Without a path, only the run can tell which of the faults is real.
        const message = `A long run meets an error, probably this one: ${suspect.message}`;
        const fault = { span: suspect.span, message };
        return new RuntimeError(fault, () => ({ fault, runError: error.message }));
    }
}

/** The run up to the step that fails. */
function crashReport(model: Model, { run: { states, steps }, walk }: Explanation): FaultReport {
    const fault = walk.takenSteps.findLast(taken => taken.fault)!.fault!;
    const last = steps.findLastIndex(step => step.kind === 'transition');
    const end = crashEnd(model, steps[last], fault);
    return { fault, run: { states: states.slice(0, last + 1), steps: steps.slice(0, last), end } };
}

function findRunTo(
    model: Model,
    fault: RuntimeFault,
    control: readonly number[],
    options: DecideOptions
): RuntimeError | undefined {
    const decision = reach(model, control, fault.span, { ...options, reduce: false, faults: 'drop' });
    const end = endAt('state', fault.span, `In this state the property has no value. ${fault.message}`);
    return (
        decision && new RuntimeError(fault, () => ({ fault, run: { ...explainReaching(decision, options).run, end } }))
    );
}

/** The decision that the first control variables come to have these values, if they can. */
function reach(model: Model, values: readonly number[], span: Span, options: DecideOptions): Decision | undefined {
    const differs = values.map((value, variable): Formula => ({ kind: 'test', variable, op: '!=', value, span }));
    const decision = decide(buildQuery(model, always({ kind: 'or', operands: differs, span })), options);
    return decision.valid ? undefined : decision;
}

function explainReaching(decision: Decision, { monitor }: DecideOptions): Explanation {
    return explainFully(decision, { branches: [], tick: tickOf(decision, monitor) })!;
}
