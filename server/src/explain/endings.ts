// The sentence at the end of a run, for each way in which a play can end.

import type Fraction from 'fraction.js';
import { allSubterms, Tier, type Deadline, type Goal, type Term } from '../query/terms.js';
import { recogniseShorthand } from '../model/recognise-shorthand.js';
import type { Formula, TimeBound } from '../model/formula.js';
import type { Model } from '../model/model.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import { excerptOf } from '../model/span.js';
import { namedBy, valueOf } from '../concrete/atoms.js';
import { canWaitForEver, delayed, isLegal, timeStop, type State } from '../concrete/state.js';
import { describeControl, describeStep } from '../concrete/describe.js';
import { canMove } from '../concrete/firings.js';
import type { Game } from './game.js';
import type { RunEnd, RunStep } from '../concrete/run.js';
import { endAbout, endAt, quoted } from '../concrete/run-end.js';
import type { Walk } from './walk.js';

const MAX_VALUES_NAMED = 6;
const BOUND_WORDS: Readonly<Record<string, string>> = {
    '<': 'in less than',
    '<=': 'within',
    '==': 'after exactly',
    '>=': 'after at least',
    '>': 'after more than'
};

/** The end of a loop that takes the steps from index `loopStart` to the last, which is number `steps`. */
export function loopEnd(game: Game, goal: Goal, state: State, loopStart: number, steps: number, zeno: boolean): RunEnd {
    const { formula, clause } = consequence(game, goal);
    if (loopStart === steps) {
        return endAbout(
            'state',
            game.model,
            formula,
            state,
            `Here ${nameOf(game.model, goal)} depends only on itself, and ${game.claim ? 'a greatest fixpoint then holds' : 'a least fixpoint then fails'}.`
        );
    }
    const which = describeSteps(loopStart, steps);
    const warning = zeno ? ' in a finite time (a Zeno loop)' : '';
    return {
        ...endAbout('loop', game.model, formula, state, `${which} for ever${warning}, ${clause}.`),
        loopStart,
        zeno
    };
}

export function describeSteps(loopStart: number, steps: number): string {
    return loopStart + 1 === steps ? `Step ${steps} repeats` : `Steps ${loopStart + 1} to ${steps} repeat`;
}

/** The end of a run that outlasts a deadline, which began in state number `start` and at time `began`. */
export function deadlineEnd(
    { model }: Game,
    { last }: Walk,
    { late }: Deadline,
    start: number,
    began: Fraction
): RunEnd {
    const { operator, operands, bound } = last.goal.fixpoint!.shorthand!;
    const operand = operands.at(-1)!;
    const subject = quoted(model, operand.span);
    const since = `${start === 0 ? 'at the start' : `after step ${start}, at time ${began.toFraction()}`}`;
    const due = Math.max(0, late.bound);
    const values = namedValues(model, operand, delayed(last.state, last.state.clocks[late.clock].sub(due).neg()));
    const then = `at time ${began.add(due).toFraction()}${values ? `, with ${values}` : ''}`;
    const fate = bound!.op === '==' ? 'does not hold' : 'does not come to hold';
    const held = bound!.op === '==' ? `holds ${describeBound(bound!)}` : 'holds throughout the time bound';
    return endAbout(
        'state',
        model,
        operand,
        last.state,
        operator === 'EG'
            ? `Here ${subject} ${held}. The bound began ${since}, and ran out ${then}.`
            : `The deadline is missed: ${subject} ${fate} ${describeBound(bound!)}. It began ${since}, and passed ${then}.`
    );
}

export function describeBound({ op, value }: TimeBound): string {
    return `${BOUND_WORDS[op]} ${value} time unit${value === 1 ? '' : 's'}`;
}

export function branchingEnd(game: Game, { last }: Walk, labels: NonNullable<RunEnd['branches']>): RunEnd {
    const { formula, clause } = consequence(game, last.goal);
    return {
        ...endAbout(
            'branches',
            game.model,
            last.goal.recursive ? formula : last.term.formula,
            last.state,
            `Every choice from here has the same outcome, ${clause}.`
        ),
        branches: labels
    };
}

export function settledEnd(game: Game, { last, outcome }: Walk): RunEnd {
    const { model, claim } = game;
    const { term, state, goal } = last;
    const { formula, clause } = consequence(game, goal);
    const end = (kind: RunEnd['kind'], deciding: Formula, message: string): RunEnd =>
        endAbout(kind, model, deciding, state, message);
    const subject = quoted(model, term.formula.span);
    const verb = claim !== term.negated ? 'holds' : 'fails';
    const needsSteps = allSubterms(term).some(inner => inner.kind === 'act');
    if (outcome.kind === 'settled' && outcome.waits) {
        return end(
            'diverges',
            goal.recursive ? formula : outcome.waits.formula,
            `From here time can pass for ever with no transition, ${clause}.`
        );
    }
    if (needsSteps && !canMove(model, state)) {
        const ending = `no transition can ever fire, ${goal.recursive && term.tier === Tier.Open ? clause : `so ${subject} ${verb}`}.`;
        return canWaitForEver(model, state)
            ? end('diverges', term.formula, `From here time passes for ever and ${ending}`)
            : end('stuck', term.formula, `The run is stuck: ${timeStop(model, state)} and ${ending}`);
    }
    if (term.formula.kind === 'constant' && excerptOf(model, term.formula.span) === 'deadlock') {
        // This is the FALSE inside `\forall time(\AllAct(FALSE))`, which the run meets one step later.
        return endAt('state', term.formula.span, "The last transition can fire, so before it 'deadlock' is false.");
    }
    if (term.tier <= Tier.Plain) {
        return plainEnd(model, term.formula, state);
    }
    return end('state', term.formula, `In this state ${reasonFor(model, term, state)}${subject} ${verb}.`);
}

/** Why a term about delays or transitions has its value with no step taken, as the start of a sentence. */
function reasonFor(model: Model, term: Term, state: State): string {
    switch (term.kind) {
        case 'wait':
            return `${timeStop(model, state)}, so `;
        case 'time':
            return isLegal(model, state) ? '' : 'an invariant is broken and no delay is allowed, so ';
        case 'act':
            return term.among ? 'no action of the set can fire, so ' : 'no transition can fire, so ';
        default:
            return '';
    }
}

/** The end of a run whose next step meets an error at run time. */
export function crashEnd(model: Model, step: RunStep, fault: RuntimeFault): RunEnd {
    return endAt('state', fault.span, `The next step, ${describeStep(model, step)}, fails. ${fault.message}`);
}

/** The end of a run in a state that a condition alone decides. */
export function plainEnd(model: Model, whole: Formula, state: State): RunEnd {
    const formula = decidingPart(model, whole, state);
    const timer = model.clocks.length;
    if (formula.kind === 'constraint' && formula.constraint.clock === timer) {
        return endAt(
            'state',
            formula.span,
            `After ${state.clocks[timer].toFraction()} time units, this state lies ${valueOf(model, formula, state) ? 'within' : 'outside'} the time bound of ${quoted(model, formula.span)}.`
        );
    }
    const values = namedValues(model, formula, state);
    return endAbout(
        'state',
        model,
        formula,
        state,
        `In this state ${quoted(model, formula.span)} is ${valueOf(model, formula, state)}${values && `: ${values}`}.`
    );
}

/** The values of the variables that a formula names, or nothing if they are too many. */
function namedValues(model: Model, formula: Formula, state: State): string {
    const values = [
        ...new Set(
            namedBy(model, formula, state).map(({ kind, number }) =>
                kind === 'control'
                    ? describeControl(model, number, state.control[number])
                    : `${model.clocks[number] ?? 'the time since the bound began'} = ${state.clocks[number].toFraction()}`
            )
        )
    ];
    return values.length > MAX_VALUES_NAMED ? '' : values.join(', ');
}

/** The smallest part that alone gives the formula its value. */
function decidingPart(model: Model, formula: Formula, state: State): Formula {
    const value = valueOf(model, formula, state);
    if (formula.kind === (value ? 'or' : 'and') && 'operands' in formula) {
        return decidingPart(
            model,
            formula.operands.find(operand => valueOf(model, operand, state) === value)!,
            state
        );
    }
    return formula;
}

function nameOf(model: Model, { fixpoint, body }: Goal): string {
    return fixpoint?.equation === undefined
        ? quoted(model, body.formula.span)
        : model.equations[fixpoint.equation].name;
}

function fateOfGoal(isReached: boolean, bound: TimeBound | undefined): string {
    if (isReached) {
        return 'comes to hold';
    }
    return bound ? 'does not come to hold' : 'never comes to hold';
}

/** What it means for a goal that the run goes on for ever without settling it, and the part of the text that says so. */
function consequence({ model, claim }: Game, goal: Goal): { readonly formula: Formula; readonly clause: string } {
    const { fixpoint, body } = goal;
    const encoding =
        fixpoint?.shorthand ??
        (fixpoint?.equation === undefined ? undefined : recogniseShorthand(model, fixpoint.equation));
    const value = claim !== (fixpoint?.equation === undefined && body.negated);
    const operand = encoding?.operands.at(-1);
    if (
        encoding &&
        operand &&
        operand.kind !== 'constant' &&
        !(value && ['EF', 'EU'].includes(encoding.operator)) &&
        (value || !encoding.operator.endsWith('G'))
    ) {
        const bound = fixpoint?.shorthand?.bound;
        const fate = encoding.operator.endsWith('G') ? 'keeps holding' : fateOfGoal(value, bound);
        const when = bound ? ` ${describeBound(bound)}` : '';
        return { formula: operand, clause: `and ${quoted(model, operand.span)} ${fate}${when}` };
    }
    const span = fixpoint?.equation === undefined ? body.formula.span : model.equations[fixpoint.equation].span;
    return { formula: { ...body.formula, span }, clause: `so ${nameOf(model, goal)} ${value ? 'holds' : 'fails'}` };
}
