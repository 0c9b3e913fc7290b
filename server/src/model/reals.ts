// Tells real numbers from integers in expressions.
import { allExpressions, type Expression, type Routine } from './expression.js';
import type { Network } from './network.js';
import { isPureFunction, PURE_FUNCTIONS, type RealOperation } from './real-operations.js';

const COMPARISONS: readonly string[] = ['<', '<=', '==', '!=', '>=', '>'];

export function resultOf(op: RealOperation): 'double' | 'int' | 'bool' {
    return isPureFunction(op) ? PURE_FUNCTIONS[op].result : COMPARISONS.includes(op) ? 'bool' : 'double';
}

/** Whether its value is a `double`. */
export function givesReal(expression: Expression, routines: readonly Routine[]): boolean {
    switch (expression.kind) {
        case 'math':
            return resultOf(expression.op) === 'double';
        case 'call':
            return routines[expression.routine].result?.isReal === true;
        case 'conditional':
            return givesReal(expression.then, routines) || givesReal(expression.otherwise, routines);
        case 'sequence':
            return expression.operands.slice(-1).some(last => givesReal(last, routines));
        case 'setClock':
            return givesReal(expression.value, routines);
        default:
            return 'isReal' in expression && expression.isReal === true;
    }
}

/** Whether this very operation, apart from its operands, needs more than integers. */
export function handlesReals(
    expression: Expression,
    { routines, locals }: Pick<Network, 'routines' | 'locals'>
): boolean {
    switch (expression.kind) {
        case 'math':
            return true;
        case 'copy':
            return expression.hasReals === true;
        case 'call': {
            const { result, parameters } = routines[expression.routine];
            return result?.isReal === true || parameters.some(cell => locals[cell].isReal);
        }
        default:
            return 'isReal' in expression && expression.isReal === true;
    }
}

/** Whether any part of it, or of a function that it calls, needs more than integers. */
export function involvesReals(expression: Expression, code: Pick<Network, 'routines' | 'locals'>): boolean {
    return [...allExpressions([expression], code.routines)].some(part => handlesReals(part, code));
}
