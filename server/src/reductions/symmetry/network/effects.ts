/** Two uses of a cell commute if they have the same mode, unless that is `write`. */
export type Mode = 'read' | 'raise' | 'lower' | `set ${number}` | 'write';

/** A use of any one of some cells. */
export interface Access {
    readonly cells: readonly number[];
    readonly mode: Mode;
}

/** A way to leave a statement early. */
export type Exit = 'break' | 'continue' | 'return' | `return ${number}`;

export interface Observed<Result> {
    readonly result: Result;
    /** Whether it has a value in every state, and changes nothing. */
    readonly isHarmless: boolean;
    readonly accesses: readonly Access[];
    readonly exits: readonly Exit[];
}

/** A log of what the code that is being sketched may do. */
export class Effects {
    /** Counts the operations that may fail, or that change something. */
    hazards: number = 0;
    readonly accesses: Access[] = [];
    readonly exits: Exit[] = [];

    observe<Result>(work: () => Result): Observed<Result> {
        const [hazards, accesses, exits] = [this.hazards, this.accesses.length, this.exits.length];
        const result = work();
        const isHarmless = this.hazards === hazards;
        return { result, isHarmless, accesses: this.accesses.slice(accesses), exits: this.exits.slice(exits) };
    }

    /** The same, but it leaves nothing in the log. */
    observeApart<Result>(work: () => Result): Observed<Result> {
        const [hazards, accesses, exits] = [this.hazards, this.accesses.length, this.exits.length];
        const observed = this.observe(work);
        [this.hazards, this.accesses.length, this.exits.length] = [hazards, accesses, exits];
        return observed;
    }

    mayFailUnless(isSafe: boolean): void {
        this.hazards += Number(!isSafe);
    }
}

export function jointMode(first: Mode | undefined, second: Mode): Mode {
    return first === undefined || first === second ? second : 'write';
}

export function modesByCell(accesses: readonly Access[]): Map<number, Mode> {
    const modes = new Map<number, Mode>();
    accesses.forEach(({ cells, mode }) => cells.forEach(cell => modes.set(cell, jointMode(modes.get(cell), mode))));
    return modes;
}

/** Whether pieces of code give the same result in any order, and fail in all orders or in none. */
export function allCommute(pieces: readonly (readonly Access[])[]): boolean {
    const before = new Map<number, Mode>();
    return (
        pieces.length < 2 ||
        pieces.every(accesses =>
            [...modesByCell(accesses)].every(([cell, mode]) => {
                const earlier = before.get(cell);
                before.set(cell, mode);
                return earlier === undefined || jointMode(earlier, mode) !== 'write';
            })
        )
    );
}
