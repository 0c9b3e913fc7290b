import { RuntimeFault } from '../../model/runtime-fault.js';
import type { Valuation } from '../valuation.js';
import { COEFFICIENTS, growthAfter, interpolate, RungeKutta } from './runge-kutta.js';

/** For one delay. An equation that needs more is too stiff for this method. */
const MAX_STEPS = 200_000;
/** As a share of the time that has passed. An equation that needs shorter steps has no solution further on. */
const MIN_STEP = 1e-14;

/** The differential equations of the present locations. */
export interface Equations {
    /** Sets the rates from the clocks. */
    derive(): void;
    /** The error for a clock whose equation cannot be followed beyond a delay. */
    faultOf(clock: number, delay: number, isStiff: boolean): RuntimeFault;
}

/** The solution of the equations from the present state on. It is worked out only as far as somebody asks. */
export class Trajectory {
    /** Why the solution ends at `reach`, if it does. That is an error only once a run gets there. */
    fault: RuntimeFault | undefined;
    /** The delays at which the steps begin, and last the delay at which they end. */
    private readonly times: number[] = [0];
    private coefficients = new Float64Array(0);
    private readonly method: RungeKutta;
    /** It carries over from one delay to the next. */
    private stepLength = Infinity;
    private lastUsed = 0;

    constructor(
        private readonly valuation: Valuation,
        private readonly equations: Equations
    ) {
        this.method = new RungeKutta(valuation.clocks, valuation.rates, () => equations.derive());
    }

    /** So that a run does not depend on those before it. */
    forgetStepLength(): void {
        this.stepLength = Infinity;
    }

    beginHere(): void {
        this.times.length = 1;
        this.lastUsed = 0;
        this.fault = undefined;
        this.method.beginHere();
    }

    get reach(): number {
        return this.times[this.times.length - 1];
    }

    /** Adds steps of at most `maxLength` until the solution reaches the delay, or ends. It changes clocks and rates. */
    extendTo(delay: number, maxLength: number): void {
        while (this.reach < delay && !this.fault) {
            this.addStep(maxLength);
        }
    }

    /** The length of the step that begins at or before the delay. */
    stepLengthAt(delay: number): number {
        const step = this.stepAt(delay);
        return this.times[step + 1] - this.times[step];
    }

    /** Sets the clocks to their values after a delay above 0 that is within reach. */
    show(delay: number): void {
        const { clocks } = this.valuation;
        const step = this.stepAt(delay);
        const done = (delay - this.times[step]) / (this.times[step + 1] - this.times[step]);
        for (let clock = 1; clock < clocks.length; clock++) {
            clocks[clock] = interpolate(this.coefficients, (step * clocks.length + clock) * COEFFICIENTS, done);
        }
    }

    private stepAt(delay: number): number {
        const { times } = this;
        // Searches move along the solution, so the step is mostly the last one used, or the next.
        let step = this.lastUsed;
        while (step > 0 && times[step] > delay) {
            step--;
        }
        while (step + 2 < times.length && times[step + 1] <= delay) {
            step++;
        }
        this.lastUsed = step;
        return step;
    }

    private addStep(maxLength: number): void {
        const { method, reach } = this;
        const length = Math.min(this.stepLength, maxLength);
        let error = NaN;
        let fault: RuntimeFault | undefined;
        try {
            error = method.attempt(length);
        } catch (thrown) {
            if (!(thrown instanceof RuntimeFault)) {
                throw thrown;
            }
            // A step that is too long tries values that the solution never has, such as the root of a negative level.
            fault = thrown;
        }
        if (length === this.stepLength || !(error <= 1)) {
            this.stepLength = length * growthAfter(error);
        }
        if (error <= 1) {
            this.keepStep(length);
        }
        const isStiff = this.times.length > MAX_STEPS;
        if (isStiff || this.stepLength < MIN_STEP * (1 + this.valuation.time + reach)) {
            this.fault = fault ?? this.equations.faultOf(method.worst, this.reach, isStiff);
            this.stepLength = Infinity;
        }
    }

    private keepStep(length: number): void {
        const size = this.valuation.clocks.length * COEFFICIENTS;
        const offset = (this.times.length - 1) * size;
        if (offset + size > this.coefficients.length) {
            const larger = new Float64Array(2 * (offset + size));
            larger.set(this.coefficients);
            this.coefficients = larger;
        }
        this.method.describe(length, this.coefficients, offset);
        this.method.beginHere();
        this.times.push(this.reach + length);
    }
}
