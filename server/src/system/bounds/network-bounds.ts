import { ZERO_CLOCK, type ClockConstraint, type Condition } from '../../model/automaton.js';
import { requiredValue } from '../../model/conditions.js';
import { writtenEdge, type Network } from '../../model/network.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import { allSubterms, isStep, type Query } from '../../query/terms.js';
import { formulaUses } from './formula-uses.js';
import type { ValueClasses } from '../state-class-cache.js';
import {
    emptyGraph,
    noBounds,
    highestOf,
    NO_BOUND,
    coverConstraints,
    coverBounds,
    propagateBackward,
    type LuAnalysis,
    type LuBounds,
    type BoundsGraph
} from './lu-bounds.js';
import { CRASHED } from '../action.js';
import type { ClockUsage } from './clock-usage.js';
import { findGates, type Gate } from './gated-bounds.js';
import { hearsBroadcast } from '../../analysis/places.js';
import { hasPriorities } from '../network/actions/priorities.js';

/**
 * The LU bounds of a network. The equations are solved on the graph of each process alone, and on that of the formula's
 * goals. A state takes the largest bounds that any of them needs there. That is sound for a shared clock too, since a
 * reset by another process can only lower what is needed.
 */
export class NetworkLuAnalysis implements LuAnalysis {
    readonly valueClasses: readonly ValueClasses[] | undefined;
    /** What every state needs, because of clocks that are copied. */
    private readonly everywhere: LuBounds;
    /** For each process that needs any bound, by location, and for the goal likewise: the (slot, bound) pairs. */
    private readonly demands: readonly {
        readonly variable: number;
        readonly byValue: readonly (readonly number[])[];
    }[];
    private readonly gates: readonly Gate[];

    constructor(query: Query, network: Network, usage: ClockUsage, unit: number, sought: boolean | undefined) {
        const { dimension } = query;
        const { processes, ofEdges, constant } = projectOnProcesses(network, usage, dimension, unit);
        const goals = emptyGraph(query.goals.length, dimension);
        for (const { goal, condition, guard } of formulaUses(query, sought, term => usage.constraintsOfTerm(term))) {
            coverConstraints(constant, guard, unit);
            const isOfModel = guard.length > 0 && guard.every(({ clock }) => clock < query.model.clocks.length);
            // A test that matters only at one location of a process is charged to that location, and else to its goal.
            const row = isOfModel ? rowOfRequiredLocation(processes, condition) : undefined;
            coverConstraints(row ?? goals.rows[goal.id], guard, unit);
        }
        for (const { id, body } of query.goals) {
            for (const step of allSubterms(body).filter(isStep)) {
                goals.stepsInto[step.target.id].push({
                    from: id,
                    copies: step.kind === 'jump' ? step.update.copies : []
                });
            }
        }
        const tables = [...processes, goals].map(propagateBackward);
        this.demands = tables
            .map((rows, part) => ({
                variable: part < processes.length ? part : query.model.controls.length,
                byValue: rows.map(pairsOf)
            }))
            .filter(({ byValue }) => byValue.some(pairs => pairs.length > 0));
        this.everywhere = boundsOfSources(tables.flat(), usage, dimension);
        const mayUseGates =
            usage.operations.copies.every(copy => copy.source === ZERO_CLOCK) &&
            formulaUpdates(query).every(update => update.assignments.length === 0);
        this.gates = mayUseGates ? findGates(network, usage, ofEdges, constant) : [];
        this.valueClasses =
            this.gates.length > 0
                ? undefined
                : this.demands.map(({ variable, byValue }) => ({ variable, byValue: byValue.map(String) }));
    }

    at(state: ArrayLike<number>, bounds: LuBounds): LuBounds {
        const { demands, everywhere } = this;
        for (let slot = 0; slot < bounds.length; slot++) {
            bounds[slot] = everywhere[slot];
        }
        for (let part = 0; part < demands.length; part++) {
            const { variable, byValue } = demands[part];
            const pairs = byValue[state[variable] === CRASHED ? 0 : state[variable]];
            for (let index = 0; index < pairs.length; index += 2) {
                bounds[pairs[index]] = Math.max(bounds[pairs[index]], pairs[index + 1]);
            }
        }
        for (const { variable, byValue, otherwise } of this.gates) {
            const enough = byValue.get(state[variable]) ?? otherwise;
            for (let slot = 2; slot < bounds.length; slot++) {
                bounds[slot] = Math.min(bounds[slot], enough[slot]);
            }
        }
        // The zero clock has L = U = 0.
        bounds[0] = 0;
        bounds[1] = 0;
        return bounds;
    }
}

/** The bounds of a location that the condition demands of some process, if it demands any. */
function rowOfRequiredLocation(processes: readonly BoundsGraph[], condition: Condition): LuBounds | undefined {
    for (const [process, { rows }] of processes.entries()) {
        const row = rows[requiredValue(condition, process) ?? -1];
        if (row) {
            return row;
        }
    }
    return undefined;
}

/**
 * The graph of each process. `ofEdges` has the bounds that each edge's guard needs, and `constant` those of all
 * invariants.
 */
function projectOnProcesses(
    network: Network,
    usage: ClockUsage,
    dimension: number,
    unit: number
): { processes: BoundsGraph[]; ofEdges: LuBounds[]; constant: LuBounds } {
    // A failing constraint can enable an action: one of lower priority, or a broadcast that this receiver stays out of.
    // Such a constraint bounds its clocks from both sides.
    const usesPriorities = hasPriorities(network);
    const eitherWay = (constraints: ClockConstraint[]): ClockConstraint[] =>
        constraints.map(constraint => ({ ...constraint, op: '==' }));

    const graphs = network.processes.map(({ invariants }) => {
        const graph = emptyGraph(invariants.length, dimension);
        invariants
            .map(invariant => usage.constraintsOfGuard(invariant))
            .forEach((constraints, location) =>
                coverConstraints(graph.rows[location], usesPriorities ? eitherWay(constraints) : constraints, unit)
            );
        return graph;
    });
    const constant = noBounds(dimension);
    const nothing = noBounds(dimension);
    graphs.forEach(({ rows }) => rows.forEach(row => coverBounds(constant, row, [])));
    const ofEdges = network.edges.map(edge => {
        const { from, to } = writtenEdge(network, edge);
        const { rows, stepsInto } = graphs[edge.process];
        const constraints = usage.constraintsOfGuard(edge.guard);
        const asked = constraints.length > 0 ? noBounds(dimension) : nothing;
        const mayEnableByFailing = usesPriorities || hearsBroadcast(network, edge);
        coverConstraints(asked, mayEnableByFailing ? eitherWay(constraints) : constraints, unit);
        coverBounds(rows[from], asked, []);
        stepsInto[to].push({ from, copies: usage.certainResets(edge.updates) });
        return asked;
    });
    return { processes: graphs, ofEdges, constant };
}

/** A clock that is copied needs, everywhere, all that its copy needs anywhere. */
function boundsOfSources(rows: readonly LuBounds[], usage: ClockUsage, dimension: number): LuBounds {
    const sources = noBounds(dimension);
    const copies = usage.operations.copies.filter(copy => copy.source !== ZERO_CLOCK);
    if (copies.length === 0) {
        return sources;
    }
    const highest = highestOf(rows, dimension);
    for (let round = 0; round < dimension; round++) {
        for (const { clock, source } of copies) {
            for (const side of [0, 1]) {
                sources[2 * source + side] = Math.max(
                    sources[2 * source + side],
                    sources[2 * clock + side],
                    highest[2 * clock + side]
                );
            }
        }
    }
    return sources;
}

function pairsOf(row: LuBounds): number[] {
    const pairs: number[] = [];
    row.forEach((bound, slot) => {
        if (bound !== NO_BOUND) {
            pairs.push(slot, bound);
        }
    });
    return pairs;
}
