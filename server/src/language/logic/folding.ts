// Folds `TRUE` and `FALSE` into the connectives around them.

import type { Formula } from '../../model/formula.js';
import type { Span } from '../../model/span.js';

export function isConstant(formula: Formula | undefined, value: boolean): boolean {
    return formula?.kind === 'constant' && formula.value === value;
}

/** The conjunction or disjunction of the formulas, with no constant among its operands. */
export function foldedJunction(kind: 'and' | 'or', formulas: readonly Formula[], span: Span): Formula {
    const decisive = kind === 'or';
    if (formulas.some(formula => isConstant(formula, decisive))) {
        return { kind: 'constant', value: decisive, span };
    }
    const operands = formulas.filter(formula => formula.kind !== 'constant');
    if (operands.length === 0) {
        return { kind: 'constant', value: !decisive, span };
    }
    return operands.length === 1 ? operands[0] : { kind, operands, span };
}
