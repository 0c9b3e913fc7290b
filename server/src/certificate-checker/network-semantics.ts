// The invariants, urgency and actions of a network, worked out for one control state and its zones at a time.
import type { Model } from '../model/model.js';
import type { Edge, Network } from '../model/network.js';
import type { Code, Control } from './expressions.js';
import type { Filter, Guards } from './guards.js';
import { Refusal, requireKnownFields } from './refusal.js';
import type { Semantics, Step } from './semantics.js';
import { NOWHERE, type Zones } from './zones.js';

interface CompiledEdge {
    readonly process: number;
    readonly to: number;
    readonly leavesCommitted: boolean;
    readonly guard: Filter;
    readonly channel: Code | undefined;
    readonly update: Code;
}

/** Edges of one process, by the location that they leave. */
interface Offers {
    readonly process: number;
    readonly byLocation: (CompiledEdge[] | undefined)[];
}

/** Edges that are taken together, in the order of their updates, and where all their guards hold. */
interface Choice {
    readonly edges: readonly CompiledEdge[];
    readonly enabled: Zones;
}

/** A whole choice. `priority` is that of its channel. */
type Action = Choice & { readonly priority: number };

const NO_EDGES: readonly CompiledEdge[] = [];

export class NetworkSemantics implements Semantics {
    readonly starts: Control[];
    /** By process and location. */
    private readonly locations: { invariant: Filter; urgency?: string; starters: CompiledEdge[] }[][];
    /** By channel, in the order of the processes, the edges that may receive on it. */
    private readonly receivers: Offers[][];
    private readonly meetings: (Offers & { weak: boolean })[][];
    private readonly urgentSenders = new Set<CompiledEdge>();
    private readonly hasPriorities: boolean;

    constructor(
        model: Model,
        private readonly network: Network,
        private readonly guards: Guards
    ) {
        requireKnownNetwork(network);
        const { processes, templates, channels, defaultPriority } = network;
        this.starts = processes.reduce(
            (starts, { template }, process) =>
                starts.flatMap(start => templates[template].initial.map(location => start.with(process, location))),
            [model.controls.map(({ initial }) => initial)]
        );
        this.locations = processes.map(({ template, invariants }) =>
            templates[template].locations.map(({ urgency }, location) => ({
                invariant: guards.compile(invariants[location]),
                urgency,
                starters: []
            }))
        );
        this.receivers = channels.map(() => []);
        const byEvent = new Map<string, Offers[]>();
        network.edges.forEach(edge => this.file(edge, byEvent));
        this.meetings = network.meetings.map(({ parts }) =>
            parts.map(({ process, event, weak }) => {
                const offers = byEvent.get(event)?.find(each => each.process === process);
                return { process, weak, byLocation: offers?.byLocation ?? [] };
            })
        );
        this.hasPriorities =
            channels.some(({ priority }) => priority !== defaultPriority) ||
            processes.some(({ priority }) => priority !== processes[0].priority);
    }

    readonly legal: Filter = (control, zones) => {
        let part = zones;
        for (let process = 0; process < this.locations.length && part.length > 0; process++) {
            part = this.locations[process][control[process]].invariant(control, part);
        }
        return part;
    };

    isUrgent(control: Control): boolean {
        return this.locations.some((byLocation, process) => {
            const { urgency, starters } = byLocation[control[process]];
            const mayHurry = this.urgentSenders.size > 0;
            return urgency !== undefined || (mayHurry && starters.some(edge => this.sendsUrgently(edge, control)));
        });
    }

    steps(control: Control, zones: Zones): Step[] {
        const actions = this.actions(control, zones);
        return this.hasPriorities ? this.byPriority(actions, control) : actions.map(each => this.take(each, control));
    }

    private file(edge: Edge, byEvent: Map<string, Offers[]>): void {
        const { process, sync } = edge;
        const { templates, processes, channels } = this.network;
        const { from, to } = templates[processes[process].template].edges[edge.written];
        const place = sync?.kind === 'event' ? undefined : sync?.channel;
        const compiled: CompiledEdge = {
            process,
            to,
            leavesCommitted: this.locations[process][from].urgency === 'committed',
            guard: this.guards.compile(edge.guard),
            channel: place && this.guards.place(place),
            update: this.guards.evaluator.compile({ kind: 'sequence', operands: edge.updates })
        };
        const addTo = (list: Offers[]): void => {
            if (list.at(-1)?.process !== process) {
                list.push({ process, byLocation: this.locations[process].map(() => undefined) });
            }
            const { byLocation } = list.at(-1)!;
            byLocation[from] ??= [];
            byLocation[from].push(compiled);
        };
        // The channels that the edge may name lie from `first` to before `end`.
        const first = place && !place.base ? place.offset : 0;
        const reach = place?.indices.reduce((cells, { low, high, stride }) => cells + (high - low) * stride, 1) ?? 0;
        const end = place?.base ? channels.length : first + reach;
        this.guards.algebra.spend(1 + reach);
        if (sync?.kind === 'event') {
            byEvent.set(sync.event, byEvent.get(sync.event) ?? []);
            addTo(byEvent.get(sync.event)!);
        } else if (sync?.kind === 'receive') {
            this.receivers.slice(first, end).forEach(addTo);
        } else {
            this.locations[process][from].starters.push(compiled);
            if (channels.slice(first, end).some(({ urgent }) => urgent)) {
                this.urgentSenders.add(compiled);
            }
        }
    }

    /** Whether the edge sends on an urgent channel, and its guard holds, and unless it broadcasts, a receiver's too. */
    private sendsUrgently(edge: CompiledEdge, control: Control): boolean {
        const everywhere = [this.guards.algebra.universe];
        const enabled = this.urgentSenders.has(edge) ? edge.guard(control, everywhere) : NOWHERE;
        const channel = enabled.length > 0 ? edge.channel!(control) : undefined;
        if (channel === undefined || !this.network.channels[channel].urgent) {
            return false;
        }
        const sender = { edges: [edge], enabled };
        const choices = this.network.channels[channel].broadcast ? [sender] : this.pairs(sender, channel, control);
        if (choices.some(choice => choice.enabled !== everywhere)) {
            throw new Refusal('scope', 'an edge on an urgent channel tests a clock');
        }
        return choices.length > 0;
    }

    /** While some process is in a committed location, an action must take an edge out of such a location. */
    private actions(control: Control, zones: Zones): Action[] {
        const { channels, defaultPriority } = this.network;
        const here = this.locations.map((byLocation, process) => byLocation[control[process]]);
        const isCommitted = here.some(({ urgency }) => urgency === 'committed');
        const actions: Action[] = [];
        const add = (choices: readonly Choice[], priority: number): void => {
            for (const { edges, enabled } of choices) {
                if (isCommitted ? edges.some(edge => edge.leavesCommitted) : edges.length > 0) {
                    actions.push({ edges, enabled, priority });
                }
            }
        };
        for (const { starters } of here) {
            for (const edge of starters) {
                const isHeldUp = isCommitted && !edge.leavesCommitted && !edge.channel;
                const enabled = isHeldUp ? NOWHERE : edge.guard(control, zones);
                if (enabled.length > 0 && edge.channel) {
                    const channel = edge.channel(control);
                    const partners = channels[channel].broadcast ? 'broadcasts' : 'pairs';
                    add(this[partners]({ edges: [edge], enabled }, channel, control), channels[channel].priority);
                } else if (enabled.length > 0) {
                    add([{ edges: [edge], enabled }], defaultPriority);
                }
            }
        }
        for (const parts of this.meetings) {
            if (parts.every(({ process, byLocation, weak }) => weak || byLocation[control[process]])) {
                add(this.meet(parts, control, zones), defaultPriority);
            }
        }
        return actions;
    }

    /** The ways in which one process can join, with an edge whose guard holds and that is on the channel, if any. */
    private join(choice: Choice, { process, byLocation }: Offers, control: Control, channel?: number): Choice[] {
        const joined: Choice[] = [];
        const isSender = channel !== undefined && process === choice.edges[0].process;
        this.guards.algebra.spend(1);
        for (const edge of isSender ? NO_EDGES : (byLocation[control[process]] ?? NO_EDGES)) {
            const enabled = edge.guard(control, choice.enabled);
            if (enabled.length > 0 && edge.channel?.(control) === channel) {
                joined.push({ edges: [...choice.edges, edge], enabled });
            }
        }
        return joined;
    }

    private pairs(sender: Choice, channel: number, control: Control): Choice[] {
        return this.receivers[channel].flatMap(offers => this.join(sender, offers, control, channel));
    }

    /** A process stays out of a broadcast exactly where none of its edges can receive. */
    private broadcasts(sender: Choice, channel: number, control: Control): Choice[] {
        let choices = [sender];
        for (const offers of this.receivers[channel]) {
            choices = choices.flatMap(choice => {
                const joined = this.join(choice, offers, control, channel);
                const heard = joined.flatMap(({ enabled }) => enabled);
                const enabled = this.guards.algebra.subtract(choice.enabled, heard);
                return enabled.length > 0 ? [...joined, { edges: choice.edges, enabled }] : joined;
            });
        }
        return choices;
    }

    /** One of TChecker's synchronisations. A weak part stays out only if its location has no edge with the event. */
    private meet(parts: readonly Offers[], control: Control, zones: Zones): Choice[] {
        let choices: Choice[] = [{ edges: NO_EDGES, enabled: zones }];
        for (const offers of parts) {
            if (offers.byLocation[control[offers.process]]) {
                const longer: Choice[] = [];
                choices.forEach(choice => longer.push(...this.join(choice, offers, control)));
                choices = longer;
            }
        }
        return choices;
    }

    private take({ edges, enabled }: Choice, control: Control): Step {
        const { evaluator } = this.guards;
        const target = control.slice();
        evaluator.copies = [];
        for (const edge of edges) {
            edge.update(target);
            target[edge.process] = edge.to;
        }
        return { enabled, copies: evaluator.copies, target };
    }

    /** An action is blocked where a higher one can fire. Channels are compared first, and then the highest processes. */
    private byPriority(actions: Action[], control: Control): Step[] {
        const { algebra } = this.guards;
        const highest = ({ edges }: Action): number =>
            Math.max(...edges.map(({ process }) => this.network.processes[process].priority));
        const lead = (a: Action, b: Action): number => a.priority - b.priority || highest(a) - highest(b);
        const taken: { action: Action; step: Step; fires: Zones }[] = [];
        for (const action of actions.sort((a, b) => lead(b, a))) {
            const blocked = taken.flatMap(other => (lead(other.action, action) > 0 ? other.fires : NOWHERE));
            const enabled = algebra.subtract(action.enabled, blocked);
            if (enabled.length > 0) {
                const step = this.take({ edges: action.edges, enabled }, control);
                const arrivals = this.legal(
                    step.target,
                    enabled.map(zone => algebra.after(zone, step.copies))
                );
                taken.push({
                    action,
                    step,
                    fires: arrivals.flatMap(zone => algebra.before(zone, step.copies, enabled))
                });
            }
        }
        return taken.map(({ step }) => step);
    }
}

/** Weights (`branch`) and `exitRates` only say how likely a run is. */
function requireKnownNetwork(network: Network): void {
    const requireAll = (parts: readonly object[], known: string): void =>
        parts.forEach(part => requireKnownFields(part, known));
    requireAll(
        [network],
        'templates processes edges channels defaultPriority meetings routines constants realConstants locals variables'
    );
    requireAll(network.processes, 'name template priority invariants exitRates variables clocks');
    requireAll(network.edges, 'process written selected guard sync updates branch');
    requireAll(network.channels, 'name broadcast urgent priority');
    requireAll(network.meetings, 'parts');
    for (const { locations, edges } of network.templates) {
        requireAll(locations, 'name urgency invariant span at nameAt');
        requireAll(edges, 'from to select guard sync update span nails');
    }
}
