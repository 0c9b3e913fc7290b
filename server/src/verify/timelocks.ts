// Warns of a verdict that depends on a timelock. A timelock before the goal satisfies `\AF`, and refutes UPPAAL's
// `A<>`. Either way the user has to hear of it, so the question is also asked with the other reading.

import { decide, type DecideOptions, type Decision } from '../checker/decide.js';
import { allSubformulas } from '../model/formula.js';
import { isComparableWithUppaal, type Model } from '../model/model.js';
import { equationsBehind, rewriteEquations } from '../model/rewrite.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import type { Fixpoint, Query } from '../query/terms.js';
import { timeStop } from '../concrete/state.js';
import { explain } from '../explain/explain.js';
import { fromRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { withinAllowance, withinWork, type Allowance } from './side-checks.js';

/** What the question as written may spend before the stricter one, in which timelocks count against it, is asked. */
const QUICK_VERDICT: Allowance = { work: 1_000_000, states: 15_000 };
/** What a quick verdict may spend on looking for a timelock if nobody has asked for a run. */
const UNASKED: Allowance = { work: 2_000_000, states: 40_000 };
const UNLIMITED: Allowance = { work: Infinity, states: Infinity };

const UNDECIDED =
    'A limit stopped the search for a timelock before the goal, so this may be valid only because time can stop.';

export interface TimedDecision {
    readonly decision: Decision;
    /** The stricter question: its decision if that has the other verdict, or its query if it is still to be asked. */
    readonly timelock?: Decision;
    readonly unasked?: Query;
    /** Given if the decision is that of the stricter question, whose runs would speak of other formulas. */
    readonly asWritten?: Query;
}

function describeTimelock(model: Model): string {
    const contrast = isComparableWithUppaal(model) ? " UPPAAL's A<> would count it against the property." : '';
    return `This is valid only because time can stop: a run reaches a timelock before the goal, and that counts as reaching it.${contrast}`;
}

/**
 * "Inevitably" is also asked with timelocks counting against it. If it holds even so, that is the answer; if it holds
 * only as written, that check has found the timelock that it relies on. Since it can be far harder than the question
 * as written, that one first gets a quick try.
 */
export function decideWithTimelocks(model: Model, equation: number, options: DecideOptions): TimedDecision {
    const isInevitable = ({ shorthand, equation: own }: Fixpoint): boolean =>
        shorthand
            ? !shorthand.countsTimelocks && ['AF', 'AU', 'EG'].includes(shorthand.operator)
            : allSubformulas(model.equations[own!].body).some(part => part.kind === 'allAct');
    const forbidsTimelock = (fixpoint: Fixpoint): boolean =>
        !fixpoint.greatest && !fixpoint.game && isInevitable(fixpoint);
    const asWritten = buildQuery(model, predicateOf(model, equation));
    const strict = buildQuery(model, predicateOf(model, equation), { forbidsTimelock });
    if (strict.terms.length === asWritten.terms.length) {
        return { decision: decide(strict, options) };
    }
    const quick = withinAllowance(QUICK_VERDICT, options, decideHere => decideHere(asWritten));
    if (quick) {
        return { decision: quick, unasked: quick.valid ? strict : undefined };
    }
    const first = decide(strict, options);
    if (first.valid) {
        return { decision: first, asWritten };
    }
    const decision = decide(asWritten, {
        ...options,
        monitor: (states, zoneBytes) => options.monitor(states, zoneBytes + first.space.pool.bytes)
    });
    return { decision, timelock: decision.valid ? first : undefined };
}

/** The timelock that a valid verdict relies on, if any, and the warning. With `isWanted`, only the check's limits stop the search. */
export function findTimelock(
    { decision, timelock, unasked }: TimedDecision,
    isWanted: boolean,
    options: DecideOptions
): { timelock?: Decision; warning?: string } {
    const monitor: DecideOptions['monitor'] = (_, zoneBytes) =>
        options.monitor(decision.states, decision.space.pool.bytes + zoneBytes);
    const side: DecideOptions = { reduce: options.reduce, monitor, faults: 'drop' };
    const stricter = unasked
        ? withinAllowance(isWanted ? UNLIMITED : UNASKED, side, decideHere => decideHere(unasked))
        : timelock;
    if (stricter?.valid === false) {
        return { timelock: stricter, warning: describeTimelock(decision.space.query.model) };
    }
    if (!unasked || stricter) {
        return {};
    }
    return { warning: isWanted ? UNDECIDED : `${UNDECIDED} Asking for the run searches further.` };
}

export function runIntoTimelock(model: Model, timelock: Decision, tick: () => void): Run | undefined {
    const run = explain(timelock, { branches: [], tick })!;
    const cause = timeStop(model, fromRunState(model, run.states.at(-1)!));
    const message = `This is a timelock: ${cause} before the goal is reached, and no transition can ever fire.`;
    return run.end.kind === 'stuck' ? { ...run, end: { ...run.end, message } } : undefined;
}

/** Whether the verdict is one that a timelock can give to `A<>`, `-->` or `E[]`. */
export function mayRestOnTimelock(model: Model, equation: number, valid: boolean): boolean {
    return equationsBehind(model, equation)
        .flatMap(each => allSubformulas(model.equations[each].body))
        .some(part => part.kind === 'shorthand' && part.countsTimelocks && (part.operator === 'EG') === valid);
}

/** A sentence, if `\AF` and `\EG` in the place of `A<>` and `E[]` give the other verdict. */
export function contrastTimelocks(
    model: Model,
    equation: number,
    valid: boolean,
    maxWork: number,
    options: DecideOptions
): string | undefined {
    const lenient = rewriteEquations(model, part =>
        part.kind === 'shorthand' ? { ...part, countsTimelocks: false } : part
    );
    const lenientVerdict = withinWork(
        maxWork,
        options,
        decideHere => decideHere(buildQuery(lenient, predicateOf(lenient, equation))).valid
    );
    if (lenientVerdict === undefined || lenientVerdict === valid) {
        return undefined;
    }
    return valid
        ? 'This is valid only because time can stop: a run that ends in a timelock counts for E[]. With \\EG it would be invalid.'
        : 'This is invalid only because time can stop: a timelock before the goal refutes A<> and -->. With \\AF it would be valid.';
}
