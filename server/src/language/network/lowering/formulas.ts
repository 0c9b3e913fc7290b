import { ZERO_CLOCK } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import { isFixed, variableOf, type Expression, type Guard } from '../../../model/expression.js';
import type { Formula, Shorthand } from '../../../model/formula.js';
import { MAX_NESTING } from '../../../model/limits.js';
import { FormulaBuilder } from '../../../model/shorthands.js';
import type { Span } from '../../../model/span.js';
import { checkShorthand, negatable } from '../../logic/formula-rules.js';
import { replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';
import { tooDeep } from '../../logic/too-deep.js';
import type { Build } from './build.js';
import { checkClockConstant } from './clocks.js';
import { warnOfWeakImplication, type Expressions } from './expressions.js';
import { isComparison, numeral } from './folding.js';
import { updateOf } from './formula-updates.js';
import { lookUp } from './names.js';
import { asGuard, asInteger } from './operands.js';
import { Rejection } from './rejection.js';
import type { Phrase, PhraseOf } from './phrases.js';

/** Lowers the formula of an equation, or the condition of a query. */
export class Formulas {
    private readonly build: Build;
    private updates = 0;

    /** Only in an equation can brackets after a formula be an update. */
    constructor(
        private readonly expressions: Expressions,
        private readonly inEquation: boolean
    ) {
        this.build = expressions.build;
    }

    /** After an error it goes on with a stand-in, so that each atom has its say. */
    formula(phrase: Phrase): Formula {
        const { build } = this;
        return (
            build.attempt(() => build.pure('A formula', () => this.lower(phrase))) ?? {
                kind: 'ableWaitInf',
                span: phrase.span
            }
        );
    }

    private lower(phrase: Phrase): Formula {
        const { span } = phrase;
        this.build.countWork(span);
        switch (phrase.kind) {
            case 'group':
                return this.lower(phrase.inner);
            case 'not': {
                const operand = negatable(this.build, this.formula(phrase.operand), "after '!'");
                return operand.kind === 'constant'
                    ? { kind: 'constant', value: !operand.value, span }
                    : { kind: 'not', operand, span };
            }
            case 'and':
            case 'or':
                return this.junction(phrase.kind, phrase.operands, span);
            case 'implies':
                return this.implication(phrase);
            case 'modal':
                return this.modal(phrase);
            case 'name':
                return this.word(phrase) ?? this.atom(phrase);
            case 'quantified':
                return phrase.node.quantifier === 'sum' ? this.atom(phrase) : this.quantified(phrase);
            default:
                return this.updated(phrase) ?? this.atom(phrase);
        }
    }

    private junction(kind: 'and' | 'or', phrases: readonly Phrase[], span: Span): Formula {
        const operands: Formula[] = [];
        for (const phrase of phrases) {
            if (isConstant(operands.at(-1), kind === 'or')) {
                this.build.checkOnly(() => this.formula(phrase));
            } else {
                operands.push(this.formula(phrase));
            }
        }
        return joined(kind, operands, span);
    }

    private implication({ op, left, right, span }: PhraseOf<'implies'>): Formula {
        const premise = negatable(this.build, this.formula(left), `before '${op}'`);
        if (isConstant(premise, false)) {
            this.build.checkOnly(() => this.formula(right));
            return { kind: 'constant', value: true, span };
        }
        // It stays an implication even if it is always true, since the test for vacuity asks whether its premise can hold.
        return { kind: 'implies', premise, conclusion: this.formula(right), span };
    }

    private quantified({ node: { binder, quantifier }, body, span }: PhraseOf<'quantified'>): Formula {
        const { expressions } = this;
        warnOfWeakImplication(this.build, quantifier, body);
        const operands = expressions.forEachValue(binder, expressions.types.domainOf(binder), () => this.formula(body));
        return joined(quantifier === 'forall' ? 'and' : 'or', operands, span);
    }

    private modal({ node, operands: phrases, relative, span }: PhraseOf<'modal'>): Formula {
        const { build } = this;
        const operands = phrases.map(operand => this.formula(operand));
        const [operand] = operands;
        switch (node.operator) {
            case '\\AllAct':
                return { kind: 'allAct', operand, span };
            case '\\ExistAct':
                return { kind: 'existAct', operand, span };
            case '\\forall':
                return { kind: 'forallTime', relative: relative && this.formula(relative), operand, span };
            case '\\exists':
                return { kind: 'existsTime', relative: relative && this.formula(relative), operand, span };
        }
        const operator = node.operator.slice(1) as Shorthand;
        if (!checkShorthand(build, node, operands.length)) {
            throw new Rejection();
        }
        if (!node.bound) {
            return { kind: 'shorthand', operator, operands, span };
        }
        if (node.op === '=') {
            return build.fail(
                'assignment-in-test',
                rangeOf(node, 'op'),
                "To compare, write '=='.",
                replaceWith(rangeOf(node, 'op'), '==')
            );
        }
        const bound = build.constant('A time bound', () => this.expressions.operandOf(node.bound!));
        const value = build.evaluate(asInteger(build, bound.value, bound.span), bound.span);
        checkClockConstant(build, numeral(value), bound.span);
        return { kind: 'shorthand', operator, bound: { op: node.op!, value }, operands, span };
    }

    /** A predicate, or a word of the logic that the network does not use for something else. */
    private word({ node, name, span }: PhraseOf<'name'>): Formula | undefined {
        const value = lookUp(this.build, node);
        const make = new FormulaBuilder(span);
        if (value) {
            return value.kind === 'predicate' ? { kind: 'predicate', equation: value.equation, span } : undefined;
        }
        switch (this.inEquation || name === 'deadlock' ? name : '') {
            case 'deadlock':
                return make.time('forallTime', make.act('allAct', make.constant(false)));
            case 'TRUE':
            case 'FALSE':
                return make.constant(name === 'TRUE');
            case 'AbleWaitInf':
                return make.wait('ableWaitInf');
            case 'UnableWaitInf':
                return make.wait('unableWaitInf');
            default:
                return undefined;
        }
    }

    private updated(phrase: Phrase): Formula | undefined {
        const split = this.inEquation ? this.splitUpdate(phrase) : undefined;
        if (!split) {
            return undefined;
        }
        const { inner, brackets } = split;
        if (this.updates >= MAX_NESTING) {
            throw new Rejection(tooDeep(phrase.span));
        }
        const problems = this.build.problems.length;
        this.updates++;
        const operand = this.formula(inner);
        this.updates--;
        if (this.build.problems.length > problems && this.build.hasErrors) {
            return operand;
        }
        const opener =
            brackets.receiver.span.end +
            Math.max(0, this.build.textOf({ ...brackets.span, offset: brackets.receiver.span.end }).search(/[[{]/));
        const updateSpan = this.build.origin.lines.span({ offset: opener, end: brackets.span.end });
        return { kind: 'update', update: updateOf(this.expressions, brackets), updateSpan, operand, span: phrase.span };
    }

    /** Brackets at the end of an atom apply to all of it, unless they follow an array. */
    private splitUpdate(phrase: Phrase): { inner: Phrase; brackets: PhraseOf<'index'> } | undefined {
        if (phrase.kind === 'index') {
            return phrase.isBraced || !this.isArray(phrase.receiver)
                ? { inner: phrase.receiver, brackets: phrase }
                : undefined;
        }
        const split =
            phrase.kind === 'binary'
                ? this.splitUpdate(phrase.right)
                : phrase.kind === 'prefix'
                  ? this.splitUpdate(phrase.operand)
                  : undefined;
        if (!split) {
            return undefined;
        }
        const span = { ...phrase.span, end: split.inner.span.end };
        return {
            ...split,
            inner: (phrase.kind === 'binary'
                ? { ...phrase, right: split.inner, span }
                : { ...phrase, operand: split.inner, span }) as Phrase
        };
    }

    private isArray(phrase: Phrase): boolean {
        const mayBe =
            phrase.kind === 'name' || phrase.kind === 'member' || phrase.kind === 'index' || phrase.kind === 'call';
        const value = mayBe ? this.build.tryOut(() => this.expressions.value(phrase)) : undefined;
        return (
            value !== undefined &&
            !(value instanceof Rejection) &&
            value.kind === 'stored' &&
            value.type.kind === 'array'
        );
    }

    private atom(phrase: Phrase): Formula {
        return formulaOfGuard(asGuard(this.build, this.expressions.value(phrase), phrase.span), phrase.span);
    }
}

function isConstant(formula: Formula | undefined, value: boolean): boolean {
    return formula?.kind === 'constant' && formula.value === value;
}

function joined(kind: 'and' | 'or', all: readonly Formula[], span: Span): Formula {
    const settles = kind === 'or';
    const operands = all.filter(operand => !isConstant(operand, !settles));
    if (operands.length === 0 || operands.some(operand => isConstant(operand, settles))) {
        return { kind: 'constant', value: operands.length > 0 ? settles : !settles, span };
    }
    return operands.length === 1 ? operands[0] : { kind, operands, span };
}

function formulaOfGuard(guard: Guard, span: Span): Formula {
    if (guard.kind === 'data') {
        return testsOf(guard.expression, span) ?? { ...guard, span };
    }
    if (guard.kind !== 'clockTest') {
        return joined(
            guard.kind,
            guard.operands.map(operand => formulaOfGuard(operand, span)),
            span
        );
    }
    const { clock, minus, op, bound } = guard;
    return isFixed(clock) && (!minus || isFixed(minus)) && bound.kind === 'number'
        ? {
              kind: 'constraint',
              constraint: { clock: clock.offset, minus: minus?.offset ?? ZERO_CLOCK, op, bound: bound.value },
              span
          }
        : guard;
}

/** The expression as comparisons of variables with constants, if it is no more than that. */
function testsOf(expression: Expression, span: Span): Formula | undefined {
    if (expression.kind === 'and' || expression.kind === 'or') {
        const operands = expression.operands.map(operand => testsOf(operand, span));
        return operands.every(operand => operand !== undefined) ? { kind: expression.kind, operands, span } : undefined;
    }
    if (expression.kind !== 'binary') {
        const variable = variableOf(expression);
        return variable === undefined ? undefined : { kind: 'test', variable, op: '==', value: 1, span };
    }
    const { left, op, right } = expression;
    if (!isComparison(op)) {
        return undefined;
    }
    const [subject, limit] = left.kind === 'number' ? [right, left] : [left, right];
    const variable = variableOf(subject);
    return variable !== undefined && limit.kind === 'number'
        ? { kind: 'test', variable, op: subject === left ? op : MIRRORED[op], value: limit.value, span }
        : undefined;
}
