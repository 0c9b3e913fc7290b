// Before each step, a race needs every process's window: from when it can act, and until when it may stay. Most of a
// run's time goes there, so the guards and the invariant of each location are compiled into one piece of code.
import { cellsOf } from '../analysis/places.js';
import { isFixed, type Expression, type Guard } from '../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network } from '../model/network.js';
import type { Compiler, Pending } from '../stepper/compile/compiler.js';
import { isTrue } from '../stepper/compile/compiled-network.js';
import { channelOf } from '../stepper/compile/edge-groups.js';

/** The numbers of one window, as delays from now. */
export const enum Moment {
    /** When an internal or sending edge that is not urgent can first fire. */
    First,
    FirstUrgent,
    /** The end of the process's own invariant. */
    Last,
    Count
}

/** It is asked about the locations that have too many edges to compile in one piece. */
export type EarliestOutput = (process: number, isUrgent: boolean) => number;
export type FindWindow = (into: Float64Array, earliestOutput: EarliestOutput) => void;

/** For each moment of a location's window, statements that set the variable `t` to it. It is never, where they are missing. */
export type WindowSource = readonly [
    first: string | undefined,
    firstUrgent: string | undefined,
    last: string | undefined
];

/** For one location, counting a binary send once for each edge that may receive it. */
const MAX_OPENINGS = 12;
/** For one process. The engine does not optimise a very long function. */
const MAX_PROCESS_OPENINGS = 150;

/** By process and location. */
export function windowSourcesOf(network: Network, compiler: Compiler): WindowSource[][] {
    const receivers = network.channels.map((): Edge[] => []);
    const outputs = network.processes.map((_, process) => templateOf(network, process).locations.map((): Edge[] => []));
    for (const edge of network.edges) {
        if (edge.sync?.kind === 'receive') {
            cellsOf(edge.sync.channel).forEach(channel => receivers[channel].push(edge));
        } else {
            outputs[edge.process][writtenEdge(network, edge).from].push(edge);
        }
    }
    return outputs.map((byLocation, process) => {
        let room = MAX_PROCESS_OPENINGS;
        return byLocation.map((edges, location): WindowSource => {
            const [first, firstUrgent] = [false, true].map(isUrgent => {
                const own = edges.filter(edge => isOnUrgentChannel(network, edge) === isUrgent);
                const operands = openingsOf(network, own, receivers, Math.min(room, MAX_OPENINGS));
                room -= operands?.length ?? 0;
                if (!operands) {
                    return `t = earliestOutput(${process}, ${isUrgent});`;
                }
                const opening: Guard = operands.length === 1 ? operands[0] : { kind: 'or', operands };
                return operands.length > 0 ? `t = 0; ${compiler.earliestSource(opening)}` : undefined;
            });
            const invariant = network.processes[process].invariants[location];
            if (templateOf(network, process).locations[location].urgency !== undefined) {
                return [first, firstUrgent, 't = 0;'];
            }
            const last = isTrue(invariant) ? undefined : `${compiler.longestSource(invariant)} if (t < 0) t = 0;`;
            return [first, firstUrgent, last];
        });
    });
}

/** For each process, a function that writes its window into an array of all of them. */
export function compileWindows(sources: readonly WindowSource[][], compiler: Compiler): Pending<FindWindow[]> {
    const pending = sources.map((byLocation, process) => {
        const cases = byLocation.map((window, location) => {
            const stores = window.map(
                (source, moment) => `${source ?? 't = Infinity;'} into[${Moment.Count * process + moment}] = t;`
            );
            return `case ${location}: ${stores.join(' ')} return;`;
        });
        const body = `let t; switch (cells[${process}] | 0) { ${cases.join(' ')} }`;
        return compiler.pending<FindWindow>(compiler.script.define('into, earliestOutput', body));
    });
    return () => pending.map(find => find());
}

/** The conditions under which one of the edges can fire, or undefined if they are more than `room`. */
function openingsOf(
    network: Network,
    edges: readonly Edge[],
    receivers: readonly Edge[][],
    room: number
): Guard[] | undefined {
    const openings: Guard[] = [];
    for (const edge of edges) {
        const channel = channelOf(edge);
        if (!channel || network.channels[channel.offset].broadcast) {
            openings.push(edge.guard);
        } else if (isFixed(channel) && receivers[channel.offset].length <= room) {
            const partners = receivers[channel.offset].filter(receiver => receiver.process !== edge.process);
            openings.push(...partners.map(partner => together(network, edge, partner)));
        } else {
            return undefined;
        }
        if (openings.length > room) {
            return undefined;
        }
    }
    return openings;
}

/** That the receiver is at its edge, that both guards hold, and that both mean the same channel. */
function together(network: Network, sender: Edge, receiver: Edge): Guard {
    const { from, span } = writtenEdge(network, receiver);
    const equals = (left: Expression, value: number): Guard => ({
        kind: 'data',
        expression: { kind: 'binary', op: '==', left, right: { kind: 'number', value }, span }
    });
    const isAtEdge = equals({ kind: 'read', place: { space: 'state', offset: receiver.process, indices: [] } }, from);
    const heard = channelOf(receiver)!;
    const isSameChannel = isFixed(heard) ? [] : [equals({ kind: 'address', place: heard }, channelOf(sender)!.offset)];
    return { kind: 'and', operands: [isAtEdge, sender.guard, receiver.guard, ...isSameChannel] };
}

function isOnUrgentChannel(network: Network, edge: Edge): boolean {
    const channel = channelOf(edge);
    return channel !== undefined && network.channels[channel.offset].urgent;
}
