import { spend } from '../../../model/effort.js';
import { faultOrThrow, type RuntimeFault } from '../../../model/runtime-fault.js';
import type { Successors } from '../../successors.js';
import { CRASHED } from '../../action.js';
import type { Admits } from '../../system.js';
import type { Twins } from '../../twins.js';
import { Participants } from './action-table.js';
import type { NetworkContext } from './context.js';
import type { IndexedEdge, IndexedMeeting, ActionLabel, ProcessEdges } from './edge-index.js';
import { NO_CASES, type Cases, type Conjunction } from '../compile/guard-table.js';

/** One way for a process to answer a broadcast, and the clock values at which it does. With no edge, it stays out. */
interface BroadcastAnswer {
    readonly process: number;
    readonly edge: IndexedEdge | undefined;
    readonly guard: Conjunction;
}

/** The label of a fault in a guard. It happens before the action is known, so no priority blocks it. */
const NEVER_BLOCKED: ActionLabel = { name: undefined, priority: Infinity };
const NO_ANSWERS: readonly BroadcastAnswer[] = [];
const NO_EDGES: readonly IndexedEdge[] = [];

/**
 * Finds the actions of a control state, before priorities are applied. An action is an edge by itself, a sender with
 * one receiver (`pair`), a sender with every process that can receive (`broadcast`), or one of TChecker's
 * synchronisations (`meet`). While some process is in a committed location, an action must take an edge out of such a
 * location.
 */
export class ActionFinder {
    /** The empty list of edges, and by edge, the list of that edge alone. */
    private readonly nobody = new Participants();
    private readonly alone: (Participants | undefined)[];
    private readonly lastAnswers: (
        { readonly cases: Cases; readonly answers: readonly BroadcastAnswer[] } | undefined
    )[];
    private readonly internal: ActionLabel;
    /** The processes that have a committed location. */
    private readonly committing: readonly number[];

    // The arguments of the present call of `find`.
    private control!: Int32Array;
    private admits!: Admits;
    private into!: Successors;
    private twins: Twins | undefined;
    private among: ReadonlySet<number> | undefined;
    private isCommitted = false;
    /** By process, the rank of its edge in the broadcast that is being gathered. Kept only if there are twins. */
    private readonly ranks: Float64Array;
    /** The channel of the edge that `casesOf` looked at last. */
    private channel = -1;

    constructor(private readonly context: NetworkContext) {
        this.alone = context.network.edges.map(() => undefined);
        this.lastAnswers = context.network.edges.map(() => undefined);
        this.ranks = new Float64Array(context.network.processes.length);
        const { outgoing } = context.index;
        this.committing = [...outgoing.keys()].filter(process =>
            outgoing[process].some(({ isCommitted }) => isCommitted)
        );
        this.internal = { name: undefined, priority: context.network.defaultPriority };
    }

    /** With `among`, an action that has any other edge may be left out. */
    find(control: Int32Array, admits: Admits, into: Successors, twins?: Twins, among?: ReadonlySet<number>): void {
        const { outgoing, weakMeetings } = this.context.index;
        this.control = control;
        this.admits = admits;
        this.into = into;
        this.twins = twins;
        this.among = among;
        this.isCommitted = false;
        for (let index = 0; index < this.committing.length; index++) {
            const process = this.committing[index];
            this.isCommitted ||= outgoing[process][control[process]].isCommitted;
        }
        for (let process = 0; process < outgoing.length; process++) {
            const { edges, meetings } = outgoing[process][control[process]];
            const mayStart = twins === undefined || twins.before[process] < 0;
            for (let index = 0; index < edges.length && mayStart; index++) {
                this.start(edges[index]);
            }
            for (let index = 0; index < meetings.length; index++) {
                const partner = meetings[index].partner!;
                if (partner.byLocation[control[partner.process]] !== undefined) {
                    this.meet(meetings[index]);
                }
            }
        }
        for (const meeting of weakMeetings) {
            this.meet(meeting);
        }
    }

    /** Adds the actions that this edge sets off, by sending or by itself. */
    private start(edge: IndexedEdge): void {
        const sends = edge.hasChannel;
        if ((this.isCommitted && !edge.leavesCommitted && !sends) || !this.isWanted(edge)) {
            return;
        }
        const cases = this.casesOf(edge, this.nobody, this.context.table.anything);
        const { channel } = this;
        for (let index = 0; index < cases.length; index++) {
            const participants = this.joined(this.nobody, edge);
            if (!sends) {
                this.perform(participants, this.internal, cases[index]);
            } else if (this.context.network.channels[channel].broadcast) {
                this.broadcast(participants, channel, cases[index]);
            } else {
                this.pair(participants, channel, cases[index]);
            }
        }
    }

    private pair(sender: Participants, channel: number, guard: Conjunction): void {
        const { index, network, table } = this.context;
        for (const { process, byLocation } of index.receivers[channel]) {
            const edges =
                process === sender.edges[0].process ? NO_EDGES : (byLocation[this.control[process]] ?? NO_EDGES);
            for (const edge of edges) {
                const isAllowed = !this.isCommitted || sender.hasCommitted || edge.leavesCommitted;
                const cases = isAllowed ? this.casesOf(edge, sender, guard) : NO_CASES;
                for (const received of this.channel === channel ? cases : NO_CASES) {
                    this.perform(sender.with(edge), network.channels[channel], table.and(guard, received));
                }
            }
        }
    }

    private broadcast(sender: Participants, channel: number, guard: Conjunction): void {
        const { index, network, table } = this.context;
        const own = sender.edges[0].process;
        const receivers = index.receivers[channel];
        const isAllowed = !this.isCommitted || sender.hasCommitted || this.hasCommittedReceiver(receivers, own);
        if (!isAllowed || (guard !== table.anything && !this.admits(guard))) {
            return;
        }
        const answers: (readonly BroadcastAnswer[])[] = [];
        for (let place = 0; place < receivers.length; place++) {
            const { process, byLocation } = receivers[place];
            const edges = process === own ? undefined : byLocation[this.control[process]];
            const joining = edges ? this.joiningAnswers(edges, sender, guard, channel) : NO_ANSWERS;
            if (joining.length > 0) {
                answers.push(this.allAnswers(joining));
            }
        }
        if (this.twins) {
            this.ranks.fill(0);
            this.ranks[own] = Infinity;
        }
        this.gather(sender, network.channels[channel], guard, answers, 0);
    }

    private hasCommittedReceiver(receivers: readonly ProcessEdges[], sender: number): boolean {
        for (let place = 0; place < receivers.length; place++) {
            const { process, byLocation } = receivers[place];
            if (process !== sender && byLocation[this.control[process]]?.[0].leavesCommitted) {
                return true;
            }
        }
        return false;
    }

    private meet(meeting: IndexedMeeting): void {
        const { control } = this;
        let hasCommitted = false;
        for (let index = 0; index < meeting.parts.length; index++) {
            const { process, byLocation, weak } = meeting.parts[index];
            const edges = byLocation[control[process]];
            if (!edges && !weak) {
                return;
            }
            hasCommitted ||= edges !== undefined && edges[0].leavesCommitted;
        }
        if (hasCommitted || !this.isCommitted) {
            this.join(meeting, 0, this.nobody, this.context.table.anything);
        }
    }

    /** Adds the parts of a meeting from number `next` on. */
    private join(meeting: IndexedMeeting, next: number, participants: Participants, guard: Conjunction): void {
        const { parts } = meeting;
        if (next === parts.length) {
            this.perform(participants, meeting, guard);
            return;
        }
        const { process, byLocation } = parts[next];
        const edges = byLocation[this.control[process]];
        if (!edges) {
            this.join(meeting, next + 1, participants, guard);
            return;
        }
        for (let index = 0; index < edges.length; index++) {
            const cases = this.isWanted(edges[index]) ? this.casesOf(edges[index], participants, guard) : NO_CASES;
            for (let which = 0; which < cases.length; which++) {
                const both = this.context.table.and(guard, cases[which]);
                if (parts.length <= 2 || both === guard || this.admits(both)) {
                    this.join(meeting, next + 1, this.joined(participants, edges[index]), both);
                }
            }
        }
    }

    private isWanted(edge: IndexedEdge): boolean {
        return this.among === undefined || this.among.has(edge.number);
    }

    private joined(participants: Participants, edge: IndexedEdge): Participants {
        if (participants !== this.nobody) {
            return participants.with(edge);
        }
        this.alone[edge.number] ??= participants.with(edge);
        return this.alone[edge.number]!;
    }

    /** The ways in which one process can receive a broadcast. */
    private joiningAnswers(
        edges: readonly IndexedEdge[],
        sender: Participants,
        guard: Conjunction,
        channel: number
    ): readonly BroadcastAnswer[] {
        let answers = NO_ANSWERS;
        for (let index = 0; index < edges.length; index++) {
            const edge = edges[index];
            const cases = this.casesOf(edge, sender, guard);
            if (cases.length > 0 && this.channel === channel) {
                const more = this.answersOf(edge, cases);
                answers = answers === NO_ANSWERS ? more : [...answers, ...more];
            }
        }
        return answers;
    }

    /** An edge mostly has the same cases in state after state, so its last answers are kept. */
    private answersOf(edge: IndexedEdge, cases: Cases): readonly BroadcastAnswer[] {
        let last = this.lastAnswers[edge.number];
        if (last?.cases !== cases) {
            last = { cases, answers: cases.map(guard => ({ process: edge.process, edge, guard })) };
            this.lastAnswers[edge.number] = last;
        }
        return last.answers;
    }

    /** A process stays out exactly at the clock values at which none of its edges can receive. */
    private allAnswers(joining: readonly BroadcastAnswer[]): readonly BroadcastAnswer[] {
        const { table } = this.context;
        const wanted = this.among ? joining.filter(answer => this.isWanted(answer.edge!)) : joining;
        for (let index = 0; index < joining.length; index++) {
            if (joining[index].guard === table.anything) {
                return wanted;
            }
        }
        const silent = joining.reduce(
            (cases, answer) => table.subtract(cases, answer.guard, this.admits),
            table.always
        );
        return [...wanted, ...silent.map(guard => ({ process: joining[0].process, edge: undefined, guard }))];
    }

    /** Picks an answer for each receiver from number `next` on, and drops at once what no clock value allows. */
    private gather(
        participants: Participants,
        label: ActionLabel,
        guard: Conjunction,
        answers: readonly (readonly BroadcastAnswer[])[],
        next: number
    ): void {
        if (next === answers.length) {
            this.perform(participants, label, guard);
            return;
        }
        spend(answers[next].length);
        for (const answer of answers[next]) {
            if (this.twins && !this.followsTwin(answer, this.twins)) {
                continue;
            }
            const both = this.context.table.and(guard, answer.guard);
            if (both === guard || this.admits(both)) {
                this.gather(
                    answer.edge ? participants.with(answer.edge) : participants,
                    label,
                    both,
                    answers,
                    next + 1
                );
            }
        }
    }

    /**
     * Twins are interchangeable, so it only matters how many of them give each answer. Of all such orders, only the one
     * in which their ranks do not rise is kept.
     */
    private followsTwin({ process, edge }: BroadcastAnswer, { before, edgeRoles }: Twins): boolean {
        this.ranks[process] = (edge && edgeRoles[edge.number]?.rank) ?? 0;
        return before[process] < 0 || this.ranks[process] <= this.ranks[before[process]];
    }

    /** Evaluates the guard and the channel of an edge that is to join. A fault becomes an action of its own. */
    private casesOf(edge: IndexedEdge, participants: Participants, guard: Conjunction): Cases {
        spend(1);
        try {
            const cases = edge.guard(this.control);
            this.channel = cases.length > 0 && edge.hasChannel ? edge.channelAt(this.control) : -1;
            return cases;
        } catch (error) {
            const fault = faultOrThrow(error);
            for (const reached of this.context.guards.casesBeforeFault(edge.edge.guard, this.control)) {
                this.crash(participants.with(edge), NEVER_BLOCKED, this.context.table.and(guard, reached), fault);
            }
            return NO_CASES;
        }
    }

    /** Runs the updates of the edges, and adds the action unless the target's invariant fails on its data. */
    private perform(participants: Participants, label: ActionLabel, guard: Conjunction): void {
        const { edges } = participants;
        if (edges.length === 0 || (this.isCommitted && !participants.hasCommitted)) {
            return;
        }
        spend(edges.length);
        const { machine, invariants, actions } = this.context;
        const target = this.into.prepare(this.control);
        while (machine.clockWrites.length > 0) {
            machine.clockWrites.pop();
        }
        try {
            for (let index = 0; index < edges.length; index++) {
                edges[index].update(target);
                target[edges[index].process] = edges[index].to;
            }
            if (invariants.dataAllows(target)) {
                this.into.add(actions.intern(participants, label, guard, machine.clockWrites));
            }
        } catch (error) {
            this.crash(participants, label, guard, faultOrThrow(error));
        }
    }

    private crash(participants: Participants, label: ActionLabel, guard: Conjunction, fault: RuntimeFault): void {
        this.into.prepare(this.control).fill(CRASHED, 0, this.context.network.processes.length);
        this.into.add(this.context.actions.intern(participants, label, guard, [], fault));
    }
}
