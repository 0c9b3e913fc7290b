import type { Place, Space } from '../model/expression.js';
import type { Network } from '../model/network.js';
import { extentOf } from './places.js';

/** Says where each declared variable ends, and so how far a reference into it can reach. */
export class VariableTable {
    /** By space and cell, the first cell after its array or struct. */
    private readonly ends: Partial<Record<Space, Map<number, number>>> = {};

    constructor({ variables }: Network) {
        for (const { space, first, size } of variables.filter(variable => variable.size > 1)) {
            const ends = this.ends[space] ?? new Map<number, number>();
            this.ends[space] = ends;
            for (let cell = first; cell < first + size; cell++) {
                ends.set(cell, first + size);
            }
        }
    }

    /**
     * The cells that can be reached through the address of a place with no `base`. An address does not say how large
     * its target is, so these run to the end of the variable. In a query, `P(i).n` runs through several variables.
     */
    cellsBehind(place: Place): number[] {
        const [first, last] = extentOf(place);
        const end = this.ends[place.space]?.get(last) ?? last + 1;
        return Array.from({ length: end - first }, (_, step) => first + step);
    }
}
