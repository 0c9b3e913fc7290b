// The embedded Runge-Kutta method of orders 5 and 4 (Dormand and Prince, 1980), with the dense output of Hairer,
// Nørsett and Wanner, "Solving Ordinary Differential Equations I", section II.6.

/** Row i has the weights of the earlier slopes in stage i + 1. The last row gives the step's result. */
const STAGES = [
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84]
].map(row => Float64Array.from(row));
/** The difference between the results of order 5 and of order 4. */
const ERROR = Float64Array.of(71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40);
/** The term of the dense output that the values and slopes at both ends do not give. */
const DENSE = Float64Array.of(
    -12715105075 / 11282082432,
    0,
    87487479700 / 32700410799,
    -10690763975 / 1880347072,
    701980252875 / 199316789632,
    -1453857185 / 822651844,
    69997945 / 29380423
);
const RELATIVE_ERROR = 1e-8;
const ABSOLUTE_ERROR = 1e-10;

/** How many numbers describe one variable throughout one step. */
export const COEFFICIENTS = 5;

/** Takes single steps for `values`. `derive` must set `slopes` from `values`. */
export class RungeKutta {
    /** The variable that erred most in the last step. */
    worst: number = 0;
    private readonly start: Float64Array;
    private readonly stageSlopes: Float64Array[];

    constructor(
        private readonly values: Float64Array,
        private readonly slopes: Float64Array,
        private readonly derive: () => void
    ) {
        this.start = values.slice();
        this.stageSlopes = Array.from(ERROR, () => values.slice());
    }

    /** Makes the present values and slopes the start of the next step. */
    beginHere(): void {
        this.start.set(this.values);
        this.stageSlopes[0].set(this.slopes);
    }

    /** Moves `values` by one step from its start. Returns the error as a share of what is allowed, or NaN. */
    attempt(length: number): number {
        const { values, slopes, start, stageSlopes } = this;
        for (let stage = 0; stage < STAGES.length; stage++) {
            for (let variable = 0; variable < values.length; variable++) {
                values[variable] = start[variable] + length * this.weighted(STAGES[stage], variable);
            }
            this.derive();
            stageSlopes[stage + 1].set(slopes);
        }
        let largest = 0;
        for (let variable = 0; variable < values.length; variable++) {
            const size = Math.max(Math.abs(start[variable]), Math.abs(values[variable]));
            const error = Math.abs(length * this.weighted(ERROR, variable)) / (ABSOLUTE_ERROR + RELATIVE_ERROR * size);
            if (error > largest || Number.isNaN(error)) {
                largest = error;
                this.worst = variable;
            }
        }
        return largest;
    }

    /** Writes the polynomials of the step just attempted, for `interpolate`. */
    describe(length: number, into: Float64Array, offset: number): void {
        const { values, start, stageSlopes } = this;
        for (let variable = 0, at = offset; variable < values.length; variable++, at += COEFFICIENTS) {
            const change = values[variable] - start[variable];
            const bend = length * stageSlopes[0][variable] - change;
            into[at] = start[variable];
            into[at + 1] = change;
            into[at + 2] = bend;
            into[at + 3] = change - length * stageSlopes[STAGES.length][variable] - bend;
            into[at + 4] = length * this.weighted(DENSE, variable);
        }
    }

    private weighted(weights: Float64Array, variable: number): number {
        let sum = 0;
        for (let stage = 0; stage < weights.length; stage++) {
            sum += weights[stage] * this.stageSlopes[stage][variable];
        }
        return sum;
    }
}

/** A variable's value after the share `done` of a step, from its coefficients at `at`. */
export function interpolate(coefficients: Float64Array, at: number, done: number): number {
    const left = 1 - done;
    const inner = coefficients[at + 2] + done * (coefficients[at + 3] + left * coefficients[at + 4]);
    return coefficients[at] + done * (coefficients[at + 1] + left * inner);
}

/** By how much to change the length of a step that had this error. */
export function growthAfter(error: number): number {
    return Number.isNaN(error) ? 0.2 : Math.min(5, Math.max(0.2, 0.9 * error ** -0.2));
}
