import type { Guard } from '../../model/expression.js';
import type { Pending } from '../../stepper/compile/compiler.js';
import type { Earliest } from '../../stepper/compile/condition-compiler.js';
import type { Observer } from '../random-run.js';
import type { Stepper } from '../../stepper/stepper.js';

/** Watches for the first moment at which `goal` holds, or `hold` fails before it. */
export class UntilObserver implements Observer {
    isReached: boolean = false;
    private readonly pending: { readonly goal: Pending<Earliest>; readonly breach: Pending<Earliest> | undefined };
    private goal!: Earliest;
    private breach: Earliest | undefined;
    private readonly changesWithTime: boolean;

    /** With `isGoalNegated`, it watches for `goal` to fail. */
    constructor(
        private readonly stepper: Stepper,
        goal: Guard,
        { hold, isGoalNegated }: { readonly hold?: Guard; readonly isGoalNegated?: boolean } = {}
    ) {
        const { compiler } = stepper;
        this.pending = { goal: compiler.earliest(goal, isGoalNegated), breach: hold && compiler.earliest(hold, true) };
        this.changesWithTime = compiler.changesWithTime(goal) || (hold !== undefined && compiler.changesWithTime(hold));
    }

    restart(): void {
        this.goal ??= this.pending.goal();
        this.breach ??= this.pending.breach?.();
        this.isReached = false;
    }

    atState(): boolean {
        this.isReached = this.goal(0) === 0;
        return this.isReached || (this.breach !== undefined && this.breach(0) === 0);
    }

    duringDelay(delay: number): number {
        if (!this.changesWithTime) {
            return Infinity;
        }
        const { tolerance } = this.stepper.valuation;
        const reached = this.goal(0);
        const breached = this.breach ? this.breach(0) : Infinity;
        const first = Math.min(reached, breached);
        if (first > delay + tolerance || first === Infinity) {
            return Infinity;
        }
        this.isReached = reached <= breached + tolerance;
        return Math.min(first, delay);
    }
}
