// Makes zones larger, so that the search for a certificate meets finitely many. Nothing here is trusted: a zone that is
// too wide only makes the search fail.
import type { Goal } from '../certificate-checker/claim.js';
import type { Control } from '../certificate-checker/expressions.js';
import type { ZoneAlgebra, Zone, Zones } from '../certificate-checker/zones.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import type { Query } from '../query/terms.js';
import { NO_BOUND, noBounds, type LuAnalysis, type LuBounds } from '../system/bounds/lu-bounds.js';
import { systemOf } from '../system/system-of.js';
import type { ClockOperations } from '../system/system.js';
import { boundsOfAll, opposite, type DifferenceBound } from '../zones/bounds.js';
import type { KernelZones } from './kernel-zones.js';

export interface Abstraction {
    /** The truth value whose absence a plain search for one run shows, if the query is of that kind. */
    readonly sought?: boolean;
    /**
     * Whether each clock has one bound for both sides. Every added point then behaves just like one of the zone, which
     * deadlocks and timelocks need. With L and U apart, it only can do no more than one of the zone.
     */
    readonly isSymmetric: boolean;
}

/**
 * The extrapolation Extra+LU. With clock differences, a zone is first split so that each piece decides all of them, and
 * stays on its side of each (Bengtsson and Yi, "On Clock Difference Constraints and Termination in Reachability
 * Analysis of Timed Automata", ICFEM 2003).
 */
export class Widening {
    private readonly analysis: LuAnalysis;
    private readonly differences: readonly DifferenceBound[];
    /** After `x = 5`, the test `x - y < 3` compares y with 2, so differences raise all bounds by the largest offset. */
    private readonly margin: number;
    private readonly queryGoals = new Map<Goal, number>();
    private readonly state: Int32Array;
    private readonly bounds: LuBounds;

    constructor(
        private readonly query: Query,
        private readonly abstraction: Abstraction,
        private readonly algebra: ZoneAlgebra,
        private readonly kernelZones: KernelZones
    ) {
        const system = systemOf(query.model);
        const operations = system.clockOperations(query);
        this.analysis = system.luAnalysis(query, 1, abstraction.sought);
        this.differences = differencesOf(operations);
        const largestOffset = operations.copies.reduce((most, { offset = 0 }) => Math.max(most, offset), 0);
        this.margin = this.differences.length > 0 ? largestOffset : 0;
        this.state = new Int32Array(query.model.controls.length + 1);
        this.bounds = noBounds(query.dimension);
    }

    /** Zones whose union includes the zone. */
    widen(goal: Goal, control: Control, zone: Zone): Zones {
        const { algebra, differences } = this;
        const bounds = this.boundsAt(goal, control);
        const sides = differences.flatMap(([i, j, bound]): DifferenceBound[] => [
            [i, j, bound],
            [j, i, opposite(bound)]
        ]);
        let pieces: Zones = [zone];
        for (const [i, j, bound] of differences) {
            algebra.spend(pieces.length);
            pieces = [...algebra.constrain(pieces, i, j, bound), ...algebra.constrain(pieces, j, i, opposite(bound))];
        }
        return pieces.flatMap(piece =>
            sides
                .filter(([i, j, bound]) => piece[i * algebra.dimension + j] <= bound)
                .reduce(
                    (widened: Zones, [i, j, bound]) => algebra.constrain(widened, i, j, bound),
                    [this.kernelZones.extrapolate(piece, bounds)]
                )
        );
    }

    private boundsAt(goal: Goal, control: Control): LuBounds {
        const { state, bounds } = this;
        state.set(control);
        state[control.length] = this.queryGoalOf(goal);
        this.analysis.at(state, bounds);
        for (let slot = 2; slot < bounds.length && this.abstraction.isSymmetric; slot += 2) {
            const most = Math.max(bounds[slot], bounds[slot + 1]);
            bounds.fill(most === NO_BOUND ? most : most + this.margin, slot, slot + 2);
        }
        return bounds;
    }

    /** The number by which the LU analysis knows the goal. */
    private queryGoalOf(goal: Goal): number {
        if (!this.queryGoals.has(goal)) {
            this.queryGoals.set(goal, (counterpartOf(goal, this.query) ?? this.query.root).id);
        }
        return this.queryGoals.get(goal)!;
    }
}

/** The goal of the query that stands for the same equation or shorthand. */
export function counterpartOf({ origin }: Goal, { goals }: Query): Query['root'] | undefined {
    return goals.find(({ fixpoint }) => (fixpoint?.shorthand ?? fixpoint?.equation) === origin);
}

/** The bounds on differences that are tested, and those that become one of them through copies. */
function differencesOf({ constraints, copies }: ClockOperations): DifferenceBound[] {
    const convex = constraints
        .filter(({ minus }) => minus !== ZERO_CLOCK)
        .map(constraint => (constraint.op === '!=' ? { ...constraint, op: '==' as const } : constraint));
    const found = new Map<string, DifferenceBound>();
    const add = ([i, j, bound]: DifferenceBound): void => {
        const ordered: DifferenceBound = i < j ? [i, j, bound] : [j, i, opposite(bound)];
        if (i !== j && i !== ZERO_CLOCK && j !== ZERO_CLOCK) {
            found.set(ordered.join(), ordered);
        }
    };
    boundsOfAll(convex, 1).forEach(add);
    for (const [i, j, bound] of found.values()) {
        for (const { clock, source } of copies) {
            add([clock === i ? source : i, clock === j ? source : j, bound]);
        }
    }
    return [...found.values()];
}
