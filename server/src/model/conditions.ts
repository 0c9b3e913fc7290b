// Evaluates and transforms conditions on control variables, and constraints on clocks.
import {
    ZERO_CLOCK,
    type ClockConstraint,
    type ClockCopy,
    type Comparison,
    type Condition,
    type ControlTest,
    type Update
} from './automaton.js';

export const NEGATED: Readonly<Record<Comparison, Comparison>> = {
    '<': '>=',
    '<=': '>',
    '==': '!=',
    '!=': '==',
    '>=': '<',
    '>': '<='
};
/** The same comparison with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
    '<': '>',
    '<=': '>=',
    '==': '==',
    '!=': '!=',
    '>=': '<=',
    '>': '<'
};

export const ALWAYS: Condition = { kind: 'and', operands: [] };
export const NEVER: Condition = { kind: 'or', operands: [] };

export function compare(left: number, op: Comparison, right: number): boolean {
    switch (op) {
        case '<':
            return left < right;
        case '<=':
            return left <= right;
        case '==':
            return left === right;
        case '!=':
            return left !== right;
        case '>=':
            return left >= right;
        case '>':
            return left > right;
    }
}

/** Whether the condition holds if `passes` gives the outcome of each test. A network's expressions count as true. */
export function evaluate(condition: Condition, passes: (test: ControlTest) => boolean): boolean {
    switch (condition.kind) {
        case 'test':
            return passes(condition);
        case 'data':
            return true;
        case 'and':
            return condition.operands.every(operand => evaluate(operand, passes));
        case 'or':
            return condition.operands.some(operand => evaluate(operand, passes));
    }
}

export function holds(condition: Condition, control: ArrayLike<number>): boolean {
    return evaluate(condition, test => compare(control[test.variable], test.op, test.value));
}

/** False if the condition fails whenever the variable has this value, whatever the others have. */
export function mayHold(condition: Condition, variable: number, value: number): boolean {
    return evaluate(condition, test => test.variable !== variable || compare(value, test.op, test.value));
}

export function negate(condition: Condition): Condition {
    if (condition.kind === 'data') {
        return { kind: 'data', expression: { kind: 'not', operand: condition.expression } };
    }
    return condition.kind === 'test'
        ? { kind: 'test', variable: condition.variable, op: NEGATED[condition.op], value: condition.value }
        : { kind: condition.kind === 'and' ? 'or' : 'and', operands: condition.operands.map(negate) };
}

export function testsOf(condition: Condition, found: ControlTest[] = []): ControlTest[] {
    if (condition.kind === 'test') {
        found.push(condition);
    } else if (condition.kind !== 'data') {
        condition.operands.forEach(operand => testsOf(operand, found));
    }
    return found;
}

export function hasData(condition: Condition): boolean {
    return condition.kind === 'data' || (condition.kind !== 'test' && condition.operands.some(hasData));
}

export function conjunctsOf(condition: Condition, found: Condition[] = []): Condition[] {
    if (condition.kind === 'and') {
        condition.operands.forEach(operand => conjunctsOf(operand, found));
    } else {
        found.push(condition);
    }
    return found;
}

/** The value v, if the condition is `variable == v` or a conjunction with such a part. */
export function requiredValue(condition: Condition, variable: number): number | undefined {
    if (condition.kind === 'test') {
        return condition.variable === variable && condition.op === '==' ? condition.value : undefined;
    }
    if (condition.kind === 'and') {
        for (const operand of condition.operands) {
            const value = requiredValue(operand, variable);
            if (value !== undefined) {
                return value;
            }
        }
    }
    return undefined;
}

/** The ways in which a constraint can fail, each of them convex. */
export function failuresOf(constraint: ClockConstraint): ClockConstraint[] {
    const ops: Comparison[] = constraint.op === '==' ? ['<', '>'] : [NEGATED[constraint.op]];
    return ops.map(op => ({ ...constraint, op }));
}

/** What must hold before clocks are set for the constraint to hold after it. */
export function constraintBefore(
    { clock, minus, op, bound }: ClockConstraint,
    copies: readonly ClockCopy[]
): ClockConstraint {
    const [first, second] = [clock, minus].map(
        (side): ClockCopy => copies.find(copy => copy.clock === side) ?? { clock: side, source: side }
    );
    const shifted = bound - (first.offset ?? 0) + (second.offset ?? 0);
    return first.source === ZERO_CLOCK && second.source !== ZERO_CLOCK
        ? { clock: second.source, minus: ZERO_CLOCK, op: MIRRORED[op], bound: -shifted }
        : { clock: first.source, minus: second.source, op, bound: shifted };
}

export function controlAfter(update: Update, control: readonly number[]): number[] {
    const after = [...control];
    for (const { variable, value, copies } of update.assignments) {
        after[variable] = copies ? control[value] : value;
    }
    return after;
}
