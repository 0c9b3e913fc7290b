import { spend } from '../model/effort.js';
import {
    allExpressions,
    atomsOf,
    expressionsOfTest,
    type Expression,
    type Guard,
    type Place
} from '../model/expression.js';
import type { Edge, Network } from '../model/network.js';
import { cellsOf } from './places.js';
import { VariableTable } from './variables.js';

// What code reads and writes. `placeUsesOf` is the rule for one operation, and all else here is built on it. The
// answers may list too much, and never too little.

/** What one operation does to a row of cells. */
export interface PlaceUse {
    readonly place: Place;
    /** `reference` means that its address is taken, after which anything may be done to the rest of its variable. */
    readonly mode: 'read' | 'write' | 'update' | 'reference';
    readonly size: number;
}

/** A control variable by its number, or a clock by its number negated. */
export type Resource = number;

/** All that something may read and write. */
export interface Access {
    readonly reads: readonly Resource[];
    readonly writes: readonly Resource[];
}

/** The places that the operation itself uses, apart from its operands, its indices and the function that it calls. */
export function placeUsesOf(operation: Expression): PlaceUse[] {
    switch (operation.kind) {
        case 'read':
            return [{ place: operation.place, mode: 'read', size: 1 }];
        case 'address':
            return [{ place: operation.place, mode: 'reference', size: 1 }];
        case 'assign':
            return [{ place: operation.place, mode: operation.op || operation.givesOld ? 'update' : 'write', size: 1 }];
        case 'copy':
            return [
                { place: operation.to, mode: 'write', size: operation.size },
                { place: operation.from, mode: 'read', size: operation.size }
            ];
        case 'setClock': {
            const target: PlaceUse = { place: operation.clock, mode: 'write', size: 1 };
            return operation.source ? [target, { place: operation.source, mode: 'read', size: 1 }] : [target];
        }
        default:
            return [];
    }
}

/** The places that the expressions use at any depth, and in those `routines` that they call. */
export function allPlaceUses(roots: Iterable<Expression>, routines?: Network['routines']): PlaceUse[] {
    return [...allExpressions(roots, routines)].flatMap(placeUsesOf);
}

/** The place that the operation itself assigns, if any. */
export function targetOf(operation: Expression): Place | undefined {
    return placeUsesOf(operation).find(({ mode }) => mode === 'write' || mode === 'update')?.place;
}

/** Whether it changes something, or calls a function that might. */
export function mayAct(expression: Expression): boolean {
    return [...allExpressions([expression])].some(part => part.kind === 'call' || targetOf(part) !== undefined);
}

/** Whether the expressions may read a control variable. */
export function readsState(roots: readonly Expression[], routines: Network['routines']): boolean {
    return allPlaceUses(roots, routines).some(
        ({ place, mode }) => mode !== 'write' && place.space === 'state' && !place.base
    );
}

/** Says which control variables and clocks the parts of a network touch. */
export class Accesses {
    private readonly variables: VariableTable;

    constructor(private readonly network: Network) {
        this.variables = new VariableTable(network);
    }

    ofExpressions(roots: readonly Expression[]): Access {
        const reads = new Set<Resource>();
        const writes = new Set<Resource>();
        for (const use of allPlaceUses(roots, this.network.routines)) {
            const resources = this.resourcesOf(use);
            if (use.mode !== 'write') {
                resources.forEach(resource => reads.add(resource));
            }
            if (use.mode !== 'read') {
                resources.forEach(resource => writes.add(resource));
            }
            spend(1 + resources.length);
        }
        return { reads: [...reads], writes: [...writes] };
    }

    readsOfGuard(guard: Guard): Resource[] {
        const atoms = atomsOf(guard);
        const clocks = atoms
            .flatMap(atom => (atom.kind === 'clockTest' ? [atom.clock, atom.minus] : []))
            .flatMap(place => (place ? this.resourcesOf({ place, mode: 'read', size: 1 }) : []));
        return [...clocks, ...this.ofExpressions(atoms.flatMap(expressionsOfTest)).reads];
    }

    readsOfChannel({ sync }: Edge): readonly Resource[] {
        return sync && sync.kind !== 'event'
            ? this.ofExpressions([{ kind: 'address', place: sync.channel }]).reads
            : [];
    }

    ofEdge(edge: Edge): Access {
        const { updates, branch } = edge;
        const { reads, writes } = this.ofExpressions(branch ? [...updates, branch.weight] : updates);
        return { reads: [...this.readsOfGuard(edge.guard), ...this.readsOfChannel(edge), ...reads], writes };
    }

    resourcesOf({ place, mode, size }: PlaceUse): Resource[] {
        // What a reference leads to is counted where its address is taken.
        if (place.base || (place.space !== 'state' && place.space !== 'clock')) {
            return [];
        }
        const cells =
            mode === 'reference'
                ? this.variables.cellsBehind(place)
                : cellsOf(place).flatMap(first => Array.from({ length: size }, (_, step) => first + step));
        return place.space === 'clock' ? cells.map(clock => -clock) : cells;
    }
}
