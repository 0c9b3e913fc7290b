// A network as tables of compiled functions, by process and location.
import type { Guard } from '../../model/expression.js';
import { templateOf, writtenEdge, type Network } from '../../model/network.js';
import { cellsOf } from '../../analysis/places.js';
import { hasPriorities } from '../../system/network/actions/priorities.js';
import type { Compiler, Pending } from './compiler.js';
import type { Earliest, Longest } from './condition-compiler.js';
import { channelOf, type EdgeGroup } from './edge-groups.js';

export const NO_CHANNEL = -1;

/** An edge of a process, along with all the branches of the branchpoint that it leads to. */
export interface CompiledEdge {
    /** Those of its branches, among the network's edges. */
    readonly numbers: readonly number[];
    readonly process: number;
    readonly source: number;
    readonly leavesCommitted: boolean;
    /** Undefined if it always holds. */
    readonly guard: Earliest | undefined;
    /** Undefined for an internal edge. */
    readonly channel: (() => number) | undefined;
    readonly isBroadcast: boolean;
    readonly isUrgent: boolean;
    /** Draws a branch, runs the updates, moves the process, and gives the number of the edge. */
    readonly take: () => number;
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
    /** By the number of an edge, how much it changes the number of committed processes. */
    readonly committedChanges: Int8Array;
}

export function compileNetwork(
    network: Network,
    groups: readonly EdgeGroup[],
    compiler: Compiler
): Pending<CompiledNetwork> {
    const edges = groups.map(group => compileEdge(network, compiler, group));
    const locations = network.processes.map((_, process) =>
        templateOf(network, process).locations.map((_, location) =>
            compileLocation(network, compiler, process, location)
        )
    );
    return () => {
        const linked = locations.map(ofProcess => ofProcess.map(location => location()));
        const receivers = network.channels.map((): CompiledEdge[] => []);
        for (const pending of edges) {
            const edge = pending();
            const { sync } = network.edges[edge.numbers[0]];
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
        const committedChanges = Int8Array.from(network.edges, edge => {
            const { from, to } = writtenEdge(network, edge);
            return Number(linked[edge.process][to].isCommitted) - Number(linked[edge.process][from].isCommitted);
        });
        return {
            locations: linked,
            receivers,
            ratedProcesses,
            hasPriorities: hasPriorities(network),
            committedChanges
        };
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

function compileEdge(network: Network, compiler: Compiler, group: EdgeGroup): Pending<CompiledEdge> {
    const { first, numbers, fork, mayBreakInvariant } = group;
    const { process } = first;
    const source = writtenEdge(network, first).from;
    const place = channelOf(first);
    const guard = isTrue(first.guard) ? undefined : compiler.earliest(first.guard);
    const channel = place && compiler.channel(place);
    const take = compiler.pending<() => number>(group.take);
    const share = numbers.length < fork.length ? compileShare(network, compiler, group) : undefined;
    return () => ({
        numbers,
        process,
        source,
        leavesCommitted: templateOf(network, process).locations[source].urgency === 'committed',
        guard: guard?.(),
        channel: channel?.(),
        isBroadcast: place !== undefined && network.channels[place.offset].broadcast,
        isUrgent: place !== undefined && network.channels[place.offset].urgent,
        take: take(),
        mayBreakInvariant,
        share: share?.()
    });
}

function compileShare({ edges }: Network, compiler: Compiler, { numbers, fork }: EdgeGroup): Pending<() => number> {
    const totalOf = (branches: readonly number[]): string =>
        branches
            .map(number => edges[number].branch!)
            .map(({ weight, span }) => compiler.notNegativeSource(weight, span))
            .join(' + ');
    return compiler.function(`return (${totalOf(numbers)}) / (${totalOf(fork)}) || 0;`);
}

export function isTrue(guard: Guard): boolean {
    return guard.kind === 'and' && guard.operands.length === 0;
}
