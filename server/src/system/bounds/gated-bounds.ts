// Lowers the LU bounds of a network where a shared variable, such as a lock, keeps a guard from reading its clock.
//
// The guard `lock == me && x > 19` reads x only while `lock == me`. If every edge that gives `lock` that value also
// resets x, then at the other values of `lock` this guard needs no bound on x. Such a variable is called a gate.
import { isFixed, type Expression, type Guard } from '../../model/expression.js';
import type { Edge, Network } from '../../model/network.js';
import { noBounds, coverBounds, type LuBounds } from './lu-bounds.js';
import { Accesses } from '../../analysis/effects.js';
import type { ClockUsage } from './clock-usage.js';
import { conjunctsOfGuard } from '../network/compile/guard-code.js';

/**
 * With more gates than this, none is used. Each costs a pass over the bounds at every new discrete state, and using
 * only some would give symmetric processes different bounds.
 */
const MAX_GATES = 4;

/** LuBounds that suffice for each value of a variable, whatever the locations. */
export interface Gate {
    readonly variable: number;
    readonly byValue: ReadonlyMap<number, LuBounds>;
    readonly otherwise: LuBounds;
}

/**
 * `demands` has, by edge, the bounds that its guard needs. `constant` has those that the invariants and the formula
 * need, which no gate lowers.
 */
export function findGates(
    network: Network,
    usage: ClockUsage,
    demands: readonly LuBounds[],
    constant: LuBounds
): Gate[] {
    const { edges, processes } = network;
    const conditions = edges.map((edge, number) =>
        demands[number].some(bound => bound >= 0) ? firstEquality(edge.guard) : undefined
    );
    const owned = new Set(processes.flatMap(process => process.variables));
    const variables = [...new Set(conditions.flatMap(condition => condition?.variable ?? []))].filter(
        variable => variable >= processes.length && !owned.has(variable)
    );
    const accesses = new Accesses(network);
    if (variables.length > MAX_GATES) {
        return [];
    }
    return variables.map(variable => {
        const otherwise = constant.slice();
        const byValue = new Map<number, LuBounds>();
        conditions.forEach((condition, number) => {
            if (condition?.variable === variable && !byValue.has(condition.value)) {
                byValue.set(condition.value, noBounds(constant.length / 2));
            }
            const row = condition?.variable === variable ? byValue.get(condition.value)! : otherwise;
            coverBounds(row, demands[number], []);
        });
        for (const edge of edges) {
            const values = valuesSetBy(edge, variable, accesses) ?? [...byValue.keys()];
            values
                .filter(value => byValue.has(value))
                .forEach(value => coverBounds(otherwise, byValue.get(value)!, usage.certainResets(edge.updates)));
        }
        byValue.forEach(row => coverBounds(row, otherwise, []));
        return { variable, byValue, otherwise };
    });
}

/** The `variable == value` that a guard begins with. Only what comes first is tested before anything can fail. */
function firstEquality(guard: Guard): { variable: number; value: number } | undefined {
    const [first] = conjunctsOfGuard(guard);
    let test: Expression | undefined = first?.kind === 'data' ? first.expression : undefined;
    while (test?.kind === 'and') {
        test = test.operands[0];
    }
    if (test?.kind !== 'binary' || test.op !== '==' || test.left.kind !== 'read' || test.right.kind !== 'number') {
        return undefined;
    }
    const { place } = test.left;
    return place.space === 'state' && isFixed(place) ? { variable: place.offset, value: test.right.value } : undefined;
}

/** The values that the edge may give the variable, or undefined if they are not all constants. */
function valuesSetBy({ updates }: Edge, variable: number, accesses: Accesses): number[] | undefined {
    const values = updates
        .filter(update => accesses.ofExpressions([update]).writes.includes(variable))
        .map(update =>
            update.kind === 'assign' && !update.op && isFixed(update.place) && update.value.kind === 'number'
                ? update.value.value
                : undefined
        );
    return values.every(value => value !== undefined) ? values : undefined;
}
