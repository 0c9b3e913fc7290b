import { allPlaceUses } from '../../../analysis/effects.js';
import { extentOf } from '../../../analysis/places.js';
import { type Expression, type Place, type Routine } from '../../../model/expression.js';
import { type MetaVariable } from '../values.js';

/** Says which `meta` variables a place or an expression touches. */
export class MetaCells {
    private readonly owners = new Map<number, MetaVariable>();

    constructor(readonly variables: readonly MetaVariable[]) {
        variables.forEach(variable =>
            cellsFrom(variable.first, variable.size).forEach(cell => this.owners.set(cell, variable))
        );
    }

    ownerOf(cell: number): MetaVariable | undefined {
        return this.owners.get(cell);
    }

    /** What a reference leads to is counted where its address is taken. */
    at(place: Place): MetaVariable[] {
        if (place.base || place.space !== 'state') {
            return [];
        }
        const [first, last] = extentOf(place);
        const owner = this.owners.get(first);
        // In a query, the `n` of `P(i).n` is a place that runs through several variables.
        return first === last || (owner && last < owner.first + owner.size)
            ? [owner ?? []].flat()
            : this.variables.filter(variable => variable.first <= last && first < variable.first + variable.size);
    }

    /** All that the expressions read or change, along with those `routines` that they call. */
    touchedBy(roots: readonly Expression[], routines?: readonly Routine[]): MetaVariable[] {
        return allPlaceUses(roots, routines).flatMap(({ place }) => this.at(place));
    }
}

export function cellsFrom(first: number, size: number): number[] {
    return Array.from({ length: size }, (_, step) => first + step);
}
