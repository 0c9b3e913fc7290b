// Whether pieces of code can trade places, given what each does to which cells.

/**
 * Two uses of a cell commute if they have the same mode, unless that is `write`. `raise` and `lower` add and subtract
 * an amount that is not negative, so the cell leaves its range in every order or in none. `set 3` assigns a constant.
 */
export type Mode = 'read' | 'raise' | 'lower' | `set ${number}` | 'write';

/** A use of any one of some cells. */
export interface CellUse {
    readonly cells: readonly number[];
    readonly mode: Mode;
    /** Set if one variable picks the cell, as in `a[i]`. Its value `low` picks the first. */
    readonly pickedBy?: { readonly variable: number; readonly low: number };
}

/** The mode of two uses taken together. */
export function jointMode(first: Mode | undefined, second: Mode): Mode {
    return first === undefined || first === second ? second : 'write';
}

export function modesByCell(uses: readonly CellUse[]): Map<number, Mode> {
    const modes = new Map<number, Mode>();
    uses.forEach(({ cells, mode }) => cells.forEach(cell => modes.set(cell, jointMode(modes.get(cell), mode))));
    return modes;
}

/** Whether pieces of code give the same result in any order, and fail in all orders or in none. */
export function allCommute(pieces: readonly (readonly CellUse[])[]): boolean {
    if (pieces.length < 2) {
        return true;
    }
    const before = new Map<number, Mode>();
    for (const uses of pieces) {
        for (const [cell, mode] of modesByCell(uses)) {
            const earlier = before.get(cell);
            if (earlier !== undefined && jointMode(earlier, mode) === 'write') {
                return false;
            }
            before.set(cell, mode);
        }
    }
    return true;
}
