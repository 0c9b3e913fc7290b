import type { CellUse } from '../../../analysis/commutation.js';

/** A way to leave a statement early. */
export type Exit = 'break' | 'continue' | 'return' | `return ${number}`;

export interface Observed<Result> {
    readonly result: Result;
    /** Whether it has a value in every state, and changes nothing. */
    readonly isHarmless: boolean;
    readonly accesses: readonly CellUse[];
    readonly exits: readonly Exit[];
}

/**
 * A log of what the code that is being translated may do. It is kept during the translation, and not asked of
 * analysis/effects.ts, because it speaks of one round of an unrolled loop and of one call with its references.
 */
export class EffectLog {
    /** Counts the operations that may fail, or that change something. */
    hazards: number = 0;
    readonly accesses: CellUse[] = [];
    readonly exits: Exit[] = [];

    observe<Result>(work: () => Result): Observed<Result> {
        const { hazards } = this;
        const accesses = this.accesses.length;
        const exits = this.exits.length;
        const result = work();
        const isHarmless = this.hazards === hazards;
        return { result, isHarmless, accesses: this.accesses.slice(accesses), exits: this.exits.slice(exits) };
    }

    /** The same, but it leaves nothing in the log. */
    observeApart<Result>(work: () => Result): Observed<Result> {
        const { hazards } = this;
        const observed = this.observe(work);
        this.hazards = hazards;
        this.accesses.length -= observed.accesses.length;
        this.exits.length -= observed.exits.length;
        return observed;
    }

    mayFailUnless(isSafe: boolean): void {
        this.hazards += Number(!isSafe);
    }
}
