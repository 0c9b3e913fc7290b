import { templateOf, writtenEdge } from '../../model/network.js';
import { unlessFaulty } from '../../model/runtime-fault.js';
import type { Describer, Participation, TimeLimit, WrittenTransition } from '../describer.js';
import type { Workshop } from './actions/action-finder.js';
import type { LiveEdge } from './actions/edge-index.js';
import { offeredChannel } from './actions/invariants.js';

export class NetworkDescriber implements Describer {
    readonly writtenCount: number;
    private readonly all: WrittenTransition[] = [];
    /** By template, the number of its first edge among all. */
    private readonly firsts: number[];

    constructor(private readonly shop: Workshop) {
        const { templates, processes } = shop.network;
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
        const { edges, processes } = this.shop.network;
        return this.firsts[processes[edges[edge].process].template] + edges[edge].written;
    }

    written(number: number): WrittenTransition {
        return this.all[number];
    }

    participation(number: number): Participation {
        const { network } = this.shop;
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
        const { network, invariants } = this.shop;
        const stops = network.processes.flatMap((_, process) => {
            const { urgency } = templateOf(network, process).locations[control[process]];
            const sender = invariants.urgentSenderOf(process, control);
            return [
                ...(urgency ? [`the ${urgency} location ${this.placeOf(process, control)}`] : []),
                ...(sender ? [`the urgent channel ${network.channels[sender.channelAt(control)].name}`] : [])
            ];
        });
        return [
            ...stops.map(cause => ({ cause, constraints: undefined })),
            ...network.processes.map((_, process) => ({
                cause: `the invariant of ${this.placeOf(process, control)}`,
                constraints: invariants.of(process, control).constraints
            }))
        ];
    }

    obstacles(control: Int32Array, active: ReadonlySet<number>): ReturnType<Describer['obstacles']> {
        const leaving = this.shop.index.edges.filter(edge => edge.from === control[edge.process]);
        return leaving
            .filter(edge => !active.has(edge.number))
            .map(edge => ({ edge: edge.number, reason: this.obstacleOf(edge, leaving, control) }));
    }

    private obstacleOf(live: LiveEdge, leaving: readonly LiveEdge[], control: Int32Array): string {
        const { network, index } = this.shop;
        const { sync } = live.edge;
        if (!unlessFaulty(() => live.guard(control).length)) {
            return `needs ${writtenEdge(network, live.edge).guard?.text.replace(/\s+/g, ' ').trim()}`;
        }
        if (sync && sync.kind !== 'event') {
            const number = offeredChannel(live, control);
            const isPartner = ({ edge }: LiveEdge): boolean =>
                edge.process !== live.process && edge.sync?.kind === (sync.kind === 'send' ? 'receive' : 'send');
            const needsPartner = sync.kind === 'receive' || !network.channels[number]?.broadcast;
            if (needsPartner && !leaving.some(other => isPartner(other) && offeredChannel(other, control) === number)) {
                return `needs a ${sync.kind === 'send' ? 'receiver' : 'sender'} on ${network.channels[number]?.name ?? 'its channel'}`;
            }
        }
        const committed = index.initiatives.findIndex(
            (byLocation, process) => byLocation[control[process]].isCommitted
        );
        if (committed >= 0 && !live.leavesCommitted) {
            return `must wait, because ${this.placeOf(committed, control)} is committed`;
        }
        return sync?.kind === 'event'
            ? `needs its partners for ${sync.event}`
            : 'is blocked by a higher priority, by the clocks of a partner, or by the invariant of the state that it leads to';
    }

    private placeOf(process: number, control: Int32Array): string {
        const { network } = this.shop;
        return `${network.processes[process].name}.${templateOf(network, process).locations[control[process]].name}`;
    }
}
