import type { SymmetricProcess } from '../reductions.js';

/** A list of processes, each of which takes the place of the next, and the last that of the first. */
export type Cycle = readonly SymmetricProcess[];

/** Hundreds of processes that all differ would otherwise be compared in pairs. */
const MAX_CLASSES_TRIED = 8;

/** What becomes of variables, clocks and ids when each of some processes takes the place of its image. */
export class Renaming {
    private readonly variables = new Map<number, number>();
    private readonly clocks = new Map<number, number>();
    private readonly ids = new Map<number, Map<number, number>>();

    constructor(
        processes: readonly SymmetricProcess[] = [],
        images: readonly SymmetricProcess[] = [...processes.slice(1), processes[0]]
    ) {
        processes.forEach(({ variables, clocks, ids }, place) => {
            const image = images[place];
            variables.forEach((variable, part) => this.variables.set(variable, image.variables[part]));
            clocks.forEach((clock, part) => this.clocks.set(clock, image.clocks[part]));
            ids.forEach(({ variable, value }, part) => {
                this.ids.set(
                    variable,
                    (this.ids.get(variable) ?? new Map<number, number>()).set(value, image.ids[part].value)
                );
            });
        });
    }

    variable(variable: number): number {
        return this.variables.get(variable) ?? variable;
    }

    clock(clock: number): number {
        return this.clocks.get(clock) ?? clock;
    }

    value(variable: number, value: number): number {
        return this.ids.get(variable)?.get(value) ?? value;
    }

    /** Whether no value of the variable enters or leaves the range. */
    keepsRange(variable: number, min: number, max: number): boolean {
        const isInside = (value: number): boolean => value >= min && value <= max;
        return [...(this.ids.get(variable) ?? [])].every(([from, to]) => isInside(from) === isInside(to));
    }

    /** Whether the same becomes of a value in either variable. */
    treatsAlike(first: number, second: number): boolean {
        const ids = [...(this.ids.get(first)?.keys() ?? []), ...(this.ids.get(second)?.keys() ?? [])];
        return ids.every(id => this.value(first, id) === this.value(second, id));
    }
}

/**
 * The classes of two or more processes in which every order is as good as any other, given a test for one cycle.
 * A swap and the cycle through all generate every order, and so do the swaps of the first with each other.
 */
export function interchangeableClasses(
    processes: readonly SymmetricProcess[],
    isKept: (cycle: Cycle) => boolean
): SymmetricProcess[][] {
    if (processes.length > 2 && isKept(processes.slice(0, 2)) && isKept(processes)) {
        return [[...processes]];
    }
    const classes: SymmetricProcess[][] = [];
    for (const process of processes) {
        const peers = classes.slice(-MAX_CLASSES_TRIED).find(([first]) => isKept([first, process]));
        if (peers) {
            peers.push(process);
        } else {
            classes.push([process]);
        }
    }
    return classes.filter(peers => peers.length > 1);
}

/** The classes of two or more processes that share a class in both divisions. */
export function commonClasses(
    first: readonly (readonly SymmetricProcess[])[],
    second: readonly (readonly SymmetricProcess[])[]
): SymmetricProcess[][] {
    const others = second.map(peers => new Set(peers));
    const overlaps = first.flatMap(peers => others.map(other => peers.filter(process => other.has(process))));
    return overlaps.filter(peers => peers.length > 1);
}
