// Reads the extremes of several objectives off the zones of one forward search.
//
// The search for `\EF(condition && goal)` stores zones that simulate every reachable state, and are simulated by
// reachable states, under LU bounds that cover the constants of the formula. So a test that stays within those bounds
// holds somewhere in these zones if and only if it holds in a reachable state. That goes for every test of data, and
// for every comparison of a clock in the goal's direction with a constant up to the goal's.

import type { DecideOptions } from '../checker/decide.js';
import { soughtValue } from '../checker/reachability/fragment.js';
import { ReachabilitySearch } from '../checker/reachability/reachability.js';
import { Evaluator } from '../checker/space/evaluator.js';
import { FaultMet } from '../checker/space/faults.js';
import type { DiscreteState } from '../checker/space/discrete-states.js';
import { StateSpace } from '../checker/space/state-space.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { all, possibly } from '../model/connectives.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import { buildQuery } from '../query/build-query.js';
import { findReductions } from '../reductions/find-reductions.js';
import { NO_REDUCTIONS } from '../reductions/reductions.js';
import { systemOf } from '../system/system-of.js';
import { constantOf, isStrict, UNBOUNDED } from '../zones/bounds.js';
import type { Zone } from '../zones/kernels.js';
import type { Objective } from './objective.js';

export interface Scan {
    /** Whether it ended early, at a state that meets the condition and the goal. Else it has seen all. */
    readonly found: boolean;
    /** Whether any state meets the condition. */
    readonly qualifies: boolean;
}

/**
 * Explores once, and raises the objectives of one measure to the highest levels that it sees. A clock's is exact only as far
 * as `goal` names it. Undefined if clock differences or the condition rule out a forward search.
 */
export function scan(objectives: readonly Objective[], goal: Formula, options: DecideOptions): Scan | undefined {
    const [{ model, measure }] = objectives;
    const condition = all(measure.condition);
    const query = buildQuery(model, possibly(all(condition, goal)));
    if (soughtValue(query) !== true) {
        return undefined;
    }
    const system = systemOf(model);
    const term = query.terms.find(({ formula }) => formula === condition)!;
    const readers = objectives.map(objective => objective.compile());
    // The whole formula may be false everywhere, and so symmetric. Reductions must also keep the parts that are read here.
    const observed = [
        term,
        ...query.terms.filter(({ kind, formula }) => kind === 'clock' && allSubformulas(goal).includes(formula))
    ];
    const reductions = options.reduce ? findReductions(query, () => options.monitor(0, 0), observed) : NO_REDUCTIONS;
    let qualifies = false;
    for (const start of system.starts) {
        let stored = (): number => 0;
        const tick = (): void => options.monitor(stored(), space.pool.bytes);
        const { faults, unreached } = options;
        const space: StateSpace = new StateSpace(query, { reductions, start, sought: true, faults, unreached, tick });
        if (space.initialZone === 0) {
            continue;
        }
        const evaluator = new Evaluator(space);
        const onExpand = (discrete: DiscreteState, zone: Zone): void => {
            evaluator.moveTo(discrete, 0);
            for (const part of evaluator.select(term, space.future(zone, discrete), true)) {
                qualifies = true;
                objectives.forEach((objective, index) =>
                    raise(objective, readAt(readers[index], evaluator.values, start.length), part, space)
                );
            }
        };
        const search = new ReachabilitySearch(space, true, { order: 'breadth', onExpand });
        stored = () => search.stored;
        search.run(Infinity);
        tick();
        if (search.found) {
            return { found: true, qualifies: true };
        }
    }
    return { found: false, qualifies };
}

function readAt(read: (control: Int32Array) => number, values: Int32Array, width: number): number {
    try {
        return read(values);
    } catch (error) {
        throw error instanceof RuntimeFault ? new FaultMet(error, [...values.subarray(0, width)]) : error;
    }
}

/** `reading` is the value of an integer, or the number of a clock. */
function raise(objective: Objective, reading: number, zone: Zone, { pool, unit }: StateSpace): void {
    let level = objective.sign * reading;
    if (objective.quantity.kind === 'clock') {
        const bound =
            objective.sign > 0 ? pool.boundOf(zone, reading, ZERO_CLOCK) : pool.boundOf(zone, ZERO_CLOCK, reading);
        level = bound === UNBOUNDED ? Infinity : 2 * unit * constantOf(bound) - Number(isStrict(bound));
    }
    objective.reached = Math.max(objective.reached, Math.min(level, objective.ceiling));
}
