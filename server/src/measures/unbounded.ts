// Proves that a clock, or a difference of two, has no upper bound over the reachable states that meet a condition. No
// search up to a ceiling can show that, so it is put to the checker as a formula. There are three ways to grow:
//
// 1. Time can pass for ever in a state that meets the condition.
// 2. The initial values have no bound, and the value stems from one of them.
// 3. A cycle takes time and does not set the clock. For a period p > 0, a state in this greatest fixpoint is reached:
//
//   G = EF(condition, with the clock not set since G was first entered) && EF[>= p](G)
//
// Unfolding G n times gives a state that meets the condition with a value of at least n·p. Conversely, there are
// finitely many regions, so a run to a value that is high enough repeats one while time passes, and that cycle lies in
// G. The argument by cycles of the region graph is that of Courcoubetis and Yannakakis, "Minimum and Maximum Delay
// Problems in Real-Time Systems" (Formal Methods in System Design, 1992).

import { ZERO_CLOCK, type ClockConstraint } from '../model/automaton.js';
import { all, never, not, possibly } from '../model/connectives.js';
import { isFixed, type Place } from '../model/expression.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { FormulaBuilder } from '../model/shorthands.js';
import { buildQuery } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import type { ClockOperations } from '../system/system.js';
import { clockAtom, clockPlace } from './objective.js';

/** `clock - minus` over the reachable states that meet `condition`. */
export interface Growth {
    readonly model: Model;
    readonly condition: Formula;
    readonly clock: Place;
    readonly minus: Place | undefined;
    readonly operations: ClockOperations;
    /** No constant of the model or the condition is larger. */
    readonly largest: number;
}

/**
 * Queries of which each, if it is invalid, proves that there is no bound; the cheapest come first.
 * If there is none, one of them is invalid, unless an update like `x = x + 1` lets a clock outrun time.
 */
export function proofsOfGrowth(growth: Growth, periods: readonly number[]): Query[] {
    const { model, condition, minus } = growth;
    const survivesDelay = allSubformulas(condition).every(({ kind }) => kind !== 'constraint' && kind !== 'clockTest');
    const waits = all(condition, new FormulaBuilder(condition.span).wait('ableWaitInf'));
    const hasInitialUpperBound = (clock: number): boolean =>
        model.initially.some(
            each => each.clock === clock && each.minus === ZERO_CLOCK && ['<', '<=', '=='].includes(each.op)
        );
    const startsBounded = [...model.clocks.keys()].slice(1).every(hasInitialUpperBound);
    return [
        ...(survivesDelay && !minus ? [buildQuery(model, never(waits))] : []),
        ...(startsBounded ? [] : [startsHigh(growth)]),
        ...periods.map(period => growsInCycle(growth, period))
    ];
}

/**
 * The query that G is never reached. There are two ways to say that the clock has not been set. A single clock that is
 * only set to constants has to stay above them all. Otherwise an observer clock, `early`, is reset on entering G, and
 * the clock has to be at least as old. For a difference, `late` is reset after the rounds, and the clock that is
 * subtracted has to be at most as old as that.
 */
function growsInCycle(growth: Growth, period: number): Query {
    const {
        condition,
        clock,
        minus,
        operations: { copies }
    } = growth;
    const { span } = condition;
    const make = new FormulaBuilder(span);
    const again = not({ kind: 'predicate', equation: growth.model.equations.length, span });
    const until = (kept: Formula, goal: Formula, wait?: number): Formula => ({
        kind: 'shorthand',
        operator: 'EU',
        bound: wait ? { op: '>=', value: wait } : undefined,
        operands: [kept, goal],
        span
    });
    const ask = (model: Model, round: Formula, start: Formula): Query => {
        // The query negates G, but an equation may not be named under a negation. So the equation is that of the least
        // fixpoint !G, and `again`, which stands for G, negates its name.
        const equations = [...model.equations, { name: '', sign: 'mu', block: 0, body: not(round), span } as const];
        return buildQuery({ ...model, equations }, never(start));
    };
    if (!minus && isFixed(clock) && copies.every(copy => copy.clock !== clock.offset || copy.source === ZERO_CLOCK)) {
        // Above all that it can be set to, the clock has not been set.
        const setTo = copies.reduce(
            (most, copy) => (copy.clock === clock.offset ? Math.max(most, copy.offset ?? 0) : most),
            0
        );
        const kept = clockAtom(clock, undefined, '>', setTo, span);
        return ask(growth.model, all(kept, until(kept, all(kept, condition)), until(kept, again, period)), again);
    }
    const { model, early, late, spread } = withObserverClocks(growth, (...both) =>
        both.map(each => isAt(each, '==', 0))
    );
    const reset = (operand: Formula, observer: number): Formula => ({
        kind: 'update',
        update: { assignments: [], copies: [{ clock: observer, source: ZERO_CLOCK }] },
        updateSpan: span,
        operand,
        span
    });
    const ending = minus ? reset(possibly(spread), late) : possibly(spread);
    return ask(model, all(ending, until(make.constant(true), again, period)), reset(again, early));
}

/**
 * The value stems from an initial one so high that the initial values have a gap below it that is wider than every
 * constant. Such a gap can be stretched at will without leaving the region.
 */
function startsHigh(growth: Growth): Query {
    const high = (growth.model.clocks.length + 1) * (growth.largest + 1);
    const { model, spread } = withObserverClocks(growth, (early, late) => [
        { clock: early, minus: late, op: '>', bound: high }
    ]);
    return buildQuery(model, never(spread));
}

function isAt(clock: number, op: ClockConstraint['op'], bound: number): ClockConstraint {
    return { clock, minus: ZERO_CLOCK, op, bound };
}

/** Adds two clocks. `spread` says that the condition holds, and that the quantity is at least `early - late`. */
function withObserverClocks(
    { model, condition, clock, minus }: Growth,
    initially: (early: number, late: number) => ClockConstraint[]
): { model: Model; early: number; late: number; spread: Formula } {
    const early = model.clocks.length;
    const late = early + 1;
    const { span } = condition;
    const isOld = clockAtom(clock, clockPlace(early), '>=', 0, span);
    const isYoung = minus ? [clockAtom(minus, clockPlace(late), '<=', 0, span)] : [];
    return {
        model: {
            ...model,
            clocks: [...model.clocks, 'early', 'late'],
            initially: [...model.initially, ...initially(early, late)]
        },
        early,
        late,
        spread: all(condition, isOld, ...isYoung)
    };
}
