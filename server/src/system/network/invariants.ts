import { templateOf, type Network } from '../../model/network.js';
import { unlessFaulty } from '../../model/runtime-fault.js';
import { CRASHED, type StateInvariant } from '../system.js';
import type { EdgeIndex, LiveEdge } from './edge-index.js';
import type { GuardCode, GuardCompiler } from './guard-code.js';
import type { Conjunction, GuardTable } from './guard-table.js';

interface Stay {
    /** The invariant if it reads no data, else its code. */
    readonly fixed: Conjunction | undefined;
    readonly code: GuardCode | undefined;
    readonly isUrgent: boolean;
}

/** Says of a control state what it demands of the clocks, and whether time may pass in it. */
export class Invariants {
    /** By process and location. */
    private readonly stays: readonly (readonly Stay[])[];
    private readonly readersOfData: readonly number[];
    private size = 0;

    constructor(private readonly network: Network, private readonly table: GuardTable, guards: GuardCompiler, private readonly index: EdgeIndex) {
        this.stays = network.processes.map(({ invariants }, process) => invariants.map((invariant, location) => {
            const [fixed] = guards.fixedCases(invariant) ?? [];
            const isUrgent = templateOf(network, process).locations[location].urgency !== undefined;
            return { fixed, code: fixed ? undefined : guards.compile(invariant), isUrgent };
        }));
        this.readersOfData = [...this.stays.keys()].filter(process => this.stays[process].some(stay => stay.code));
    }

    at(control: Int32Array): StateInvariant {
        const { stays, table } = this;
        let conjunction = table.anything;
        let urgent = control[0] === CRASHED;
        for (let process = 0; process < stays.length && control[0] !== CRASHED; process++) {
            const { fixed, code, isUrgent } = stays[process][control[process]];
            conjunction = table.and(conjunction, fixed ?? this.conjunctionOf(code!, control));
            urgent ||= isUrgent || this.urgentSenderOf(process, control) !== undefined;
        }
        return urgent
            ? conjunction.urgent ??= { id: this.size++, constraints: conjunction.constraints, urgent }
            : conjunction.relaxed ??= { id: this.size++, constraints: conjunction.constraints, urgent };
    }

    /** One process's share of `at`. */
    of(process: number, control: Int32Array): Conjunction {
        const { fixed, code } = this.stays[process][control[process]];
        return fixed ?? this.conjunctionOf(code!, control);
    }

    /** False if an invariant fails whatever the clocks read. It may throw a `RuntimeFault`. */
    dataAllows(control: Int32Array): boolean {
        for (let index = 0; index < this.readersOfData.length; index++) {
            const process = this.readersOfData[index];
            if (this.stays[process][control[process]].code?.(control).length === 0) {
                return false;
            }
        }
        return true;
    }

    /** An edge of the process that sends on an urgent channel, if the guards of that synchronisation hold. */
    urgentSenderOf(process: number, control: Int32Array): LiveEdge | undefined {
        for (const sender of this.index.initiatives[process][control[process]].urgentSenders) {
            const channel = offeredChannel(sender, control);
            const { urgent, broadcast } = this.network.channels[channel] ?? {};
            if (urgent && (broadcast || this.hasReceiver(channel, process, control))) {
                return sender;
            }
        }
        return undefined;
    }

    private hasReceiver(channel: number, sender: number, control: Int32Array): boolean {
        return this.index.receivers[channel].some(({ process, byLocation }) =>
            process !== sender && byLocation[control[process]]?.some(edge => offeredChannel(edge, control) === channel));
    }

    private conjunctionOf(code: GuardCode, control: Int32Array): Conjunction {
        return unlessFaulty(() => code(control)[0]) ?? this.table.nothing;
    }
}

/** -1 if the guard fails. A fault counts as that here, and is reported by the action that meets it. */
export function offeredChannel(edge: LiveEdge, control: Int32Array): number {
    return unlessFaulty(() => edge.guard(control).length > 0 ? edge.channelAt(control) : undefined) ?? -1;
}
