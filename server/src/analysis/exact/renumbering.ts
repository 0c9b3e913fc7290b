import type { Place, Space } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { cellsOf } from '../places.js';
import type { InexactCells } from './inexact-cells.js';
import type { Cell, Pointers } from './pointers.js';

/** The numbers that cells have once the doubles and the inexact clocks are gone. */
export class Renumbering {
    /** By space and cell, and one beyond the last, how many cells before it stay. */
    private readonly ranks: Readonly<Record<Space, readonly number[]>>;

    constructor(
        model: Model,
        network: Network,
        inexact: InexactCells,
        private readonly pointers: Pointers
    ) {
        // A parameter keeps its cell, so that calls keep their shape.
        const parameters = new Set(network.routines.flatMap(routine => routine.parameters));
        const stays = (cell: Cell): boolean =>
            cell.space === 'clock'
                ? !inexact.clocks.has(cell.number)
                : !inexact.isDouble(cell) || (cell.space === 'local' && parameters.has(cell.number));
        const ranksOf = (space: Space, cells: readonly unknown[]): number[] => {
            const ranks = [0];
            cells.forEach((_, number) => ranks.push(ranks[number] + Number(stays({ space, number }))));
            return ranks;
        };
        this.ranks = {
            state: ranksOf('state', model.controls),
            constant: ranksOf('constant', network.constants),
            local: ranksOf('local', network.locals),
            clock: ranksOf('clock', model.clocks),
            channel: ranksOf('channel', network.channels)
        };
    }

    /** For a cell that goes, it is the number of the next that stays. */
    numberOf(space: Space, cell: number): number {
        const ranks = this.ranks[space];
        return ranks[Math.min(cell, ranks.length - 1)];
    }

    stays(space: Space, cell: number): boolean {
        return this.sizeOf(space, cell, 1) === 1;
    }

    /** How many cells of a row stay. */
    sizeOf(space: Space, first: number, size: number): number {
        return this.numberOf(space, first + size) - this.numberOf(space, first);
    }

    keptOf<T>(space: Space, cells: readonly T[]): T[] {
        return cells.filter((_, cell) => this.stays(space, cell));
    }

    /** Doubles go by their type, so all elements of an array, and all targets of a reference, shrink alike. */
    move(place: Place): Place {
        const [{ space, number: origin } = { space: place.space, number: 0 }] = this.pointers.originsOf(place);
        const indices = place.indices.map(index => ({
            ...index,
            stride: this.sizeOf(space, origin + place.offset, index.stride)
        }));
        return { ...place, offset: this.sizeOf(space, origin, place.offset), indices };
    }

    /** Clocks go one by one, which can leave those of an array of structs unevenly spaced. */
    movesEvenly(clock: Place): boolean {
        const [before, after] = [cellsOf(clock), cellsOf(this.move(clock))];
        return this.pointers
            .originsOf(clock)
            .every(({ number }) => before.every((cell, index) => this.sizeOf('clock', number, cell) === after[index]));
    }
}
