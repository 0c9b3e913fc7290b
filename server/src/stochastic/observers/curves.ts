import type { Observable, RunBound } from '../../model/statistical-query.js';
import type { Observer } from '../random-run.js';
import type { Stepper } from '../../stepper/stepper.js';
import { ObservedValue } from './observed-value.js';
import { ThinnedCurve, type Curve } from './thinned-curve.js';
import type { UntilObserver } from './until.js';

/** About as many as a plot is wide in pixels. */
const COLUMNS = 500;
/** How often a bent curve is looked at in one delay, where the bound says nothing about time. */
const LOOKS_PER_DELAY = 16;

/** Collects the values of expressions over a run, against the scale of its bound. */
export class CurveObserver implements Observer {
    private readonly values: readonly ObservedValue[];
    private readonly isLinear: boolean;
    private collected: ThinnedCurve[] = [];

    /** `positionAfter` gives the run's place on that scale after a delay. The run ends where `filter` is reached. */
    constructor(
        private readonly stepper: Stepper,
        private readonly bound: RunBound,
        observables: readonly Observable[],
        private readonly positionAfter: (delay: number) => number,
        private readonly filter: UntilObserver | undefined
    ) {
        this.values = observables.map(observable => new ObservedValue(stepper, observable));
        this.isLinear = this.values.every(value => value.isLinear);
    }

    finish(): Curve[] {
        return this.collected.map(curve => curve.finish());
    }

    restart(): void {
        this.collected = this.values.map(() => new ThinnedCurve(this.bound.limit / COLUMNS));
        this.filter?.restart();
    }

    atState(): boolean {
        this.note(0);
        return this.filter?.atState() ?? false;
    }

    duringDelay(delay: number): number {
        const settlesAfter = this.filter?.duringDelay(delay) ?? Infinity;
        const passing = Math.min(delay, settlesAfter);
        if (passing < Infinity) {
            const spacing = this.bound.kind === 'time' ? this.bound.limit / COLUMNS : passing / LOOKS_PER_DELAY;
            this.stepper.flow.visit(passing, this.isLinear ? passing : spacing, this.note);
        }
        return settlesAfter;
    }

    private readonly note = (delay: number): void => {
        const position = this.positionAfter(delay);
        this.values.forEach((value, index) => this.collected[index].add(position, value.read()));
    };
}
