import type { ClockConstraint } from '../../../model/automaton.js';
import { tally } from '../../../model/heap-tally.js';
import { templateOf, type Network } from '../../../model/network.js';
import { unlessFaulty } from '../../../model/runtime-fault.js';
import { StateClassCache } from '../../state-class-cache.js';
import { CRASHED } from '../../action.js';
import type { StateInvariant, TimeKeeper } from '../../system.js';
import { VectorTable } from '../../vector-table.js';
import type { EdgeIndex, Outgoing, IndexedEdge } from './edge-index.js';
import { NONE_STOPPED, type Stopwatches } from './stopwatches.js';
import type { GuardCode, GuardCompiler } from '../compile/guard-code.js';
import type { Conjunction, GuardTable } from '../compile/guard-table.js';

interface LocationInvariant {
    /** The invariant if it reads no data, else its code. */
    readonly fixed: Conjunction | undefined;
    readonly code: GuardCode | undefined;
    readonly isUrgent: boolean;
}

const INVARIANT_BYTES = 100;

/**
 * The conjunction of all processes' invariants. Most states of a large network have one of their own, so to save memory
 * its constraints are put together anew each time.
 */
class JointInvariant implements StateInvariant {
    constructor(
        readonly id: number,
        readonly urgent: boolean,
        readonly stopped: readonly number[],
        private readonly owner: Invariants
    ) {}

    get constraints(): readonly ClockConstraint[] {
        return this.owner.constraintsOf(this.id);
    }
}

/** Says of a control state what it demands of the clocks, and whether time may pass in it. */
export class Invariants {
    /** By process and location. */
    private readonly byLocation: readonly (readonly LocationInvariant[])[];
    /** The processes that have an invariant which reads variables. */
    private readonly readersOfData: readonly number[];
    /** The processes that have an invariant somewhere, and those that can ever forbid a delay. */
    private readonly bounded: readonly number[];
    private readonly mayBeUrgent: readonly number[];
    /**
     * Identifies a joint invariant: the id of the invariant of each process in `bounded`, and last whether it is
     * urgent together with which clocks are stopped.
     */
    private readonly key: Int32Array;
    private readonly keys: VectorTable;
    /** By its id, the constraints of one process's invariant. */
    private readonly shares: (readonly ClockConstraint[] | undefined)[] = [];
    private readonly known: StateInvariant[] = [];
    private readonly cache: StateClassCache<StateInvariant>;

    constructor(
        private readonly network: Network,
        private readonly table: GuardTable,
        guards: GuardCompiler,
        private readonly index: EdgeIndex,
        private readonly stopwatches: Stopwatches
    ) {
        this.byLocation = network.processes.map(({ invariants }, process) =>
            invariants.map((invariant, location) => {
                const [fixed] = guards.fixedCases(invariant) ?? [];
                const isUrgent = templateOf(network, process).locations[location].urgency !== undefined;
                return { fixed, code: fixed ? undefined : guards.compile(invariant), isUrgent };
            })
        );
        const having = (test: (invariant: LocationInvariant, outgoing: Outgoing) => unknown): number[] =>
            [...this.byLocation.keys()].filter(process =>
                this.byLocation[process].some((invariant, location) =>
                    test(invariant, index.outgoing[process][location])
                )
            );
        this.readersOfData = having(invariant => invariant.code);
        this.bounded = having(invariant => invariant.fixed !== table.anything);
        this.mayBeUrgent = having((invariant, { urgentSenders }) => invariant.isUrgent || urgentSenders.length > 0);
        this.key = new Int32Array(this.bounded.length + 1);
        this.keys = new VectorTable(this.key.length);
        const readsData =
            stopwatches.exist ||
            this.readersOfData.length > 0 ||
            having((_, { urgentSenders }) => urgentSenders.length > 0).length > 0;
        const valueClasses = this.byLocation.map((byLocation, variable) => ({
            variable,
            byValue: byLocation.map(({ fixed, isUrgent }) => `${fixed?.id} ${isUrgent}`)
        }));
        this.cache = new StateClassCache(readsData ? undefined : valueClasses, control => this.compute(control));
    }

    at(control: Int32Array): StateInvariant {
        return this.cache.at(control);
    }

    private compute(control: Int32Array): StateInvariant {
        const { bounded, key } = this;
        const hasCrashed = control[0] === CRASHED;
        for (let place = 0; place < bounded.length; place++) {
            const share = hasCrashed ? this.table.anything : this.of(bounded[place], control);
            this.shares[share.id] ??= share.constraints;
            key[place] = share.id;
        }
        const urgent = hasCrashed || this.isUrgent(control);
        const stopped = hasCrashed ? NONE_STOPPED : this.stopwatches.stoppedAt(control);
        key[bounded.length] = 2 * stopped.id + Number(urgent);
        const id = this.keys.intern(key);
        if (id === this.known.length) {
            this.known.push(new JointInvariant(id, urgent, stopped.clocks, this));
            tally(INVARIANT_BYTES);
        }
        return this.known[id];
    }

    constraintsOf(id: number): ClockConstraint[] {
        const constraints: ClockConstraint[] = [];
        for (let place = 0; place < this.bounded.length; place++) {
            for (const constraint of this.shares[this.keys.get(id, place)]!) {
                constraints.push(constraint);
            }
        }
        return constraints;
    }

    /** The invariant of one process. */
    of(process: number, control: Int32Array): Conjunction {
        const { fixed, code } = this.byLocation[process][control[process]];
        return fixed ?? this.conjunctionOf(code!, control);
    }

    /** False if an invariant fails whatever the clocks read. It throws the `RuntimeFault` of an invariant or a rate. */
    dataAllows(control: Int32Array): boolean {
        for (let index = 0; index < this.readersOfData.length; index++) {
            const process = this.readersOfData[index];
            if (this.byLocation[process][control[process]].code?.(control).length === 0) {
                return false;
            }
        }
        this.stopwatches.evaluateRates(control);
        return true;
    }

    /** An edge of the process that sends on an urgent channel, if the guards of that synchronisation hold. */
    urgentSenderOf(process: number, control: Int32Array): IndexedEdge | undefined {
        for (const sender of this.index.outgoing[process][control[process]].urgentSenders) {
            const channel = offeredChannel(sender, control);
            const { urgent, broadcast } = this.network.channels[channel] ?? {};
            if (urgent && (broadcast || this.hasReceiver(channel, process, control))) {
                return sender;
            }
        }
        return undefined;
    }

    timeKeepersAt(control: Int32Array): TimeKeeper[] {
        const urgent = this.urgentProcesses(control);
        const keepers: TimeKeeper[] = [];
        for (let process = 0; process < this.byLocation.length; process++) {
            const invariant = this.of(process, control).constraints;
            if (invariant.length > 0 || urgent.has(process)) {
                const hasEdge = (edge: number): boolean => this.network.edges[edge].process === process;
                keepers.push({ isUrgent: urgent.has(process), invariant, hasEdge });
            }
        }
        return keepers;
    }

    /** Those in an urgent or committed location, and those on either side of an urgent synchronisation. */
    private urgentProcesses(control: Int32Array): Set<number> {
        const found = new Set(this.mayBeUrgent.filter(process => this.byLocation[process][control[process]].isUrgent));
        for (const process of this.mayBeUrgent) {
            for (const sender of this.index.outgoing[process][control[process]].urgentSenders) {
                const channel = offeredChannel(sender, control);
                const { urgent, broadcast } = this.network.channels[channel] ?? {};
                const receivers = urgent ? this.index.receivers[channel] : [];
                const ready = receivers.filter(receiver => isReadyToReceive(receiver, channel, process, control));
                if (urgent && (broadcast || ready.length > 0)) {
                    found.add(process);
                    ready.forEach(receiver => found.add(receiver.process));
                }
            }
        }
        return found;
    }

    private isUrgent(control: Int32Array): boolean {
        for (const process of this.mayBeUrgent) {
            if (this.byLocation[process][control[process]].isUrgent || this.urgentSenderOf(process, control)) {
                return true;
            }
        }
        return false;
    }

    private hasReceiver(channel: number, sender: number, control: Int32Array): boolean {
        return this.index.receivers[channel].some(receiver => isReadyToReceive(receiver, channel, sender, control));
    }

    private conjunctionOf(code: GuardCode, control: Int32Array): Conjunction {
        return unlessFaulty(() => code(control)[0]) ?? this.table.nothing;
    }
}

function isReadyToReceive(
    { process, byLocation }: EdgeIndex['receivers'][number][number],
    channel: number,
    sender: number,
    control: Int32Array
): boolean {
    const edges = process === sender ? undefined : byLocation[control[process]];
    return edges?.some(edge => offeredChannel(edge, control) === channel) ?? false;
}

/**
 * The channel on which the edge can synchronise, or -1 if its guard fails on the data. A fault gives -1 too: it is
 * reported by the action that meets it.
 */
export function offeredChannel(edge: IndexedEdge, control: Int32Array): number {
    return unlessFaulty(() => (edge.guard(control).length > 0 ? edge.channelAt(control) : undefined)) ?? -1;
}
