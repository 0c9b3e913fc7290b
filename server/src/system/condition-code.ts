// Compiles a condition on control variables to a branching program in one array, which runs without any calls.
import type { Condition, ControlTest } from '../model/automaton.js';
import { hasData } from '../model/conditions.js';
import type { System } from './system.js';

/** An entry point, then instructions of five words: a variable, a range, and where to go from inside and from outside it. */
export type ConditionCode = readonly number[];

const HOLDS = -1;
const FAILS = -2;
const SMALLEST = -0x80000000;
const LARGEST = 0x7fffffff;

/** A condition of a formula, which in a network may hold expressions, and so may throw a `RuntimeFault`. */
export function compileTest(condition: Condition, system: System): (control: Int32Array) => boolean {
    if (condition.kind === 'data') {
        const value = system.compileData(condition);
        return control => value(control) !== 0;
    }
    if (condition.kind === 'test' || !hasData(condition)) {
        const code = compileCondition(condition);
        return control => runCondition(code, control);
    }
    const operands = condition.operands.map(operand => compileTest(operand, system));
    return condition.kind === 'and'
        ? control => operands.every(holds => holds(control))
        : control => operands.some(holds => holds(control));
}

export function compileCondition(condition: Condition): ConditionCode {
    const code = [0];
    code[0] = emit(code, condition, HOLDS, FAILS);
    return code;
}

export function runCondition(code: ConditionCode, values: Int32Array): boolean {
    let at = code[0];
    while (at >= 0) {
        const value = values[code[at]];
        at = value >= code[at + 1] && value <= code[at + 2] ? code[at + 3] : code[at + 4];
    }
    return at === HOLDS;
}

/** Appends the instructions of a condition that go on to `onTrue` or `onFalse`, and gives the index of its first. */
function emit(code: number[], condition: Condition, onTrue: number, onFalse: number): number {
    if (condition.kind === 'test') {
        const [inside, outside] = condition.op === '!=' ? [onFalse, onTrue] : [onTrue, onFalse];
        const [low, high] = rangeOf(condition);
        // If the next instruction repeats this test, as in the clauses that a `forall` makes, jump past it.
        const repeatsAt = (next: number): boolean =>
            next >= 0 && code[next] === condition.variable && code[next + 1] === low && code[next + 2] === high;
        const afterInside = repeatsAt(inside) ? code[inside + 3] : inside;
        const afterOutside = repeatsAt(outside) ? code[outside + 4] : outside;
        const start = code.length;
        code.push(condition.variable, low, high, afterInside, afterOutside);
        return start;
    }
    if (condition.kind === 'data') {
        throw new Error('An expression needs compileTest.');
    }
    return condition.kind === 'and'
        ? condition.operands.reduceRight((next, operand) => emit(code, operand, next, onFalse), onTrue)
        : condition.operands.reduceRight((next, operand) => emit(code, operand, onTrue, next), onFalse);
}

function rangeOf({ op, value }: ControlTest): [number, number] {
    switch (op) {
        case '<':
            return [SMALLEST, value - 1];
        case '<=':
            return [SMALLEST, value];
        case '>':
            return [value + 1, LARGEST];
        case '>=':
            return [value, LARGEST];
        default:
            return [value, value];
    }
}
