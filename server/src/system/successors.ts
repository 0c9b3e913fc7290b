import { LimitReached } from '../model/limits.js';
import type { Action } from './action.js';

/** The most 32-bit words that the successors of one state may take. */
const MAX_WORDS = 64_000_000;
/** About what the objects of one successor take, beside its control state. */
const OVERHEAD_WORDS = 64;

/** The actions of one control state, each with the control state that it leads to. The next use overwrites them. */
export class Successors {
    count: number = 0;
    readonly actions: Action[] = [];
    readonly targets: Int32Array[] = [];

    constructor(private readonly width: number) {}

    /** A copy of the source, to be made into the target of the next `add`. */
    prepare(source: Int32Array): Int32Array {
        if (this.count === this.targets.length) {
            if (this.count * (this.width + OVERHEAD_WORDS) > MAX_WORDS) {
                throw new LimitReached('memory', `one state has more than ${this.count} different actions`);
            }
            this.targets.push(new Int32Array(this.width));
        }
        const target = this.targets[this.count];
        if (this.width > 24) {
            target.set(source);
        } else {
            // A call of `set` costs more than a short loop.
            for (let variable = 0; variable < this.width; variable++) {
                target[variable] = source[variable];
            }
        }
        return target;
    }

    add(action: Action): void {
        this.actions[this.count++] = action;
    }

    /** Leaves only those that pass the test, in their order. */
    retain(isWanted: (action: Action, target: Int32Array) => boolean): void {
        const { actions, targets, count } = this;
        this.count = 0;
        for (let index = 0; index < count; index++) {
            const target = targets[index];
            if (isWanted(actions[index], target)) {
                targets[index] = targets[this.count];
                targets[this.count] = target;
                this.add(actions[index]);
            }
        }
    }
}
