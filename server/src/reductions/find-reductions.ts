import { analysisCostOf } from '../analysis/analysis-cost.js';
import type { Range } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import type { Query, Term } from '../query/terms.js';
import { FlatSystem } from '../system/flat/flat-system.js';
import type { NetworkSystem } from '../system/network/network-system.js';
import { systemOf } from '../system/system-of.js';
import { timelinesOf } from './local-time/timelines.js';
import { NO_REDUCTIONS, type ReductionName, type Reductions, type Timelines } from './reductions.js';
import { slicesOf } from './slicing/slices.js';
import { findSymmetry as findFlatSymmetry } from './symmetry/flat/find-symmetry.js';
import { partsOfQuery, type GoalParts } from './symmetry/formula-parts.js';
import { findSymmetry as findNetworkSymmetry } from './symmetry/network/find-symmetry.js';
import { mergeValues } from './value-merging.js';

// Says which reductions apply to a query, so that the checker need not know the kind of its model.

/** The outcomes of a broadcast double with each receiver that has a choice. With fewer, listing them all is cheap. */
const MANY_TWINS = 6;

const setUpCosts = new WeakMap<Network, number>();

/**
 * The reductions of the main search. They keep the truth of the formula, and of the `observed` terms, which the caller
 * will evaluate by themselves. `tick` is called often, and may throw to stop the work.
 */
export function findReductions(query: Query, tick: () => void, observed: readonly Term[] = []): Reductions {
    const { network } = query.model;
    const parts = partsOfQuery(query, observed);
    return network ? reduceNetwork(query, network, parts, tick) : reduceFlatAutomaton(query, parts, tick);
}

/**
 * The query on ever larger parts of a network, each of which has all the runs of the whole. A part that cannot stand
 * alone gives undefined. A flat automaton has no parts.
 */
export function findSlices(query: Query): Generator<Query | undefined, void> | undefined {
    const { network } = query.model;
    return network && slicesOf(query, network);
}

/** Undefined if the model has no two parts that can each keep a time of their own. */
export function findTimelines(model: Model): Timelines | undefined {
    return model.network && timelinesOf(model, model.network);
}

/** What it costs to set up one slice, the timelines or a symmetry, as a number of states of a search. */
export function reductionCostOf({ network }: Model): number {
    if (!network) {
        return 0;
    }
    const cost = setUpCosts.get(network) ?? analysisCostOf(network);
    setUpCosts.set(network, cost);
    return cost;
}

function reduceNetwork(query: Query, network: Network, parts: readonly GoalParts[], tick: () => void): Reductions {
    const system = systemOf(query.model) as NetworkSystem;
    const rangeOf = (variable: number): Range => system.rangesOf(query).ofVariable(variable);
    const symmetry = findNetworkSymmetry(query, parts, { network, describer: system.describer, rangeOf }, tick);
    const leastTwinsInGraph = network.channels.some(channel => channel.broadcast) ? MANY_TWINS : undefined;
    return symmetry ? { ...NO_REDUCTIONS, ...symmetry, leastTwinsInGraph, names: ['symmetry'] } : NO_REDUCTIONS;
}

function reduceFlatAutomaton(query: Query, parts: readonly GoalParts[], tick: () => void): Reductions {
    const values = mergeValues(query);
    const representative = (variable: number, value: number): number => values[variable].get(value) ?? value;
    const symmetry = findFlatSymmetry(query, parts, representative, tick);
    const merged = values.some(map => map.size > 0) ? new FlatSystem(query.model, representative) : undefined;
    const names: ReductionName[] = [];
    if (symmetry) {
        names.push('symmetry');
    }
    if (merged) {
        names.push('value merging');
    }
    return { names, representative, merged, groups: [], peers: [], ...symmetry };
}
