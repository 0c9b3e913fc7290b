// Looks for a run in which time diverges, where the first one found is a Zeno loop. The question is asked again with
// the loop's fixpoints "paced": a further clock lets a loop come round only after a `period` has passed. If the
// verdict stays, its run lets time diverge. If it changes, the verdict needs a Zeno loop, and the user is told.

import { tickOf, type DecideOptions, type Decision } from '../checker/decide.js';
import { buildQuery } from '../query/build-query.js';
import type { Fixpoint, Query } from '../query/terms.js';
import type { Formula } from '../model/formula.js';
import { systemOf } from '../system/system-of.js';
import { explainFully, type ExplainOptions, type Explanation } from '../explain/explain.js';
import { withinWork } from './side-checks.js';

export interface DivergenceOptions extends DecideOptions, ExplainOptions {
    /** In zone operations, for each further check. */
    readonly maxWork: number;
    /** Whether a shorter run to a missed deadline is worth a further check. */
    readonly shortens: boolean;
}

export interface ExplainedDecision {
    readonly decision: Decision;
    readonly explanation: Explanation | undefined;
    /** The fixpoints in which the decision allows no Zeno loop. */
    readonly paced: readonly Fixpoint[];
    /** For a run that is a Zeno loop, whether the verdict needs one, or a limit left that open. */
    readonly zeno?: 'needed' | 'undecided';
}

/** Which period is the cheap one depends on the model, so each first gets this share of the work. */
const FIRST_SHARE = 1 / 32;
/** A deadline that is missed in so few steps needs no shorter run. */
const SHORT_MISS = 3;

/** The run behind the verdict on a formula. It is a Zeno loop only if there is no other, or if a limit hid that. */
export function explainWithoutZeno(
    formula: Formula,
    decision: Decision,
    options: DivergenceOptions
): ExplainedDecision {
    const follow = (from: Omit<ExplainedDecision, 'explanation'>, branches: readonly number[]): ExplainedDecision => {
        const explanation = explainFully(from.decision, { ...options, branches });
        return improved(formula, { ...from, explanation }, { ...options, branches });
    };
    // Branches are numbered by the run that is shown without them.
    const unbranched = follow({ decision, paced: [] }, []);
    return options.branches.length === 0 ? unbranched : follow(unbranched, options.branches);
}

/** Asks again with the fixpoints of a Zeno loop paced, until the run is another or the verdict is lost. */
function improved(formula: Formula, current: ExplainedDecision, options: DivergenceOptions): ExplainedDecision {
    if (!current.explanation) {
        return current;
    }
    const { run, goal, before } = current.explanation;
    const {
        valid,
        space: { query }
    } = current.decision;
    const isLongMiss = options.shortens && run.deadline && run.steps.length - run.deadline.start > SHORT_MISS;
    if (!run.end.zeno && !(isLongMiss && goal.fixpoint!.greatest === valid)) {
        return current;
    }
    const looping = query.goals.flatMap(other => (other.component === goal.component ? (other.fixpoint ?? []) : []));
    const paced = [...current.paced, ...looping];
    const next = decidePaced(formula, current.decision, paced, options);
    if (!next?.explanation) {
        const zeno = next && next.decision.valid !== valid ? 'needed' : 'undecided';
        return run.end.zeno ? { ...current, zeno } : current;
    }
    const stepsTo = (takenSteps: Explanation['before']): string => JSON.stringify(takenSteps.map(({ step }) => step));
    const leavesBranch =
        options.branches.length > 0 &&
        (next.explanation.run.end.branches !== undefined || stepsTo(next.explanation.before) !== stepsTo(before));
    if (leavesBranch || (!run.end.zeno && next.explanation.run.end.zeno)) {
        return current;
    }
    return improved(formula, next, options);
}

/** Undefined if a limit stops it. There is no explanation if the verdict changes. */
function decidePaced(
    formula: Formula,
    { valid, space }: Decision,
    paced: Fixpoint[],
    options: DivergenceOptions
): ExplainedDecision | undefined {
    const appliesTo = ({ greatest, equation, shorthand }: Fixpoint): boolean =>
        greatest === valid && paced.some(other => other.equation === equation && other.shorthand === shorthand);
    const periods = paced.every(({ deadline }) => deadline) ? [1] : extremeConstants(space.query);
    for (const share of periods.length > 1 ? [FIRST_SHARE, 1] : [1]) {
        for (const period of periods) {
            const outcome = withinWork(share * options.maxWork, options, (decide): ExplainedDecision => {
                const decision = decide(buildQuery(space.query.model, formula, { pacing: { appliesTo, period } }));
                const tick = tickOf(decision, options.monitor);
                const explanation = decision.valid === valid ? explainFully(decision, { ...options, tick }) : undefined;
                return { decision, explanation, paced };
            });
            if (outcome) {
                return outcome;
            }
        }
    }
    return undefined;
}

/**
 * The least and the largest clock constant, as the periods to try. A short period makes short loops, and a long one
 * soon uses up the time that a Zeno loop has.
 */
export function extremeConstants(query: Query): number[] {
    let least = Infinity;
    let most = 0;
    systemOf(query.model)
        .clockOperations(query)
        .constraints.forEach(({ bound }) => {
            least = Math.min(least, Math.abs(bound) || Infinity);
            most = Math.max(most, Math.abs(bound));
        });
    return most === 0 ? [1] : [...new Set([least, most])];
}
