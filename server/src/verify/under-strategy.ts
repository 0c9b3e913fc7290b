// `QUERY under S` as equations about the model as written, so that its runs are the model's own.
//
// The controller takes an action only where a rule of S allows it. Time passes only through states in which S may
// wait, up to one that has some rule. Where S acts from an open bound such as `x > 2`, it does so as soon after that
// bound as one likes. Once the goal of the game is reached, S has no more to say, and the model is free.

import { edgesOf } from '../concrete/firings.js';
import { constraintsOfZones, controlOf } from '../concrete/strategy-zones.js';
import type { Strategy, StrategyState, StrategyZones } from '../concrete/strategy.js';
import { UNCONTROLLABLE } from '../model/action-set.js';
import { not } from '../model/connectives.js';
import type { Formula, ActionSet } from '../model/formula.js';
import type { Equation, Model } from '../model/model.js';
import { rewrite } from '../model/rewrite.js';
import { FormulaBuilder } from '../model/shorthands.js';

type Query = Formula & { kind: 'shorthand' };

/** The model with these equations in the place of one whose body is a query under the strategy. */
export function modelUnder(model: Model, equation: number, query: Formula, strategy: Strategy): Model {
    const translation = new Translation(model, model.equations[equation], strategy);
    const body = translation.translate(query);
    const equations = model.equations.with(equation, { ...model.equations[equation], body });
    return { ...model, equations: [...equations, ...translation.equations] };
}

/** Says that some run does something, or if it `isDual`, that none does. Equations cannot be negated afterwards. */
class Claims {
    constructor(
        private readonly make: FormulaBuilder,
        private readonly isDual: boolean
    ) {}

    /** For a formula that names no equation. */
    state(formula: Formula): Formula {
        return this.isDual ? not(formula) : formula;
    }

    all(...operands: Formula[]): Formula {
        return this.isDual ? this.make.or(...operands) : this.make.and(...operands);
    }

    any(...operands: Formula[]): Formula {
        return this.isDual ? this.make.and(...operands) : this.make.or(...operands);
    }

    afterDelay(operand: Formula, meanwhile: Formula): Formula {
        return this.make.time(this.isDual ? 'forallTime' : 'existsTime', operand, meanwhile);
    }

    afterAction(operand: Formula, actions: ActionSet): Formula {
        return this.make.act(this.isDual ? 'allAct' : 'existAct', operand, actions);
    }
}

class Translation {
    readonly equations: Equation[] = [];
    private readonly make: FormulaBuilder;
    private readonly won: Formula;
    private readonly mayWait: Formula;
    private readonly isCovered: Formula;
    private readonly moves: readonly { readonly actions: ActionSet; readonly isAllowed: Formula }[];

    constructor(
        private readonly model: Model,
        private readonly asked: Equation,
        { states }: Strategy
    ) {
        const { span } = asked;
        this.make = new FormulaBuilder(span);
        const keys = states.map(state => controlOf(model, state).join());
        const table = (zonesOf: (state: StrategyState) => StrategyZones): Formula => {
            const entries = states.map(
                (state, index) => [keys[index], constraintsOfZones(model, zonesOf(state))] as const
            );
            return { kind: 'table', zones: new Map(entries.filter(([, zones]) => zones.length > 0)), span };
        };
        const keyOf = ({ action }: StrategyState['rules'][number]): string =>
            action === 'wait' ? action : edgesOf(action).join();
        const whereToDo = (key: string): Formula =>
            table(({ rules }) => rules.filter(rule => keyOf(rule) === key).flatMap(({ zones }) => zones));
        this.won = table(({ won }) => won);
        this.mayWait = whereToDo('wait');
        this.isCovered = table(({ rules, won }) => [...won, ...rules.flatMap(({ zones }) => zones)]);
        const actions = new Set(states.flatMap(({ rules }) => rules.map(keyOf)));
        actions.delete('wait');
        this.moves = [...actions].map(key => ({
            actions: { kind: 'edges', edges: key.split(',').map(Number) },
            isAllowed: whereToDo(key)
        }));
    }

    /** A query is one operator around a condition, or `A[]` around `p imply A<> q`. */
    translate(query: Formula): Formula {
        const { operator, operands } = query as Query;
        const [operand] = operands;
        const isDual = operator.startsWith('A');
        const claims = new Claims(this.make, isDual);
        const recursion: Formula = {
            kind: 'predicate',
            equation: this.model.equations.length + this.equations.length,
            span: query.span
        };
        // Its place is taken before the operand adds equations of its own.
        const place = this.equations.push(this.asked) - 1;
        const isEndless = operator === 'AF' || operator === 'EG';
        const condition = this.conditionUnder(operand);
        const onward = claims.any(claims.all(claims.state(this.won), query), this.step(claims, recursion));
        const body = isEndless
            ? this.forEver(claims, condition, onward)
            : this.afterWaiting(claims, claims.any(condition, onward));
        const { name, span } = this.asked;
        const block = Math.max(...this.model.equations.map(equation => equation.block)) + place + 1;
        this.equations[place] = { name, span, block, sign: operator.endsWith('G') ? 'nu' : 'mu', body };
        return recursion;
    }

    private conditionUnder(condition: Formula): Formula {
        if (condition.kind === 'implies' && condition.conclusion.kind === 'shorthand') {
            return {
                ...condition,
                premise: this.conditionUnder(condition.premise),
                conclusion: this.translate(condition.conclusion)
            };
        }
        // In a query, only `deadlock` speaks of delays.
        return rewrite(condition, part =>
            part.kind === 'forallTime' ? { ...not(this.canMove(part)), span: part.span } : part
        );
    }

    private canMove(deadlockIfFree: Formula): Formula {
        const claims = new Claims(this.make, false);
        const isFreeToMove = claims.all(this.won, not(deadlockIfFree));
        return this.afterWaiting(claims, claims.any(isFreeToMove, this.step(claims, this.make.constant(true))));
    }

    private afterWaiting(claims: Claims, operand: Formula): Formula {
        return claims.afterDelay(claims.all(claims.state(this.isCovered), operand), claims.state(this.mayWait));
    }

    /** Some run keeps the condition, for ever or until it cannot go on. In the dual, the condition ends every run. */
    private forEver(claims: Claims, condition: Formula, onward: Formula): Formula {
        const { make } = this;
        const meanwhile = claims.all(claims.state(this.mayWait), condition);
        const goesOn = claims.afterDelay(claims.all(claims.state(this.isCovered), condition, onward), meanwhile);
        const hasAction = this.step(new Claims(make, false), make.constant(true));
        const isStuck = make.time('existsTime', make.time('forallTime', not(hasAction)));
        const keepsWaiting = make.time('forallTime', make.and(this.mayWait, claims.state(condition)));
        return claims.any(goesOn, claims.state(make.and(keepsWaiting, make.or(make.wait('ableWaitInf'), isStuck))));
    }

    private step(claims: Claims, next: Formula): Formula {
        return claims.any(
            claims.all(claims.state(not(this.won)), claims.afterAction(next, UNCONTROLLABLE)),
            ...this.moves.map(({ actions, isAllowed }) =>
                claims.all(claims.state(isAllowed), claims.afterAction(next, actions))
            )
        );
    }
}
