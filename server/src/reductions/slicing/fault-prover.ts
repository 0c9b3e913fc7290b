import { guardMayFail } from '../../analysis/faults.js';
import { isFixed, type Guard } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import type { Edge, Network } from '../../model/network.js';
import { unlessFaulty } from '../../model/runtime-fault.js';
import type { Accesses } from '../../analysis/effects.js';
import { GuardCompiler } from '../../system/network/compile/guard-code.js';
import { GuardTable } from '../../system/network/compile/guard-table.js';
import { Machine } from '../../system/network/compile/machine.js';
import type { ValueRanges } from '../../analysis/value-ranges.js';

/** In evaluations, rounds of loops and calls. */
const MAX_WORK = 50_000;

/**
 * Tries to prove that no run meets an error, by running each part of a network on all the values that it can read.
 * It settles what analysis/faults.ts leaves open, such as `i < 2 && row[i] == 0`, and has no rule of its own for what
 * fails: it asks the machine that the search uses.
 */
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
        return !guardMayFail(guard) || this.survives(this.accesses.readsOfGuard(guard), this.guards.compile(guard));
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

    /** Whether `run` ends without an error for all values of the variables in `reads`. False if they are too many. */
    private survives(reads: readonly number[], run: (control: Int32Array) => unknown): boolean {
        const cells = [...new Set(reads.filter(resource => resource >= 0))];
        const ranges = cells.map(cell => this.ranges.ofVariable(cell));
        const count = ranges.reduce((product, { min, max }) => product * (max - min + 1), 1);
        const control = new Int32Array(this.model.controls.length);
        for (let choice = 0; choice < count; choice++) {
            if (this.work + count - choice > MAX_WORK) {
                return false;
            }
            // Each variable is one digit of `choice`, whose base is the size of its range.
            let rest = choice;
            ranges.forEach(({ min, max }, index) => {
                const base = max - min + 1;
                control[cells[index]] = min + (rest % base);
                rest = Math.floor(rest / base);
            });
            this.machine.steps = 0;
            this.machine.clockWrites.length = 0;
            const hasValue = unlessFaulty(() => [run(control)]) !== undefined;
            this.work += 1 + this.machine.steps;
            if (!hasValue) {
                return false;
            }
        }
        return true;
    }
}
