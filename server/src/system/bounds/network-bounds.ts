import { ZERO_CLOCK, type ClockConstraint } from '../../model/automaton.js';
import { requiredValue } from '../../model/conditions.js';
import { writtenEdge, type Network } from '../../model/network.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import { allSubterms, isStep, type Query } from '../../query/terms.js';
import { formulaUses } from './formula-uses.js';
import type { ValueClasses } from '../state-class-cache.js';
import {
    emptyProjection,
    emptyRow,
    NO_BOUND,
    raise,
    raiseTo,
    settle,
    type LuAnalysis,
    type LuBounds,
    type Projection
} from './lu-bounds.js';
import { CRASHED } from '../action.js';
import type { ClockUsage } from './clock-usage.js';
import { findGates, type Gate } from './gated-bounds.js';
import { hearsBroadcast } from '../../analysis/places.js';
import { hasPriorities } from '../network/actions/priorities.js';

/**
 * Each process is analysed alone, and so is the formula. A state's limits are the largest that any of them asks for,
 * which stays right where a clock is shared, since another's reset can only lower the need.
 */
export class NetworkLuAnalysis implements LuAnalysis {
    readonly valueClasses: readonly ValueClasses[] | undefined;
    private readonly everywhere: LuBounds;
    /** For each process that asks for any, and likewise for the goal: by location, its (slot, limit) pairs. */
    private readonly demands: readonly {
        readonly variable: number;
        readonly byValue: readonly (readonly number[])[];
    }[];
    private readonly gates: readonly Gate[];

    constructor(query: Query, network: Network, usage: ClockUsage, unit: number, sought: boolean | undefined) {
        const { dimension } = query;
        const { processes, ofEdges, constant } = projectOnProcesses(network, usage, dimension, unit);
        const goals = emptyProjection(query.goals.length, dimension);
        for (const { goal, condition, guard } of formulaUses(query, sought, term => usage.constraintsOfTerm(term))) {
            raise(constant, guard, unit);
            const isOfModel = guard.length > 0 && guard.every(({ clock }) => clock < query.model.clocks.length);
            const process = isOfModel
                ? processes.findIndex(({ rows }, number) => rows[requiredValue(condition, number) ?? -1])
                : -1;
            raise(
                process < 0 ? goals.rows[goal.id] : processes[process].rows[requiredValue(condition, process)!],
                guard,
                unit
            );
        }
        for (const { id, body } of query.goals) {
            for (const step of allSubterms(body).filter(isStep)) {
                goals.stepsInto[step.target.id].push({
                    from: id,
                    copies: step.kind === 'jump' ? step.update.copies : []
                });
            }
        }
        const tables = [...processes, goals].map(settle);
        this.demands = tables
            .map((rows, part) => ({
                variable: part < processes.length ? part : query.model.controls.length,
                byValue: rows.map(pairsOf)
            }))
            .filter(({ byValue }) => byValue.some(pairs => pairs.length > 0));
        this.everywhere = limitsOfSources(tables.flat(), usage, dimension);
        const isPlain =
            usage.operations.copies.every(copy => copy.source === ZERO_CLOCK) &&
            formulaUpdates(query).every(update => update.assignments.length === 0);
        this.gates = isPlain ? findGates(network, usage, ofEdges, constant) : [];
        this.valueClasses =
            this.gates.length > 0
                ? undefined
                : this.demands.map(({ variable, byValue }) => ({ variable, byValue: byValue.map(String) }));
    }

    at(location: ArrayLike<number>, limits: LuBounds): LuBounds {
        const { demands, everywhere } = this;
        for (let slot = 0; slot < limits.length; slot++) {
            limits[slot] = everywhere[slot];
        }
        for (let part = 0; part < demands.length; part++) {
            const { variable, byValue } = demands[part];
            const pairs = byValue[location[variable] === CRASHED ? 0 : location[variable]];
            for (let index = 0; index < pairs.length; index += 2) {
                limits[pairs[index]] = Math.max(limits[pairs[index]], pairs[index + 1]);
            }
        }
        for (const { variable, byValue, otherwise } of this.gates) {
            const enough = byValue.get(location[variable]) ?? otherwise;
            for (let slot = 2; slot < limits.length; slot++) {
                limits[slot] = Math.min(limits[slot], enough[slot]);
            }
        }
        limits[0] = limits[1] = 0;
        return limits;
    }
}

/** Also gives what each edge's guard asks for, and what any invariant does. */
function projectOnProcesses(
    network: Network,
    usage: ClockUsage,
    dimension: number,
    unit: number
): { processes: Projection[]; ofEdges: LuBounds[]; constant: LuBounds } {
    // Where a guard or an invariant can decide something by failing, it bounds its clocks from both sides.
    const isRanked = hasPriorities(network);
    const eitherWay = (constraints: ClockConstraint[]): ClockConstraint[] =>
        constraints.map(constraint => ({ ...constraint, op: '==' }));

    const projections = network.processes.map(({ invariants }) => {
        const projection = emptyProjection(invariants.length, dimension);
        invariants
            .map(invariant => usage.constraintsOfGuard(invariant))
            .forEach((constraints, location) =>
                raise(projection.rows[location], isRanked ? eitherWay(constraints) : constraints, unit)
            );
        return projection;
    });
    const [constant, nothing] = [emptyRow(dimension), emptyRow(dimension)];
    projections.forEach(({ rows }) => rows.forEach(row => raiseTo(constant, row, [])));
    const ofEdges = network.edges.map(edge => {
        const { from, to } = writtenEdge(network, edge);
        const { rows, stepsInto } = projections[edge.process];
        const constraints = usage.constraintsOfGuard(edge.guard);
        const asked = constraints.length > 0 ? emptyRow(dimension) : nothing;
        raise(asked, isRanked || hearsBroadcast(network, edge) ? eitherWay(constraints) : constraints, unit);
        raiseTo(rows[from], asked, []);
        stepsInto[to].push({ from, copies: usage.certainResets(edge.updates) });
        return asked;
    });
    return { processes: projections, ofEdges, constant };
}

/** A clock that is copied needs, everywhere, all that its copy needs anywhere. */
function limitsOfSources(rows: readonly LuBounds[], usage: ClockUsage, dimension: number): LuBounds {
    const sources = emptyRow(dimension);
    const copies = usage.operations.copies.filter(copy => copy.source !== ZERO_CLOCK);
    const highest = sources.map((_, slot) =>
        copies.length === 0 ? NO_BOUND : rows.reduce((most, row) => Math.max(most, row[slot]), NO_BOUND)
    );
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
    row.forEach((limit, slot) => limit !== NO_BOUND && pairs.push(slot, limit));
    return pairs;
}
