import { templateOf } from '../model/network.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Stepper } from '../stepper/stepper.js';
import type { CompiledRace } from './compiled-race.js';
import { Moment, type EarliestOutput, type FindWindow } from './windows.js';

export const NOBODY = -1;

/** Numerical searches take anything beyond this delay to be never. */
const FOR_EVER = 1e12;
/** How many times the rest of the run an invariant is followed, to see whether it bounds a delay. */
const INVARIANT_REACH = 8;

/**
 * Decides how long to wait, and who acts then. Each process that can act draws a delay: uniformly up to the end of its
 * invariant, or else exponentially. The shortest wins (David and others, "Uppaal SMC tutorial", 2015).
 */
export class Race {
    /** The process that acts after the delay, or NOBODY if another's invariant or the end of the run comes first. */
    winner: number = NOBODY;
    /** It may be Infinity. */
    delay: number = 0;
    /** The longest delay that the invariants and urgency allow. */
    limit: number = 0;
    /** Says which processes need no rate, since a strategy tells them when to act. */
    isGoverned: ((process: number) => boolean) | undefined;
    private lastDelay = 0;
    private readonly windows: Float64Array;
    /** What each process has drawn in a numerical race, or Infinity. */
    private readonly delays: Float64Array;
    /** For each process whose delay has no distribution, when it can first act. For the others, Infinity. */
    private readonly unrated: Float64Array;
    private lacksRate = false;
    private ties = 0;

    constructor(
        private readonly stepper: Stepper,
        private readonly timeLeft: () => number,
        private readonly finders: readonly FindWindow[],
        private readonly compiled: CompiledRace | undefined
    ) {
        this.windows = new Float64Array(Moment.Count * finders.length);
        this.delays = new Float64Array(finders.length);
        this.unrated = new Float64Array(finders.length).fill(Infinity);
    }

    restart(): void {
        this.lastDelay = 0;
        this.forgetUnrated();
    }

    /** Sets `winner`, `delay` and `limit`. What lies beyond `timeLeft` need not be exact. */
    run(): void {
        if (this.compiled) {
            this.lacksRate = this.compiled(this, this.unrated, this.earliestOutput);
        } else {
            this.findShortest();
        }
        if (this.delay > this.limit + this.stepper.valuation.tolerance || this.winner === NOBODY) {
            this.winner = NOBODY;
            this.delay = this.limit;
        }
        if (this.lacksRate) {
            this.requireRates(Math.min(this.delay, this.timeLeft()));
        }
    }

    private findShortest(): void {
        const { finders } = this;
        this.winner = NOBODY;
        this.delay = Infinity;
        if (this.stepper.compiler.isNumerical) {
            this.drawWithinGrowingHorizons();
            this.delays.forEach((delay, process) => this.enter(process, delay));
            return;
        }
        for (let process = 0; process < finders.length; process++) {
            finders[process](this.windows, this.earliestOutput);
        }
        this.limit = this.longestAllowed();
        for (let process = 0; process < finders.length; process++) {
            this.enter(process, this.draw(process));
        }
    }

    private enter(process: number, delay: number): void {
        const { valuation, random } = this.stepper;
        if (delay < this.delay - valuation.tolerance) {
            this.ties = 1;
        } else if (!(
            delay <= this.delay + valuation.tolerance &&
            delay < Infinity &&
            random.below(++this.ties) === 0
        )) {
            // The n-th of equal delays wins with chance 1/n, which is fair to all.
            return;
        }
        this.winner = process;
        this.delay = delay;
    }

    private longestAllowed(): number {
        const { windows } = this;
        let limit = Infinity;
        for (let at = 0; at < windows.length; at += Moment.Count) {
            const last = windows[at + Moment.Last];
            const firstUrgent = windows[at + Moment.FirstUrgent];
            limit = last < limit ? last : limit;
            limit = firstUrgent < limit ? firstUrgent : limit;
        }
        return limit;
    }

    /** Infinity if the process cannot act, and NaN if its delay has no distribution. */
    private draw(process: number): number {
        const { windows } = this;
        const first = windows[Moment.Count * process + Moment.First];
        const firstUrgent = windows[Moment.Count * process + Moment.FirstUrgent];
        const last = windows[Moment.Count * process + Moment.Last];
        const end = last + this.stepper.valuation.tolerance;
        if (first >= firstUrgent || first > end) {
            return firstUrgent > end ? Infinity : firstUrgent;
        }
        if (last <= first + this.stepper.valuation.tolerance) {
            return first;
        }
        // Where time stands still, a delay that is spread out cannot win.
        if (this.limit === 0) {
            return Infinity;
        }
        let delay: number;
        if (last < Infinity) {
            delay = first + this.stepper.random.uniform() * (last - first);
        } else {
            const { exitRate } = this.stepper.actions.locationOf(process);
            if (!exitRate) {
                this.unrated[process] = first;
                this.lacksRate = true;
                return NaN;
            }
            delay = first + this.stepper.random.exponential(exitRate());
        }
        return firstUrgent < delay ? firstUrgent : delay;
    }

    /** A guard that is searched numerically may never open, so the search looks only as far as a winner needs. */
    private drawWithinGrowingHorizons(): void {
        const { delays } = this;
        const { flow } = this.stepper;
        delays.fill(Infinity);
        this.limit = Infinity;
        for (flow.horizon = 1.25 * this.lastDelay || 1 / 16; ; flow.horizon *= 4) {
            const left = this.timeLeft();
            let next = left;
            for (let process = 0; process < delays.length; process++) {
                if (delays[process] === Infinity) {
                    delays[process] = this.drawWithinHorizon(process, left);
                }
                next = delays[process] < next ? delays[process] : next;
            }
            const limit = this.longestAllowed();
            next = Math.min(next, limit);
            if (next <= flow.horizon || flow.horizon > FOR_EVER) {
                this.limit = limit;
                this.lastDelay =
                    next > 1e3 * this.stepper.valuation.tolerance && next < FOR_EVER ? next : this.lastDelay;
                return;
            }
        }
    }

    private drawWithinHorizon(process: number, timeLeft: number): number {
        const { windows } = this;
        const at = Moment.Count * process;
        this.finders[process](windows, this.earliestOutput);
        const first = windows[at + Moment.First];
        const firstUrgent = windows[at + Moment.FirstUrgent];
        // Beyond the horizon, a longer search may yet find an earlier opening.
        if (Math.min(first, firstUrgent) > this.stepper.flow.horizon) {
            return Infinity;
        }
        const { invariant } = this.stepper.actions.locationOf(process);
        if (invariant && first < firstUrgent && windows[at + Moment.Last] === Infinity) {
            windows[at + Moment.Last] = this.distantEnd(invariant, timeLeft);
        }
        return this.draw(process);
    }

    private readonly earliestOutput: EarliestOutput = (process, isUrgent) => {
        let first = Infinity;
        for (const edge of this.stepper.actions.locationOf(process).outputs) {
            if (edge.isUrgent === isUrgent && first > 0) {
                first = Math.min(first, this.stepper.actions.earliest(edge));
            }
        }
        return first;
    };

    /** A delay with no distribution is an error, unless the process could not have acted before this delay anyway. */
    private requireRates(delay: number): void {
        const { tolerance } = this.stepper.valuation;
        this.unrated.forEach((first, process) => {
            if (first + tolerance < delay && !this.isGoverned?.(process)) {
                throw this.missingRate(process);
            }
        });
        this.forgetUnrated();
    }

    private forgetUnrated(): void {
        if (this.lacksRate) {
            this.unrated.fill(Infinity);
            this.lacksRate = false;
        }
    }

    /** The end of an invariant that outlasts the horizon. A uniform delay depends on it, however far off it is. */
    private distantEnd(invariant: () => number, timeLeft: number): number {
        const { flow } = this.stepper;
        const { horizon } = flow;
        let last = Infinity;
        while (
            last === Infinity &&
            flow.horizon < Math.min(FOR_EVER, INVARIANT_REACH * Math.max(timeLeft, this.stepper.valuation.time))
        ) {
            flow.horizon *= 4;
            last = invariant();
        }
        flow.horizon = horizon;
        return last;
    }

    private missingRate(process: number): RuntimeFault {
        const { name, span } = templateOf(this.stepper.network, process).locations[
            this.stepper.valuation.cells[process]
        ];
        return new RuntimeFault(
            span,
            `A random run cannot tell how long ${this.stepper.network.processes[process].name} stays in '${name}'. ` +
                'Bound the stay with an invariant, or give the location an exponential rate.'
        );
    }
}
