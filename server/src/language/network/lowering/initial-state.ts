import { compare } from '../../../model/conditions.js';
import type { Guard } from '../../../model/expression.js';
import { templateOf } from '../../../model/network.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import { Machine } from '../../../system/network/machine.js';
import { problem, quote, type Problem } from '../../problems.js';
import { MAX_READING_STEPS } from '../limits.js';
import type { Instance } from '../values.js';

/** An error if an invariant fails at the start, or has no value there. Every property would hold vacuously. */
export function checkInitialState({ controls, network }: Instance): Problem | undefined {
    const machine = new Machine(controls, network);
    const state = Int32Array.from(controls, control => control.initial);
    let steps = 0;
    const holds = (guard: Guard): boolean => {
        if (guard.kind === 'data' || guard.kind === 'clockTest') {
            const value = machine.compile(guard.kind === 'data' ? guard.expression : guard.bound)(state);
            steps += machine.steps;
            return guard.kind === 'data' ? value !== 0 : compare(0, guard.op, value);
        }
        return guard.kind === 'and' ? guard.operands.every(holds) : guard.operands.some(holds);
    };
    for (const [index, { name, invariants }] of network.processes.entries()) {
        const location = templateOf(network, index).locations[state[index]];
        try {
            if (steps < MAX_READING_STEPS && !holds(invariants[state[index]])) {
                const what = `The invariant of ${quote(`${name}.${location.name}`)} does not hold at the start, when all clocks are 0`;
                return problem('no-initial-state', location.span, `${what}, so there is no initial state.`);
            }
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
    }
    return undefined;
}
