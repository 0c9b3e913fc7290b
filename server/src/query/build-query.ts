// Turns a formula into a query: pushes negation down to the atoms, and expands shorthands into equations.
import { ZERO_CLOCK, type Condition, type Update } from '../model/automaton.js';
import { stronglyConnected } from '../model/components.js';
import { ALWAYS, hasData, negate, NEGATED, NEVER } from '../model/conditions.js';
import { conditionsOfSet, type Formula, type GameFormula, type ActionSet } from '../model/formula.js';
import { expandGame, isSafetyGame } from '../model/games.js';
import type { Model } from '../model/model.js';
import {
    boundedOperand,
    expandBounded,
    expandShorthand,
    expandWithTimelocks,
    FormulaBuilder,
    lateComparison,
    SHORTHAND_SIGN,
    timerTest
} from '../model/shorthands.js';
import { FairEquations } from './fair-equations.js';
import {
    allSubterms,
    isStep,
    Tier,
    type ActionFilter,
    type ControlTerm,
    type Fixpoint,
    type Goal,
    type Query,
    type Term
} from './terms.js';

export interface QueryOptions {
    /** Within these fixpoints, `UnableWaitInf` is also to demand that a transition stays possible. */
    readonly forbidsTimelock?: (fixpoint: Fixpoint) => boolean;
    readonly pacing?: Pacing;
    /** In this game the controller may not stop time, and must let `period` pass again and again while it moves. */
    readonly timeDivergesIn?: { readonly game: GameFormula; readonly period: number };
    /** Lets an invariant `x < k` force the environment of a game. */
    readonly strictBoundsForce?: boolean;
}

/** Takes Zeno loops away from some fixpoints: their recursion may go on for ever only if time diverges. */
export interface Pacing {
    readonly appliesTo: (fixpoint: Fixpoint) => boolean;
    /** This much time has to pass again and again. Any positive amount gives the same verdict. */
    readonly period: number;
}

/**
 * A term without the fields that `add` fills in. The conditional type applies `Omit` to each kind of term by itself.
 */
type OwnFields<T> = T extends unknown ? Omit<T, 'id' | 'formula' | 'negated'> : never;

const NO_UPDATE: Update = { assignments: [], copies: [] };

/** The query for a formula, with those equations of the model that it depends on. */
export function buildQuery(model: Model, formula: Formula, options: QueryOptions = {}): Query {
    return new QueryBuilder(model, options).build(formula);
}

export function predicateOf(model: Model, equation: number): Formula {
    return { kind: 'predicate', equation, span: model.equations[equation].span };
}

class QueryBuilder {
    private readonly terms: Term[] = [];
    private readonly goals: Goal[] = [];
    /** By the equation's number, or by the formula that names a shorthand's own equation. */
    private readonly named = new Map<number | Formula, Goal>();
    /**
     * The terms made so far: at 0 for formulas, and at 1 for their negations. A shorthand's equation repeats its
     * operands, so without sharing, nested shorthands would grow exponentially.
     */
    private readonly lowered = [new Map<Formula, Term>(), new Map<Formula, Term>()];
    /** The predicates that reset a clock on the way to their goal. */
    private readonly resets = new Map<Formula, Update>();
    private readonly unbuilt: (() => void)[] = [];
    private readonly innermostBlock: number;
    /** All time bounds share one clock: each resets it on entry, and an update never reaches a sibling. */
    private readonly timer: number;
    private dimension: number;
    /** The fixpoint whose body is being lowered. */
    private enclosing: Fixpoint | undefined;

    constructor(
        private readonly model: Model,
        private readonly options: QueryOptions
    ) {
        this.innermostBlock = model.equations.reduce((most, equation) => Math.max(most, equation.block), 0);
        this.timer = model.clocks.length;
        this.dimension = model.clocks.length;
    }

    build(formula: Formula): Query {
        const root = this.goalFor(this.lower(formula, false));
        for (const buildBody of this.unbuilt) {
            buildBody();
        }
        this.markComponents(root);
        // `nu Safe = \AG(...)` only names another equation, which is then the real root.
        const { body, recursive } = root;
        const { model, goals, terms, dimension } = this;
        const isAlias = !recursive && body.kind === 'jump' && body.update === NO_UPDATE;
        const someStart = formula.kind === 'predicate' && model.equations[formula.equation].someStart === true;
        return { model, someStart, root: isAlias ? body.target : root, goals, terms, dimension };
    }

    private markComponents(root: Goal): void {
        const targets = this.goals.map(goal =>
            allSubterms(goal.body)
                .filter(isStep)
                .map(step => step.target.id)
        );
        stronglyConnected(this.goals.length, [root.id], id => targets[id]).forEach((members, component) => {
            for (const id of members) {
                this.goals[id].component = component;
                this.goals[id].recursive = members.length > 1 || targets[id].includes(id);
            }
        });
    }

    private lower(formula: Formula, negated: boolean): Term {
        let term = this.lowered[Number(negated)].get(formula);
        if (!term) {
            term = this.lowerAfresh(formula, negated);
            this.lowered[Number(negated)].set(formula, term);
        }
        return term;
    }

    private lowerAfresh(formula: Formula, negated: boolean): Term {
        const add = (term: OwnFields<Term>): Term => this.add(term, formula, negated);
        switch (formula.kind) {
            case 'constant':
                return add({
                    kind: 'control',
                    tier: Tier.Control,
                    condition: formula.value !== negated ? ALWAYS : NEVER
                });
            case 'test': {
                const op = negated ? NEGATED[formula.op] : formula.op;
                return add({
                    kind: 'control',
                    tier: Tier.Control,
                    condition: { kind: 'test', variable: formula.variable, op, value: formula.value }
                });
            }
            case 'constraint':
                return add({
                    kind: 'clock',
                    tier: Tier.Plain,
                    constraint: negated
                        ? { ...formula.constraint, op: NEGATED[formula.constraint.op] }
                        : formula.constraint
                });
            case 'data': {
                const condition: Condition = { kind: 'data', expression: formula.expression };
                return add({ kind: 'control', tier: Tier.Control, condition: negated ? negate(condition) : condition });
            }
            case 'clockTest':
                return add({
                    kind: 'clock',
                    tier: Tier.Plain,
                    constraint: negated ? { ...formula, op: NEGATED[formula.op] } : formula
                });
            case 'not':
                return this.lower(formula.operand, !negated);
            case 'and':
            case 'or': {
                const universal = (formula.kind === 'and') !== negated;
                const operands = formula.operands.map(operand => this.lower(operand, negated));
                return add(junction(universal, operands));
            }
            case 'implies': {
                const premiseFails = this.lower(formula.premise, !negated);
                const conclusion = this.lower(formula.conclusion, negated);
                return add(junction(negated, [premiseFails, conclusion]));
            }
            case 'ableWaitInf':
            case 'unableWaitInf':
                return this.lowerWait(formula, negated);
            case 'existsTime':
            case 'forallTime': {
                const operand = this.lower(formula.operand, negated);
                const relative = formula.relative && this.lower(formula.relative, negated);
                const tier = Math.max(Tier.Local, operand.tier, relative?.tier ?? Tier.Local);
                return add({
                    kind: 'time',
                    tier,
                    universal: (formula.kind === 'forallTime') !== negated,
                    relative,
                    operand
                });
            }
            case 'existAct':
            case 'allAct': {
                const operand = this.lower(formula.operand, negated);
                const tier = operand.tier <= Tier.Plain ? Tier.Local : Tier.Open;
                return add({
                    kind: 'act',
                    tier,
                    universal: (formula.kind === 'allAct') !== negated,
                    target: this.goalFor(operand),
                    among: formula.actions && this.filterOf(formula.actions)
                });
            }
            case 'update':
                return add({
                    kind: 'jump',
                    tier: Tier.Open,
                    update: formula.update,
                    target: this.goalFor(this.lower(formula.operand, negated))
                });
            case 'predicate':
                return add({
                    kind: 'jump',
                    tier: Tier.Open,
                    update: this.resets.get(formula) ?? NO_UPDATE,
                    target: this.named.get(formula) ?? this.equationGoal(formula.equation)
                });
            case 'under':
                throw new Error('Only a check can answer a query under a strategy.');
            case 'table': {
                const { zones, span } = formula;
                const distinct = new Map([...zones.values()].flat(2).map(each => [Object.values(each).join(), each]));
                const constraints = [...distinct.values()].map(constraint =>
                    this.lower({ kind: 'constraint', constraint, span }, false)
                );
                return add({ kind: 'table', tier: Tier.Local, zones, constraints });
            }
            case 'forced':
                return add({ kind: 'forced', tier: Tier.Open, nearStrictBounds: !!this.options.strictBoundsForce });
            case 'game':
            case 'shorthand': {
                const update = formula.bound
                    ? { assignments: [], copies: [{ clock: this.timer, source: ZERO_CLOCK }] }
                    : NO_UPDATE;
                const target =
                    formula.kind === 'game' ? this.gameGoal(formula, negated) : this.shorthandGoal(formula, negated);
                return add({ kind: 'jump', tier: Tier.Open, update, target });
            }
        }
    }

    private filterOf(set: ActionSet): ActionFilter {
        const termOf = (condition: Formula): ControlTerm => this.lower(condition, false) as ControlTerm;
        return { set, conditions: new Map(conditionsOfSet(set).map(condition => [condition, termOf(condition)])) };
    }

    private lowerWait(formula: Formula, negated: boolean): Term {
        const able = (formula.kind === 'ableWaitInf') !== negated;
        const wait = this.add({ kind: 'wait', tier: Tier.Local, able }, formula, negated);
        const isInOperand = this.enclosing?.shorthand !== undefined && this.enclosing.shorthand.span !== formula.span;
        if (able || isInOperand || !this.enclosing || !this.options.forbidsTimelock?.(this.enclosing)) {
            return wait;
        }
        const make = new FormulaBuilder(formula.span);
        const canAlwaysMove = this.lower(make.time('forallTime', make.canMove()), false);
        return this.add(junction(true, [wait, canAlwaysMove]), formula, negated);
    }

    private equationGoal(equation: number): Goal {
        let goal = this.named.get(equation);
        if (!goal) {
            const { sign, block, body } = this.model.equations[equation];
            goal = this.fixpointGoal({ greatest: sign === 'nu', rank: block, equation }, body, false);
            this.named.set(equation, goal);
        }
        return goal;
    }

    private shorthandGoal(shorthand: Formula & { kind: 'shorthand' }, negated: boolean): Goal {
        const { operator, operands, bound, span } = shorthand;
        const self: Formula = { kind: 'predicate', equation: -1, span };
        const rank = Math.max(this.innermostBlock, this.enclosing?.rank ?? 0) + 1;
        const greatest = (SHORTHAND_SIGN[operator] === 'nu') !== negated;
        const op = bound && lateComparison(operator, bound);
        const deadline = op && {
            late: { clock: this.timer, minus: ZERO_CLOCK, op, bound: bound.value },
            missed: greatest
        };
        this.dimension = Math.max(this.dimension, bound ? this.timer + 1 : 0);
        if (shorthand.fairness && !deadline) {
            return this.fairGoal(shorthand, rank, negated);
        }
        const expand = shorthand.countsTimelocks ? expandWithTimelocks : expandShorthand;
        const body = bound
            ? expandBounded(operator, operands, self, bound, this.timer)
            : expand(operator, operands, self);
        // Every fair run outlasts a deadline. So no endless recursion before it counts, and the sign turns round.
        const goal = shorthand.fairness
            ? this.defer({ greatest: !greatest, rank, shorthand, deadline }, body, negated)
            : this.fixpointGoal({ greatest, rank, shorthand, deadline }, body, negated);
        this.named.set(self, goal);
        return goal;
    }

    /** `\EG`, `\AF` or `\AU` inside `\Fair`, with no deadline. */
    private fairGoal(shorthand: Formula & { kind: 'shorthand' }, rank: number, negated: boolean): Goal {
        const { operator, operands, bound, span } = shorthand;
        const written = operands.at(-1)!;
        const last = bound ? boundedOperand(operator, written, timerTest(this.timer, bound, span)) : written;
        if (operator === 'EG') {
            return this.fairRunGoal(shorthand, last, rank, negated);
        }
        const inevitable = this.fairRunGoal(shorthand, { kind: 'not', operand: last, span: last.span }, rank, !negated);
        if (operator === 'AF') {
            return inevitable;
        }
        // An until also needs its first operand up to the goal, on every run.
        const make = new FormulaBuilder(span);
        const self: Formula = { kind: 'predicate', equation: -1, span };
        const reached: Formula = { ...self };
        const step = make.and(make.or(operands[0], last), make.or(last, make.act('allAct', self)));
        this.named.set(
            self,
            this.defer({ greatest: !negated, rank, shorthand }, make.time('forallTime', step, last), negated)
        );
        this.named.set(reached, inevitable);
        return this.goalFor(this.lower(make.and(self, reached), negated));
    }

    /** The goal that some fair run keeps a formula, or if `negated` that none does. */
    private fairRunGoal(
        shorthand: Formula & { kind: 'shorthand' },
        kept: Formula,
        rank: number,
        negated: boolean
    ): Goal {
        const fairness = shorthand.fairness!;
        const clock = shorthand.bound ? this.timer + 1 : this.timer;
        this.dimension = Math.max(this.dimension, clock + 1);
        const { equations, names, core, errands } = new FairEquations(this.model, kept, fairness, clock);
        const goals = new Map(
            equations.map(equation => {
                const fair = { fairness, exists: !negated, errands: equation === core ? errands : undefined };
                const fixpoint = {
                    greatest: equation.greatest !== negated,
                    rank: rank + equation.depth,
                    shorthand,
                    fair
                };
                return [equation, this.defer(fixpoint, equation.body, negated)];
            })
        );
        names.forEach((equation, name) => this.named.set(name, goals.get(equation)!));
        this.resets.set(errands.at(-1)!, { assignments: [], copies: [{ clock, source: ZERO_CLOCK }] });
        return goals.get(equations[0])!;
    }

    private gameGoal(formula: GameFormula, negated: boolean): Goal {
        const { timer } = this;
        const { timeDivergesIn } = this.options;
        const forbidsTimelock = timeDivergesIn?.game === formula;
        const afterOwn: Formula = { kind: 'predicate', equation: -1, span: formula.span };
        const afterOther = forbidsTimelock ? { ...afterOwn } : afterOwn;
        const equation = expandGame(formula, { timer, afterOwn, afterOther, forbidsTimelock });
        const fixpoint: Fixpoint = {
            greatest: isSafetyGame(formula) !== negated,
            rank: Math.max(this.innermostBlock, this.enclosing?.rank ?? 0) + 1,
            game: { ...equation, formula }
        };
        this.dimension = Math.max(this.dimension, formula.bound ? timer + 1 : 0);
        if (!forbidsTimelock) {
            this.named.set(afterOwn, this.fixpointGoal(fixpoint, equation.body, negated));
        } else {
            // The environment's own Zeno loops stay within an innermost fixpoint, where they are no loss.
            const innermost = { ...fixpoint, rank: Number.MAX_SAFE_INTEGER };
            this.named.set(afterOther, this.defer(innermost, equation.body, negated, fixpoint));
            this.named.set(afterOwn, this.pacedGoal(fixpoint, afterOther, negated, timeDivergesIn.period));
        }
        return this.named.get(afterOwn)!;
    }

    private fixpointGoal(fixpoint: Fixpoint, body: Formula, negated: boolean): Goal {
        const { pacing } = this.options;
        if (!pacing?.appliesTo(fixpoint)) {
            return this.defer(fixpoint, body, negated);
        }
        // Time cannot diverge before a deadline, so there the recursion simply has to end.
        return fixpoint.deadline
            ? this.defer({ ...fixpoint, greatest: !fixpoint.greatest }, body, negated)
            : this.pacedGoal(fixpoint, body, negated, pacing.period);
    }

    /**
     * Lets a recursion go on for ever only if time diverges. With a new clock t, `nu Z = f(Z)` becomes
     *
     *     G = (t >= period && Z[t := 0]) || Y,    nu Z = Y,    mu Y = f(G)
     *
     * and G is the result. Y is the innermost fixpoint and a least one, so an endless recursion has to pass through Z
     * again and again, which takes `period` each time. A least fixpoint is treated dually.
     */
    private pacedGoal(fixpoint: Fixpoint, body: Formula, negated: boolean, period: number): Goal {
        const { greatest } = fixpoint;
        const clock = this.timer + 1;
        this.dimension = clock + 1;
        const name: Formula = { kind: 'predicate', equation: -1, span: body.span };
        const add = (term: OwnFields<Term>): Term => this.add(term, name, negated);
        const jump = (target: Goal, update: Update): Term => add({ kind: 'jump', tier: Tier.Open, update, target });
        const inner = this.defer(
            { ...fixpoint, greatest: !greatest, rank: Number.MAX_SAFE_INTEGER },
            body,
            negated,
            fixpoint
        );
        const outer = this.addGoal({ ...fixpoint, paced: true }, jump(inner, NO_UPDATE));
        const constraint = { clock, minus: ZERO_CLOCK, op: '>=', bound: period } as const;
        const isDue = this.lower({ kind: 'constraint', constraint, span: body.span }, !greatest);
        const restart = jump(outer, { assignments: [], copies: [{ clock, source: ZERO_CLOCK }] });
        const restartIfDue = add(junction(greatest, [isDue, restart]));
        return this.addGoal(undefined, add(junction(!greatest, [restartIfDue, jump(inner, NO_UPDATE)])));
    }

    /** Bodies are built later, so that a long chain of equations needs no deep recursion. */
    private defer(fixpoint: Fixpoint, body: Formula, negated: boolean, asWritten: Fixpoint = fixpoint): Goal {
        const goal = this.addGoal(fixpoint, undefined!);
        this.unbuilt.push(() => {
            this.enclosing = asWritten;
            goal.body = this.lower(body, negated);
        });
        return goal;
    }

    private goalFor(term: Term): Goal {
        return term.kind === 'jump' && term.update === NO_UPDATE ? term.target : this.addGoal(undefined, term);
    }

    private addGoal(fixpoint: Fixpoint | undefined, body: Term): Goal {
        const goal: Goal = { id: this.goals.length, fixpoint, body, component: 0, recursive: false };
        this.goals.push(goal);
        return goal;
    }

    private add(fields: OwnFields<Term>, formula: Formula, negated: boolean): Term {
        const term: Term = { id: this.terms.length, formula, negated, ...fields };
        this.terms.push(term);
        return term;
    }
}

/** The `&&` of the operands if universal, and else their `||`. */
function junction(universal: boolean, operands: Term[]): OwnFields<Term> {
    const conditions: Condition[] = operands.flatMap(operand =>
        operand.kind === 'control' ? [operand.condition] : []
    );
    if (conditions.length === operands.length) {
        return {
            kind: 'control',
            tier: Tier.Control,
            condition: { kind: universal ? 'and' : 'or', operands: conditions }
        };
    }
    // Cheap operands go first. But an expression may fail at run time unless the clock tests written before it have
    // left the result open, so it is ranked with them and stays behind them.
    const rankOf = (term: Term): Tier => (term.kind === 'control' && hasData(term.condition) ? Tier.Plain : term.tier);
    operands.sort((a, b) => rankOf(a) - rankOf(b));
    return {
        kind: 'junction',
        tier: operands.reduce((most, { tier }) => Math.max(most, tier), Tier.Control),
        universal,
        operands
    };
}
