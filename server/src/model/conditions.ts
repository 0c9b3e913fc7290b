import type { Automaton, ClockConstraint, Comparison, Condition, ControlTest, Update } from './automaton.js';

export const NEGATED: Readonly<Record<Comparison, Comparison>> = { '<': '>=', '<=': '>', '==': '!=', '!=': '==', '>=': '<', '>': '<=' };
/** The same comparison with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '==': '==', '!=': '!=', '>=': '<=', '>': '<' };

export const ALWAYS: Condition = { kind: 'and', operands: [] };
export const NEVER: Condition = { kind: 'or', operands: [] };

export function compare(left: number, op: Comparison, right: number): boolean {
    switch (op) {
        case '<': return left < right;
        case '<=': return left <= right;
        case '==': return left === right;
        case '!=': return left !== right;
        case '>=': return left >= right;
        case '>': return left > right;
    }
}

/** Whether the condition holds if `passes` gives the outcome of each test. */
export function evaluate(condition: Condition, passes: (test: ControlTest) => boolean): boolean {
    switch (condition.kind) {
        case 'test': return passes(condition);
        case 'and': return condition.operands.every(operand => evaluate(operand, passes));
        case 'or': return condition.operands.some(operand => evaluate(operand, passes));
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
    return condition.kind === 'test'
        ? { kind: 'test', variable: condition.variable, op: NEGATED[condition.op], value: condition.value }
        : { kind: condition.kind === 'and' ? 'or' : 'and', operands: condition.operands.map(negate) };
}

export function testsOf(condition: Condition, found: ControlTest[] = []): ControlTest[] {
    if (condition.kind === 'test') {
        found.push(condition);
    } else {
        condition.operands.forEach(operand => testsOf(operand, found));
    }
    return found;
}

export function conjunctsOf(condition: Condition, found: Condition[] = []): Condition[] {
    if (condition.kind === 'and') {
        condition.operands.forEach(operand => conjunctsOf(operand, found));
    } else {
        found.push(condition);
    }
    return found;
}

/** The value that the condition plainly demands of a variable, if it does. */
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

/** The clock constraints that a state with these control values must meet to be legal. */
export function invariantAt(automaton: Automaton, control: ArrayLike<number>): ClockConstraint[] {
    return automaton.invariants.flatMap(invariant => holds(invariant.condition, control) ? invariant.constraints : []);
}

export function controlAfter(update: Update, control: readonly number[]): number[] {
    const after = [...control];
    for (const { variable, value, copies } of update.assignments) {
        after[variable] = copies ? control[value] : value;
    }
    return after;
}
