import { templateOf, type Network } from '../model/network.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Actions } from '../stepper/actions.js';
import type { Flow } from '../stepper/flow/flow.js';
import type { RandomStream } from '../stepper/random-stream.js';
import type { Valuation } from '../stepper/valuation.js';
import { Moment, type WindowFinder } from './windows.js';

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
    /** What each process has drawn: Infinity if it cannot act, and NaN if its delay has no distribution. */
    private readonly delays: Float64Array;

    constructor(
        private readonly network: Network,
        private readonly valuation: Valuation,
        private readonly actions: Actions,
        private readonly flow: Flow,
        private readonly random: RandomStream,
        private readonly finder: WindowFinder,
        private readonly isNumerical: boolean
    ) {
        this.windows = new Float64Array(Moment.Count * network.processes.length);
        this.delays = new Float64Array(network.processes.length);
    }

    restart(): void {
        this.lastDelay = 0;
    }

    /** Sets `winner`, `delay` and `limit`. What lies beyond `timeLeft` need not be exact. */
    run(timeLeft: () => number): void {
        const { windows, delays } = this;
        if (this.isNumerical) {
            this.drawWithinGrowingHorizons(timeLeft);
        } else {
            this.finder.all(windows, this.earliestOutput);
            this.limit = this.longestAllowed();
            for (let process = 0; process < delays.length; process++) {
                delays[process] = this.draw(process);
            }
        }
        const { tolerance } = this.valuation;
        let winner = NOBODY;
        let shortest = Infinity;
        let ties = 0;
        let lacksRate = false;
        for (let process = 0; process < delays.length; process++) {
            const delay = delays[process];
            if (delay < shortest - tolerance) {
                winner = process;
                shortest = delay;
                ties = 1;
            } else if (delay <= shortest + tolerance && delay < Infinity && this.random.below(++ties) === 0) {
                // The n-th of equal delays wins with chance 1/n, which is fair to all.
                winner = process;
                shortest = delay;
            }
            lacksRate ||= Number.isNaN(delay);
        }
        this.winner = shortest > this.limit + tolerance ? NOBODY : winner;
        this.delay = this.winner === NOBODY ? this.limit : shortest;
        if (lacksRate) {
            this.requireRates(Math.min(this.delay, timeLeft()));
        }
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

    private draw(process: number): number {
        const { windows } = this;
        const first = windows[Moment.Count * process + Moment.First];
        const firstUrgent = windows[Moment.Count * process + Moment.FirstUrgent];
        const last = windows[Moment.Count * process + Moment.Last];
        const end = last + this.valuation.tolerance;
        if (first >= firstUrgent || first > end) {
            return firstUrgent > end ? Infinity : firstUrgent;
        }
        if (last <= first + this.valuation.tolerance) {
            return first;
        }
        // Where time stands still, a delay that is spread out cannot win.
        if (this.limit === 0) {
            return Infinity;
        }
        let delay: number;
        if (last < Infinity) {
            delay = first + this.random.uniform() * (last - first);
        } else {
            const { exitRate } = this.actions.locationOf(process);
            delay = exitRate ? first + this.random.exponential(exitRate()) : NaN;
        }
        return firstUrgent < delay ? firstUrgent : delay;
    }

    /** A guard that is searched numerically may never open, so the search looks only as far as a winner needs. */
    private drawWithinGrowingHorizons(timeLeft: () => number): void {
        const { flow, delays } = this;
        delays.fill(Infinity);
        this.limit = Infinity;
        for (flow.horizon = 1.25 * this.lastDelay || 1 / 16; ; flow.horizon *= 4) {
            const left = timeLeft();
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
                this.lastDelay = next > 1e3 * this.valuation.tolerance && next < FOR_EVER ? next : this.lastDelay;
                return;
            }
        }
    }

    private drawWithinHorizon(process: number, timeLeft: number): number {
        const { windows } = this;
        const at = Moment.Count * process;
        this.finder.byProcess[process](windows, this.earliestOutput);
        const first = windows[at + Moment.First];
        const firstUrgent = windows[at + Moment.FirstUrgent];
        // Beyond the horizon, a longer search may yet find an earlier opening.
        if (Math.min(first, firstUrgent) > this.flow.horizon) {
            return Infinity;
        }
        const { invariant } = this.actions.locationOf(process);
        if (invariant && first < firstUrgent && windows[at + Moment.Last] === Infinity) {
            windows[at + Moment.Last] = this.distantEnd(invariant, timeLeft);
        }
        return this.draw(process);
    }

    private readonly earliestOutput = (process: number, isUrgent: boolean): number => {
        let first = Infinity;
        for (const edge of this.actions.locationOf(process).outputs) {
            if (edge.isUrgent === isUrgent && first > 0) {
                first = Math.min(first, this.actions.earliest(edge));
            }
        }
        return first;
    };

    /** A delay with no distribution is an error, unless the process could not have acted before this delay anyway. */
    private requireRates(delay: number): void {
        this.delays.forEach((drawn, process) => {
            if (
                Number.isNaN(drawn) &&
                !this.isGoverned?.(process) &&
                this.windows[Moment.Count * process + Moment.First] + this.valuation.tolerance < delay
            ) {
                throw this.missingRate(process);
            }
        });
    }

    /** The end of an invariant that outlasts the horizon. A uniform delay depends on it, however far off it is. */
    private distantEnd(invariant: () => number, timeLeft: number): number {
        const { flow } = this;
        const { horizon } = flow;
        let last = Infinity;
        while (
            last === Infinity &&
            flow.horizon < Math.min(FOR_EVER, INVARIANT_REACH * Math.max(timeLeft, this.valuation.time))
        ) {
            flow.horizon *= 4;
            last = invariant();
        }
        flow.horizon = horizon;
        return last;
    }

    private missingRate(process: number): RuntimeFault {
        const { name, span } = templateOf(this.network, process).locations[this.valuation.cells[process]];
        return new RuntimeFault(
            span,
            `A random run cannot tell how long ${this.network.processes[process].name} stays in '${name}'. ` +
                'Bound the stay with an invariant, or give the location an exponential rate.'
        );
    }
}
