// `\Control` as a fixpoint equation. The rules are those of Cassez, David, Fleury, Larsen and Lime, "Efficient
// on-the-fly algorithms for the analysis of timed games" (CONCUR 2005), with UPPAAL Tiga's forced moves.
//
// The controller has to keep `a` until `b`. With S for `a && \AllAct[uncontrollable](Z)`, it can make a step if
//
//     \exists time\rel[S](b || S && (\ExistAct[controllable](Z) || forced))
//
// If `b` has to come, Z is the least fixpoint of that. Otherwise it is the greatest, and the controller may also wait
// for ever, or until time runs out where it has no action.

import { CONTROLLABLE, UNCONTROLLABLE } from './action-set.js';
import { ZERO_CLOCK, type Comparison } from './automaton.js';
import { namedEquations, type Formula, type GameFormula } from './formula.js';
import type { Model } from './model.js';
import { equationsBehind } from './rewrite.js';
import { FormulaBuilder, lateComparison } from './shorthands.js';

/** What the controller has to bring about, with the time bound worked in. */
export interface Objective {
    readonly kept: Formula;
    readonly goal: Formula;
}

/** The parts of a game's equation. */
export interface GameEquation extends Objective {
    readonly body: Formula;
    /** The controller has an action that wins, or the environment is forced to move. */
    readonly move: Formula;
}

export interface GameOptions {
    /** The clock that measures a time bound. */
    readonly timer: number;
    /** What has to hold after an action of the controller's, and after one of the environment's. */
    readonly afterOwn: Formula;
    readonly afterOther: Formula;
    /** Whether a play that ends where time runs out is lost, even if no goal has to come. */
    readonly forbidsTimelock: boolean;
}

/** Whether the controller also wins a play in which the goal never comes. */
export function isSafetyGame({ operator }: GameFormula): boolean {
    return operator === 'AG' || operator === 'AW';
}

/** The game that an equation consists of, perhaps through other names. One whose operands name it again is none. */
export function gameOf(model: Model, equation: number): GameFormula | undefined {
    const names = new Set([equation]);
    let { body } = model.equations[equation];
    while (body.kind === 'predicate' && !names.has(body.equation)) {
        names.add(body.equation);
        ({ body } = model.equations[body.equation]);
    }
    if (body.kind !== 'game') {
        return undefined;
    }
    const behind = namedEquations(body).flatMap(named => equationsBehind(model, named));
    return behind.some(named => names.has(named)) ? undefined : body;
}

export function expandGame(game: GameFormula, options: GameOptions): GameEquation {
    const make = new FormulaBuilder(game.span);
    const objective = objectiveOf(game, options.timer);
    // Each part is a formula of its own, so that its term can be found again.
    const kept = new FormulaBuilder(objective.kept.span).and(objective.kept);
    const goal = new FormulaBuilder(objective.goal.span).and(objective.goal);
    const withstands = make.act('allAct', options.afterOther, UNCONTROLLABLE);
    const move = make.or(make.act('existAct', options.afterOwn, CONTROLLABLE), { kind: 'forced', span: game.span });
    // Naming the goal here changes no value, and spares the search all that lies behind it.
    const isSafe = make.or(goal, make.and(kept, withstands));
    const step = make.time('existsTime', make.or(goal, make.and(kept, withstands, move)), isSafe);
    if (!isSafetyGame(game)) {
        return { kept, goal, move, body: step };
    }
    const cannotMove = make.time('forallTime', make.act('allAct', make.constant(false), CONTROLLABLE));
    const waitsForEver = make.wait('ableWaitInf');
    const mayRest = options.forbidsTimelock ? waitsForEver : make.or(waitsForEver, make.time('existsTime', cannotMove));
    return { kept, goal, move, body: make.or(step, make.and(mayRest, make.time('forallTime', isSafe))) };
}

function objectiveOf({ operator, operands, bound, span }: GameFormula, timer: number): Objective {
    const make = new FormulaBuilder(span);
    const kept = operator === 'AF' ? make.constant(true) : operands[0];
    const goal = operator === 'AG' ? make.constant(false) : operands.at(-1)!;
    if (!bound) {
        return { kept, goal };
    }
    const timeIs = (op: Comparison): Formula => ({
        kind: 'constraint',
        constraint: { clock: timer, minus: ZERO_CLOCK, op, bound: bound.value },
        span
    });
    if (operator === 'AG') {
        return { kept: { kind: 'implies', premise: timeIs(bound.op), conclusion: kept, span: kept.span }, goal };
    }
    const late = lateComparison('AU', bound);
    return {
        kept: late ? make.and(kept, timeIs(late === '>' ? '<=' : '<')) : kept,
        goal: new FormulaBuilder(goal.span).and(goal, timeIs(bound.op))
    };
}
