import { mayFailOrAct } from '../../../analysis/faults.js';
import { calculate } from '../../../model/arithmetic.js';
import type { Comparison } from '../../../model/automaton.js';
import { NEGATED } from '../../../model/conditions.js';
import {
    atomsOf,
    expressionsOfTest,
    type Expression,
    type Guard,
    type Operator,
    type Place
} from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';

// Makes expressions and guards with their constant parts computed. What would fail stays, to fail if a run gets there.

type Junction = 'and' | 'or';

export const ZERO = numeral(0);

export function numeral(value: number): Expression {
    return { kind: 'number', value };
}

export function isComparison(op: string): op is Comparison {
    return Object.hasOwn(NEGATED, op);
}

export function binary(left: Expression, op: Operator, right: Expression, span: Span): Expression {
    const value =
        left.kind === 'number' && right.kind === 'number' ? calculate(left.value, op, right.value) : undefined;
    if (value !== undefined) {
        return numeral(value);
    }
    if ((op === '+' || op === '-') && right.kind === 'number' && right.value === 0) {
        return left;
    }
    return op === '+' && left.kind === 'number' && left.value === 0 ? right : { kind: 'binary', op, left, right, span };
}

export function not(operand: Expression): Expression {
    if (operand.kind === 'number') {
        return numeral(Number(operand.value === 0));
    }
    return (operand.kind === 'binary' || operand.kind === 'math') && isComparison(operand.op)
        ? { ...operand, op: NEGATED[operand.op] }
        : { kind: 'not', operand };
}

export function shifted(place: Place, cells: number): Place {
    return cells === 0 ? place : { ...place, offset: place.offset + cells };
}

/** A conjunction or a disjunction of operands that are each 0 or 1. */
export function junction(kind: Junction, operands: readonly Expression[]): Expression {
    const kept: Expression[] = [];
    for (const operand of operands.flatMap(inner => (inner.kind === kind ? inner.operands : [inner]))) {
        if (operand.kind !== 'number') {
            kept.push(operand);
        } else if ((operand.value !== 0) === (kind === 'or')) {
            return kept.some(mayFailOrAct) ? { kind, operands: [...kept, operand] } : operand;
        }
    }
    return kept.length > 1 ? { kind, operands: kept } : (kept[0] ?? numeral(Number(kind === 'and')));
}

/** A constant guard has no operands: an empty `and` is true, and an empty `or` is false. */
export function dataGuard(expression: Expression): Guard {
    return expression.kind === 'number'
        ? { kind: expression.value === 0 ? 'or' : 'and', operands: [] }
        : { kind: 'data', expression };
}

export function isConstantGuard(guard: Guard, value: boolean): boolean {
    return guard.kind === (value ? 'and' : 'or') && guard.operands.length === 0;
}

export function guardJunction(kind: Junction, operands: readonly Guard[]): Guard {
    const kept: Guard[] = [];
    for (const operand of operands.flatMap(inner => (inner.kind === kind ? inner.operands : [inner]))) {
        if (isConstantGuard(operand, kind === 'or')) {
            const hidesError = kept.flatMap(atomsOf).flatMap(expressionsOfTest).some(mayFailOrAct);
            return hidesError ? { kind, operands: [...kept, operand] } : operand;
        }
        kept.push(operand);
    }
    return kept.length === 1 ? kept[0] : { kind, operands: kept };
}

export function negateGuard(guard: Guard): Guard {
    switch (guard.kind) {
        case 'data':
            return dataGuard(not(guard.expression));
        case 'clockTest':
            return { ...guard, op: NEGATED[guard.op] };
        default:
            return { kind: guard.kind === 'and' ? 'or' : 'and', operands: guard.operands.map(negateGuard) };
    }
}

export function testsClock(guard: Guard): boolean {
    return guard.kind === 'clockTest' || (guard.kind !== 'data' && guard.operands.some(testsClock));
}

/** The guard with each `x != k` as `x < k || x > k`. */
export function withoutInequality(guard: Guard): Guard {
    if (guard.kind === 'clockTest') {
        return guard.op === '!='
            ? {
                  kind: 'or',
                  operands: [
                      { ...guard, op: '<' },
                      { ...guard, op: '>' }
                  ]
              }
            : guard;
    }
    return guard.kind === 'data' ? guard : { kind: guard.kind, operands: guard.operands.map(withoutInequality) };
}
