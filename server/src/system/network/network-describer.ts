import { templateOf, writtenEdge } from '../../model/network.js';
import { unlessFaulty } from '../../model/runtime-fault.js';
import type { Describer, Participation, TimeLimit, WrittenTransition } from '../describer.js';
import type { NetworkContext } from './actions/context.js';
import type { IndexedEdge } from './actions/edge-index.js';
import { offeredChannel } from './actions/invariants.js';

export class NetworkDescriber implements Describer {
    readonly writtenCount: number;
    private readonly all: WrittenTransition[] = [];
    /** By template, the number of its first edge among all. */
    private readonly firsts: number[];

    constructor(private readonly context: NetworkContext) {
        const { templates, processes } = context.network;
        const used = new Set(processes.map(process => process.template));
        this.firsts = templates.map(({ name, locations, edges }, template) => {
            const first = this.all.length;
            for (const { from, to, span } of used.has(template) ? edges : []) {
                this.all.push({ span, text: `${name}: ${locations[from].name} → ${locations[to].name}` });
            }
            return first;
        });
        this.writtenCount = this.all.length;
    }

    writtenOf(edge: number): number {
        const { edges, processes } = this.context.network;
        return this.firsts[processes[edges[edge].process].template] + edges[edge].written;
    }

    written(number: number): WrittenTransition {
        return this.all[number];
    }

    participation(number: number): Participation {
        const { network } = this.context;
        const edge = network.edges[number];
        const { from, to } = writtenEdge(network, edge);
        const { locations } = templateOf(network, edge.process);
        const selected = edge.selected && Object.keys(edge.selected).length > 0 ? { selected: edge.selected } : {};
        return {
            process: network.processes[edge.process].name,
            from: locations[from].name,
            to: locations[to].name,
            ...selected
        };
    }

    timeLimits(control: Int32Array): TimeLimit[] {
        const { network, invariants } = this.context;
        const stops = network.processes.flatMap((_, process) => {
            const { urgency } = templateOf(network, process).locations[control[process]];
            const sender = invariants.urgentSenderOf(process, control);
            return [
                ...(urgency ? [`the ${urgency} location ${this.locationName(process, control)}`] : []),
                ...(sender ? [`the urgent channel ${network.channels[sender.channelAt(control)].name}`] : [])
            ];
        });
        return [
            ...stops.map(cause => ({ cause, constraints: undefined })),
            ...network.processes.map((_, process) => ({
                cause: `the invariant of ${this.locationName(process, control)}`,
                constraints: invariants.of(process, control).constraints
            }))
        ];
    }

    obstacles(control: Int32Array, active: ReadonlySet<number>): ReturnType<Describer['obstacles']> {
        const leaving = this.context.index.edges.filter(edge => edge.from === control[edge.process]);
        return leaving
            .filter(edge => !active.has(edge.number))
            .map(edge => ({ edge: edge.number, reason: this.obstacleOf(edge, leaving, control) }));
    }

    private obstacleOf(indexed: IndexedEdge, leaving: readonly IndexedEdge[], control: Int32Array): string {
        const { network, index } = this.context;
        const { sync } = indexed.edge;
        if (!unlessFaulty(() => indexed.guard(control).length)) {
            return `needs ${writtenEdge(network, indexed.edge).guard?.text.replace(/\s+/g, ' ').trim()}`;
        }
        if (sync && sync.kind !== 'event') {
            const number = offeredChannel(indexed, control);
            const isPartner = ({ edge }: IndexedEdge): boolean =>
                edge.process !== indexed.process && edge.sync?.kind === (sync.kind === 'send' ? 'receive' : 'send');
            const needsPartner = sync.kind === 'receive' || !network.channels[number]?.broadcast;
            if (needsPartner && !leaving.some(other => isPartner(other) && offeredChannel(other, control) === number)) {
                return `needs a ${sync.kind === 'send' ? 'receiver' : 'sender'} on ${network.channels[number]?.name ?? 'its channel'}`;
            }
        }
        const committed = index.outgoing.findIndex((byLocation, process) => byLocation[control[process]].isCommitted);
        if (committed >= 0 && !indexed.leavesCommitted) {
            return `must wait, because ${this.locationName(committed, control)} is committed`;
        }
        return sync?.kind === 'event'
            ? `needs its partners for ${sync.event}`
            : 'is blocked by a higher priority, by the clocks of a partner, or by the invariant of the state that it leads to';
    }

    private locationName(process: number, control: Int32Array): string {
        const { network } = this.context;
        return `${network.processes[process].name}.${templateOf(network, process).locations[control[process]].name}`;
    }
}
