import type { ClockConstraint } from '../../model/automaton.js';
import { NEGATED } from '../../model/conditions.js';
import { RuntimeFault } from '../../model/runtime-fault.js';
import type { ClockTerm, ControlTerm, TableTerm } from '../../query/terms.js';
import { compileTest } from '../../system/condition-code.js';
import type { System } from '../../system/system.js';
import type { BoundList } from '../../zones/kernels.js';
import type { ZoneTransforms } from './zone-transforms.js';

/** 0 < 0, which no clock values meet. */
const NOWHERE: ClockConstraint = { clock: 0, minus: 0, op: '<', bound: 0 };

/** Evaluates the tests and constraints of a formula at control states. */
export class Atoms {
    private readonly tests: ((control: Int32Array) => boolean)[] = [];
    private readonly clockTests: ((control: Int32Array) => ClockConstraint)[] = [];
    private readonly parts = new Map<number | string, readonly BoundList[]>();

    /** If `onFault` returns, the atom counts as false. */
    constructor(
        private readonly system: System,
        private readonly transforms: ZoneTransforms,
        private readonly onFault: (fault: RuntimeFault, control: Int32Array) => void
    ) {}

    holds(term: ControlTerm, control: Int32Array): boolean {
        try {
            this.tests[term.id] ??= compileTest(term.condition, this.system);
            return this.tests[term.id](control);
        } catch (error) {
            this.report(error, control);
            return false;
        }
    }

    constraintOf({ id, constraint }: ClockTerm, control: Int32Array): ClockConstraint {
        try {
            if (!('kind' in constraint)) {
                return constraint;
            }
            this.clockTests[id] ??= this.system.compileClockTest(constraint);
            return this.clockTests[id](control);
        } catch (error) {
            this.report(error, control);
            return NOWHERE;
        }
    }

    /** The convex pieces in which the term has this value. */
    boundsWhere(term: ClockTerm, value: boolean, control: Int32Array): readonly BoundList[] {
        const constraint = this.constraintOf(term, control);
        const op = value ? constraint.op : NEGATED[constraint.op];
        const key =
            constraint === term.constraint
                ? 2 * term.id + Number(value)
                : `${constraint.clock} ${constraint.minus} ${op} ${constraint.bound}`;
        if (!this.parts.has(key)) {
            const convexOps = op === '!=' ? (['<', '>'] as const) : [op];
            const pieces = convexOps.map(part => this.transforms.store([{ ...constraint, op: part }]));
            this.parts.set(key, pieces);
        }
        return this.parts.get(key)!;
    }

    /** The last of the `values` is the goal, which a table does not go by. */
    zonesInTable({ id, zones }: TableTerm, values: Int32Array): readonly BoundList[] {
        const control = values.subarray(0, -1).join();
        const found = zones.get(control);
        const key = `${id} at ${control}`;
        if (found && !this.parts.has(key)) {
            this.parts.set(
                key,
                found.map(constraints => this.transforms.store(constraints))
            );
        }
        return this.parts.get(key) ?? [];
    }

    private report(error: unknown, control: Int32Array): void {
        if (!(error instanceof RuntimeFault)) {
            throw error;
        }
        this.onFault(error, control);
    }
}
