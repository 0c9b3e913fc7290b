import type { Formula, Shorthand } from './formula.js';
import type { Span } from './span.js';

export const SHORTHAND_SIGN: Readonly<Record<Shorthand, 'mu' | 'nu'>> = { AG: 'nu', EG: 'nu', EF: 'mu', AF: 'mu', AU: 'mu', EU: 'mu' };

/** Makes formulas that have no text of their own, and so all point at one span. */
export class FormulaBuilder {
    constructor(private readonly span: Span) { }

    constant(value: boolean): Formula {
        return { kind: 'constant', value, span: this.span };
    }

    and(...operands: Formula[]): Formula {
        return { kind: 'and', operands, span: this.span };
    }

    or(...operands: Formula[]): Formula {
        return { kind: 'or', operands, span: this.span };
    }

    act(kind: 'existAct' | 'allAct', operand: Formula): Formula {
        return { kind, operand, span: this.span };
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
            return make.and(make.time('forallTime', make.or(a, allNext), a), make.or(make.wait('unableWaitInf'), make.time('existsTime', a)));
        case 'EG':
            return make.or(make.time('existsTime', make.and(a, someNext), a), make.and(make.wait('ableWaitInf'), make.time('forallTime', a)));
        case 'AU':
            return make.and(
                make.time('forallTime', make.and(make.or(a, b), make.or(b, allNext)), b),
                make.or(make.wait('unableWaitInf'), make.time('existsTime', b, a)));
        case 'EU':
            return make.time('existsTime', make.or(b, make.and(a, someNext)), a);
    }
}
