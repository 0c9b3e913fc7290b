import { isFixed, type Place } from '../../../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network } from '../../../model/network.js';
import type { GuardCode, GuardCompiler } from '../compile/guard-code.js';
import type { Code, Machine } from '../compile/machine.js';
import { cellsOf } from '../../../analysis/places.js';

/** What names an action and ranks it among the others. */
export interface Occasion {
    readonly name: string | undefined;
    readonly priority: number;
}

/** An edge ready to run. Its parts are compiled at their first use, since most of a large `select` never is used. */
export class LiveEdge {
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
        ({ from: this.from, to: this.to } = writtenEdge(network, edge));
        this.process = edge.process;
        this.leavesCommitted = templateOf(network, edge.process).locations[this.from].urgency === 'committed';
        this.channelPlace = edge.sync?.kind === 'event' ? undefined : edge.sync?.channel;
        this.hasChannel = this.channelPlace !== undefined;
        this.hasUpdates = edge.updates.length > 0;
        this.fixedChannel = this.channelPlace && isFixed(this.channelPlace) ? this.channelPlace.offset : -1;
    }

    get guard(): GuardCode {
        return (this.guardCode ??= this.guards.compile(this.edge.guard));
    }

    channelAt(control: Int32Array): number {
        return this.fixedChannel >= 0
            ? this.fixedChannel
            : (this.channelCode ??= this.machine.compilePlace(this.channelPlace!))(control);
    }

    update(control: Int32Array): void {
        if (this.hasUpdates) {
            (this.updateCode ??= this.machine.compile({ kind: 'sequence', operands: this.edge.updates }))(control);
        }
    }
}

/** Edges of one process, by the location that they leave. */
export interface Offer {
    readonly process: number;
    readonly byLocation: (LiveEdge[] | undefined)[];
}

export interface LiveMeeting extends Occasion {
    readonly parts: readonly (Offer & { readonly weak: boolean })[];
    /** The last strong part. It is what most meetings fail at, so it is kept at hand. */
    readonly partner: Offer | undefined;
}

/** What a process can set off from one location. */
export interface Initiative {
    /** The edges that send, or need no partner. */
    readonly edges: LiveEdge[];
    readonly urgentSenders: LiveEdge[];
    /** Those whose first strong part it is. */
    readonly meetings: LiveMeeting[];
    readonly isCommitted: boolean;
}

/** Finds the edges that matter in a control state without a look at the others. */
export class EdgeIndex {
    readonly edges: readonly LiveEdge[];
    /** By process and location. */
    readonly initiatives: readonly (readonly Initiative[])[];
    /** By channel, in the order of the processes, the edges that may receive on it. */
    readonly receivers: readonly Offer[][];
    readonly weakMeetings: LiveMeeting[] = [];

    constructor(network: Network, machine: Machine, guards: GuardCompiler) {
        this.initiatives = network.processes.map((_, process) =>
            templateOf(network, process).locations.map(({ urgency }) => ({
                edges: [],
                urgentSenders: [],
                meetings: [],
                isCommitted: urgency === 'committed'
            }))
        );
        this.receivers = network.channels.map(() => []);
        const byEvent = new Map<string, Offer['byLocation']>();
        this.edges = network.edges.map((edge, number) => new LiveEdge(number, edge, network, machine, guards));
        this.edges.forEach(live => {
            const { sync, process } = live.edge;
            if (sync?.kind === 'event') {
                const byLocation = byEvent.get(`${process} ${sync.event}`) ?? this.noEdges(process);
                byEvent.set(`${process} ${sync.event}`, byLocation);
                (byLocation[live.from] ??= []).push(live);
            } else if (sync?.kind === 'receive') {
                cellsOf(sync.channel).forEach(channel => this.addReceiver(channel, live));
            } else {
                const initiative = this.initiatives[process][live.from];
                initiative.edges.push(live);
                if (sync && cellsOf(sync.channel).some(channel => network.channels[channel].urgent)) {
                    initiative.urgentSenders.push(live);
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
            const meeting: LiveMeeting = {
                name,
                priority: network.defaultPriority,
                parts: offers,
                partner: offers.findLast(part => !part.weak)
            };
            const leader = meeting.parts.find(part => !part.weak);
            if (leader) {
                leader.byLocation.forEach(
                    (edges, location) => edges && this.initiatives[leader.process][location].meetings.push(meeting)
                );
            } else {
                this.weakMeetings.push(meeting);
            }
        }
    }

    /** Arrays with holes are slow to read. */
    private noEdges(process: number): Offer['byLocation'] {
        return this.initiatives[process].map(() => undefined);
    }

    private addReceiver(channel: number, edge: LiveEdge): void {
        const offers = this.receivers[channel];
        if (offers.at(-1)?.process !== edge.process) {
            offers.push({ process: edge.process, byLocation: this.noEdges(edge.process) });
        }
        (offers.at(-1)!.byLocation[edge.from] ??= []).push(edge);
    }
}
