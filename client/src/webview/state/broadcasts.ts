// Keeps the simulator's list of choices short. A broadcast to twenty receivers with two edges each has a million
// outcomes. So where a receiver has several edges with the same channel and guard, all but one are disabled. They are
// enabled in the same states, so the receiver still takes part just when it did: outcomes are left out, and none is added.

import type { State } from '../../../../server/src/concrete/state.js';
import type { Guard } from '../../../../server/src/model/expression.js';
import type { Model } from '../../../../server/src/model/model.js';
import { writtenEdge, type Network } from '../../../../server/src/model/network.js';
import { hasPriorities } from '../../../../server/src/system/network/actions/priorities.js';

const MAX_COMBINATIONS = 128;
const NEVER: Guard = { kind: 'data', expression: { kind: 'number', value: 0 } };

export interface Narrowed {
    /** Its edges have the same numbers. */
    readonly model: Model;
    readonly disabled: ReadonlySet<number>;
    /** The edges that stand in for those. */
    readonly kept: ReadonlySet<number>;
}

/** The model with few enough actions in a state. Where a receiver keeps only one of its edges, `pick` says which. */
export function narrowBroadcasts(
    model: Model,
    state: State,
    pick: (edges: readonly number[]) => number | undefined
): Narrowed {
    const { network } = model;
    const disabled = new Set<number>();
    const kept = new Set<number>();
    const combinations = new Map<number, number>();
    // With priorities, an action that is taken away may let another through.
    for (const edges of network && !hasPriorities(network) ? alikeAnswers(network, state) : []) {
        const channel = channelOf(network!, edges[0])!;
        combinations.set(channel, (combinations.get(channel) ?? 1) * edges.length);
        if (combinations.get(channel)! > MAX_COMBINATIONS) {
            const picked = pick(edges) ?? edges[0];
            edges.forEach(edge => (edge === picked ? kept : disabled).add(edge));
        }
    }
    if (!network || disabled.size === 0) {
        return { model, disabled, kept };
    }
    const edges = network.edges.map((edge, index) => (disabled.has(index) ? { ...edge, guard: NEVER } : edge));
    return { model: { ...model, network: { ...network, edges } }, disabled, kept };
}

/** The broadcast channel that an edge receives on, or the first that its indices may mean. */
function channelOf({ edges, channels }: Network, edge: number): number | undefined {
    const { sync } = edges[edge];
    return sync?.kind === 'receive' && channels[sync.channel.offset].broadcast ? sync.channel.offset : undefined;
}

function alikeAnswers(network: Network, { control }: State): number[][] {
    const groups = new Map<string, number[]>();
    network.edges.forEach((edge, index) => {
        if (channelOf(network, index) !== undefined && writtenEdge(network, edge).from === control[edge.process]) {
            const key = JSON.stringify([edge.process, edge.sync, edge.guard], (name, value: unknown) =>
                name === 'span' ? undefined : value
            );
            groups.set(key, [...(groups.get(key) ?? []), index]);
        }
    });
    return [...groups.values()].filter(edges => edges.length > 1);
}
