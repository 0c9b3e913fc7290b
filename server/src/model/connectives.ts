// Builds the formulas that the tool asks on its own behalf. Each takes its span from its first operand.
import type { Formula, TimeBound } from './formula.js';

export function not(operand: Formula): Formula {
    return { kind: 'not', operand, span: operand.span };
}

export function all(...operands: Formula[]): Formula {
    return { kind: 'and', operands, span: operands[0].span };
}

export function always(operand: Formula, bound?: TimeBound): Formula {
    return { kind: 'shorthand', operator: 'AG', bound, operands: [operand], span: operand.span };
}

export function possibly(operand: Formula): Formula {
    return { kind: 'shorthand', operator: 'EF', operands: [operand], span: operand.span };
}

/** Invalid exactly if a run from some initial state leads to the operand. */
export function never(operand: Formula): Formula {
    return always(not(operand));
}
