import { templateOf, type Network } from '../model/network.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Actions } from '../stepper/actions.js';
import type { CompiledLocation } from '../stepper/compile/compiled-network.js';
import type { Flow } from '../stepper/flow/flow.js';
import type { RandomStream } from '../stepper/random-stream.js';
import type { Valuation } from '../stepper/valuation.js';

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
    /** The longest delay that the invariants and urgency allow. */
    limit: number = 0;
    private shortest = 0;
    private ties = 0;
    /** A process whose delay has no distribution, and the first moment at which it can act. */
    private undrawn = NOBODY;
    private undrawnFrom = 0;
    private lastDelay = 0;
    /** In a numerical race, the processes that have drawn already. */
    private readonly hasDrawn: Uint8Array;

    constructor(
        private readonly network: Network,
        private readonly valuation: Valuation,
        private readonly actions: Actions,
        private readonly flow: Flow,
        private readonly random: RandomStream,
        private readonly isNumerical: boolean
    ) {
        this.hasDrawn = new Uint8Array(network.processes.length);
    }

    restart(): void {
        this.lastDelay = 0;
    }

    /** The delay, which may be Infinity. What lies beyond `timeLeft` need not be exact. */
    run(timeLeft: () => number): number {
        this.winner = this.undrawn = NOBODY;
        this.shortest = this.limit = this.undrawnFrom = Infinity;
        if (this.isNumerical) {
            this.enterWithinGrowingHorizons(timeLeft);
        } else {
            for (let process = 0; process < this.hasDrawn.length; process++) {
                this.enter(process, Infinity);
            }
        }
        if (this.shortest > this.limit + this.valuation.tolerance) {
            this.winner = NOBODY;
        }
        const delay = this.winner === NOBODY ? this.limit : this.shortest;
        // If it cannot act before another does, then any distribution would give this result.
        if (this.undrawn !== NOBODY && this.undrawnFrom + this.valuation.tolerance < Math.min(delay, timeLeft())) {
            throw this.missingRate(this.undrawn);
        }
        return delay;
    }

    /** A guard that is searched numerically may never open, so the search looks only as far as a winner needs. */
    private enterWithinGrowingHorizons(timeLeft: () => number): void {
        const { flow, hasDrawn } = this;
        hasDrawn.fill(0);
        for (flow.horizon = 1.25 * this.lastDelay || 1 / 16; ; flow.horizon *= 4) {
            const left = timeLeft();
            for (let process = 0; process < hasDrawn.length; process++) {
                hasDrawn[process] ||= Number(this.enter(process, left));
            }
            const next = Math.min(this.shortest, this.limit, left);
            if (next <= flow.horizon || flow.horizon > FOR_EVER) {
                this.lastDelay = next > 1e3 * this.valuation.tolerance && next < FOR_EVER ? next : this.lastDelay;
                return;
            }
        }
    }

    /** Lets the process draw, and says whether it could. */
    private enter(process: number, timeLeft: number): boolean {
        const { actions } = this;
        const location = actions.locationOf(process);
        let last = location.stopsTime ? 0 : location.invariant ? Math.max(0, location.invariant()) : Infinity;
        let first = Infinity;
        let firstUrgent = Infinity;
        for (const edge of location.outputs) {
            if (edge.isUrgent) {
                firstUrgent = Math.min(firstUrgent, actions.earliest(edge));
            } else if (first > 0) {
                first = Math.min(first, actions.earliest(edge));
            }
        }
        const opens = Math.min(first, firstUrgent);
        const isInSight = !this.isNumerical || opens <= this.flow.horizon;
        if (this.isNumerical && isInSight && first < firstUrgent && last === Infinity && location.invariant) {
            last = this.distantEnd(location.invariant, timeLeft);
        }
        // A numerical search may yet find an earlier opening, or an earlier end of the invariant.
        this.limit = Math.min(this.limit, last, firstUrgent);
        if (!isInSight || opens === Infinity || opens > last + this.valuation.tolerance) {
            return false;
        }
        this.offer(
            process,
            first < firstUrgent ? Math.min(firstUrgent, this.draw(process, location, first, last)) : firstUrgent
        );
        return true;
    }

    private draw(process: number, { exitRate }: CompiledLocation, first: number, last: number): number {
        if (last < Infinity) {
            return last > first ? first + this.random.uniform() * (last - first) : first;
        }
        if (exitRate) {
            return first + this.random.exponential(exitRate());
        }
        if (first < this.undrawnFrom) {
            this.undrawn = process;
            this.undrawnFrom = first;
        }
        return Infinity;
    }

    private offer(process: number, delay: number): void {
        const { tolerance } = this.valuation;
        if (delay < this.shortest - tolerance) {
            this.shortest = delay;
            this.winner = process;
            this.ties = 1;
        } else if (delay <= this.shortest + tolerance && delay < Infinity && this.random.below(++this.ties) === 0) {
            // The n-th of equal delays wins with chance 1/n, which is fair to all.
            this.shortest = delay;
            this.winner = process;
        }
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
