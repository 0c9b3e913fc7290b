import { cellsOf } from '../../../analysis/places.js';
import { compare } from '../../../model/conditions.js';
import { expressionsOfTest, type Guard, type Place } from '../../../model/expression.js';
import { templateOf } from '../../../model/network.js';
import { involvesReals } from '../../../model/reals.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import { Machine } from '../../../system/network/compile/machine.js';
import { problem, quote, type Problem } from '../../common/problems.js';
import { MAX_READING_STEPS } from '../limits.js';
import type { Instance } from '../values.js';

/** An error if an invariant fails at the start, or has no value there. Every property would hold vacuously. */
export function checkInitialState({ controls, network }: Instance): Problem | undefined {
    const machine = new Machine(controls, network);
    const state = Int32Array.from(controls, control => control.initial);
    let steps = 0;
    const mayStartElsewhere = (clock: Place | undefined): boolean =>
        clock !== undefined && cellsOf(clock).some(cell => network.clockStarts?.[cell] !== undefined);
    const holds = (guard: Guard): boolean => {
        if (guard.kind === 'data' || guard.kind === 'clockTest') {
            // A test of a double, or of a clock with a first value, is left to random runs. Exact checks refuse it.
            if (
                expressionsOfTest(guard).some(part => involvesReals(part, network)) ||
                (guard.kind === 'clockTest' && [guard.clock, guard.minus].some(mayStartElsewhere))
            ) {
                return true;
            }
            const value = machine.compile(guard.kind === 'data' ? guard.expression : guard.bound)(state);
            steps += machine.steps;
            return guard.kind === 'data' ? value !== 0 : compare(0, guard.op, value);
        }
        return guard.kind === 'and' ? guard.operands.every(holds) : guard.operands.some(holds);
    };
    const failureAt = (process: number, start: number): Problem | undefined => {
        const { name, invariants } = network.processes[process];
        const location = templateOf(network, process).locations[start];
        try {
            const what = `The invariant of ${quote(`${name}.${location.name}`)} does not hold at the start, when all clocks are 0`;
            return steps >= MAX_READING_STEPS || holds(invariants[start])
                ? undefined
                : problem('no-initial-state', location.span, `${what}, so there is no initial state.`);
        } catch (error) {
            if (!(error instanceof RuntimeFault)) {
                throw error;
            }
            return problem(
                'no-initial-state',
                error.span,
                `${error.message} That is in the first invariant of ${name}, so there is no initial state.`
            );
        }
    };
    for (const process of network.processes.keys()) {
        // A process of TChecker's may have several initial locations, and one is enough.
        const failures = templateOf(network, process).initial.map(start => failureAt(process, start));
        if (failures.every(failure => failure)) {
            return failures[0];
        }
    }
    return undefined;
}
