// The whole check of one equation: its verdict, then the caveats about timelocks and Zeno loops, and then its run.

import { decide, type DecideOptions, type Decision } from '../checker/decide.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import type { ReductionName } from '../reductions/reductions.js';
import { LimitReached, whyNoZones } from '../model/limits.js';
import type { Fairness } from '../model/fairness.js';
import type { Formula, GameFormula } from '../model/formula.js';
import { gameOf } from '../model/games.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { explainWithoutZeno, type ExplainedDecision } from './divergence.js';
import { describeRunError, mayRestOnOneRun, NoRun } from '../explain/explain.js';
import { adviseFairness, fairnessesOf, warnOfNoFairRun } from './fair-runs.js';
import { Discovery, RandomWalks } from './random-walks.js';
import type { Strategy } from '../concrete/strategy.js';
import { explainGame, winningStrategy } from './games.js';
import { RuntimeError, withoutFalseFaults } from './runtime-errors.js';
import { decideWithStopwatches } from './stopwatches.js';
import {
    contrastTimelocks,
    decideWithTimelocks,
    findTimelock,
    mayRestOnTimelock,
    runIntoTimelock
} from './timelocks.js';
import { modelUnder } from './under-strategy.js';
import { endAtUnreachable } from './unreachable.js';
import type { Caveat, Verification, VerifyOptions } from './verification.js';

export type { Caveat, Verification, VerifyOptions };

/** In zone operations: what a small check may spend on learning whether its counterexample is a Zeno loop. */
const UNASKED_WORK = 2_000_000;
/** Each further check that serves an explanation may cost that, and this many times the work of the verdict. */
const SIDE_CHECK_FACTOR = 10;
/** In the walker's units: about a second. */
const LAST_WALKS_WORK = 30_000_000;

/** Decides an equation and explains the verdict. A limit ends it as unknown, or leaves the verdict without its run. */
export function verify(model: Model, equation: number, options: VerifyOptions): Verification {
    const { body } = model.equations[equation];
    if (body.kind === 'under') {
        return verifyUnder(model, equation, body, options);
    }
    let states = 0;
    let searchBytes = 0;
    const monitor: DecideOptions['monitor'] = (stored, zoneBytes) => {
        states = stored;
        searchBytes = zoneBytes;
        options.monitor(stored, zoneBytes);
    };
    const walks: RandomWalks | undefined =
        options.reduce || whyNoZones(model)
            ? RandomWalks.of(model, equation, () => options.monitor(states || walks!.states, searchBytes))
            : undefined;
    let decided: ReturnType<typeof decideWithTimelocks>;
    try {
        if (whyNoZones(model)) {
            walks?.runAlone();
        }
        const searching: DecideOptions = { reduce: options.reduce, monitor: walks?.beside(monitor) ?? monitor };
        if (hasStopwatches(model)) {
            return verifyWithStopwatches(model, equation, { ...options, ...searching }, walks);
        }
        const hasUpdates = hasFormulaUpdates(buildQuery(model, predicateOf(model, equation)));
        decided = withoutFalseFaults(model, searching, hasUpdates, sound =>
            decideWithTimelocks(model, equation, sound)
        );
    } catch (error) {
        // The run of an error is worked out next, and no walk may interrupt that.
        walks?.stop();
        return error instanceof Discovery
            ? discovered(error, options)
            : withoutVerdict(error, states || (walks?.states ?? 0), options);
    } finally {
        walks?.stop();
    }
    const { decision, asWritten } = decided;
    const bare: Verification = {
        verdict: decision.valid ? 'valid' : 'invalid',
        states: decision.states,
        reductions: decision.space.reductions.names
    };
    options.onVerdict?.(bare);
    const game = gameOf(model, equation);
    if (game) {
        return { ...bare, ...explainGame(predicateOf(model, equation), game, decision, options) };
    }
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
                ? decide(asWritten, { reduce: options.reduce, monitor, faults: 'drop' })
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

/** Where the zones and the timed paths leave the verdict open, the walks get a last turn. */
function verifyWithStopwatches(
    model: Model,
    equation: number,
    { monitor, trace, onVerdict }: VerifyOptions,
    walks: RandomWalks | undefined
): Verification {
    try {
        const { valid, states, run } = decideWithStopwatches(model, predicateOf(model, equation), monitor);
        const bare: Verification = { verdict: valid ? 'valid' : 'invalid', states, reductions: [] };
        onVerdict?.(bare);
        return trace ? { ...bare, run } : bare;
    } catch (error) {
        if (error instanceof LimitReached && error.limit === 'precision') {
            walks?.walkUpTo(LAST_WALKS_WORK);
        }
        throw error;
    }
}

/** A strategy names processes and values, so no reduction applies. */
function verifyUnder(
    model: Model,
    equation: number,
    { name, game, operand }: Formula & { kind: 'under' },
    options: VerifyOptions
): Verification {
    if (hasStopwatches(model)) {
        return { verdict: 'unknown', reason: 'a game with stopwatches gives no strategy', states: 0, reductions: [] };
    }
    let strategy: Strategy | undefined;
    try {
        strategy = winningStrategy(model, game as GameFormula, options.monitor);
    } catch (error) {
        return withoutVerdict(error, 0, options);
    }
    if (!strategy) {
        const reason = `the controller loses the game of ${name}, so there is no such strategy`;
        return { verdict: 'unknown', reason, states: 0, reductions: [] };
    }
    return verify(modelUnder(model, equation, operand, strategy), equation, { ...options, reduce: false });
}

export function hasFormulaUpdates({ terms }: Query): boolean {
    return terms.some(term => term.formula.kind === 'update');
}

/** The result of a check that an error at run time or a limit has stopped. Any other error is thrown again. */
export function withoutVerdict(
    error: unknown,
    states: number,
    { trace, onVerdict }: VerifyOptions,
    reductions: readonly ReductionName[] = []
): Verification {
    if (error instanceof RuntimeError) {
        const bare: Verification = { verdict: 'error', ...error.report(false), states, reductions };
        onVerdict?.(bare);
        return { ...bare, ...error.report(trace) };
    }
    if (error instanceof LimitReached) {
        return { verdict: 'unknown', limit: error.limit, reason: error.message, states, reductions };
    }
    throw error;
}

/** The result of a check that a random walk has settled. */
function discovered({ states, valid, crash, explain }: Discovery, options: VerifyOptions): Verification {
    const reductions: ReductionName[] = ['random walks'];
    if (crash) {
        const error = new RuntimeError(crash.fault, () => {
            const explained = explain();
            return { fault: explained.crash!.fault, run: explained.run };
        });
        return withoutVerdict(error, states, options, reductions);
    }
    const bare: Verification = { verdict: valid ? 'valid' : 'invalid', states, reductions };
    options.onVerdict?.(bare);
    try {
        return options.trace ? { ...bare, run: explain().run } : bare;
    } catch (error) {
        return { ...bare, runError: describeRunError(error) };
    }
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
