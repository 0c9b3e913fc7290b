// What a random walk looks for: the states in which one condition has the value that settles a property.

import { ZERO_CLOCK } from '../model/automaton.js';
import { NEGATED } from '../model/conditions.js';
import type { Expression, Guard, Place } from '../model/expression.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { templateOf, type Network } from '../model/network.js';
import { recogniseShorthand } from '../model/recognise-shorthand.js';

export interface Target {
    readonly network: Network;
    /** It has only atoms and connectives. */
    readonly condition: Formula;
    /** The value of the condition in a target state, which is also the verdict: true for `\EF`, and false for `\AG`. */
    readonly sought: boolean;
}

const STATE_KINDS: readonly Formula['kind'][] = [
    'constant',
    'test',
    'data',
    'constraint',
    'clockTest',
    'not',
    'and',
    'or',
    'implies'
];

/** Undefined unless the equation is `\EF` or `\AG` of a state condition, in a network that the stepper can run. */
export function targetOf(model: Model, equation: number): Target | undefined {
    const { network } = model;
    const { body } = model.equations[equation];
    if (!network || !isWalkable(network) || (body.kind === 'shorthand' && body.bound)) {
        return undefined;
    }
    const shorthand = body.kind === 'shorthand' ? body : recogniseShorthand(model, equation);
    if (shorthand?.operator !== 'EF' && shorthand?.operator !== 'AG') {
        return undefined;
    }
    const [condition] = shorthand.operands;
    const isOfOneState = allSubformulas(condition).every(({ kind }) => STATE_KINDS.includes(kind));
    return isOfOneState ? { network, condition, sought: shorthand.operator === 'EF' } : undefined;
}

function isWalkable(network: Network): boolean {
    return (
        network.edges.every(({ sync }) => sync?.kind !== 'event') &&
        network.processes.every((_, process) => templateOf(network, process).initial.length === 1)
    );
}

/** The guard that holds where a state condition has this value. */
export function guardOf(formula: Formula, value: boolean): Guard {
    const { span } = formula;
    switch (formula.kind) {
        case 'constant':
            return { kind: 'data', expression: literal(Number(formula.value === value)) };
        case 'test': {
            const left: Expression = { kind: 'read', place: placeAt('state', formula.variable) };
            const op = value ? formula.op : NEGATED[formula.op];
            return { kind: 'data', expression: { kind: 'binary', op, left, right: literal(formula.value), span } };
        }
        case 'data':
            return value ? formula : { kind: 'data', expression: { kind: 'not', operand: formula.expression } };
        case 'constraint': {
            const { clock, minus, op, bound } = formula.constraint;
            return {
                kind: 'clockTest',
                clock: placeAt('clock', clock),
                minus: minus === ZERO_CLOCK ? undefined : placeAt('clock', minus),
                op: value ? op : NEGATED[op],
                bound: literal(bound),
                span
            };
        }
        case 'clockTest':
            return value ? formula : { ...formula, op: NEGATED[formula.op] };
        case 'not':
            return guardOf(formula.operand, !value);
        case 'and':
        case 'or':
            return {
                kind: (formula.kind === 'and') === value ? 'and' : 'or',
                operands: formula.operands.map(operand => guardOf(operand, value))
            };
        case 'implies':
            return {
                kind: value ? 'or' : 'and',
                operands: [guardOf(formula.premise, !value), guardOf(formula.conclusion, value)]
            };
        default:
            throw new Error(`A formula of kind ${formula.kind} is no state condition.`);
    }
}

function literal(value: number): Expression {
    return { kind: 'number', value };
}

function placeAt(space: Place['space'], offset: number): Place {
    return { space, offset, indices: [] };
}
