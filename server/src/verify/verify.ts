// The whole check of one equation: its verdict, by the searches or by a random walk, and then its explanation.

import type { Monitor } from '../checker/decide.js';
import type { Strategy } from '../concrete/strategy.js';
import { describeRunError } from '../explain/explain.js';
import type { Formula, GameFormula } from '../model/formula.js';
import { gameOf } from '../model/games.js';
import { LimitReached, whyNoZones } from '../model/limits.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import type { ReductionName } from '../reductions/reductions.js';
import { explainVerdict } from './explain-verdict.js';
import { explainGame, winningStrategy } from './games.js';
import { Discovery, RandomWalks } from './random-walks.js';
import { RuntimeError, withoutFalseFaults } from './runtime-errors.js';
import { decideWithStopwatches } from './stopwatches.js';
import { decideWithTimelocks, type TimedDecision } from './timelocks.js';
import { modelUnder } from './under-strategy.js';
import type { Verification, VerifyOptions } from './verification.js';

/** Decides an equation and explains the verdict. A limit ends it as unknown, or leaves the verdict without its run. */
export function verify(model: Model, equation: number, options: VerifyOptions): Verification {
    const { body } = model.equations[equation];
    if (body.kind === 'under') {
        return verifyUnder(model, equation, body, options);
    }
    let states = 0;
    let searchBytes = 0;
    const monitor: Monitor = (stored, zoneBytes) => {
        states = stored;
        searchBytes = zoneBytes;
        options.monitor(stored, zoneBytes);
    };
    const walks: RandomWalks | undefined =
        options.reduce || whyNoZones(model)
            ? RandomWalks.of(model, equation, () => options.monitor(states || walks!.states, searchBytes))
            : undefined;
    const search = (monitor: Monitor): Verification | TimedDecision =>
        (hasStopwatches(model) ? searchWithStopwatches : searchZones)(model, equation, { ...options, monitor });
    let found: Verification | TimedDecision;
    try {
        if (whyNoZones(model)) {
            walks?.runAlone();
        }
        found = walks ? walks.beside(search, { ...options, monitor }) : search(monitor);
    } catch (error) {
        return error instanceof Discovery
            ? discovered(error, options)
            : withoutVerdict(error, states || (walks?.states ?? 0), options);
    }
    return 'decision' in found ? concluded(model, equation, found, options) : found;
}

function searchZones(model: Model, equation: number, { reduce, monitor, isScout }: VerifyOptions): TimedDecision {
    const hasUpdates = hasFormulaUpdates(buildQuery(model, predicateOf(model, equation)));
    return withoutFalseFaults(model, { reduce, monitor, isScout }, hasUpdates, sound =>
        decideWithTimelocks(model, equation, sound)
    );
}

function searchWithStopwatches(model: Model, equation: number, options: VerifyOptions): Verification {
    if (options.isScout) {
        throw new LimitReached('precision', 'no side search can follow stopwatches');
    }
    const { valid, states, run } = decideWithStopwatches(model, predicateOf(model, equation), options.monitor);
    const bare: Verification = { verdict: valid ? 'valid' : 'invalid', states, reductions: [] };
    options.onVerdict?.(bare);
    return options.trace ? { ...bare, run } : bare;
}

function concluded(model: Model, equation: number, decided: TimedDecision, options: VerifyOptions): Verification {
    const { decision } = decided;
    const bare: Verification = {
        verdict: decision.valid ? 'valid' : 'invalid',
        states: decision.states,
        reductions: decision.space.reductions.names
    };
    options.onVerdict?.(bare);
    const game = gameOf(model, equation);
    return game
        ? { ...bare, ...explainGame(predicateOf(model, equation), game, decision, options) }
        : explainVerdict(model, equation, bare, decided, { ...options, isScout: false });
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
function discovered({ states, work, valid, crash, explain }: Discovery, options: VerifyOptions): Verification {
    const reductions: ReductionName[] = ['random walks'];
    if (crash) {
        const error = new RuntimeError(crash.fault, () => {
            const explained = explain();
            return { fault: explained.crash!.fault, run: explained.run };
        });
        return withoutVerdict(error, states, options, reductions);
    }
    const bare: Verification = { verdict: valid ? 'valid' : 'invalid', states, reductions, walkWork: work };
    options.onVerdict?.(bare);
    try {
        return options.trace ? { ...bare, run: explain().run } : bare;
    } catch (error) {
        return { ...bare, runError: describeRunError(error) };
    }
}
