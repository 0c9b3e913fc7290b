// A network as tables of compiled functions, by process and location.
import { isFixed, type Guard } from '../../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network } from '../../model/network.js';
import { cellsOf } from '../../analysis/places.js';
import { hasPriorities } from '../../system/network/actions/priorities.js';
import type { Compiler, Pending } from './compiler.js';
import type { Earliest, Longest } from './condition-compiler.js';
import { InvariantRisk } from './invariant-risk.js';

export const NO_CHANNEL = -1;

/** One way for a compiled edge to end. */
export interface CompiledBranch {
    /** Its number among the network's edges. */
    readonly edge: number;
    readonly target: number;
    /** By how much it changes the number of committed processes. */
    readonly committedChange: number;
    readonly weight: (() => number) | undefined;
    readonly update: (() => void) | undefined;
}

/** An edge of a process, along with all the branches of the branchpoint that it leads to. */
export interface CompiledEdge {
    readonly process: number;
    readonly source: number;
    readonly leavesCommitted: boolean;
    /** Undefined if it always holds. */
    readonly guard: Earliest | undefined;
    /** Undefined for an internal edge. */
    readonly channel: (() => number) | undefined;
    readonly isBroadcast: boolean;
    readonly isUrgent: boolean;
    /** What runs before a branch is chosen. */
    readonly update: (() => void) | undefined;
    readonly branches: readonly CompiledBranch[];
    /** Whether the invariants must be tested after it. */
    readonly mayBreakInvariant: boolean;
    /**
     * Branches that synchronise differently are separate compiled edges. Each then has only this part of the chance of
     * the edge into their branchpoint.
     */
    readonly share: (() => number) | undefined;
}

export interface CompiledLocation {
    readonly stopsTime: boolean;
    readonly isCommitted: boolean;
    /** Undefined if it always holds. */
    readonly invariant: Longest | undefined;
    readonly exitRate: (() => number) | undefined;
    /** The internal and sending edges, which a process takes on its own initiative. */
    readonly outputs: readonly CompiledEdge[];
    readonly receives: boolean;
    readonly setConstantRates: (() => void) | undefined;
    /** The rates that depend on clocks. */
    readonly setDifferentialRates: (() => void) | undefined;
}

export interface CompiledNetwork {
    /** By process and location. */
    readonly locations: readonly (readonly CompiledLocation[])[];
    /** By channel, the edges that may receive on it, in the order of their processes. */
    readonly receivers: readonly (readonly CompiledEdge[])[];
    /** The processes that give some clock a rate. */
    readonly ratedProcesses: readonly number[];
    readonly hasPriorities: boolean;
}

export function compileNetwork(network: Network, compiler: Compiler): Pending<CompiledNetwork> {
    const risk = new InvariantRisk(network);
    const groups = forksOf(network).flatMap(fork =>
        groupBy(fork, number => syncKeyOf(network.edges[number])).map(numbers => ({
            first: network.edges[numbers[0]],
            compiled: compileEdge(
                network,
                compiler,
                numbers,
                fork,
                numbers.some(number => risk.mayBreakInvariant(network.edges[number]))
            )
        }))
    );
    const locations = network.processes.map((_, process) =>
        templateOf(network, process).locations.map((_, location) =>
            compileLocation(network, compiler, process, location)
        )
    );
    return () => {
        const linked = locations.map(ofProcess => ofProcess.map(location => location()));
        const receivers = network.channels.map((): CompiledEdge[] => []);
        for (const {
            first: { sync },
            compiled
        } of groups) {
            const edge = compiled();
            const source = linked[edge.process][edge.source];
            if (sync?.kind === 'receive') {
                source.receives = true;
                cellsOf(sync.channel).forEach(channel => receivers[channel].push(edge));
            } else {
                source.outputs.push(edge);
            }
        }
        const ratedProcesses = [...network.processes.keys()].filter(process =>
            network.processes[process].clockRates?.some(rates => rates.length > 0)
        );
        return { locations: linked, receivers, ratedProcesses, hasPriorities: hasPriorities(network) };
    };
}

type LocationDraft = Omit<CompiledLocation, 'outputs' | 'receives'> & { outputs: CompiledEdge[]; receives: boolean };

function compileLocation(
    network: Network,
    compiler: Compiler,
    process: number,
    location: number
): Pending<LocationDraft> {
    const { invariants, exitRates, clockRates } = network.processes[process];
    const { urgency } = templateOf(network, process).locations[location];
    const written = exitRates?.[location];
    const exitRate = written && compiler.notNegative(written.rate, written.span);
    const invariant = isTrue(invariants[location]) ? undefined : compiler.longest(invariants[location]);
    const [constant, differential] = [false, true].map(isDifferential => {
        const rates = (clockRates?.[location] ?? []).filter(
            rate => compiler.motion.isDifferential(rate) === isDifferential
        );
        return rates.length > 0 ? compiler.rates(rates) : undefined;
    });
    return () => ({
        stopsTime: urgency !== undefined,
        isCommitted: urgency === 'committed',
        invariant: invariant?.(),
        exitRate: exitRate?.(),
        outputs: [],
        receives: false,
        setConstantRates: constant?.(),
        setDifferentialRates: differential?.()
    });
}

/** `numbers` are those edges of `fork` that synchronise alike. */
function compileEdge(
    network: Network,
    compiler: Compiler,
    numbers: readonly number[],
    fork: readonly number[],
    mayBreakInvariant: boolean
): Pending<CompiledEdge> {
    const first = network.edges[numbers[0]];
    const { process, sync, branch } = first;
    const source = writtenEdge(network, first).from;
    const isCommitted = (location: number): boolean =>
        templateOf(network, process).locations[location].urgency === 'committed';
    const place = sync && sync.kind !== 'event' ? sync.channel : undefined;
    const shared = branch?.sharedUpdates ?? first.updates.length;
    const updatesOf = (updates: Edge['updates']): Pending<() => void> | undefined =>
        updates.length > 0 ? compiler.updates(updates) : undefined;
    const weightOf = (number: number): Pending<() => number> | undefined => {
        const { branch } = network.edges[number];
        return branch && compiler.notNegative(branch.weight, branch.span);
    };
    const guard = isTrue(first.guard) ? undefined : compiler.earliest(first.guard);
    const channel = place && compiler.channel(place);
    const update = updatesOf(first.updates.slice(0, shared));
    const branches = numbers.map(edge => ({
        edge,
        weight: weightOf(edge),
        update: updatesOf(network.edges[edge].updates.slice(shared))
    }));
    const weightsOfFork = numbers.length < fork.length ? fork.map(weightOf) : undefined;
    return () => {
        const linked = branches.map(({ edge, weight, update }) => ({
            edge,
            target: writtenEdge(network, network.edges[edge]).to,
            committedChange:
                Number(isCommitted(writtenEdge(network, network.edges[edge]).to)) - Number(isCommitted(source)),
            weight: weight?.(),
            update: update?.()
        }));
        return {
            process,
            source,
            leavesCommitted: isCommitted(source),
            guard: guard?.(),
            channel: channel?.(),
            isBroadcast: place !== undefined && network.channels[place.offset].broadcast,
            isUrgent: place !== undefined && network.channels[place.offset].urgent,
            update: update?.(),
            branches: linked,
            mayBreakInvariant,
            share:
                weightsOfFork &&
                shareOf(
                    linked.map(({ weight }) => weight!),
                    weightsOfFork.map(weight => weight!())
                )
        };
    };
}

function shareOf(own: readonly (() => number)[], all: readonly (() => number)[]): () => number {
    const total = (weights: readonly (() => number)[]): number => weights.reduce((sum, weight) => sum + weight(), 0);
    return () => total(own) / total(all) || 0;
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

function isTrue(guard: Guard): boolean {
    return guard.kind === 'and' && guard.operands.length === 0;
}
