import { allExpressions, atomsOf, isFixed, type Expression, type Guard, type Range } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import type { Edge, Network } from '../../model/network.js';
import { unlessFaulty } from '../../model/runtime-fault.js';
import type { Accesses } from '../../analysis/accesses.js';
import { fixedConstraint, GuardCompiler } from '../../system/network/compile/guard-code.js';
import { GuardTable } from '../../system/network/compile/guard-table.js';
import { Machine } from '../../system/network/compile/machine.js';
import type { ValueRanges } from '../../analysis/value-ranges.js';

/** In evaluations, rounds of loops and calls. */
const MAX_WORK = 50_000;

/** Tries to prove that no run meets an error, by running each part of a network on all the values that it can read. */
export class FaultProver {
    private readonly machine: Machine;
    private readonly guards: GuardCompiler;
    private work = 0;

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        private readonly accesses: Accesses,
        private readonly ranges: ValueRanges
    ) {
        this.machine = new Machine(model.controls, network);
        this.guards = new GuardCompiler(this.machine, new GuardTable());
    }

    /** `tests` are those of a formula. */
    proves(tests: readonly Guard[]): boolean {
        const { processes, edges } = this.network;
        const guards = [
            ...tests,
            ...processes.flatMap(process => process.invariants),
            ...edges.map(edge => edge.guard)
        ];
        return guards.every(guard => this.provesGuard(guard)) && edges.every(edge => this.provesEdge(edge));
    }

    private provesGuard(guard: Guard): boolean {
        return guardCannotFail(guard) || this.survives(this.accesses.readsOfGuard(guard), this.guards.compile(guard));
    }

    private provesEdge(edge: Edge): boolean {
        const { machine, accesses } = this;
        const { sync, guard, updates } = edge;
        const channel =
            sync && sync.kind !== 'event' && !isFixed(sync.channel) ? machine.compilePlace(sync.channel) : undefined;
        const update = machine.compile({ kind: 'sequence', operands: updates });
        const { reads } = accesses.ofExpressions(updates);
        const test = this.guards.compile(guard);
        const whereEnabled = (needs: readonly number[], run: (control: Int32Array) => unknown): boolean =>
            this.survives(
                [...needs, ...accesses.readsOfGuard(guard)],
                control => test(control).length > 0 && run(control)
            );
        // A partner's update may come between the guard and this one.
        const runsFirst = !sync || sync.kind === 'send';
        return (
            (!channel || whereEnabled(accesses.readsOfChannel(edge), channel)) &&
            (this.survives(reads, update) || (runsFirst && whereEnabled(reads, update)))
        );
    }

    private survives(reads: readonly number[], run: (control: Int32Array) => unknown): boolean {
        const cells = [...new Set(reads.filter(resource => resource >= 0))];
        const spans = cells.map((offset): Range =>
            this.ranges.of({ kind: 'read', place: { space: 'state', offset, indices: [] } })
        );
        const count = spans.reduce((product, { min, max }) => product * (max - min + 1), 1);
        const control = new Int32Array(this.model.controls.length);
        for (let choice = 0; choice < count; choice++) {
            if (this.work + count - choice > MAX_WORK) {
                return false;
            }
            spans.reduce((rest, { min, max }, index) => {
                control[cells[index]] = min + (rest % (max - min + 1));
                return Math.floor(rest / (max - min + 1));
            }, choice);
            this.machine.steps = this.machine.clockWrites.length = 0;
            const hasValue = unlessFaulty(() => [run(control)]) !== undefined;
            this.work += 1 + this.machine.steps;
            if (!hasValue) {
                return false;
            }
        }
        return true;
    }
}

/** Whether its form alone shows that the guard has a value in every state. */
export function guardCannotFail(guard: Guard): boolean {
    return atomsOf(guard).every(atom =>
        atom.kind === 'data' ? cannotFail(atom.expression) : fixedConstraint(atom) !== undefined
    );
}

function cannotFail(expression: Expression): boolean {
    return [...allExpressions([expression])].every(part => {
        switch (part.kind) {
            case 'number':
            case 'not':
            case 'and':
            case 'or':
            case 'conditional':
                return true;
            case 'read':
                return isFixed(part.place);
            case 'binary':
                return ['<', '<=', '==', '!=', '>=', '>'].includes(part.op);
            default:
                return false;
        }
    });
}
