import {
    allExpressions,
    atomsOf,
    expressionsOfTest,
    type Expression,
    type Guard,
    type Place
} from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Edge, Network } from '../model/network.js';
import { cellsOf, restOfVariable } from './places.js';

/** A control variable by its number, or a clock by its number negated. */
export type Resource = number;

/** All that something may read and write. */
export interface Access {
    readonly reads: readonly Resource[];
    readonly writes: readonly Resource[];
}

/** Says which variables and clocks the parts of a network touch. */
export class Accesses {
    private readonly names: Record<'state' | 'clock', readonly string[]>;

    constructor(
        model: Model,
        private readonly network: Network
    ) {
        this.names = { state: model.controls.map(control => control.name), clock: model.clocks };
    }

    ofExpressions(roots: readonly Expression[]): Access {
        const [reads, writes] = [new Set<Resource>(), new Set<Resource>()];
        const note = (into: Set<Resource>, resources: Resource[]): void =>
            resources.forEach(resource => into.add(resource));
        for (const part of allExpressions(roots, this.network.routines)) {
            switch (part.kind) {
                case 'read':
                    note(reads, this.at(part.place));
                    break;
                case 'assign':
                    (part.op || part.givesOld ? [reads, writes] : [writes]).forEach(into =>
                        note(into, this.at(part.place))
                    );
                    break;
                case 'copy':
                    note(reads, this.at(part.from, part.size));
                    note(writes, this.at(part.to, part.size));
                    break;
                case 'setClock':
                    note(reads, this.at(part.source));
                    note(writes, this.at(part.clock));
                    break;
                // What a reference leads to is counted where its address is taken.
                case 'address':
                    [reads, writes].forEach(into => note(into, this.from(part.place)));
            }
        }
        return { reads: [...reads], writes: [...writes] };
    }

    readsOfGuard(guard: Guard): Resource[] {
        const atoms = atomsOf(guard);
        const clocks = atoms.flatMap(atom =>
            atom.kind === 'clockTest' ? [...this.at(atom.clock), ...this.at(atom.minus)] : []
        );
        return [...clocks, ...this.ofExpressions(atoms.flatMap(expressionsOfTest)).reads];
    }

    readsOfChannel({ sync }: Edge): readonly Resource[] {
        return sync && sync.kind !== 'event'
            ? this.ofExpressions([{ kind: 'address', place: sync.channel }]).reads
            : [];
    }

    ofEdge(edge: Edge): Access {
        const { reads, writes } = this.ofExpressions(edge.updates);
        return { reads: [...this.readsOfGuard(edge.guard), ...this.readsOfChannel(edge), ...reads], writes };
    }

    private at(place: Place | undefined, size: number = 1): Resource[] {
        if (!place || place.base || (place.space !== 'state' && place.space !== 'clock')) {
            return [];
        }
        const cells = cellsOf(place).flatMap(first => Array.from({ length: size }, (_, step) => first + step));
        return place.space === 'clock' ? cells.map(clock => -clock) : cells;
    }

    private from(place: Place): Resource[] {
        const { space, base, offset } = place;
        return !base && (space === 'state' || space === 'clock')
            ? this.at({ ...place, indices: [] }, restOfVariable(this.names[space], offset))
            : [];
    }
}
