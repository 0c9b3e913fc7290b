// Before each step, a race needs every process's window: from when it can act, and until when it may stay. Most of a
// run's time goes there, so the guards and the invariant of each location are compiled into one piece of code.
import { cellsOf } from '../analysis/places.js';
import { isFixed, type Expression, type Guard, type Place } from '../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network } from '../model/network.js';
import type { Compiler, Pending } from '../stepper/compile/compiler.js';

/** The numbers of one window, as delays from now. */
export const enum Moment {
    /** When an internal or sending edge that is not urgent can first fire. */
    First,
    FirstUrgent,
    /** The end of the process's own invariant. */
    Last,
    Count
}

/** `earliestOutput` is asked about the locations that have too many edges to compile in one piece. */
type FindWindows = (into: Float64Array, earliestOutput: (process: number, isUrgent: boolean) => number) => void;

export interface WindowFinder {
    readonly all: FindWindows;
    readonly byProcess: readonly FindWindows[];
}

/** For one location, counting a binary send once for each edge that may receive it. */
const MAX_OPENINGS = 12;
/** For one process. The engine does not optimise a very long function. */
const MAX_PROCESS_OPENINGS = 150;
const PARAMETERS = 'into, earliestOutput';

export function compileWindows(network: Network, compiler: Compiler): Pending<WindowFinder> {
    const receivers = network.channels.map((): Edge[] => []);
    const outputs = network.processes.map((_, process) => templateOf(network, process).locations.map((): Edge[] => []));
    for (const edge of network.edges) {
        if (edge.sync?.kind === 'receive') {
            cellsOf(edge.sync.channel).forEach(channel => receivers[channel].push(edge));
        } else {
            outputs[edge.process][writtenEdge(network, edge).from].push(edge);
        }
    }
    const names = outputs.map((byLocation, process) => {
        let room = MAX_PROCESS_OPENINGS;
        const cases = byLocation.map((edges, location) => {
            const [first, firstUrgent] = [false, true].map(isUrgent => {
                const own = edges.filter(edge => isOnUrgentChannel(network, edge) === isUrgent);
                const operands = openingsOf(network, own, receivers, Math.min(room, MAX_OPENINGS));
                room -= operands?.length ?? 0;
                return operands
                    ? `t = 0; ${compiler.earliestSource({ kind: 'or', operands })}`
                    : `t = earliestOutput(${process}, ${isUrgent});`;
            });
            const stopsTime = templateOf(network, process).locations[location].urgency !== undefined;
            const last = stopsTime ? 't = 0;' : compiler.longestSource(network.processes[process].invariants[location]);
            const store = (moment: Moment, value: string = 't'): string =>
                `into[${Moment.Count * process + moment}] = ${value};`;
            const parts = [
                first,
                store(Moment.First),
                firstUrgent,
                store(Moment.FirstUrgent),
                last,
                store(Moment.Last, 't < 0 ? 0 : t')
            ];
            return `case ${location}: ${parts.join(' ')} return;`;
        });
        return compiler.script.define(PARAMETERS, `let t; switch (cells[${process}] | 0) { ${cases.join(' ')} }`);
    });
    const all = compiler.pending<FindWindows>(
        compiler.script.define(PARAMETERS, names.map(name => `${name}(${PARAMETERS});`).join(' '))
    );
    const byProcess = names.map(name => compiler.pending<FindWindows>(name));
    return () => ({ all: all(), byProcess: byProcess.map(find => find()) });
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

function channelOf({ sync }: Edge): Place | undefined {
    return sync && sync.kind !== 'event' ? sync.channel : undefined;
}

function isOnUrgentChannel(network: Network, edge: Edge): boolean {
    const channel = channelOf(edge);
    return channel !== undefined && network.channels[channel.offset].urgent;
}
