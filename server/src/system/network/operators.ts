import { calculate, whyNoResult } from '../../model/arithmetic.js';
import type { Expression, Operator } from '../../model/expression.js';
import { RuntimeFault } from '../../model/runtime-fault.js';
import type { Span } from '../../model/span.js';

/** A compiled expression. It reads the state, and may change it. */
export type Code = (state: Int32Array) => number;

export function calculateOrFail(left: number, op: Operator, right: number, span: Span): number {
    const result = calculate(left, op, right);
    if (result === undefined) {
        throw new RuntimeFault(span, whyNoResult(left, op, right));
    }
    return result;
}

export function binaryCode({ op, span }: Expression & { kind: 'binary' }, left: Code, right: Code): Code {
    switch (op) {
        case '==': return state => left(state) === right(state) ? 1 : 0;
        case '!=': return state => left(state) !== right(state) ? 1 : 0;
        case '<': return state => left(state) < right(state) ? 1 : 0;
        case '<=': return state => left(state) <= right(state) ? 1 : 0;
        case '>': return state => left(state) > right(state) ? 1 : 0;
        case '>=': return state => left(state) >= right(state) ? 1 : 0;
        default: return state => calculateOrFail(left(state), op, right(state), span);
    }
}

/** Most guards only compare a variable with a number, which needs no further calls. */
export function equalityCode(variable: number, op: '==' | '!=', value: number): Code {
    return op === '==' ? state => state[variable] === value ? 1 : 0 : state => state[variable] !== value ? 1 : 0;
}

export function junctionCode(kind: 'and' | 'or', operands: readonly Code[]): Code {
    const settling = kind === 'or';
    return state => {
        for (let index = 0; index < operands.length; index++) {
            if ((operands[index](state) !== 0) === settling) {
                return Number(settling);
            }
        }
        return Number(!settling);
    };
}

export function sequenceCode(operands: readonly Code[]): Code {
    return operands.length === 1 ? operands[0] : state => {
        let value = 0;
        for (let index = 0; index < operands.length; index++) {
            value = operands[index](state);
        }
        return value;
    };
}
