// What follows a verdict: the caveats about timelocks, Zeno loops and fairness, and its run.

import { decide, type DecideOptions, type Decision } from '../checker/decide.js';
import { describeRunError, mayRestOnOneRun, NoRun } from '../explain/explain.js';
import type { Fairness } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { predicateOf } from '../query/build-query.js';
import { explainWithoutZeno, type ExplainedDecision } from './divergence.js';
import { adviseFairness, fairnessesOf, warnOfNoFairRun } from './fair-runs.js';
import {
    contrastTimelocks,
    findTimelock,
    mayRestOnTimelock,
    runIntoTimelock,
    type TimedDecision
} from './timelocks.js';
import { endAtUnreachable } from './unreachable.js';
import type { Caveat, Verification, VerifyOptions } from './verification.js';

/** In zone operations: what a small check may spend on learning whether its counterexample is a Zeno loop. */
const UNASKED_WORK = 2_000_000;
/** Each further check that serves an explanation may cost that, and this many times the work of the verdict. */
const SIDE_CHECK_FACTOR = 10;

/** A limit leaves the verdict without its run. */
export function explainVerdict(
    model: Model,
    equation: number,
    bare: Verification,
    decided: TimedDecision,
    options: VerifyOptions
): Verification {
    const { decision, asWritten } = decided;
    const { timelock, warning } = findTimelock(decided, options.trace, options);
    const verdict: Verification = {
        ...bare,
        caveat: warning === undefined ? undefined : { code: 'timelock', message: warning }
    };

    /** A fair run that is known needs no search. */
    const withFairness = (result: Verification, known?: Fairness): Verification => {
        const work = SIDE_CHECK_FACTOR * decision.space.pool.work + UNASKED_WORK;
        const side = sideOptions(decision, options);
        for (const fairness of fairnessesOf(model, equation).filter(other => other !== known)) {
            const message = warnOfNoFairRun(model, fairness, model.equations[equation].span, work, side);
            if (message) {
                return { ...result, caveat: { code: 'no-fair-run', message } };
            }
        }
        return result;
    };

    const mayBeZeno =
        !decision.valid &&
        decision.evidence.kind === 'graph' &&
        decision.space.query.goals.some(goal => goal.recursive && goal.fixpoint?.greatest === false);
    const mayBeTimelock = mayRestOnTimelock(model, equation, decision.valid);
    if (!options.trace && !mayBeZeno && !mayBeTimelock) {
        return withFairness(verdict);
    }
    try {
        const { pool } = decision.space;
        const maxWork = options.trace ? Infinity : 3 * pool.work + UNASKED_WORK;
        const tick = (): void => {
            options.monitor(decision.states, pool.bytes + (timelock?.space.pool.bytes ?? 0));
            if (pool.work > maxWork) {
                throw new NoRun('A run that nobody asked for is not worth more work.');
            }
        };
        const explained =
            asWritten && mayRestOnOneRun(asWritten)
                ? decide(asWritten, { reduce: options.reduce, monitor: options.monitor, faults: 'drop' })
                : decision;
        const sideWork = Math.min(maxWork, SIDE_CHECK_FACTOR * pool.work + UNASKED_WORK);
        const side = sideOptions(decision, options);
        const branches = options.branches ?? [];
        const timelockRun = timelock && runIntoTimelock(model, timelock, tick);
        const outcome =
            asWritten && explained === decision
                ? undefined
                : explainWithoutZeno(predicateOf(model, equation), explained, {
                      ...side,
                      branches,
                      tick,
                      maxWork: sideWork,
                      shortens: options.trace
                  });
        const explanation = outcome?.explanation;
        const unreachable =
            explanation && branches.length === 0
                ? endAtUnreachable(explanation, options.trace ? sideWork : undefined, side)
                : undefined;
        const zeno = unreachable ? undefined : outcome?.zeno;
        // A run that goes on for ever gives the verdict whatever timelocks count for.
        const isEndless = ['loop', 'diverges'].includes(explanation?.run.end.kind ?? '');
        const contrast =
            mayBeTimelock && !isEndless
                ? contrastTimelocks(model, equation, decision.valid, sideWork, side)
                : undefined;
        let caveat = zeno && zenoCaveat(zeno, decision.valid);
        if (verdict.caveat) {
            caveat = { ...verdict.caveat, run: timelockRun };
        } else if (contrast) {
            caveat = { code: 'timelock', message: contrast };
        }
        const refutation = decision.valid || unreachable ? undefined : explanation;
        const advice = refutation && adviseFairness(refutation, model.equations[equation].query !== undefined);
        const run = options.trace ? (unreachable ?? explanation?.run) : undefined;
        const shownFair = explanation?.run.end.demands && explanation.goal.fixpoint!.fair!.fairness;
        return withFairness({ ...verdict, caveat, run, ...(advice && { advice }) }, shownFair);
    } catch (error) {
        return withFairness(options.trace ? { ...verdict, runError: describeRunError(error) } : verdict);
    }
}

/** For a further check. The limits count its zones on top of those of the decision. */
function sideOptions({ states, space }: Decision, { reduce, monitor }: DecideOptions): DecideOptions {
    return { reduce, monitor: (_, zoneBytes) => monitor(states, space.pool.bytes + zoneBytes) };
}

function zenoCaveat(zeno: NonNullable<ExplainedDecision['zeno']>, valid: boolean): Caveat {
    const run = valid ? 'witness' : 'counterexample';
    const others =
        zeno === 'needed'
            ? `No ${run} lets time diverge, which is usually a modelling error.`
            : `A limit stopped the search for a ${run} that lets time diverge, so there may be one.`;
    return {
        code: 'zeno-loop',
        message: `The ${run} is a Zeno loop: it takes infinitely many steps in finite time. ${others}`
    };
}
