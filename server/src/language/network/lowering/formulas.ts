import { ZERO_CLOCK } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import { isFixed, variableOf, type Expression, type Guard } from '../../../model/expression.js';
import type { Formula, Shorthand } from '../../../model/formula.js';
import { MAX_NESTING } from '../../../model/limits.js';
import { FormulaBuilder } from '../../../model/shorthands.js';
import type { Span } from '../../../model/span.js';
import { checkShorthand, negatable } from '../../logic/formula-rules.js';
import { replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../pes/symbols.js';
import { tooDeep } from '../../pes/syntax/nesting.js';
import type { Build } from './build.js';
import { checkClockConstant } from './clocks.js';
import { warnOfWeakImplication, type Expressions } from './expressions.js';
import { isComparison, numeral } from './folding.js';
import { updateOf } from './formula-updates.js';
import { lookUp } from './names.js';
import { asGuard, asInteger } from './operands.js';
import { Rejection } from './rejection.js';
import type { Term, TermOf } from './terms.js';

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
    formula(term: Term): Formula {
        const { build } = this;
        return (
            build.attempt(() => build.pure('A formula', () => this.lower(term))) ?? {
                kind: 'ableWaitInf',
                span: term.span
            }
        );
    }

    private lower(term: Term): Formula {
        const { span } = term;
        this.build.countWork(span);
        switch (term.kind) {
            case 'group':
                return this.lower(term.inner);
            case 'not': {
                const operand = negatable(this.build, this.formula(term.operand), "after '!'");
                return operand.kind === 'constant'
                    ? { kind: 'constant', value: !operand.value, span }
                    : { kind: 'not', operand, span };
            }
            case 'and':
            case 'or':
                return this.junction(term.kind, term.operands, span);
            case 'implies':
                return this.implication(term);
            case 'modal':
                return this.modal(term);
            case 'name':
                return this.word(term) ?? this.atom(term);
            case 'quantified':
                return term.node.quantifier === 'sum' ? this.atom(term) : this.quantified(term);
            default:
                return this.updated(term) ?? this.atom(term);
        }
    }

    private junction(kind: 'and' | 'or', terms: readonly Term[], span: Span): Formula {
        const operands: Formula[] = [];
        for (const term of terms) {
            if (isConstant(operands.at(-1), kind === 'or')) {
                this.build.checkOnly(() => this.formula(term));
            } else {
                operands.push(this.formula(term));
            }
        }
        return joined(kind, operands, span);
    }

    private implication({ op, left, right, span }: TermOf<'implies'>): Formula {
        const premise = negatable(this.build, this.formula(left), `before '${op}'`);
        if (isConstant(premise, false)) {
            this.build.checkOnly(() => this.formula(right));
            return { kind: 'constant', value: true, span };
        }
        // It stays an implication even if it is always true, since the test for vacuity asks whether its premise can hold.
        return { kind: 'implies', premise, conclusion: this.formula(right), span };
    }

    private quantified({ node: { binder, quantifier }, body, span }: TermOf<'quantified'>): Formula {
        const { expressions } = this;
        warnOfWeakImplication(this.build, quantifier, body);
        const operands = expressions.forEachValue(binder, expressions.types.domainOf(binder), () => this.formula(body));
        return joined(quantifier === 'forall' ? 'and' : 'or', operands, span);
    }

    private modal({ node, operands: terms, relative, span }: TermOf<'modal'>): Formula {
        const { build } = this;
        const operands = terms.map(operand => this.formula(operand));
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
    private word({ node, name, span }: TermOf<'name'>): Formula | undefined {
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

    private updated(term: Term): Formula | undefined {
        const split = this.inEquation ? this.splitUpdate(term) : undefined;
        if (!split) {
            return undefined;
        }
        const { inner, brackets } = split;
        if (this.updates >= MAX_NESTING) {
            throw new Rejection(tooDeep(term.span));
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
        return { kind: 'update', update: updateOf(this.expressions, brackets), updateSpan, operand, span: term.span };
    }

    /** Brackets at the end of an atom apply to all of it, unless they follow an array. */
    private splitUpdate(term: Term): { inner: Term; brackets: TermOf<'index'> } | undefined {
        if (term.kind === 'index') {
            return term.isBraced || !this.isArray(term.receiver) ? { inner: term.receiver, brackets: term } : undefined;
        }
        const split =
            term.kind === 'binary'
                ? this.splitUpdate(term.right)
                : term.kind === 'prefix'
                  ? this.splitUpdate(term.operand)
                  : undefined;
        if (!split) {
            return undefined;
        }
        const span = { ...term.span, end: split.inner.span.end };
        return {
            ...split,
            inner: (term.kind === 'binary'
                ? { ...term, right: split.inner, span }
                : { ...term, operand: split.inner, span }) as Term
        };
    }

    private isArray(term: Term): boolean {
        const mayBe = term.kind === 'name' || term.kind === 'member' || term.kind === 'index' || term.kind === 'call';
        const value = mayBe ? this.build.tryOut(() => this.expressions.value(term)) : undefined;
        return (
            value !== undefined &&
            !(value instanceof Rejection) &&
            value.kind === 'stored' &&
            value.type.kind === 'array'
        );
    }

    private atom(term: Term): Formula {
        return formulaOfGuard(asGuard(this.build, this.expressions.value(term), term.span), term.span);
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
