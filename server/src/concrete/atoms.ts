// Evaluates the atoms of formulas, and their Boolean combinations, in one concrete state.

import { ZERO_CLOCK, type ClockConstraint } from '../model/automaton.js';
import { compare } from '../model/conditions.js';
import { allExpressions, expressionsOfTest, type ClockTest, type DataTest, type Place } from '../model/expression.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { unlessFaulty } from '../model/runtime-fault.js';
import { systemOf } from '../system/system-of.js';
import { meets, type State } from './state.js';

const dataCodes = new WeakMap<DataTest, (control: Int32Array) => number>();
const clockCodes = new WeakMap<ClockTest, (control: Int32Array) => ClockConstraint>();

/** The value of a formula that has only atoms and connectives. An atom with a fault is false. */
export function valueOf(model: Model, formula: Formula, state: State): boolean {
    const holds = (part: Formula): boolean => valueOf(model, part, state);
    switch (formula.kind) {
        case 'constant':
            return formula.value;
        case 'test':
            return compare(state.control[formula.variable], formula.op, formula.value);
        case 'data':
            return (dataValue(model, formula, state) ?? 0) !== 0;
        case 'constraint':
        case 'clockTest': {
            const constraint = constraintOfAtom(model, formula, state);
            return constraint !== undefined && meets(state.clocks, constraint);
        }
        case 'not':
            return !holds(formula.operand);
        case 'and':
            return formula.operands.every(holds);
        case 'or':
            return formula.operands.some(holds);
        case 'implies':
            return !holds(formula.premise) || holds(formula.conclusion);
        default:
            throw new Error(`A formula of kind ${formula.kind} has no value in one state alone.`);
    }
}

/** What a test demands of the clocks in a state, unless it has a fault there. */
export function constraintAt(
    model: Model,
    test: ClockConstraint | ClockTest,
    { control }: State
): ClockConstraint | undefined {
    if (!('kind' in test)) {
        return test;
    }
    if (!clockCodes.has(test)) {
        clockCodes.set(test, systemOf(model).compileClockTest(test));
    }
    return unlessFaulty(() => clockCodes.get(test)!(Int32Array.from(control)));
}

/** The same for a formula. Undefined too if it is no atom about clocks. */
export function constraintOfAtom(model: Model, formula: Formula, state: State): ClockConstraint | undefined {
    if (formula.kind === 'constraint') {
        return formula.constraint;
    }
    return formula.kind === 'clockTest' ? constraintAt(model, formula, state) : undefined;
}

/** The control variables and the clocks that a formula names, as they are in a state. */
export function namedBy(
    model: Model,
    formula: Formula,
    state: State
): { readonly kind: 'control' | 'clock'; readonly number: number }[] {
    const variableAt = (place: Place): number[] => {
        const address =
            place.space === 'state' && !place.base
                ? dataValue(model, { kind: 'data', expression: { kind: 'address', place } }, state)
                : undefined;
        return address === undefined ? [] : [address];
    };
    return allSubformulas(formula).flatMap(part => {
        const constraint = constraintOfAtom(model, part, state);
        const clocks = constraint ? [constraint.clock, constraint.minus].filter(clock => clock !== ZERO_CLOCK) : [];
        const expressions =
            part.kind === 'data' || part.kind === 'clockTest' ? [...allExpressions(expressionsOfTest(part))] : [];
        const variables =
            part.kind === 'test'
                ? [part.variable]
                : expressions.flatMap(inner => (inner.kind === 'read' ? variableAt(inner.place) : []));
        return [
            ...clocks.map(number => ({ kind: 'clock' as const, number })),
            ...variables.map(number => ({ kind: 'control' as const, number }))
        ];
    });
}

function dataValue(model: Model, test: DataTest, { control }: State): number | undefined {
    if (!dataCodes.has(test)) {
        dataCodes.set(test, systemOf(model).compileData(test));
    }
    return unlessFaulty(() => dataCodes.get(test)!(Int32Array.from(control)));
}
