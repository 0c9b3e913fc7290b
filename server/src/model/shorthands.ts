// The TCTL operators, such as `\AG` and `\AF`, as fixpoint equations of the timed modal mu-calculus.
import { ZERO_CLOCK, type Comparison } from './automaton.js';
import type { Formula, Shorthand, TimeBound, ActionSet } from './formula.js';
import type { Span } from './span.js';

export const SHORTHAND_SIGN: Readonly<Record<Shorthand, 'mu' | 'nu'>> = {
    AG: 'nu',
    EG: 'nu',
    EF: 'mu',
    AF: 'mu',
    AU: 'mu',
    EU: 'mu'
};

/** Makes formulas that have no text of their own, and so all point at one span. */
export class FormulaBuilder {
    constructor(private readonly span: Span) {}

    constant(value: boolean): Formula {
        return { kind: 'constant', value, span: this.span };
    }

    and(...operands: Formula[]): Formula {
        return { kind: 'and', operands, span: this.span };
    }

    or(...operands: Formula[]): Formula {
        return { kind: 'or', operands, span: this.span };
    }

    act(kind: 'existAct' | 'allAct', operand: Formula, actions?: ActionSet): Formula {
        return { kind, operand, ...(actions && { actions }), span: this.span };
    }

    time(kind: 'existsTime' | 'forallTime', operand: Formula, relative?: Formula): Formula {
        return { kind, operand, relative, span: this.span };
    }

    wait(kind: 'ableWaitInf' | 'unableWaitInf'): Formula {
        return { kind, span: this.span };
    }

    /** Some transition can fire, now or after a delay. */
    canMove(): Formula {
        return this.time('existsTime', this.act('existAct', this.constant(true)));
    }
}

/** The body of the equation that a shorthand stands for, where `self` names that equation. */
export function expandShorthand(operator: Shorthand, [a, b]: readonly Formula[], self: Formula): Formula {
    const make = new FormulaBuilder(self.span);
    const allNext = make.act('allAct', self);
    const someNext = make.act('existAct', self);
    switch (operator) {
        case 'AG':
            return make.time('forallTime', make.and(a, allNext));
        case 'EF':
            return make.time('existsTime', make.or(a, someNext));
        case 'AF':
            return make.and(
                make.time('forallTime', make.or(a, allNext), a),
                make.or(make.wait('unableWaitInf'), make.time('existsTime', a))
            );
        case 'EG':
            return make.or(
                make.time('existsTime', make.and(a, someNext), a),
                make.and(make.wait('ableWaitInf'), make.time('forallTime', a))
            );
        case 'AU':
            return make.and(
                make.time('forallTime', make.and(make.or(a, b), make.or(b, allNext)), b),
                make.or(make.wait('unableWaitInf'), make.time('existsTime', b, a))
            );
        case 'EU':
            return make.time('existsTime', make.or(b, make.and(a, someNext)), a);
    }
}

/** If the bound is a deadline, the comparison `time op bound` that says that it has been missed. */
export function lateComparison(operator: Shorthand, { op }: TimeBound): '>' | '>=' | undefined {
    if (!['AF', 'AU', 'EG'].includes(operator) || op === '>' || op === '>=') {
        return undefined;
    }
    return op === '<' ? '>=' : '>';
}

export function timerTest(timer: number, { op, value }: TimeBound, span: Span): Formula {
    return { kind: 'constraint', constraint: { clock: timer, minus: ZERO_CLOCK, op, bound: value }, span };
}

/** What the last operand of a shorthand becomes under a time bound. */
export function boundedOperand(operator: Shorthand, written: Formula, isInBound: Formula): Formula {
    return operator.endsWith('G')
        ? { kind: 'implies', premise: isInBound, conclusion: written, span: written.span }
        : { kind: 'and', operands: [written, isInBound], span: written.span };
}

/**
 * As `expandShorthand`, with a time bound that the clock `timer` measures. Once a deadline is missed, the recursion
 * stops.
 */
export function expandBounded(
    operator: Shorthand,
    operands: readonly Formula[],
    self: Formula,
    bound: TimeBound,
    timer: number
): Formula {
    const { span } = self;
    const make = new FormulaBuilder(span);
    const timeIs = (op: Comparison): Formula => timerTest(timer, { ...bound, op }, span);
    const first = operands.slice(0, -1);
    const last = boundedOperand(operator, operands[first.length], timeIs(bound.op));
    const late = lateComparison(operator, bound);
    if (!late) {
        return expandShorthand(operator, [...first, last], self);
    }
    if (operator !== 'EG') {
        return expandShorthand('AU', [make.and(...first, timeIs(late === '>' ? '<=' : '<')), last], self);
    }
    // The dual of that until.
    return make.or(
        make.time('existsTime', make.or(timeIs(late), make.and(last, make.act('existAct', self))), last),
        make.and(make.wait('ableWaitInf'), make.time('forallTime', last))
    );
}

/** As `expandShorthand`, for UPPAAL's `E[]` and its dual `A<>`, where a run may end in a timelock. */
export function expandWithTimelocks(operator: Shorthand, [a]: readonly Formula[], self: Formula): Formula {
    const make = new FormulaBuilder(self.span);
    if (operator === 'EG') {
        const deadlock = make.time('forallTime', make.act('allAct', make.constant(false)));
        return make.or(
            make.time('existsTime', make.and(a, make.act('existAct', self)), a),
            make.and(make.time('forallTime', a), make.or(make.wait('ableWaitInf'), make.time('existsTime', deadlock)))
        );
    }
    return make.and(
        make.time('forallTime', make.or(a, make.act('allAct', self)), a),
        make.or(
            make.time('existsTime', a),
            make.and(make.wait('unableWaitInf'), make.time('forallTime', make.canMove()))
        )
    );
}
