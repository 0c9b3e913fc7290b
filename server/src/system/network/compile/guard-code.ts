// Compiles guards and invariants, which mix data and clocks. Given a control state, the code evaluates the data, and
// gives what is left to demand of the clocks.
import { ZERO_CLOCK, type ClockConstraint } from '../../../model/automaton.js';
import {
    atomsOf,
    isFixed,
    variableOf,
    type ClockTest,
    type Expression,
    type Guard
} from '../../../model/expression.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import { RuntimeFault, unlessFaulty } from '../../../model/runtime-fault.js';
import { NO_CASES, type Cases, type GuardTable } from './guard-table.js';
import type { Machine } from './machine.js';
import type { TestMemo } from './test-memo.js';

/** What a guard demands of the clocks in a control state. It may throw a `RuntimeFault`. */
export type GuardCode = (control: Int32Array) => Cases;

export function conjunctsOfGuard(guard: Guard): Guard[] {
    return guard.kind === 'and' ? guard.operands.flatMap(conjunctsOfGuard) : [guard];
}

/** The test as a clock constraint, if it is one whose clocks and bound do not depend on data. */
export function fixedConstraint(test: Guard): ClockConstraint | undefined {
    if (test.kind !== 'clockTest') {
        return undefined;
    }
    const { clock, minus, op, bound } = test;
    const isPlain = isFixed(clock) && (!minus || isFixed(minus)) && bound.kind === 'number';
    return isPlain && Math.abs(bound.value) <= MAX_CONSTANT
        ? { clock: clock.offset, minus: minus?.offset ?? ZERO_CLOCK, op, bound: bound.value }
        : undefined;
}

export function compileClockTest(machine: Machine, test: ClockTest): (control: Int32Array) => ClockConstraint {
    const clockAt = machine.compilePlace(test.clock);
    const minusAt = test.minus && machine.compilePlace(test.minus);
    const boundAt = machine.compile(test.bound);
    return control => {
        const constraint = {
            clock: clockAt(control),
            minus: minusAt?.(control) ?? ZERO_CLOCK,
            op: test.op,
            bound: boundAt(control)
        };
        if (Math.abs(constraint.bound) > MAX_CONSTANT) {
            throw new RuntimeFault(
                test.span,
                `A clock is compared with ${constraint.bound}, but the limit is 100,000,000.`
            );
        }
        return constraint;
    };
}

export class GuardCompiler {
    constructor(
        private readonly machine: Machine,
        private readonly table: GuardTable,
        private readonly memo?: TestMemo
    ) {}

    /** The cases of a guard that reads no data. */
    fixedCases(guard: Guard): Cases | undefined {
        const conjuncts = conjunctsOfGuard(guard);
        return conjuncts.every(fixedConstraint) ? this.casesOfFixed(conjuncts) : undefined;
    }

    compile(guard: Guard): GuardCode {
        if (guard.kind === 'or' && !asExpression(guard)) {
            return this.disjunction(guard.operands);
        }
        const conjuncts = conjunctsOfGuard(guard);
        const fixed = this.casesOfFixed(conjuncts.filter(fixedConstraint));
        const others = conjuncts.filter(conjunct => !fixedConstraint(conjunct));
        if (others.length === 0) {
            return () => fixed;
        }
        const data = asExpression(others.length === 1 ? others[0] : { kind: 'and', operands: others });
        if (data) {
            const test = (this.memo ?? this.machine).compile(data);
            return control => (test(control) !== 0 ? fixed : NO_CASES);
        }
        const parts = others.map(part => (part.kind === 'clockTest' ? this.clockTest(part) : this.compile(part)));
        if (parts.length === 1 && fixed === this.table.always) {
            return parts[0];
        }
        return control => {
            let cases = fixed;
            for (let index = 0; index < parts.length && cases.length > 0; index++) {
                cases = this.table.product(cases, parts[index](control));
            }
            return cases;
        };
    }

    /**
     * For a guard that fails at run time: the clock values at which its evaluation, from left to right, reaches the
     * fault.
     */
    casesBeforeFault(guard: Guard, control: Int32Array): Cases {
        let cases = this.table.always;
        for (const conjunct of conjunctsOfGuard(guard)) {
            const own = unlessFaulty(() => this.compile(conjunct)(control));
            if (!own) {
                break;
            }
            cases = this.table.product(cases, own);
        }
        return cases;
    }

    private casesOfFixed(tests: readonly Guard[]): Cases {
        const { table } = this;
        return tests.reduce((cases, test) => table.product(cases, table.casesOf(fixedConstraint(test)!)), table.always);
    }

    private clockTest(test: ClockTest): GuardCode {
        const constraintAt = compileClockTest(this.machine, test);
        const known = new Map<number, Cases>();
        const casesAt: GuardCode = control => {
            const constraint = constraintAt(control);
            const key = (constraint.bound * 1024 + constraint.clock) * 1024 + constraint.minus;
            let cases = known.get(key);
            if (!cases) {
                cases = this.table.casesOf(constraint);
                known.set(key, cases);
            }
            return cases;
        };
        const variable = isFixed(test.clock) && !test.minus ? variableOf(test.bound) : undefined;
        if (variable === undefined) {
            return casesAt;
        }
        // Most such bounds are a variable, as in `x <= timeout`, which has the same value in state after state.
        let lastBound = 0;
        let lastCases: Cases | undefined;
        return control => {
            if (lastCases === undefined || control[variable] !== lastBound) {
                lastCases = casesAt(control);
                lastBound = control[variable];
            }
            return lastCases;
        };
    }

    private disjunction(operands: readonly Guard[]): GuardCode {
        const parts = operands.map(operand => this.compile(operand));
        return control => {
            let cases = NO_CASES;
            for (const part of parts) {
                const more = part(control);
                if (more.includes(this.table.anything)) {
                    return this.table.always;
                }
                cases = cases.length === 0 ? more : [...new Set([...cases, ...more])];
            }
            return cases;
        };
    }
}

/** Undefined if the guard tests a clock. */
function asExpression(guard: Guard): Expression | undefined {
    if (guard.kind === 'clockTest' || atomsOf(guard).some(atom => atom.kind === 'clockTest')) {
        return undefined;
    }
    return guard.kind === 'data'
        ? guard.expression
        : { kind: guard.kind, operands: guard.operands.map(operand => asExpression(operand)!) };
}
