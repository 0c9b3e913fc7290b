import { ZERO_CLOCK, type ClockConstraint } from '../../model/automaton.js';
import { requiredValue } from '../../model/conditions.js';
import { writtenEdge, type Edge, type Network } from '../../model/network.js';
import { allSubterms, isStep, type Query } from '../../query/terms.js';
import { formulaUses } from '../clock-uses.js';
import { emptyProjection, emptyRow, NO_LIMIT, raise, settle, type ClockLimits, type Limits, type Projection } from '../limit-rows.js';
import { CRASHED } from '../system.js';
import type { ClockUsage } from './clock-usage.js';
import { cellsOf } from './places.js';
import { hasPriorities } from './priorities.js';

/**
 * Each process is analysed alone, and so is the formula. A state's limits are the largest that any of them asks for,
 * which stays right where a clock is shared, since another's reset can only lower the need.
 */
export class NetworkClockLimits implements ClockLimits {
    private readonly everywhere: Limits;
    /** By process, and last for the goal: by location, the (slot, limit) pairs that it asks for. */
    private readonly demands: (readonly number[])[][];

    constructor(query: Query, network: Network, usage: ClockUsage, unit: number, sought: boolean | undefined) {
        const { dimension } = query;
        const processes = projectOnProcesses(network, usage, dimension, unit);
        const goals = emptyProjection(query.goals.length, dimension);
        for (const { goal, condition, guard } of formulaUses(query, sought, term => usage.constraintsOfTerm(term))) {
            const isOfModel = guard.length > 0 && guard.every(({ clock }) => clock < query.model.clocks.length);
            const process = isOfModel ? processes.findIndex(({ rows }, number) => rows[requiredValue(condition, number) ?? -1]) : -1;
            raise(process < 0 ? goals.rows[goal.id] : processes[process].rows[requiredValue(condition, process)!], guard, unit);
        }
        for (const { id, body } of query.goals) {
            for (const step of allSubterms(body).filter(isStep)) {
                goals.stepsInto[step.target.id].push({ from: id, copies: step.kind === 'jump' ? step.update.copies : [] });
            }
        }
        const tables = [...processes, goals].map(settle);
        this.demands = tables.map(rows => rows.map(pairsOf));
        this.everywhere = limitsOfSources(tables.flat(), usage, dimension);
    }

    at(location: ArrayLike<number>, limits: Limits): Limits {
        const { demands } = this;
        limits.set(this.everywhere);
        for (let part = 0; part < demands.length; part++) {
            const value = location[part < demands.length - 1 ? part : location.length - 1];
            const pairs = demands[part][value === CRASHED ? 0 : value];
            for (let index = 0; index < pairs.length; index += 2) {
                limits[pairs[index]] = Math.max(limits[pairs[index]], pairs[index + 1]);
            }
        }
        limits[0] = limits[1] = 0;
        return limits;
    }
}

function projectOnProcesses(network: Network, usage: ClockUsage, dimension: number, unit: number): Projection[] {
    // Where a guard or an invariant can decide something by failing, it bounds its clocks from both sides.
    const isRanked = hasPriorities(network);
    const hearsBroadcast = ({ sync }: Edge): boolean =>
        sync?.kind === 'receive' && cellsOf(sync.channel).some(channel => network.channels[channel].broadcast);
    const eitherWay = (constraints: ClockConstraint[]): ClockConstraint[] => constraints.map(constraint => ({ ...constraint, op: '==' }));

    const projections = network.processes.map(({ invariants }) => {
        const projection = emptyProjection(invariants.length, dimension);
        invariants.map(invariant => usage.constraintsOfGuard(invariant))
            .forEach((constraints, location) => raise(projection.rows[location], isRanked ? eitherWay(constraints) : constraints, unit));
        return projection;
    });
    for (const edge of network.edges) {
        const { from, to } = writtenEdge(network, edge);
        const { rows, stepsInto } = projections[edge.process];
        const constraints = usage.constraintsOfGuard(edge.guard);
        raise(rows[from], isRanked || hearsBroadcast(edge) ? eitherWay(constraints) : constraints, unit);
        stepsInto[to].push({ from, copies: usage.certainResets(edge.updates) });
    }
    return projections;
}

/** A clock that is copied needs, everywhere, all that its copy needs anywhere. */
function limitsOfSources(rows: readonly Limits[], usage: ClockUsage, dimension: number): Limits {
    const sources = emptyRow(dimension);
    const copies = usage.operations.copies.filter(copy => copy.source !== ZERO_CLOCK);
    const highest = sources.map((_, slot) => copies.length === 0 ? NO_LIMIT : rows.reduce((most, row) => Math.max(most, row[slot]), NO_LIMIT));
    for (let round = 0; round < dimension; round++) {
        for (const { clock, source } of copies) {
            for (const side of [0, 1]) {
                sources[2 * source + side] = Math.max(sources[2 * source + side], sources[2 * clock + side], highest[2 * clock + side]);
            }
        }
    }
    return sources;
}

function pairsOf(row: Limits): number[] {
    const pairs: number[] = [];
    row.forEach((limit, slot) => limit !== NO_LIMIT && pairs.push(slot, limit));
    return pairs;
}
