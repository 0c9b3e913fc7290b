// Paths, each with a zone that holds at least the clock values which its timings lead to.
//
// A delay with stopped clocks moves the running ones away from the others. The exact result is no zone, and Cassez and
// Larsen, "The Impressive Power of Stopwatches" (CONCUR 2000), drop every upper bound on a running clock minus a
// stopped one. We then win some precision back. If the tests since the delay show that it took from a to b, each such
// difference has grown by that much: that is the zone before the delay, swept along the rates.

import type { StateSpace } from '../checker/space/state-space.js';
import { isRunning } from '../concrete/state.js';
import type { Action } from '../system/action.js';
import type { JumpTerm } from '../query/terms.js';
import { AT_MOST_ZERO, opposite, sumOfBounds, UNBOUNDED, type DifferenceBound } from '../zones/bounds.js';
import type { Zone } from '../zones/kernels.js';
import type { ZonePool } from '../zones/zone-pool.js';
import type { Path } from './path.js';

export interface ZonePath {
    readonly path: Path | undefined;
    /** A draft. */
    readonly zone: Zone;
    /** Set if only tests have come since a delay with stopped clocks, and the zone does not yet reflect its length. */
    readonly delay?: { readonly from: Zone; readonly stopped: readonly number[] };
}

/** The parts in which something holds, and those in which it fails. */
export interface Split {
    readonly holding: readonly ZonePath[];
    readonly failing: readonly ZonePath[];
}

/** Extends paths. Undefined stands for one whose zone is empty. */
export class ZonePaths {
    private readonly pool: ZonePool;

    constructor(private readonly space: StateSpace) {
        this.pool = space.pool;
    }

    tested(at: ZonePath, bounds: readonly DifferenceBound[]): ZonePath | undefined {
        const { pool } = this;
        if (bounds.every(([i, j, bound]) => pool.boundOf(at.zone, i, j) <= bound)) {
            return at;
        }
        if (bounds.some(([i, j, bound]) => pool.boundOf(at.zone, j, i) <= opposite(bound))) {
            return undefined;
        }
        const zone = pool.draftOf(at.zone);
        return this.constrain(zone, bounds)
            ? { path: { before: at.path, last: { kind: 'test', bounds } }, zone, delay: at.delay }
            : undefined;
    }

    /** Disjoint parts, by whether all the bounds hold. */
    split(at: ZonePath, bounds: readonly DifferenceBound[]): Split {
        const holding = this.tested(at, bounds);
        if (!holding) {
            return { holding: [], failing: [at] };
        }
        const failing = bounds.flatMap(
            ([i, j, bound], index) => this.tested(at, [[j, i, opposite(bound)], ...bounds.slice(0, index)]) ?? []
        );
        return { holding: [holding], failing };
    }

    /** After any delay within the invariant, which the zone must meet. */
    delayed(at: ZonePath, stopped: readonly number[], invariant: readonly DifferenceBound[]): ZonePath | undefined {
        const { pool } = this;
        const from = this.tightened(at)?.zone;
        if (!from) {
            return undefined;
        }
        const zone = pool.draftOf(from);
        // The matrix stays canonical: each path from a running clock to a still one has lost a bound.
        for (const running of this.runningClocks(stopped)) {
            for (const still of [0, ...stopped]) {
                pool.words[(zone >>> 2) + running * pool.stride + still] = UNBOUNDED;
            }
        }
        this.constrain(zone, invariant);
        const path: Path = { before: at.path, last: { kind: 'delay', stopped, invariant } };
        return { path, zone, delay: stopped.length > 0 ? { from, stopped } : undefined };
    }

    /** After the clock updates of an action whose guard the zone meets, or of a formula. */
    updated(
        at: ZonePath,
        last: { kind: 'action'; action: Action } | { kind: 'jump'; term: JumpTerm }
    ): ZonePath | undefined {
        const { space } = this;
        const transform =
            last.kind === 'action' ? space.transforms.ofAction(last.action) : space.transforms.ofJump(last.term);
        const before = this.tightened(at);
        return before && { path: { before: at.path, last }, zone: space.clocksAfter(before.zone, transform) };
    }

    /** Cuts the zone down by what is known of the length of the last delay. */
    tightened(at: ZonePath): ZonePath | undefined {
        if (!at.delay) {
            return at;
        }
        const { pool } = this;
        const { from, stopped } = at.delay;
        const running = this.runningClocks(stopped);
        const still = [0, ...stopped];
        // These bound the delay, and its negation.
        let longest = UNBOUNDED;
        let shortest = AT_MOST_ZERO;
        for (const i of running) {
            for (const j of still) {
                longest = Math.min(longest, sumOfBounds(pool.boundOf(at.zone, i, j), pool.boundOf(from, j, i)));
                shortest = Math.min(shortest, sumOfBounds(pool.boundOf(at.zone, j, i), pool.boundOf(from, i, j)));
            }
        }
        const zone = pool.draftOf(at.zone);
        const limit = (i: number, j: number, growth: number): boolean => {
            const bound = sumOfBounds(pool.boundOf(from, i, j), growth);
            return pool.boundOf(zone, i, j) <= bound || pool.kernels.constrain(zone, i, j, bound) === 1;
        };
        const isInhabited = running.every(i => still.every(j => limit(i, j, longest) && limit(j, i, shortest)));
        return isInhabited ? { path: at.path, zone } : undefined;
    }

    private runningClocks(stopped: readonly number[]): number[] {
        return Array.from({ length: this.pool.dimension }, (_, clock) => clock).filter(clock =>
            isRunning(clock, stopped)
        );
    }

    private constrain(zone: Zone, bounds: readonly DifferenceBound[]): boolean {
        return bounds.every(([i, j, bound]) => this.pool.kernels.constrain(zone, i, j, bound) === 1);
    }
}
