// Splits zones by the tests that a formula makes of one state.

import { FaultMet } from '../checker/space/faults.js';
import type { StateSpace } from '../checker/space/state-space.js';
import { firingConstraints } from '../concrete/firings.js';
import { isRunning } from '../concrete/state.js';
import { LimitReached } from '../model/limits.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { ClockTerm, ControlTerm, Term } from '../query/terms.js';
import { Successors } from '../system/successors.js';
import { boundsOfAll, sumOfBounds, type DifferenceBound } from '../zones/bounds.js';
import type { Split, ZonePath, ZonePaths } from './zone-paths.js';

const NO_PARTS: Split = { holding: [], failing: [] };

export class StateTests {
    private readonly successors: Successors;

    /** `values` holds the control state at hand. A part in which an atom has a fault goes to `onFault` alone. */
    constructor(
        private readonly space: StateSpace,
        private readonly paths: ZonePaths,
        private readonly values: Int32Array,
        private readonly onFault: (at: ZonePath, fault: RuntimeFault) => void
    ) {
        this.successors = new Successors(values.length);
    }

    /** The term is one for which `isStateTest` holds. */
    split(term: Term, at: ZonePath): Split {
        switch (term.kind) {
            case 'junction': {
                const all = splitByAll(at, term.operands, (operand, part) =>
                    oriented(this.split(operand, part), term.universal)
                );
                return oriented(all, term.universal);
            }
            case 'time':
                return oriented(this.splitByDeadlock(at), term.universal);
            default:
                return this.unlessFaulty(at, () => this.splitByAtom(term as ControlTerm | ClockTerm, at)) ?? NO_PARTS;
        }
    }

    /** The result of something that evaluates atoms. Undefined if one has a fault, which `onFault` hears of. */
    unlessFaulty<T>(at: ZonePath, evaluate: () => T): T | undefined {
        try {
            return evaluate();
        } catch (error) {
            if (!(error instanceof FaultMet)) {
                throw error;
            }
            this.onFault(at, error.fault);
            return undefined;
        }
    }

    private splitByAtom(term: ControlTerm | ClockTerm, at: ZonePath): Split {
        return term.kind === 'control'
            ? oriented({ holding: [at], failing: [] }, this.space.atoms.holds(term, this.values))
            : this.splitByConstraint(term, at);
    }

    private splitByConstraint(term: ClockTerm, at: ZonePath): Split {
        const constraint = this.space.atoms.constraintOf(term, this.values);
        const isConvex = constraint.op !== '!=';
        const bounds = boundsOfAll([isConvex ? constraint : { ...constraint, op: '==' }], this.space.unit);
        return oriented(this.paths.split(at, bounds), isConvex);
    }

    private splitByDeadlock(at: ZonePath): Split {
        const { space, paths, values } = this;
        const { constraints, stopped, urgent } = space.system.invariantAt(values);
        const invariant = boundsOfAll(constraints, space.unit);
        const legal = paths.tested(at, invariant);
        const later = legal && !urgent ? paths.delayed(legal, stopped, invariant) : legal;
        if (!later) {
            return { holding: [at], failing: [] };
        }
        const { count, actions, targets } = space.successors(values, later.zone, this.successors);
        const enablings = actions.slice(0, count).map((action, index) => {
            const firing = { action, control: [], invariant: space.system.invariantAt(targets[index]).constraints };
            const atFiring = [...invariant, ...boundsOfAll(firingConstraints(firing), space.unit)];
            return urgent ? atFiring : [...invariant, ...beforeSomeDelay(atFiring, stopped)];
        });
        return splitByAll(at, enablings, (bounds, part) => oriented(paths.split(part, bounds), false));
    }
}

/** Swaps the two sides unless `keeps`. */
export function oriented(split: Split, keeps: boolean): Split {
    return keeps ? split : { holding: split.failing, failing: split.holding };
}

/** Splits by a conjunction. Each test sees only what those before it have left open. */
export function splitByAll<T>(at: ZonePath, tests: readonly T[], split: (test: T, part: ZonePath) => Split): Split {
    let holding: readonly ZonePath[] = [at];
    const failing: ZonePath[] = [];
    for (const test of tests) {
        const splits = holding.map(part => split(test, part));
        holding = splits.flatMap(each => each.holding);
        failing.push(...splits.flatMap(each => each.failing));
    }
    return { holding, failing };
}

/**
 * The clock values from which some delay leads into the bounds. This is Fourier-Motzkin elimination of the delay: each
 * lower limit on it, among them 0, must be within each upper limit.
 */
function beforeSomeDelay(bounds: readonly DifferenceBound[], stopped: readonly number[]): DifferenceBound[] {
    const slopeOf = ([i, j]: DifferenceBound): number => Number(isRunning(i, stopped)) - Number(isRunning(j, stopped));
    const uppers = bounds.filter(bound => slopeOf(bound) > 0);
    const lowers = bounds.filter(bound => slopeOf(bound) < 0);
    const combined = ([i, j, upper]: DifferenceBound, [k, l, lower]: DifferenceBound): DifferenceBound => {
        if (j !== k && i !== l) {
            throw new LimitReached(
                'precision',
                'zones cannot tell a deadlock where a guard or an invariant compares a running clock with a stopped one'
            );
        }
        return j === k ? [i, l, sumOfBounds(upper, lower)] : [k, j, sumOfBounds(upper, lower)];
    };
    return [
        ...bounds.filter(bound => slopeOf(bound) >= 0),
        ...uppers.flatMap(upper => lowers.map(lower => combined(upper, lower)))
    ];
}
