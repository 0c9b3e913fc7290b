import type { Condition, ControlTest } from '../../model/automaton.js';

/** An entry point, then instructions of five words: a variable, a range, and where to go from inside and from outside it. */
export type ConditionCode = readonly number[];

const HOLDS = -1;
const FAILS = -2;
const LARGEST = 0x3fffffff;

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

function emit(code: number[], condition: Condition, onTrue: number, onFalse: number): number {
    if (condition.kind === 'test') {
        const [inside, outside] = condition.op === '!=' ? [onFalse, onTrue] : [onTrue, onFalse];
        return code.push(condition.variable, ...rangeOf(condition), inside, outside) - 5;
    }
    return condition.kind === 'and'
        ? condition.operands.reduceRight((next, operand) => emit(code, operand, next, onFalse), onTrue)
        : condition.operands.reduceRight((next, operand) => emit(code, operand, onTrue, next), onFalse);
}

function rangeOf({ op, value }: ControlTest): [number, number] {
    switch (op) {
        case '<': return [0, value - 1];
        case '<=': return [0, value];
        case '>': return [value + 1, LARGEST];
        case '>=': return [value, LARGEST];
        default: return [value, value];
    }
}
