import { isFixed, type Place } from '../../../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network } from '../../../model/network.js';
import type { GuardCode, GuardCompiler } from '../compile/guard-code.js';
import type { Code, Machine } from '../compile/machine.js';
import { cellsOf } from '../../../analysis/places.js';

/** The name and the priority that an action gets from its channel or its meeting. One with neither has no name. */
export interface ActionLabel {
    readonly name: string | undefined;
    readonly priority: number;
}

/** An edge ready to run. Its parts are compiled at their first use, since most of a large `select` never is used. */
export class IndexedEdge {
    readonly process: number;
    readonly from: number;
    readonly to: number;
    readonly leavesCommitted: boolean;
    readonly hasChannel: boolean;
    private readonly hasUpdates: boolean;
    /** -1 if there is none, or if it depends on data. */
    private readonly fixedChannel: number;
    private readonly channelPlace: Place | undefined;
    private guardCode: GuardCode | undefined;
    private channelCode: Code | undefined;
    private updateCode: Code | undefined;

    constructor(
        readonly number: number,
        readonly edge: Edge,
        network: Network,
        private readonly machine: Machine,
        private readonly guards: GuardCompiler
    ) {
        const { from, to } = writtenEdge(network, edge);
        this.from = from;
        this.to = to;
        this.process = edge.process;
        this.leavesCommitted = templateOf(network, edge.process).locations[this.from].urgency === 'committed';
        this.channelPlace = edge.sync?.kind === 'event' ? undefined : edge.sync?.channel;
        this.hasChannel = this.channelPlace !== undefined;
        this.hasUpdates = edge.updates.length > 0;
        this.fixedChannel = this.channelPlace && isFixed(this.channelPlace) ? this.channelPlace.offset : -1;
    }

    get guard(): GuardCode {
        this.guardCode ??= this.guards.compile(this.edge.guard);
        return this.guardCode;
    }

    channelAt(control: Int32Array): number {
        if (this.fixedChannel >= 0) {
            return this.fixedChannel;
        }
        this.channelCode ??= this.machine.compilePlace(this.channelPlace!);
        return this.channelCode(control);
    }

    update(control: Int32Array): void {
        if (this.hasUpdates) {
            this.updateCode ??= this.machine.compile({ kind: 'sequence', operands: this.edge.updates });
            this.updateCode(control);
        }
    }
}

/** Edges of one process, by the location that they leave. */
export interface ProcessEdges {
    readonly process: number;
    readonly byLocation: (IndexedEdge[] | undefined)[];
}

export interface IndexedMeeting extends ActionLabel {
    readonly parts: readonly (ProcessEdges & { readonly weak: boolean })[];
    /** The last part that is not weak. Most meetings fail there, so it is tested first. */
    readonly partner: ProcessEdges | undefined;
}

/** What a process can set off from one location. */
export interface Outgoing {
    /** The edges that send, or need no partner. */
    readonly edges: IndexedEdge[];
    readonly urgentSenders: IndexedEdge[];
    /** The meetings in which this process is the first part that is not weak. */
    readonly meetings: IndexedMeeting[];
    readonly isCommitted: boolean;
}

/** Finds the edges that matter in a control state without a look at the others. */
export class EdgeIndex {
    readonly edges: readonly IndexedEdge[];
    /** By process and location. */
    readonly outgoing: readonly (readonly Outgoing[])[];
    /** By channel, in the order of the processes, the edges that may receive on it. */
    readonly receivers: readonly ProcessEdges[][];
    /** The meetings whose parts are all weak, which have to be tried in every state. */
    readonly weakMeetings: IndexedMeeting[] = [];

    constructor(network: Network, machine: Machine, guards: GuardCompiler) {
        this.outgoing = network.processes.map((_, process) =>
            templateOf(network, process).locations.map(({ urgency }) => ({
                edges: [],
                urgentSenders: [],
                meetings: [],
                isCommitted: urgency === 'committed'
            }))
        );
        this.receivers = network.channels.map(() => []);
        const byEvent = new Map<string, ProcessEdges['byLocation']>();
        this.edges = network.edges.map((edge, number) => new IndexedEdge(number, edge, network, machine, guards));
        this.edges.forEach(indexed => {
            const { sync, process } = indexed.edge;
            if (sync?.kind === 'event') {
                const byLocation = byEvent.get(`${process} ${sync.event}`) ?? this.noEdges(process);
                byEvent.set(`${process} ${sync.event}`, byLocation);
                addEdge(byLocation, indexed);
            } else if (sync?.kind === 'receive') {
                cellsOf(sync.channel).forEach(channel => this.addReceiver(channel, indexed));
            } else {
                const outgoing = this.outgoing[process][indexed.from];
                outgoing.edges.push(indexed);
                if (sync && cellsOf(sync.channel).some(channel => network.channels[channel].urgent)) {
                    outgoing.urgentSenders.push(indexed);
                }
            }
        });
        for (const { parts } of network.meetings) {
            const name = [...new Set(parts.map(part => part.event))].join(', ');
            const offers = parts.map(({ process, event, weak }) => ({
                process,
                weak,
                byLocation: byEvent.get(`${process} ${event}`) ?? this.noEdges(process)
            }));
            const meeting: IndexedMeeting = {
                name,
                priority: network.defaultPriority,
                parts: offers,
                partner: offers.findLast(part => !part.weak)
            };
            const leader = meeting.parts.find(part => !part.weak);
            if (leader) {
                leader.byLocation.forEach((edges, location) => {
                    if (edges) {
                        this.outgoing[leader.process][location].meetings.push(meeting);
                    }
                });
            } else {
                this.weakMeetings.push(meeting);
            }
        }
    }

    /** An entry for each location, all undefined. They are written out because arrays with holes are slow to read. */
    private noEdges(process: number): ProcessEdges['byLocation'] {
        return this.outgoing[process].map(() => undefined);
    }

    private addReceiver(channel: number, edge: IndexedEdge): void {
        const offers = this.receivers[channel];
        if (offers.at(-1)?.process !== edge.process) {
            offers.push({ process: edge.process, byLocation: this.noEdges(edge.process) });
        }
        addEdge(offers.at(-1)!.byLocation, edge);
    }
}

function addEdge(byLocation: ProcessEdges['byLocation'], edge: IndexedEdge): void {
    const edges = byLocation[edge.from] ?? [];
    edges.push(edge);
    byLocation[edge.from] = edges;
}
