// What a certificate has to prove: a property, or its opposite, with no negation and no shorthand left.
//
// The claim must be universal. Wherever the proof has a choice (an `or`, some delay, some action), at most one operand
// of an `or` may lead to a fixpoint, and the others are decided on the spot.
import type { ClockConstraint, Comparison, ControlTest, Update } from '../model/automaton.js';
import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import type { Guard } from '../model/expression.js';
import { Refusal, requireKnownFields } from './refusal.js';

export type Atom = Guard | ControlTest | { readonly kind: 'constraint'; readonly constraint: ClockConstraint };

/** `goals` has those that the term names. With none, the term is local: zones alone decide it. */
export type Term = { readonly goals: readonly Goal[] } & (
    | { readonly kind: 'atom'; readonly atom: Atom; readonly holds: boolean }
    | { readonly kind: 'waitsForEver'; readonly holds: boolean }
    | { readonly kind: 'junction'; readonly every: boolean; readonly operands: readonly Term[] }
    | { readonly kind: 'delay'; readonly every: boolean; readonly operand: Term; readonly relative?: Term }
    | { readonly kind: 'action'; readonly every: boolean; readonly operand: Term }
    | { readonly kind: 'update'; readonly update: Update; readonly operand: Term }
    | { readonly kind: 'goal'; readonly goal: Goal }
);

/** A fixpoint equation. A least one must not be unfolded for ever, which ranks show. */
export interface Goal {
    readonly number: number;
    /** The number of the model's equation, or the shorthand, that it comes from. */
    readonly origin: number | Formula;
    readonly isLeast: boolean;
    body: Term;
}

const MAX_GOALS = 500;
const FORMULA_FIELDS =
    'kind span value variable op expression clock minus bound constraint equation operand operands premise ' +
    'conclusion update updateSpan relative operator countsTimelocks';

const TRUE = junction(true, []);

function outOfScope(): never {
    throw new Refusal('scope', 'certificates cover only what holds on all runs, and this verdict depends on some run');
}

function junction(every: boolean, operands: readonly Term[]): Term {
    if (!every && operands.filter(({ goals }) => goals.length > 0).length > 1) {
        throw new Refusal('scope', 'certificates do not cover a choice between two temporal formulas');
    }
    return { kind: 'junction', every, operands, goals: [...new Set(operands.flatMap(({ goals }) => goals))] };
}

function and(...operands: Term[]): Term {
    return junction(true, operands);
}

function or(...operands: Term[]): Term {
    return junction(false, operands);
}

function delay(every: boolean, operand: Term, relative?: Term): Term {
    if (relative?.goals.length) {
        throw new Refusal('scope', 'certificates do not cover waiting for a temporal formula');
    }
    const { goals } = operand;
    return every || goals.length === 0 ? { kind: 'delay', every, operand, relative, goals } : outOfScope();
}

function action(every: boolean, operand: Term): Term {
    const { goals } = operand;
    return every || goals.length === 0 ? { kind: 'action', every, operand, goals } : outOfScope();
}

function reference(goal: Goal): Term {
    return { kind: 'goal', goal, goals: [goal] };
}

export class Claim {
    /** Must hold in every initial state. */
    readonly root: Term;
    /** Numbered in the order in which a reading of the property from left to right meets them. */
    readonly goals: Goal[] = [];
    /** The zero clock, the model's clocks, and one more if there are time bounds. Each bound resets that on entry. */
    dimension: number;
    private readonly equations = new Map<string, Term>();

    constructor(
        private readonly model: Model,
        equation: number,
        holds: boolean
    ) {
        this.dimension = model.clocks.length;
        this.root = this.equation(equation, holds);
        for (const goal of this.goals) {
            // Ranks are compared only between least fixpoints, so no cycle may have both kinds.
            if ([...reachedFrom(goal)].some(other => other.isLeast !== goal.isLeast && reachedFrom(other).has(goal))) {
                throw new Refusal('scope', 'certificates do not cover alternating fixpoints');
            }
        }
    }

    private equation(number: number, holds: boolean): Term {
        const equation = this.model.equations[number];
        if (equation.statistical || equation.measure) {
            throw new Refusal('scope', 'certificates do not cover statistical queries, sup or inf');
        }
        requireKnownFields(equation, 'name sign block body expected span query someStart');
        const key = `${number} ${holds}`;
        if (!this.equations.has(key)) {
            const goal = this.addGoal(number, (equation.sign === 'mu') === holds);
            this.equations.set(key, reference(goal));
            goal.body = this.lower(equation.body, holds);
            if (goal.body.goals.length === 0) {
                this.equations.set(key, goal.body);
            }
        }
        return this.equations.get(key)!;
    }

    private addGoal(origin: Goal['origin'], isLeast: boolean): Goal {
        if (this.goals.length === MAX_GOALS) {
            throw new Refusal('scope', `the property has more than ${MAX_GOALS} equations and temporal operators`);
        }
        const goal = { number: this.goals.length, origin, isLeast, body: TRUE };
        this.goals.push(goal);
        return goal;
    }

    /** The term which says that the formula holds, or that it does not. */
    private lower(formula: Formula, holds: boolean): Term {
        requireKnownFields(formula, FORMULA_FIELDS);
        switch (formula.kind) {
            case 'constant':
                return junction(formula.value === holds, []);
            case 'test':
            case 'data':
            case 'clockTest':
            case 'constraint':
                return { kind: 'atom', atom: formula, holds, goals: [] };
            case 'ableWaitInf':
            case 'unableWaitInf':
                return { kind: 'waitsForEver', holds: (formula.kind === 'ableWaitInf') === holds, goals: [] };
            case 'not':
                return this.lower(formula.operand, !holds);
            case 'and':
            case 'or': {
                const operands = formula.operands.map(operand => this.lower(operand, holds));
                return junction((formula.kind === 'and') === holds, operands);
            }
            case 'implies':
                return junction(!holds, [this.lower(formula.premise, !holds), this.lower(formula.conclusion, holds)]);
            case 'existsTime':
            case 'forallTime': {
                const relative = formula.relative && this.lower(formula.relative, holds);
                return delay((formula.kind === 'forallTime') === holds, this.lower(formula.operand, holds), relative);
            }
            case 'existAct':
            case 'allAct':
                return action((formula.kind === 'allAct') === holds, this.lower(formula.operand, holds));
            case 'update': {
                const operand = this.lower(formula.operand, holds);
                return { kind: 'update', update: formula.update, operand, goals: operand.goals };
            }
            case 'predicate':
                return this.equation(formula.equation, holds);
            case 'shorthand':
                return this.shorthand(formula, holds);
            default:
                throw new Refusal('scope', 'the property has an operator that certificates do not cover');
        }
    }

    /** A false `\EF(a)` is `\AG(!a)`, and a false `\EG(a)` is `\AF(!a)`. The operands are lowered with that negation. */
    private shorthand(formula: Formula & { kind: 'shorthand' }, holds: boolean): Term {
        const { operator, bound } = formula;
        if (!(holds ? ['AG', 'AF', 'AU'] : ['EF', 'EG', 'EU']).includes(operator)) {
            outOfScope();
        }
        const goal = this.addGoal(formula, ['AF', 'AU', 'EG'].includes(operator));
        const next = action(true, reference(goal));
        const operands = formula.operands.map(operand => this.lower(operand, holds));
        let first = operands.length > 1 ? operands[0] : undefined;
        let last = operands.at(-1)!;
        const timer = this.model.clocks.length;
        if (bound) {
            const timeIs = (op: Comparison, isSo: boolean): Term => {
                const constraint = { clock: timer, minus: 0, op, bound: bound.value };
                return { kind: 'atom', atom: { kind: 'constraint', constraint }, holds: isSo, goals: [] };
            };
            this.dimension = timer + 1;
            last = goal.isLeast ? and(last, timeIs(bound.op, true)) : or(timeIs(bound.op, false), last);
            if (goal.isLeast && bound.op !== '>' && bound.op !== '>=') {
                // A missed deadline is final.
                first = and(first ?? TRUE, timeIs(bound.op === '<' ? '<' : '<=', true));
            }
        }
        if (goal.isLeast) {
            goal.body = until(first, last, next, formula.countsTimelocks === true);
        } else {
            goal.body = delay(true, and(last, first ? or(first, next) : next), first);
        }
        const update = { assignments: [], copies: [{ clock: timer, source: 0 }] };
        return bound ? { kind: 'update', update, operand: reference(goal), goals: [goal] } : reference(goal);
    }
}

/**
 * Until `last` holds, `first` does, and every action leads to `next`. Unless waiting brings `last` about, waiting must
 * end; and if timelocks count, as in UPPAAL's `A<>`, an action must stay possible until it does.
 */
function until(first: Term | undefined, last: Term, next: Term, countsTimelocks: boolean): Term {
    const mustStop: Term = { kind: 'waitsForEver', holds: false, goals: [] };
    const canAlwaysMove = delay(true, delay(false, action(false, TRUE)));
    return and(
        delay(true, and(first ? or(first, last) : TRUE, or(last, next)), last),
        or(delay(false, last, first), countsTimelocks ? and(mustStop, canAlwaysMove) : mustStop)
    );
}

function reachedFrom(start: Goal): Set<Goal> {
    const reached = new Set(start.body.goals);
    reached.forEach(goal => goal.body.goals.forEach(other => reached.add(other)));
    return reached;
}
