import { constraintBefore } from '../../../model/conditions.js';
import { spend } from '../../../model/effort.js';
import type { Network } from '../../../model/network.js';
import type { Successors } from '../../successors.js';
import type { Admits } from '../../system.js';
import type { Workshop } from './action-finder.js';
import type { NetworkAction } from './action-table.js';
import type { Cases, Conjunction } from '../compile/guard-table.js';

export function hasPriorities({ channels, defaultPriority, processes }: Network): boolean {
    return (
        channels.some(channel => channel.priority !== defaultPriority) ||
        processes.some(process => process.priority !== processes[0].priority)
    );
}

/** Copies each action for the clock values at which no higher one is possible. */
export function applyPriorities(shop: Workshop, found: Successors, admits: Admits, into: Successors): void {
    const { table } = shop;
    const actions = found.actions.slice(0, found.count) as NetworkAction[];
    const ranks = [...new Set(actions.map(action => action.priority))].filter(Number.isFinite).sort((a, b) => b - a);
    const blocking = new Set<Conjunction>();
    for (const rank of [Infinity, ...ranks]) {
        spend(actions.length);
        const peers = [...actions.keys()].filter(index => actions[index].priority === rank);
        for (const index of peers) {
            const { team, occasion, conjunction, writes, fault } = actions[index];
            const left = [...blocking].reduce(
                (cases: Cases, higher) => table.subtract(cases, higher, admits),
                [conjunction]
            );
            for (const part of left) {
                into.prepare(found.targets[index]);
                into.add(shop.actions.intern(team, occasion, part, writes, fault));
            }
        }
        if (rank !== Infinity && rank !== ranks.at(-1)) {
            peers
                .flatMap(index => wherePossible(shop, actions[index], found.targets[index]))
                .forEach(part => blocking.add(part));
        }
    }
}

function wherePossible({ table, invariants }: Workshop, action: NetworkAction, target: Int32Array): Cases {
    return invariants
        .at(target)
        .constraints.reduce(
            (cases: Cases, constraint) =>
                table.product(cases, table.casesOf(constraintBefore(constraint, action.copies))),
            [action.conjunction]
        );
}
