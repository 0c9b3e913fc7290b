// Times a path. A clock's value is a constant plus the delays in which it ran since it was set, so each guard and
// invariant is a linear constraint on the delays. Invariants are convex, so it is enough that they hold at a delay's ends.

import type Fraction from 'fraction.js';
import { isRunning } from '../concrete/state.js';
import type { ClockCopy } from '../model/automaton.js';
import { constantOf, isStrict, type DifferenceBound } from '../zones/bounds.js';
import { LinearProgram, type LinearForm, type Variable } from './linear-program.js';
import { prefixesOf, type Path, type PathItem } from './path.js';

/** `clock - minus + constant`. Either clock may be the zero clock. */
export interface ClockDifference {
    readonly clock: number;
    readonly minus: number;
    readonly constant: number;
}

export interface Timing {
    /** One for each delay of the path. */
    readonly delays: readonly Fraction[];
    /** The least upper bound of the objective over all timings of the path. Undefined if there is none. */
    readonly supremum: Fraction | undefined;
    /** Whether these delays meet it. */
    readonly attained: boolean;
}

/** `offset` plus the sum of the `parts`. */
interface ClockValue {
    parts: Variable[];
    readonly offset: number;
}

const WORK_PER_ITEM = 5;

/** The linear program of one path. */
export class PathProgram {
    private readonly program = new LinearProgram();
    private readonly delays: Variable[] = [];
    private readonly clocks: ClockValue[];
    private itemCount = 0;

    /** `unit` is the time unit of the path's bounds. */
    constructor(
        dimension: number,
        private readonly unit: number
    ) {
        this.clocks = Array.from({ length: dimension }, () => ({ parts: [], offset: 0 }));
    }

    /** Roughly, in operations on fractions. */
    get work(): number {
        return this.program.work + WORK_PER_ITEM * this.itemCount;
    }

    /**
     * The timing that makes the objective largest at the path's end. If there is none, it marks the shortest beginning
     * of the path that has none.
     */
    time(path: Path | undefined, objective: ClockDifference): Timing | undefined {
        const prefixes = prefixesOf(path);
        this.itemCount = prefixes.length;
        const impossible = prefixes.find(({ last }) => !this.add(last));
        if (impossible) {
            impossible.isImpossible = true;
            return undefined;
        }
        return this.maximise(objective);
    }

    /** False if no timing is left. */
    private add(item: PathItem): boolean {
        switch (item.kind) {
            case 'test':
                return item.bounds.every(bound => this.demand(bound));
            case 'delay':
                this.addDelay(item.stopped);
                return item.invariant.every(bound => this.demand(bound));
            default:
                this.copy(item.kind === 'action' ? item.action.copies : item.term.update.copies);
                return true;
        }
    }

    private maximise({ clock, minus, constant }: ClockDifference): Timing {
        const { program, clocks } = this;
        const objective = program.define(this.formOf(clock, minus));
        const isBounded = program.maximise(objective);
        const { real, tiny } = objective.value;
        return {
            delays: this.delays.map(program.solution()),
            supremum: isBounded ? real.add(clocks[clock].offset - clocks[minus].offset + constant) : undefined,
            attained: isBounded && tiny.equals(0)
        };
    }

    private addDelay(stopped: readonly number[]): void {
        const delay = this.program.addNonNegative();
        this.delays.push(delay);
        this.clocks.forEach(({ parts }, clock) => isRunning(clock, stopped) && parts.push(delay));
    }

    private copy(copies: readonly ClockCopy[]): void {
        const sources = copies.map(({ source }) => this.clocks[source]);
        copies.forEach(({ clock, offset = 0 }, index) => {
            this.clocks[clock] = { parts: [...sources[index].parts], offset: sources[index].offset + offset };
        });
    }

    private demand([i, j, bound]: DifferenceBound): boolean {
        const { program, clocks } = this;
        const limit = constantOf(bound) * this.unit - clocks[i].offset + clocks[j].offset;
        const form = this.formOf(i, j);
        if (form.length !== 1) {
            return program.bound(program.define(form), 1, limit, isStrict(bound));
        }
        const [[variable, sign]] = form;
        return program.bound(variable, sign, sign * limit, isStrict(bound));
    }

    /** The difference of two clocks, without their offsets. */
    private formOf(clock: number, minus: number): LinearForm {
        return [...this.summed(clock, 1), ...this.summed(minus, -1)];
    }

    /** One variable stands for the sum from now on, so that an invariant and a guard can together fix its value. */
    private summed(clock: number, sign: number): LinearForm {
        const value = this.clocks[clock];
        if (value.parts.length > 1) {
            value.parts = [this.program.define(value.parts.map(part => [part, 1]))];
        }
        return value.parts.map(part => [part, sign]);
    }
}
