import type { Observable } from '../../model/statistical-query.js';
import type { Observer } from '../random-run.js';
import type { Stepper } from '../../stepper/stepper.js';
import { ObservedValue } from './observed-value.js';

/** Keeps the largest or the least value that an expression has anywhere on a run. */
export class ExtremeObserver implements Observer {
    private readonly value: ObservedValue;
    /** The least value is the largest of its opposite. */
    private readonly sign: number;
    private largest = -Infinity;

    constructor(
        private readonly stepper: Stepper,
        extremum: 'min' | 'max',
        observable: Observable
    ) {
        this.value = new ObservedValue(stepper, observable);
        this.sign = extremum === 'max' ? 1 : -1;
    }

    get extreme(): number {
        return this.sign * this.largest + 0;
    }

    restart(): void {
        this.largest = -Infinity;
    }

    atState(): boolean {
        this.note();
        return false;
    }

    duringDelay(delay: number): number {
        if (this.value.changesWithTime && delay < Infinity) {
            if (this.value.isLinear) {
                this.stepper.flow.visit(delay, delay, this.note);
            } else {
                this.largest = Math.max(this.largest, this.stepper.flow.peak(this.signed, delay));
            }
        }
        return Infinity;
    }

    private readonly signed = (): number => this.sign * this.value.read();

    private readonly note = (): void => {
        this.largest = Math.max(this.largest, this.signed());
    };
}
