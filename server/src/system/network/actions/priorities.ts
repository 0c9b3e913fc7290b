import { constraintBefore } from '../../../model/conditions.js';
import { spend } from '../../../model/effort.js';
import type { Network } from '../../../model/network.js';
import type { Successors } from '../../successors.js';
import type { Admits } from '../../system.js';
import type { NetworkContext } from './context.js';
import type { NetworkAction } from './action-table.js';
import type { Cases, Conjunction } from '../compile/guard-table.js';

export function hasPriorities({ channels, defaultPriority, processes }: Network): boolean {
    return (
        channels.some(channel => channel.priority !== defaultPriority) ||
        processes.some(process => process.priority !== processes[0].priority)
    );
}

/**
 * Copies the actions from `found` to `into`, each restricted to the clock values at which no action of a higher
 * priority is possible. That may split an action into several, or drop it.
 */
export function applyPriorities(context: NetworkContext, found: Successors, admits: Admits, into: Successors): void {
    const { table } = context;
    const actions = found.actions.slice(0, found.count) as NetworkAction[];
    const ranks = [...new Set(actions.map(action => action.priority))].filter(Number.isFinite).sort((a, b) => b - a);
    const blocking = new Set<Conjunction>();
    for (const rank of [Infinity, ...ranks]) {
        spend(actions.length);
        const peers = [...actions.keys()].filter(index => actions[index].priority === rank);
        for (const index of peers) {
            const { participants, label, conjunction, writes, fault } = actions[index];
            const left = [...blocking].reduce(
                (cases: Cases, higher) => table.subtract(cases, higher, admits),
                [conjunction]
            );
            for (const part of left) {
                into.prepare(found.targets[index]);
                into.add(context.actions.intern(participants, label, part, writes, fault));
            }
        }
        if (rank !== Infinity && rank !== ranks.at(-1)) {
            peers
                .flatMap(index => wherePossible(context, actions[index], found.targets[index]))
                .forEach(part => blocking.add(part));
        }
    }
}

/** The clock values that meet the action's guard, and after its updates the invariant of its target. */
function wherePossible({ table, invariants }: NetworkContext, action: NetworkAction, target: Int32Array): Cases {
    return invariants
        .at(target)
        .constraints.reduce(
            (cases: Cases, constraint) =>
                table.product(cases, table.casesOf(constraintBefore(constraint, action.copies))),
            [action.conjunction]
        );
}
