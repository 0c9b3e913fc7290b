import { atomsOf, isFixed, type Guard } from '../../model/expression.js';
import { writtenEdge, type Edge, type Network } from '../../model/network.js';
import { Accesses, type Resource } from '../../analysis/effects.js';

/**
 * An action is tried on a saved state, in case it breaks an invariant. Saving costs more than most actions do, so this
 * finds the edges that need none.
 */
export class InvariantRisk {
    private readonly accesses: Accesses;
    /** The processes whose invariants read each variable and clock. */
    private readonly readers = new Map<Resource, Set<number>>();

    constructor(private readonly network: Network) {
        this.accesses = new Accesses(network);
        network.processes.forEach(({ invariants }, process) => {
            for (const resource of invariants.flatMap(invariant => this.accesses.readsOfGuard(invariant))) {
                this.readers.set(resource, (this.readers.get(resource) ?? new Set<number>()).add(process));
            }
        });
    }

    mayBreakInvariant(edge: Edge): boolean {
        const isReadByOthers = (resource: Resource): boolean => {
            const readers = this.readers.get(resource);
            return readers !== undefined && readers.size > Number(readers.has(edge.process));
        };
        const target = this.network.processes[edge.process].invariants[writtenEdge(this.network, edge).to];
        return this.accesses.ofExpressions(edge.updates).writes.some(isReadByOthers) || !this.holdsAfter(target, edge);
    }

    /** Whether the invariant only puts constant upper bounds on clocks that the edge leaves at 0. */
    private holdsAfter(invariant: Guard, { updates }: Edge): boolean {
        const isConjunction = (guard: Guard): boolean =>
            guard.kind === 'clockTest' || (guard.kind === 'and' && guard.operands.every(isConjunction));
        const isLeftAtZero = (clock: number): boolean => {
            const last = updates.findLast(update => this.accesses.ofExpressions([update]).writes.includes(-clock));
            return (
                last?.kind === 'setClock' &&
                isFixed(last.clock) &&
                !last.source &&
                last.value.kind === 'number' &&
                last.value.value === 0
            );
        };
        return (
            isConjunction(invariant) &&
            atomsOf(invariant).every(
                atom =>
                    atom.kind === 'clockTest' &&
                    isFixed(atom.clock) &&
                    !atom.minus &&
                    atom.bound.kind === 'number' &&
                    (atom.op === '<=' ? atom.bound.value >= 0 : atom.op === '<' && atom.bound.value > 0) &&
                    isLeftAtZero(atom.clock.offset)
            )
        );
    }
}
