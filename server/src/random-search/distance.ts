// A guess at how far the present state is from the target. An atom that fails counts between 1/2 and 1, and less the
// nearer it is to holding. A conjunction adds up its parts, and a disjunction takes the nearest.

import { compare, NEGATED } from '../model/conditions.js';
import { variableOf, type Comparison, type Expression, type Guard } from '../model/expression.js';
import { templateOf, type Template } from '../model/network.js';
import { unlessFaulty } from '../model/runtime-fault.js';
import type { Pending } from '../stepper/compile/compiler.js';
import { clockValue } from '../stepper/compile/timed-condition.js';
import type { Stepper } from '../stepper/stepper.js';

export type Distance = () => number;

const ZERO: Expression = { kind: 'number', value: 0 };

export function compileDistance(stepper: Stepper, target: Guard): Pending<Distance> {
    const pending = ofGuard(stepper, target);
    return () => {
        const distance = pending();
        // It reads every atom, even one that has no value here and that the condition itself would skip.
        return () => unlessFaulty(distance) ?? Infinity;
    };
}

function ofGuard(stepper: Stepper, guard: Guard): Pending<Distance> {
    switch (guard.kind) {
        case 'data':
            return ofExpression(stepper, guard.expression, true);
        case 'clockTest':
            return ofComparison(stepper, clockValue(guard.clock, guard.minus, guard.span), guard.op, guard.bound);
        default:
            return ofJunction(
                guard.kind === 'and',
                guard.operands.map(operand => ofGuard(stepper, operand))
            );
    }
}

function ofExpression(stepper: Stepper, expression: Expression, value: boolean): Pending<Distance> {
    if (expression.kind === 'not') {
        return ofExpression(stepper, expression.operand, !value);
    }
    if (expression.kind === 'and' || expression.kind === 'or') {
        return ofJunction(
            (expression.kind === 'and') === value,
            expression.operands.map(operand => ofExpression(stepper, operand, value))
        );
    }
    if (expression.kind === 'binary' && Object.hasOwn(NEGATED, expression.op)) {
        const op = expression.op as Comparison;
        return ofComparison(stepper, expression.left, value ? op : NEGATED[op], expression.right);
    }
    return ofComparison(stepper, expression, value ? '!=' : '==', ZERO);
}

function ofJunction(needsAll: boolean, operands: readonly Pending<Distance>[]): Pending<Distance> {
    return () => {
        const parts = operands.map(operand => operand());
        return needsAll
            ? () => parts.reduce((sum, part) => sum + part(), 0)
            : () => parts.reduce((least, part) => Math.min(least, part()), Infinity);
    };
}

function ofComparison(stepper: Stepper, left: Expression, op: Comparison, right: Expression): Pending<Distance> {
    const { network, compiler, valuation } = stepper;
    const process = variableOf(left) ?? Infinity;
    if (process < network.processes.length && op === '==' && right.kind === 'number') {
        const { cells } = valuation;
        const byLocation = edgesUpTo(templateOf(network, process), right.value).map(edges => edges && ofGap(edges));
        return () => () => byLocation[cells[process]];
    }
    const sides = [compiler.value(left), compiler.value(right)];
    return () => {
        const [leftValue, rightValue] = sides.map(side => side());
        return () => {
            const difference = leftValue() - rightValue();
            return compare(difference, op, 0) ? 0 : ofGap(Math.abs(difference));
        };
    };
}

function ofGap(gap: number): number {
    return 1 - 1 / (2 + gap);
}

/** By location, the fewest edges that lead from it to `goal`. */
function edgesUpTo({ locations, edges }: Template, goal: number): number[] {
    const sources = locations.map((): number[] => []);
    edges.forEach(({ from, to }) => sources[to].push(from));
    const counts = locations.map((_, location) => (location === goal ? 0 : Infinity));
    const queue = [goal];
    for (const location of queue) {
        for (const source of sources[location] ?? []) {
            if (counts[source] === Infinity) {
                counts[source] = counts[location] + 1;
                queue.push(source);
            }
        }
    }
    return counts;
}
