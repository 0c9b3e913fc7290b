// Finds the highest level that an objective (objective.ts) reaches. One exploration does it where a forward search
// applies (scan.ts). Otherwise each level that is tried takes a check of its own. A clock may have no bound, which
// unbounded.ts proves.

import { decide, type DecideOptions } from '../checker/decide.js';
import { extremeConstants } from '../verify/divergence.js';
import { withinWork, WorkMeter } from '../verify/side-checks.js';
import { all, never } from '../model/connectives.js';
import { ANY_INTEGER } from '../model/expression.js';
import type { Formula } from '../model/formula.js';
import { LimitReached, MAX_CONSTANT } from '../model/limits.js';
import type { Quantity } from '../model/measure.js';
import { FormulaBuilder } from '../model/shorthands.js';
import { buildQuery } from '../query/build-query.js';
import { timeUnit } from '../system/bounds/clock-operations.js';
import { systemOf } from '../system/system-of.js';
import { clockAtom, clockPlace, type Objective } from './objective.js';
import { lastHolding } from './exponential-search.js';
import { scan, type Scan } from './scan.js';
import { proofsOfGrowth } from './unbounded.js';

/** The last level that an objective reaches, or null if no state qualifies. */
export type Extreme = number | 'unbounded' | null;

const CEILING_GROWTH = 8;
/** Each attempt to prove that there is no bound may cost this many times the searches so far, and so many zone operations. */
const PROOF_FACTOR = 4;
const PROOF_WORK = 100_000;

/** The extremes of the integers of one measure. They share one exploration. */
export function extremesOfIntegers(objectives: readonly Objective[], options: DecideOptions): Extreme[] {
    const [{ model, measure }] = objectives;
    const { span } = measure.condition;
    // The scan must see all states, so its goal holds nowhere. But with a plain FALSE the LU bounds would leave out the
    // constants of the condition, so the goal is a clock test that cannot be met.
    const nowhere =
        model.clocks.length > 1
            ? clockAtom(clockPlace(1), undefined, '<=', -1, span)
            : new FormulaBuilder(span).constant(false);
    // A reduction may merge states that the formula cannot tell apart, and the formula does not name these integers.
    const seen = scan(objectives, nowhere, { ...options, reduce: false });
    return objectives.map(objective =>
        seen ? extremeSeen(objective, seen) : bisect(objective, -ANY_INTEGER.min, options)
    );
}

export function extremeOfClock(
    objective: Objective,
    quantity: Quantity & { kind: 'clock' },
    options: DecideOptions
): Extreme {
    const {
        model,
        measure: { condition },
        sign
    } = objective;
    const query = buildQuery(model, never(condition));
    const operations = systemOf(model).clockOperations(query);
    const unit = timeUnit(operations);
    const top = MAX_CONSTANT - (MAX_CONSTANT % unit);
    if (sign < 0 && !quantity.minus) {
        return leastOfClock(objective, top, options);
    }
    const periods = extremeConstants(query).map(period => Math.ceil(period / unit) * unit);
    const largest = operations.copies.reduce((most, { offset }) => Math.max(most, offset ?? 0), periods.at(-1)!);
    const [clock, minus] = sign > 0 ? [quantity.clock, quantity.minus] : [quantity.minus!, quantity.clock];
    let proofs = proofsOfGrowth({ model, condition, clock, minus, operations, largest }, periods);

    // A search up to a ceiling ends if there is a bound, and a proof if there is none. They take turns.
    const meter = new WorkMeter(options);
    for (let ceiling = Math.min(top, 2 * largest); ; ceiling = Math.min(top, CEILING_GROWTH * ceiling)) {
        const beyond = 2 * ceiling + 1;
        objective.ceiling = beyond;
        const seen = scan([objective], objective.atLeast(beyond), meter.options);
        if (seen && !seen.found) {
            return extremeSeen(objective, seen);
        }
        if (!seen && !reaches(objective, beyond, meter.options)) {
            return bisect(objective, beyond - 1, options);
        }
        for (const proof of proofs) {
            const valid =
                ceiling === top
                    ? decide(proof, { ...options, faults: 'drop' }).valid
                    : withinWork(
                          PROOF_FACTOR * meter.work + PROOF_WORK,
                          options,
                          decideHere => decideHere(proof).valid
                      );
            if (valid === false) {
                objective.reached = Math.min(objective.reached, 2 * largest + 1);
                return 'unbounded';
            }
            proofs = valid ? proofs.filter(other => other !== proof) : proofs;
        }
        if (ceiling === top) {
            throw tooLarge(objective);
        }
    }
}

function extremeSeen({ reached }: Objective, { qualifies }: Scan): Extreme {
    return qualifies ? reached : null;
}

/** For `inf`, smaller clock values simulate larger ones, so one scan with the largest constant as its U bound is cheap. */
function leastOfClock(objective: Objective, top: number, options: DecideOptions): Extreme {
    const seen = scan([objective], all(objective.atLeast(-2 * top), objective.atLeast(1)), options);
    if (seen?.qualifies && objective.reached < -2 * top) {
        throw tooLarge(objective);
    }
    return seen ? extremeSeen(objective, seen) : bisect(objective, 0, options);
}

/** The slow way, with a check for each level that is tried. None above `highest` is reached. */
function bisect(objective: Objective, highest: number, options: DecideOptions): Extreme {
    if (!isReachable(objective, objective.measure.condition, options)) {
        return null;
    }
    const lowest = objective.quantity.kind === 'clock' ? -2 * MAX_CONSTANT : ANY_INTEGER.min;
    const last = lastHolding(
        level =>
            level < lowest || level <= objective.reached || (level <= highest && reaches(objective, level, options)),
        0
    );
    if (last < lowest) {
        throw tooLarge(objective);
    }
    return last;
}

function reaches(objective: Objective, level: number, options: DecideOptions): boolean {
    const isReached = isReachable(objective, all(objective.measure.condition, objective.atLeast(level)), options);
    objective.reached = isReached ? Math.max(objective.reached, level) : objective.reached;
    return isReached;
}

function isReachable({ model }: Objective, formula: Formula, options: DecideOptions): boolean {
    const { valid, states, space } = decide(buildQuery(model, never(formula)), options);
    options.monitor(states, space.pool.bytes);
    return !valid;
}

function tooLarge({ quantity }: Objective): LimitReached {
    return new LimitReached('arithmetic', `${quantity.text} goes beyond 100,000,000, the largest constant`);
}
