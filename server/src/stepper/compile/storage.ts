import type { Place, Range, Space } from '../../model/expression.js';
import type { Valuation } from '../valuation.js';

/** Where compiled code keeps data and clocks. Every string here is source text. */
export interface Storage {
    addressOf(space: Space, offset: number): number;
    rangeAt(address: number): Range;
    /** The cell, as something that can be assigned. */
    cellAt(address: number): string;
    read(place: Place, address: string): string;
    /** Sets the clock to the amount, plus the clock `source` if there is one. An error is reported at `place`. */
    setClock(clock: string, source: string | undefined, amount: string, place: number): string;
}

/** A random run has all its data in one array, and the values of its clocks in another. */
export function storageOf(valuation: Valuation): Storage {
    return {
        addressOf: (space, offset) => valuation.addressOf(space, offset),
        rangeAt: address => valuation.ranges[address],
        cellAt: address => `cells[${address}]`,
        read: ({ space }, address) => `${space === 'clock' ? 'clocks' : 'cells'}[${address}]`,
        setClock: (clock, source, amount) => `(clocks[${clock}] = ${source ? `clocks[${source}] + ` : ''}${amount})`
    };
}
