import { ZERO_CLOCK, type ClockConstraint, type ClockCopy } from '../../model/automaton.js';
import type { JumpTerm } from '../../query/terms.js';
import type { Action } from '../../system/action.js';
import type { ClockGuard } from '../../system/system.js';
import { boundsOfAll } from '../../zones/bounds.js';
import type { BoundList, ClockMap } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';

/**
 * What an action or a formula's update does to a zone: it meets a guard, copies clocks, and then adds constants to
 * some.
 */
export interface ZoneTransform {
    readonly number: number;
    /** Undefined for an update, which tests no invariant. */
    readonly action: Action | undefined;
    readonly guard: BoundList;
    /** For each clock, the clock whose value it takes. 0 if no clock changes. */
    readonly sources: ClockMap;
    /** The clocks to reset, if no clock takes another's value. */
    readonly resets: readonly number[] | undefined;
    /** Pairs of a clock and an amount, in one flat list. The amounts are added after the copying. */
    readonly shifts: readonly number[];
}

const NO_SHIFTS: readonly number[] = [];

/** Lays out actions, updates and guards for the kernels, each at its first use. */
export class ZoneTransforms {
    readonly byNumber: ZoneTransform[] = [];
    private readonly byAction: (ZoneTransform | undefined)[] = [];
    private readonly byJump = new Map<JumpTerm, ZoneTransform>();
    private readonly guards = new Map<number, BoundList>();

    constructor(
        private readonly pool: ZonePool,
        private readonly unit: number
    ) {}

    ofAction(action: Action): ZoneTransform {
        while (this.byAction.length <= action.id) {
            this.byAction.push(undefined);
        }
        this.byAction[action.id] ??= this.compile(action, action.guard, action.copies);
        return this.byAction[action.id]!;
    }

    ofJump(term: JumpTerm): ZoneTransform {
        if (!this.byJump.has(term)) {
            this.byJump.set(term, this.compile(undefined, [], term.update.copies));
        }
        return this.byJump.get(term)!;
    }

    boundsOf(guard: ClockGuard): BoundList {
        let bounds = this.guards.get(guard.id);
        if (bounds === undefined) {
            bounds = this.store(guard.constraints);
            this.guards.set(guard.id, bounds);
        }
        return bounds;
    }

    store(constraints: readonly ClockConstraint[]): BoundList {
        return this.pool.storeBounds(boundsOfAll(constraints, this.unit));
    }

    private compile(
        action: Action | undefined,
        guard: readonly ClockConstraint[],
        copies: readonly ClockCopy[]
    ): ZoneTransform {
        const sources = Array.from({ length: this.pool.dimension }, (_, clock) => clock);
        copies.forEach(({ clock, source }) => {
            sources[clock] = source;
        });
        const shifts = copies.flatMap(({ clock, offset }) => (offset ? [clock, offset / this.unit] : []));
        const transform: ZoneTransform = {
            number: this.byNumber.length,
            action,
            guard: this.store(guard),
            sources: copies.length === 0 ? 0 : this.pool.storeWords(sources),
            resets: copies.every(copy => copy.source === ZERO_CLOCK) ? copies.map(copy => copy.clock) : undefined,
            shifts: shifts.length > 0 ? shifts : NO_SHIFTS
        };
        this.byNumber.push(transform);
        return transform;
    }
}
