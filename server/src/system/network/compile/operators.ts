// The closures for operators. The common ones have a closure each, so that none has to look at its operator as it runs.
import { calculate, whyNoResult } from '../../../model/arithmetic.js';
import type { Expression, Operator } from '../../../model/expression.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Span } from '../../../model/span.js';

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
        case '+':
            return state => add(left(state), right(state), span);
        case '==':
            return state => (left(state) === right(state) ? 1 : 0);
        case '!=':
            return state => (left(state) !== right(state) ? 1 : 0);
        case '<':
            return state => (left(state) < right(state) ? 1 : 0);
        case '<=':
            return state => (left(state) <= right(state) ? 1 : 0);
        case '>':
            return state => (left(state) > right(state) ? 1 : 0);
        case '>=':
            return state => (left(state) >= right(state) ? 1 : 0);
        default:
            return state => calculateOrFail(left(state), op, right(state), span);
    }
}

/** Most right sides are numbers, which need no call. */
export function byNumberCode(expression: Expression & { kind: 'binary' }, left: Code, right: number): Code {
    const { op, span } = expression;
    switch (op) {
        case '==':
            return state => (left(state) === right ? 1 : 0);
        case '!=':
            return state => (left(state) !== right ? 1 : 0);
        case '<':
            return state => (left(state) < right ? 1 : 0);
        case '<=':
            return state => (left(state) <= right ? 1 : 0);
        case '>':
            return state => (left(state) > right ? 1 : 0);
        case '>=':
            return state => (left(state) >= right ? 1 : 0);
        case '+':
            return state => add(left(state), right, span);
        default:
            return op === '%' && right > 0
                ? state => (left(state) % right) | 0
                : state => calculateOrFail(left(state), op, right, span);
    }
}

/** Most guards only compare a variable with a number, which needs no calls at all. */
export function equalityCode(variable: number, op: '==' | '!=', value: number): Code {
    return op === '==' ? state => (state[variable] === value ? 1 : 0) : state => (state[variable] !== value ? 1 : 0);
}

function add(left: number, right: number, span: Span): number {
    const sum = left + right;
    return (sum | 0) === sum ? sum : calculateOrFail(left, '+', right, span);
}

export function junctionCode(kind: 'and' | 'or', operands: readonly Code[]): Code {
    const settling = kind === 'or';
    if (operands.length === 2 && !settling) {
        const [first, second] = operands;
        return state => (first(state) !== 0 && second(state) !== 0 ? 1 : 0);
    }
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
    if (operands.length === 1) {
        return operands[0];
    }
    return state => {
        let value = 0;
        for (let index = 0; index < operands.length; index++) {
            value = operands[index](state);
        }
        return value;
    };
}
