import type { Index, Place, Range } from '../model/expression.js';
import type { Edge, Network } from '../model/network.js';

/** The cells that a place with no `base` can be, if each index stays within `rangeOf` it. */
export function cellsOf({ offset, indices }: Place, rangeOf?: (index: Index) => Range): number[] {
    return indices.reduce(
        (cells, index) => {
            const { min, max } = rangeOf?.(index) ?? { min: index.low, max: index.high };
            const first = Math.max(min, index.low) - index.low;
            const length = Math.max(0, Math.min(max, index.high) - index.low - first + 1);
            return cells.flatMap(cell => Array.from({ length }, (_, step) => cell + (first + step) * index.stride));
        },
        [offset]
    );
}

/** The number of cells from `first` to the end of its array or struct, which a reference to it may reach. */
export function restOfVariable(names: readonly string[], first: number): number {
    const variableAt = (cell: number): string => names[cell].split(/[[.]/)[0];
    let end = first + 1;
    while (end < names.length && variableAt(end) === variableAt(first)) {
        end++;
    }
    return end - first;
}

export function hearsBroadcast({ channels }: Network, { sync }: Edge): boolean {
    return sync?.kind === 'receive' && cellsOf(sync.channel).some(channel => channels[channel].broadcast);
}
