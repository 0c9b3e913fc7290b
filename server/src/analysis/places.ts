import type { Index, Place, Range } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Edge, Network } from '../model/network.js';

// Which cells a place such as `row[i].field` can stand for.

/** The cells that a place with no `base` can be, if each index stays within `rangeOf` it. */
export function cellsOf({ offset, indices }: Place, rangeOf?: (index: Index) => Range): number[] {
    let cells = [offset];
    for (const index of indices) {
        const { min, max } = rangeOf?.(index) ?? { min: index.low, max: index.high };
        const firstStep = Math.max(min, index.low) - index.low;
        const lastStep = Math.min(max, index.high) - index.low;
        const length = Math.max(0, lastStep - firstStep + 1);
        cells = cells.flatMap(cell => Array.from({ length }, (_, step) => cell + (firstStep + step) * index.stride));
    }
    return cells;
}

/** The first and the last cell at which a place can begin. */
export function extentOf({ offset, indices }: Place): [number, number] {
    return [offset, indices.reduce((last, { low, high, stride }) => last + (high - low) * stride, offset)];
}

export function hearsBroadcast({ channels }: Network, { sync }: Edge): boolean {
    return sync?.kind === 'receive' && cellsOf(sync.channel).some(channel => channels[channel].broadcast);
}

/** The clocks that some location may give a rate. */
export function clocksWithRates({ network, clocks }: Model): Set<number> {
    const rates = network?.processes.flatMap(({ clockRates = [] }) => clockRates.flat()) ?? [];
    return new Set(rates.flatMap(({ clock }) => (clock.base ? [...clocks.keys()].slice(1) : cellsOf(clock))));
}
