// The network lists each branch of a branchpoint as an edge of its own. A random run first picks the edge into the
// branchpoint, and only then a branch, so here they are put together again.
import { isFixed, type Place } from '../../model/expression.js';
import { writtenEdge, type Edge, type Network } from '../../model/network.js';
import type { Compiler } from './compiler.js';
import { InvariantRisk } from './invariant-risk.js';
import type { FunctionName } from './script.js';

/** A plain edge, or those branches of a branchpoint that synchronise alike. */
export interface EdgeGroup {
    /** It has the process, the guard and the synchronisation of all. */
    readonly first: Edge;
    readonly numbers: readonly number[];
    /** All the branches of the branchpoint. */
    readonly fork: readonly number[];
    /** Draws a branch, runs the updates, moves the process, and gives the number of the edge. */
    readonly take: FunctionName;
    /** Whether the invariants must be tested after it. */
    readonly mayBreakInvariant: boolean;
}

export function edgeGroupsOf(network: Network, compiler: Compiler): EdgeGroup[] {
    const { edges } = network;
    const risk = new InvariantRisk(network);
    return forksOf(network).flatMap(fork =>
        groupBy(fork, number => syncKeyOf(edges[number])).map(numbers => ({
            first: edges[numbers[0]],
            numbers,
            fork,
            take: compiler.script.define('', takeSource(network, compiler, numbers)),
            mayBreakInvariant: numbers.some(number => risk.mayBreakInvariant(edges[number]))
        }))
    );
}

export function channelOf({ sync }: Edge): Place | undefined {
    return sync && sync.kind !== 'event' ? sync.channel : undefined;
}

function takeSource(network: Network, compiler: Compiler, numbers: readonly number[]): string {
    const { edges } = network;
    const { process, branch, updates } = edges[numbers[0]];
    const shared = branch?.sharedUpdates ?? 0;
    const beforeBranch = compiler.updatesSource(updates.slice(0, shared));
    const endings = numbers.map(number => {
        const { to } = writtenEdge(network, edges[number]);
        return `${compiler.updatesSource(edges[number].updates.slice(shared))} cells[${process}] = ${to}; return ${number};`;
    });
    if (numbers.length === 1) {
        return `${beforeBranch} ${endings[0]}`;
    }
    const weights = numbers.map(number => {
        const { weight, span } = edges[number].branch!;
        return `const weight${number} = ${compiler.notNegativeSource(weight, span)};`;
    });
    return [
        beforeBranch,
        ...weights,
        `const total = ${numbers.map(number => `weight${number}`).join(' + ')};`,
        `if (total === 0) failWeights(${compiler.script.placeOf(branch!.span)});`,
        'let rest = stream.uniform() * total;',
        ...endings.slice(0, -1).map((ending, index) => `if ((rest -= weight${numbers[index]}) < 0) { ${ending} }`),
        endings.at(-1)
    ].join(' ');
}

/** The numbers of the edges, with those that branch from one edge together. */
function forksOf({ edges }: Network): number[][] {
    return groupBy([...edges.keys()], number => {
        const { process, branch } = edges[number];
        return branch ? `${process} ${branch.fork}` : `${number}`;
    });
}

/** Edges of one fork with the same key have the same guard and synchronisation. */
function syncKeyOf({ sync }: Edge): string {
    if (!sync || sync.kind === 'event') {
        return '';
    }
    const { kind, channel } = sync;
    return `${kind} ${channel.offset} ${isFixed(channel) ? '' : channel.indices.map(index => index.span.offset)}`;
}

function groupBy(items: readonly number[], keyOf: (item: number) => string): number[][] {
    const groups = new Map<string, number[]>();
    for (const item of items) {
        const key = keyOf(item);
        const group = groups.get(key) ?? [];
        group.push(item);
        groups.set(key, group);
    }
    return [...groups.values()];
}
