import type { Network } from '../model/network.js';
import {
    NO_CHANNEL,
    type CompiledEdge,
    type CompiledLocation,
    type CompiledNetwork
} from './compile/compiled-network.js';
import type { RandomStream } from './random-stream.js';
import type { Valuation } from './valuation.js';

/** A list that is emptied and filled millions of times, and so keeps its storage. */
class Scratch<Item> {
    readonly items: Item[] = [];
    count: number = 0;

    add(item: Item): void {
        this.items[this.count++] = item;
    }

    take(index: number): Item {
        const item = this.items[index];
        this.items[index] = this.items[--this.count];
        return item;
    }
}

/** Says when a process can act, and carries out an action of its, with every choice in it made at random. */
export class Actions {
    /** The numbers of the edges of the last action, in the order of their updates. */
    readonly taken = new Scratch<number>();
    /** The channel of the last action. */
    channel: number = NO_CHANNEL;
    /** How many processes are in a committed location. */
    committed: number = 0;
    /** If set, only the teams that it passes fire. */
    permits: ((team: readonly CompiledEdge[]) => boolean) | undefined;
    private readonly cells: Float64Array;
    private readonly candidates = new Scratch<CompiledEdge>();
    private readonly partners = new Scratch<CompiledEdge>();
    /** The edges of the action at hand: the internal or sending one, and then those that receive. */
    private readonly team = new Scratch<CompiledEdge>();
    private readonly processes = new Scratch<number>();

    constructor(
        private readonly network: Network,
        private readonly compiled: CompiledNetwork,
        private readonly valuation: Valuation,
        private readonly random: RandomStream,
        /** Makes the rates and the flow those of the present state. */
        private readonly noteChange: () => void
    ) {
        this.cells = valuation.cells;
    }

    restart(): void {
        this.committed = 0;
        for (let process = 0; process < this.compiled.locations.length; process++) {
            this.committed += Number(this.locationOf(process).isCommitted);
        }
    }

    locationOf(process: number): CompiledLocation {
        return this.compiled.locations[process][this.cells[process] | 0];
    }

    /** The first delay after which an internal or sending edge can fire. A binary send needs a partner then. */
    earliest(edge: CompiledEdge): number {
        const opens = edge.guard ? edge.guard(0) : 0;
        if (opens === Infinity || !edge.channel || edge.isBroadcast) {
            return opens;
        }
        const channel = edge.channel();
        let first = Infinity;
        for (const receiver of this.compiled.receivers[channel]) {
            if (this.isAtSource(receiver, edge)) {
                const together = firstTogether(edge, receiver, opens);
                if (together < first && receiver.channel!() === channel) {
                    first = together;
                    if (first === opens) {
                        break;
                    }
                }
            }
        }
        return first;
    }

    /** The edges of the synchronisation that has just fired, in the order of their updates. */
    lastTeam(): CompiledEdge[] {
        return this.team.items.slice(0, this.team.count);
    }

    /** Fires a team that has fired in this very state before, so nothing needs a test. */
    fireAgain(team: readonly CompiledEdge[]): void {
        this.taken.count = 0;
        for (const edge of team) {
            this.take(edge);
        }
    }

    /** How many edges may receive from a sender, wherever their processes are. */
    countReceivers(sender: CompiledEdge): number {
        return sender.channel ? this.compiled.receivers[sender.channel()].length : 0;
    }

    /** The edges that can receive from a sender after a delay. */
    receiversAfter(sender: CompiledEdge, delay: number): CompiledEdge[] {
        const channel = sender.channel!();
        return this.compiled.receivers[channel].filter(
            receiver =>
                this.isAtSource(receiver, sender) &&
                (!receiver.guard || receiver.guard(delay) === delay) &&
                receiver.channel!() === channel
        );
    }

    /** Fires one of the process's internal and sending edges that can fire now, each as likely as the next. */
    fireOneOf(process: number): boolean {
        const { outputs } = this.locationOf(process);
        if (outputs.length === 1) {
            return isOpen(outputs[0]) && this.fire(outputs[0]);
        }
        const { candidates } = this;
        let hasShares = false;
        candidates.count = 0;
        for (let index = 0; index < outputs.length; index++) {
            const edge = outputs[index];
            if (isOpen(edge)) {
                candidates.add(edge);
                hasShares ||= edge.share !== undefined;
            }
        }
        // Drawing again after one that cannot fire leaves the others equally likely.
        while (candidates.count > 0) {
            if (this.fire(candidates.take(hasShares ? this.drawByShare() : this.random.below(candidates.count)))) {
                return true;
            }
        }
        return false;
    }

    /** Lets one of the processes that can act now do so, each as likely as the next. */
    fireAny(): boolean {
        const { processes } = this;
        const count = this.compiled.locations.length;
        // While some are committed, another can act only by sending to one of them.
        let isOpenToAll = this.committed === 0;
        processes.count = 0;
        for (let process = 0; process < count && !isOpenToAll; process++) {
            const location = this.locationOf(process);
            if (location.isCommitted) {
                processes.add(process);
                isOpenToAll = location.receives;
            }
        }
        if (isOpenToAll) {
            processes.count = 0;
            for (let process = 0; process < count; process++) {
                processes.add(process);
            }
        }
        while (processes.count > 0) {
            if (this.fireOneOf(processes.take(this.random.below(processes.count)))) {
                return true;
            }
        }
        return false;
    }

    /** Starts the record of an action, which `noteTaken` goes on with. */
    begin(channel: number): void {
        this.channel = channel;
        this.taken.count = 0;
    }

    noteTaken(edge: number): void {
        this.taken.add(edge);
        this.committed += this.compiled.committedChanges[edge];
    }

    private drawByShare(): number {
        const shares = this.candidates.items.slice(0, this.candidates.count).map(edge => edge.share?.() ?? 1);
        let rest = this.random.uniform() * shares.reduce((sum, share) => sum + share);
        return Math.max(
            0,
            shares.findIndex(share => (rest -= share) < 0)
        );
    }

    /** Fires an internal or sending edge whose guard holds, if it can. */
    fire(edge: CompiledEdge): boolean {
        const { team, partners } = this;
        const channel = edge.channel ? edge.channel() : NO_CHANNEL;
        if (channel === NO_CHANNEL && !this.permits && this.isUnhindered(edge)) {
            this.begin(NO_CHANNEL);
            this.take(edge);
            return true;
        }
        if (channel === NO_CHANNEL || edge.isBroadcast) {
            this.gather(edge, channel);
            return this.fireTeam(channel);
        }
        partners.count = 0;
        for (const receiver of this.compiled.receivers[channel]) {
            if (this.canReceive(receiver, edge, channel)) {
                partners.add(receiver);
            }
        }
        while (partners.count > 0) {
            team.count = 0;
            team.add(edge);
            team.add(partners.take(this.random.below(partners.count)));
            if (this.fireTeam(channel)) {
                return true;
            }
        }
        return false;
    }

    /** Makes the team of an internal edge, or of a broadcast with one edge of each process that can receive it. */
    private gather(sender: CompiledEdge, channel: number): void {
        const { team } = this;
        team.count = 0;
        team.add(sender);
        if (channel === NO_CHANNEL) {
            return;
        }
        let seen = 0;
        for (const receiver of this.compiled.receivers[channel]) {
            if (!this.canReceive(receiver, sender, channel)) {
                continue;
            }
            if (team.items[team.count - 1].process !== receiver.process) {
                team.add(receiver);
                seen = 1;
            } else if (this.random.below(++seen) === 0) {
                // The n-th edge of a process replaces its choice with chance 1/n, which makes all equally likely.
                team.items[team.count - 1] = receiver;
            }
        }
    }

    private fireTeam(channel: number): boolean {
        if (!this.respectsCommitted() || (this.compiled.hasPriorities && this.isOutranked(channel))) {
            return false;
        }
        if (this.permits && !this.permits(this.lastTeam())) {
            return false;
        }
        this.channel = channel;
        return this.carryOut(false);
    }

    private respectsCommitted(): boolean {
        const { team } = this;
        let isAllowed = this.committed === 0;
        for (let member = 0; member < team.count && !isAllowed; member++) {
            isAllowed = team.items[member].leavesCommitted;
        }
        return isAllowed;
    }

    /** Whether the invariants hold after the team's action. If they do not, or with `isTrial`, it is taken back. */
    private carryOut(isTrial: boolean): boolean {
        const { team, valuation, committed } = this;
        let isRisky = isTrial;
        for (let member = 0; member < team.count; member++) {
            isRisky ||= team.items[member].mayBreakInvariant;
        }
        if (isRisky) {
            valuation.save();
        }
        this.taken.count = 0;
        for (let member = 0; member < team.count; member++) {
            this.take(team.items[member]);
        }
        const isLegal = !isRisky || this.holdsInvariants();
        if (!isLegal || isTrial) {
            valuation.restore();
            this.committed = committed;
            this.noteChange();
        }
        return isLegal;
    }

    /** Most internal edges need none of the tests that a team goes through. */
    private isUnhindered(edge: CompiledEdge): boolean {
        return (
            !edge.mayBreakInvariant && !this.compiled.hasPriorities && (this.committed === 0 || edge.leavesCommitted)
        );
    }

    private take(edge: CompiledEdge): void {
        this.noteTaken(edge.take());
    }

    private holdsInvariants(): boolean {
        this.noteChange();
        for (let process = 0; process < this.compiled.locations.length; process++) {
            const { invariant } = this.locationOf(process);
            if (invariant && invariant() < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether an action of higher priority than the team's is possible now. The team is left as it was. */
    private isOutranked(channel: number): boolean {
        const { team } = this;
        const own = team.items.slice(0, team.count);
        const [ownChannel, ownProcess] = this.priorityOfTeam(channel);
        const outranks = (other: number): boolean => {
            const [ofChannel, ofProcess] = this.priorityOfTeam(other);
            const isHigher = ofChannel > ownChannel || (ofChannel === ownChannel && ofProcess > ownProcess);
            return isHigher && this.respectsCommitted() && this.isTeamLegal();
        };
        const isOutranked = this.compiled.locations.some((_, process) =>
            this.locationOf(process).outputs.some(edge => isOpen(edge) && this.someTeamOf(edge, outranks))
        );
        team.count = 0;
        own.forEach(edge => team.add(edge));
        return isOutranked;
    }

    private isTeamLegal(): boolean {
        const { items, count } = this.team;
        return !items.some((edge, member) => member < count && edge.mayBreakInvariant) || this.carryOut(true);
    }

    private someTeamOf(edge: CompiledEdge, test: (channel: number) => boolean): boolean {
        const channel = edge.channel ? edge.channel() : NO_CHANNEL;
        if (channel === NO_CHANNEL || edge.isBroadcast) {
            this.gather(edge, channel);
            return test(channel);
        }
        return this.compiled.receivers[channel].some(receiver => {
            this.team.count = 0;
            this.team.add(edge);
            this.team.add(receiver);
            return this.canReceive(receiver, edge, channel) && test(channel);
        });
    }

    /** Channels are compared first, and then processes. */
    private priorityOfTeam(channel: number): [ofChannel: number, ofProcess: number] {
        const { channels, defaultPriority, processes } = this.network;
        let ofProcess = -Infinity;
        for (let member = 0; member < this.team.count; member++) {
            ofProcess = Math.max(ofProcess, processes[this.team.items[member].process].priority);
        }
        return [channel === NO_CHANNEL ? defaultPriority : channels[channel].priority, ofProcess];
    }

    private canReceive(receiver: CompiledEdge, sender: CompiledEdge, channel: number): boolean {
        return this.isAtSource(receiver, sender) && isOpen(receiver) && receiver.channel!() === channel;
    }

    private isAtSource(receiver: CompiledEdge, sender: CompiledEdge): boolean {
        return this.cells[receiver.process] === receiver.source && receiver.process !== sender.process;
    }
}

function isOpen({ guard }: CompiledEdge): boolean {
    return !guard || guard(0) === 0;
}

/** The first delay at which both guards hold. The sender's holds at `opens`. */
function firstTogether(sender: CompiledEdge, receiver: CompiledEdge, opens: number): number {
    for (let delay = opens; ;) {
        const ready = receiver.guard ? receiver.guard(delay) : delay;
        if (ready === delay || ready === Infinity || !sender.guard) {
            return ready;
        }
        delay = sender.guard(ready);
        if (delay === Infinity) {
            return delay;
        }
    }
}
