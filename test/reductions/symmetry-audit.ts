// Checks a proved symmetry against what the system does, state by state.
import { ReachabilitySearch } from '../../server/src/checker/reachability/reachability.ts';
import { StateSpace } from '../../server/src/checker/space/state-space.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { findReductions } from '../../server/src/reductions/find-reductions.ts';
import { NO_REDUCTIONS } from '../../server/src/reductions/reductions.ts';
import { Successors } from '../../server/src/system/successors.ts';
import { systemOf } from '../../server/src/system/system-of.ts';

export function reductionsOf(model, query = buildQuery(model, predicateOf(model, model.start))) {
    return findReductions(query, () => {});
}

function swapOf(a, b) {
    const partner = (own, other) => number =>
        own.includes(number)
            ? other[own.indexOf(number)]
            : other.includes(number)
              ? own[other.indexOf(number)]
              : number;
    const idsIn = (process, variable) => process.ids.filter(id => id.variable === variable).map(id => id.value);
    const variable = partner(a.variables, b.variables);
    return {
        clock: partner(a.clocks, b.clocks),
        control: values => values.map((_, index) => partner(idsIn(a, index), idsIn(b, index))(values[variable(index)]))
    };
}

const swapsOf = groups => groups.flatMap(([first, ...others]) => others.map(other => swapOf(first, other)));
const NO_SWAP = { clock: clock => clock, control: values => values };

function behaviourAt(system, control, clocks, swap) {
    const meets = ({ constraints }) =>
        constraints.every(({ clock, minus, op, bound }) => {
            const difference = clocks[clock] - clocks[minus] - bound;
            return op.includes(difference < 0 ? '<' : difference > 0 ? '>' : '=');
        });
    const { count, actions, targets } = system.successors(
        Int32Array.from(control),
        meets,
        new Successors(control.length)
    );
    const enabled = actions
        .slice(0, count)
        .map((action, index) => ({ action, target: [...targets[index]] }))
        .filter(({ action }) => meets({ constraints: action.guard }));
    const steps = enabled.map(({ action, target }) =>
        action.fault
            ? 'fault'
            : `${swap.control(target)} ${action.copies.map(({ clock, source, offset }) => [swap.clock(clock), swap.clock(source), offset]).sort()}`
    );
    const invariant = system.invariantAt(Int32Array.from(control));
    return `${meets(invariant)} ${invariant.urgent} ${[...new Set(steps)].sort().join('; ')}`;
}

/** A state, reachable or not, whose swap does not behave as the swap of its behaviour. What never changes has its value. */
export function findAsymmetricState(model, groups, random, tries) {
    const system = systemOf(model);
    const swaps = swapsOf(groups);
    const ranges = system.rangesOf(queryOfAllStates(model));
    const drawFrom = ({ min, max }) => min + random(max - min + 1);
    const rangeOf = ({ range }, variable) => {
        const held = ranges.ofVariable(variable);
        return held.min === held.max ? held : range;
    };
    for (let attempt = 0; attempt < tries; attempt++) {
        const control = model.controls.map(rangeOf).map(drawFrom);
        const clocks = model.clocks.map((_, clock) => (clock === 0 ? 0 : random(7) / 2));
        const swap = swaps[random(swaps.length)];
        const swappedClocks = clocks.map((_, clock) => clocks[swap.clock(clock)]);
        if (
            behaviourAt(system, control, clocks, swap) !==
            behaviourAt(system, swap.control(control), swappedClocks, NO_SWAP)
        ) {
            return { control, clocks };
        }
    }
    return undefined;
}

/** The symbolic states that the successors lead to, each with all its renamings. */
function endsOf(space, zone, { count, actions, targets }, swaps) {
    const { pool } = space;
    const clocks = Array.from({ length: pool.dimension }, (_, clock) => clock);
    const ends = new Map();
    for (const [index, action] of actions.slice(0, count).entries()) {
        const after = action.fault ? 0 : space.clocksAfter(zone, space.transforms.ofAction(action));
        const end = after && [[...targets[index]], clocks.map(i => clocks.map(j => pool.boundOf(after, i, j)))];
        ends.set(String(end), end);
    }
    ends.delete('0');
    for (const [control, bounds] of ends.values()) {
        for (const swap of swaps) {
            const image = [
                swap.control(control),
                clocks.map(i => clocks.map(j => bounds[swap.clock(i)][swap.clock(j)]))
            ];
            ends.set(String(image), image);
        }
    }
    return ends;
}

/** Counts, over the first states of a search, the successors that twins spare, and the states that are lost that way. */
export function auditTwins(model, budget) {
    const query = queryOfAllStates(model);
    const reductions = reductionsOf(model, query);
    const swaps = swapsOf(reductions.groups);
    const space = new StateSpace(query, { reductions, sought: false, faults: 'drop', tick: () => {} });
    const distinctSuccessors = space.distinctSuccessors.bind(space);
    const counts = { spared: 0, lost: 0 };
    space.distinctSuccessors = (term, values, zone, into) => {
        const all = space.successors(values, zone, new Successors(values.length));
        const kept = distinctSuccessors(term, values, zone, into);
        if (kept.count < all.count) {
            const covered = endsOf(space, zone, kept, swaps);
            counts.spared += all.count - kept.count;
            counts.lost += [...endsOf(space, zone, all, []).keys()].filter(end => !covered.has(end)).length;
        }
        return kept;
    };
    new ReachabilitySearch(space, false, { order: 'breadth' }).run(budget);
    return counts;
}

function queryOfAllStates(model) {
    const { span } = model.equations[0];
    return buildQuery(model, {
        kind: 'shorthand',
        operator: 'AG',
        operands: [{ kind: 'constant', value: true, span }],
        span
    });
}

/** The control states that a search reaches with and without reductions, each with all its renamings. Undefined if they are many. */
export function reachedBothWays(model, budget) {
    const query = queryOfAllStates(model);
    const found = reductionsOf(model, query);
    const swaps = swapsOf(found.groups);
    const reach = reductions => {
        const space = new StateSpace(query, { reductions, sought: false, faults: 'drop', tick: () => {} });
        const locations = new Set([space.initialDiscrete]);
        const search = new ReachabilitySearch(space, false, {
            order: 'breadth',
            onFire: () => locations.add(space.target)
        });
        search.run(budget);
        const reached = new Map(
            [...(search.exhausted ? locations : [])]
                .map(location => [...space.discreteStates.read(location)])
                .map(control => [control.join(), control])
        );
        reached.forEach(control =>
            swaps.map(swap => swap.control(control)).forEach(image => reached.set(image.join(), image))
        );
        return search.exhausted ? [...reached.keys()].sort() : undefined;
    };
    const whole = reach(NO_REDUCTIONS);
    return whole && { whole, reduced: reach(found) };
}
