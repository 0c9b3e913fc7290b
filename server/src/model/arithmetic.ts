import { compare } from './conditions.js';
import type { Operator } from './expression.js';

/** C's arithmetic on 32-bit integers. Undefined where it has no result, and `whyNoResult` then says why. */
export function calculate(left: number, op: Operator, right: number): number | undefined {
    const result = exactly(left, op, right);
    return (result | 0) === result ? result | 0 : undefined;
}

/** A sentence for the user. */
export function whyNoResult(left: number, op: Operator, right: number): string {
    if (op === '/' || op === '%') {
        return right === 0 ? `This divides ${left} by zero.` : `${left} ${op} ${right} does not fit in 32 bits.`;
    }
    if (right < 0 && (op === '<<' || op === '>>' || op === '**')) {
        return `The right side of ${left} ${op} ${right} is negative.`;
    }
    return `${left} ${op} ${right} does not fit in 32 bits.`;
}

function exactly(left: number, op: Operator, right: number): number {
    switch (op) {
        case '+':
            return left + right;
        case '-':
            return left - right;
        case '*':
            return left * right;
        case '/':
            return Math.trunc(left / right);
        case '%':
            return left % right;
        case '**':
            return right < 0 ? NaN : left ** right;
        case '<<':
            return right < 0 || right > 31 ? NaN : left << right;
        case '>>':
            return right < 0 ? NaN : left >> Math.min(right, 31);
        case '&':
            return left & right;
        case '|':
            return left | right;
        case '^':
            return left ^ right;
        case 'min':
            return Math.min(left, right);
        case 'max':
            return Math.max(left, right);
        default:
            return Number(compare(left, op, right));
    }
}
