import { stronglyConnected } from '../../model/components.js';
import { allExpressions } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import { templateOf, type Edge, type Network } from '../../model/network.js';
import type { Timelines } from '../reductions.js';
import { CRASHED } from '../../system/action.js';
import { Accesses, type Resource } from '../../analysis/effects.js';
import { cellsOf } from '../../analysis/places.js';
import { hasPriorities } from '../../system/network/actions/priorities.js';

// Local time (Govind, Herbreteau, Srivathsan and Walukiewicz, "Revisiting Local Time Semantics for Networks of Timed
// Automata", CONCUR 2019). Each timeline has a present of its own, and an action first brings together the timelines of
// all that it touches, so independent actions commute. To advance all timelines together is one way to delay, so this
// covers each ordinary run. See "Local time" in docs/reductions.md.

/**
 * A timeline for each process, but one for all that share a clock, or a variable of an invariant. Variables that
 * several use have a timeline too, which keeps their readers and writers in order.
 */
export function timelinesOf(model: Model, network: Network): Timelines | undefined {
    // These let one process hold back another that it does not meet.
    if (hasPriorities(network) || network.channels.some(channel => channel.urgent)) {
        return undefined;
    }
    const { processes, edges } = network;
    const updates = [
        ...allExpressions(
            edges.flatMap(edge => edge.updates),
            network.routines
        )
    ];
    // A copy of a clock ties two presents together.
    if (updates.some(update => update.kind === 'setClock' && update.source)) {
        return undefined;
    }
    const accesses = new Accesses(network);
    const byEdge = edges.map(edge => accesses.ofEdge(edge));
    const written = new Set(byEdge.flatMap(access => access.writes));
    const touched = byEdge.map(({ reads, writes }) =>
        [...reads, ...writes].filter(resource => resource < 0 || written.has(resource))
    );
    const watched = processes.map(({ invariants }) =>
        invariants.flatMap(invariant => accesses.readsOfGuard(invariant))
    );
    const users = new Map<Resource, Set<number>>();
    const use = (process: number, resources: readonly Resource[]): void =>
        resources.forEach(resource => users.set(resource, (users.get(resource) ?? new Set<number>()).add(process)));
    edges.forEach((edge, number) => use(edge.process, touched[number]));
    watched.forEach((resources, process) =>
        use(
            process,
            resources.filter(resource => resource < 0 || written.has(resource))
        )
    );

    // Processes that share a clock, or a variable of an invariant, must share a present too.
    const inInvariants = new Set(watched.flat());
    const binding = [...users]
        .filter(([resource]) => resource < 0 || inInvariants.has(resource))
        .map(([, members]) => members);
    const groups = stronglyConnected(processes.length, processes.keys(), process =>
        binding.flatMap(members => (members.has(process) ? [...members] : []))
    );
    const ofProcess: number[] = [];
    groups.forEach((members, timeline) =>
        members.forEach(process => {
            ofProcess[process] = timeline;
        })
    );

    // Variables that the same groups share need only one timeline between them.
    const shared = new Map<string, number>();
    const timelineOf = (resource: Resource): number => {
        const owners = [...new Set([...(users.get(resource) ?? [0])].map(process => ofProcess[process]))];
        if (owners.length === 1) {
            return owners[0];
        }
        const key = owners.sort((a, b) => a - b).join();
        const timeline = shared.get(key) ?? groups.length + shared.size;
        shared.set(key, timeline);
        return timeline;
    };
    const own = edges.map((edge, number) => [ofProcess[edge.process], ...touched[number].map(timelineOf)]);
    const ofHearers = network.channels.map(() => new Set<number>());
    edges.forEach(({ sync }, number) => {
        const heard = sync?.kind === 'receive' ? cellsOf(sync.channel) : [];
        heard
            .filter(channel => network.channels[channel].broadcast)
            .forEach(channel => own[number].forEach(timeline => ofHearers[channel].add(timeline)));
    });
    // Whoever could join an action has a say in it, even by staying out.
    const ofBystanders = (edge: Edge): number[] =>
        edge.sync?.kind === 'send'
            ? cellsOf(edge.sync.channel).flatMap(channel => [...ofHearers[channel]])
            : weakPartnersOf(network, edge).map(process => ofProcess[process]);
    const ofEdge = edges.map((edge, number) => [...new Set([...own[number], ...ofBystanders(edge)])]);
    const holders = groups.map(members =>
        members.filter(process => templateOf(network, process).locations.some(location => location.urgency))
    );
    const isHeld = (timeline: number, control: Int32Array): boolean =>
        control[0] !== CRASHED &&
        timeline < holders.length &&
        holders[timeline].some(
            process => templateOf(network, process).locations[control[process]].urgency !== undefined
        );
    const ofClock = model.clocks.map((_, clock) => (clock === 0 ? 0 : timelineOf(-clock)));
    return groups.length < 2 ? undefined : { count: groups.length + shared.size, ofClock, ofEdge, isHeld };
}

/** The processes that join a meeting with this edge if their location lets them. */
function weakPartnersOf({ meetings }: Network, { sync, process }: Edge): number[] {
    const event = sync?.kind === 'event' ? sync.event : undefined;
    return meetings
        .filter(({ parts }) => parts.some(part => part.process === process && part.event === event))
        .flatMap(({ parts }) => parts.filter(part => part.weak).map(part => part.process));
}
