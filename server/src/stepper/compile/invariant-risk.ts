import { atomsOf, isFixed, type Guard } from '../../model/expression.js';
import { writtenEdge, type Edge, type Network } from '../../model/network.js';
import { Accesses, allPlaceUses, type PlaceUse, type Resource } from '../../analysis/effects.js';

/**
 * An action is tried on a saved state, in case it breaks an invariant. Saving costs more than most actions do, so this
 * finds the edges that need none.
 */
export class InvariantRisk {
    private readonly accesses: Accesses;
    /** The processes whose invariants read each variable and clock. */
    private readonly readers = new Map<Resource, Set<number>>();
    private readonly readersByUse = new Map<string, number[]>();

    constructor(private readonly network: Network) {
        this.accesses = new Accesses(network);
        network.processes.forEach(({ invariants }, process) => {
            for (const resource of invariants.flatMap(invariant => this.accesses.readsOfGuard(invariant))) {
                this.readers.set(resource, (this.readers.get(resource) ?? new Set<number>()).add(process));
            }
        });
    }

    mayBreakInvariant(edge: Edge): boolean {
        const { processes, routines } = this.network;
        const concernsOthers = (use: PlaceUse): boolean =>
            use.mode !== 'read' && this.someReadersOf(use).some(process => process !== edge.process);
        const target = processes[edge.process].invariants[writtenEdge(this.network, edge).to];
        return allPlaceUses(edge.updates, routines).some(concernsOthers) || !this.holdsAfter(target, edge);
    }

    /**
     * Up to two of the processes whose invariants read what it uses. They are remembered, since thousands of edges may
     * write to one array of thousands of cells.
     */
    private someReadersOf(use: PlaceUse): number[] {
        const { place, mode, size } = use;
        const shape = place.indices.map(({ low, high, stride }) => `${high - low}*${stride}`);
        const key = `${mode} ${size} ${place.space} ${place.base !== undefined} ${place.offset} ${shape}`;
        let found = this.readersByUse.get(key);
        if (!found) {
            const readers = this.accesses.resourcesOf(use).flatMap(resource => [...(this.readers.get(resource) ?? [])]);
            found = [...new Set(readers)].slice(0, 2);
            this.readersByUse.set(key, found);
        }
        return found;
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
