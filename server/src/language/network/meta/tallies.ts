import { mayAct } from '../../../analysis/effects.js';
import { mayFailOrAct } from '../../../analysis/faults.js';
import { subexpressions, type Expression, type Statement } from '../../../model/expression.js';
import { withUpdates, type Network } from '../../../model/network.js';
import { ZERO } from '../lowering/folding.js';
import type { MetaVariable } from '../values.js';
import type { MetaCells } from './meta-cells.js';

// A tally is a `meta` variable whose value flows only into tallies, as that of a counter of visits does. No guard,
// invariant, channel, property or other variable depends on one, so the network does the same if it is never assigned.

/**
 * `tests` are the variables that guards, invariants and all else outside updates read, and which are thus no tallies.
 */
export function talliesOf(network: Network, cells: MetaCells, tests: Iterable<MetaVariable>): Set<MetaVariable> {
    const needed = new Set(tests);
    const sources = new Map(cells.variables.map(variable => [variable, new Set<MetaVariable>()]));
    const need = (expression: Expression): Expression => {
        cells.touchedBy([expression]).forEach(variable => needed.add(variable));
        return expression;
    };
    const noteEffect = (effect: Expression): Expression => {
        const target = targetOf(effect, cells);
        for (const part of target ? subexpressions(effect) : [effect]) {
            if (target && !mayAct(part)) {
                cells.touchedBy([part]).forEach(source => sources.get(target)!.add(source));
            } else {
                need(part);
            }
        }
        return effect;
    };
    mapNetwork(network, noteEffect, need);
    needed.forEach(variable => sources.get(variable)!.forEach(source => needed.add(source)));
    return new Set(cells.variables.filter(variable => !needed.has(variable)));
}

/** The operands of an assignment to a tally are still evaluated, for their effects and errors, unless they read one. */
export function withoutTallies(network: Network, cells: MetaCells, tallies: ReadonlySet<MetaVariable>): Network {
    const strip = (effect: Expression): Expression => {
        if (!tallies.has(targetOf(effect, cells)!)) {
            return effect;
        }
        const operands = subexpressions(effect).filter(
            part => mayFailOrAct(part) && !cells.touchedBy([part]).some(variable => tallies.has(variable))
        );
        return operands.length > 1 ? { kind: 'sequence', operands } : (operands[0] ?? ZERO);
    };
    return mapNetwork(network, strip, value => value);
}

function targetOf(effect: Expression, cells: MetaCells): MetaVariable | undefined {
    return effect.kind === 'assign' ? cells.at(effect.place)[0] : undefined;
}

type Change = (expression: Expression) => Expression;

/** Changes the expressions of updates and functions: by `onEffect` if nothing uses the result, and else by `onValue`. */
function mapNetwork(network: Network, onEffect: Change, onValue: Change): Network {
    const effect = (expression: Expression): Expression => {
        switch (expression.kind) {
            case 'sequence':
                return { ...expression, operands: expression.operands.map(effect) };
            case 'conditional': {
                const { test, then, otherwise } = expression;
                return { ...expression, test: onValue(test), then: effect(then), otherwise: effect(otherwise) };
            }
            default:
                return onEffect(expression);
        }
    };
    const statement = (part: Statement): Statement => {
        switch (part.kind) {
            case 'evaluate':
                return { ...part, expression: effect(part.expression) };
            case 'block':
                return { ...part, statements: part.statements.map(statement) };
            case 'if': {
                const otherwise = part.otherwise && statement(part.otherwise);
                return { ...part, test: onValue(part.test), then: statement(part.then), otherwise };
            }
            case 'loop':
                return {
                    ...part,
                    test: onValue(part.test),
                    body: statement(part.body),
                    step: part.step && effect(part.step)
                };
            case 'each':
                return { ...part, body: statement(part.body) };
            case 'return':
                return { ...part, value: part.value && onValue(part.value) };
            case 'assert':
                return { ...part, test: onValue(part.test) };
            default:
                return part;
        }
    };
    return {
        ...network,
        edges: network.edges.map(edge =>
            withUpdates(edge, updates => updates.map(effect).filter(part => part !== ZERO))
        ),
        routines: network.routines.map(routine => ({ ...routine, body: statement(routine.body) }))
    };
}
