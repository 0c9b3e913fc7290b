// A guard, sorted by how each of its parts changes while time passes.
import { NEGATED } from '../../model/conditions.js';
import type { ClockTest, Comparison, Expression, Guard, Place } from '../../model/expression.js';
import type { ClockMotion } from './clock-motion.js';

export interface Order {
    readonly op: Exclude<Comparison, '==' | '!='>;
    /** Whether it is one half of `==` or `!=`. */
    readonly isOfEquality: boolean;
}

export type TimedCondition =
    /** It stays as it is during a delay. */
    | { readonly kind: 'data'; readonly expression: Expression }
    /** `clock - minus op bound`, where the bound stays as it is. */
    | {
          readonly kind: 'clock';
          readonly clock: Place;
          readonly minus?: Place;
          readonly order: Order;
          readonly bound: Expression;
      }
    /** Any other comparison of values that change. The moments at which it turns are found numerically. */
    | { readonly kind: 'comparison'; readonly left: Expression; readonly order: Order; readonly right: Expression }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly TimedCondition[] };

/** The guard, or with `isNegated` its opposite. */
export function timedConditionOf(guard: Guard, motion: ClockMotion, isNegated: boolean = false): TimedCondition {
    switch (guard.kind) {
        case 'data':
            return ofExpression(guard.expression, motion, isNegated);
        case 'clockTest':
            return ofClockTest(guard, motion, isNegated);
        default:
            return junction(
                guard.kind,
                isNegated,
                guard.operands.map(operand => timedConditionOf(operand, motion, isNegated))
            );
    }
}

export function isTimeless(condition: TimedCondition): boolean {
    return condition.kind === 'data' || ('operands' in condition && condition.operands.every(isTimeless));
}

/** The left side of a test of clocks, as a real number. */
export function clockValue(clock: Place, minus: Place | undefined, span: ClockTest['span']): Expression {
    const read = (place: Place): Expression => ({ kind: 'read', place, isReal: true });
    return minus ? { kind: 'math', op: '-', operands: [read(clock), read(minus)], span } : read(clock);
}

function ofClockTest(
    { clock, minus, op, bound, span }: ClockTest,
    motion: ClockMotion,
    isNegated: boolean
): TimedCondition {
    return byOrders(isNegated ? NEGATED[op] : op, order =>
        motion.changesWithTime(bound)
            ? { kind: 'comparison', left: clockValue(clock, minus, span), order, right: bound }
            : { kind: 'clock', clock, minus, order, bound }
    );
}

function ofExpression(expression: Expression, motion: ClockMotion, isNegated: boolean): TimedCondition {
    if (!motion.changesWithTime(expression)) {
        return { kind: 'data', expression: isNegated ? { kind: 'not', operand: expression } : expression };
    }
    if (expression.kind === 'not') {
        return ofExpression(expression.operand, motion, !isNegated);
    }
    if (expression.kind === 'and' || expression.kind === 'or') {
        return junction(
            expression.kind,
            isNegated,
            expression.operands.map(operand => ofExpression(operand, motion, isNegated))
        );
    }
    if (expression.kind === 'math' && Object.hasOwn(NEGATED, expression.op)) {
        const [left, right] = expression.operands;
        const op = expression.op as Comparison;
        return byOrders(isNegated ? NEGATED[op] : op, order => ({ kind: 'comparison', left, order, right }));
    }
    // It may be a call, of which we see only the result: 1 where it is false, and else 0.
    return {
        kind: 'comparison',
        left: { kind: 'not', operand: expression },
        order: { op: isNegated ? '>' : '<', isOfEquality: false },
        right: { kind: 'number', value: 0.5 }
    };
}

/** Equality holds for one moment only, so it is found as the place where two orders meet. */
function byOrders(op: Comparison, test: (order: Order) => TimedCondition): TimedCondition {
    switch (op) {
        case '==':
            return {
                kind: 'and',
                operands: [test({ op: '>=', isOfEquality: true }), test({ op: '<=', isOfEquality: true })]
            };
        case '!=':
            return {
                kind: 'or',
                operands: [test({ op: '<', isOfEquality: true }), test({ op: '>', isOfEquality: true })]
            };
        default:
            return test({ op, isOfEquality: false });
    }
}

function junction(written: 'and' | 'or', isNegated: boolean, parts: readonly TimedCondition[]): TimedCondition {
    const kind = (written === 'and') !== isNegated ? 'and' : 'or';
    const operands = parts.flatMap(part => (part.kind === kind ? part.operands : [part]));
    return operands.length === 1 ? operands[0] : { kind, operands };
}
