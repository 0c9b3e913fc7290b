import { spend } from '../../../model/effort.js';
import type { Network } from '../../../model/network.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Successors } from '../../successors.js';
import { CRASHED } from '../../action.js';
import type { Admits } from '../../system.js';
import type { Twins } from '../../twins.js';
import { Team, type ActionTable } from './action-table.js';
import type { EdgeIndex, LiveEdge, LiveMeeting, Occasion } from './edge-index.js';
import type { GuardCompiler } from '../compile/guard-code.js';
import { NO_CASES, type Cases, type Conjunction, type GuardTable } from '../compile/guard-table.js';
import type { Invariants } from './invariants.js';
import type { Machine } from '../compile/machine.js';

/** The parts of a network's system, which share their tables. */
export interface Workshop {
    readonly network: Network;
    readonly machine: Machine;
    readonly table: GuardTable;
    readonly guards: GuardCompiler;
    readonly index: EdgeIndex;
    readonly invariants: Invariants;
    readonly actions: ActionTable;
}

/** One way for a process to answer a broadcast or to join a meeting. With no edge, it stays out. */
interface Answer {
    readonly process: number;
    readonly edge: LiveEdge | undefined;
    readonly guard: Conjunction;
}

/** A guard's fault comes before its action is known, so no priority blocks it. */
const UNRANKED: Occasion = { name: undefined, priority: Infinity };
const NO_EDGES: readonly LiveEdge[] = [];

/** Finds the actions of a control state, before priorities. */
export class ActionFinder {
    private readonly nobody = new Team();
    private readonly alone: (Team | undefined)[];
    private readonly internal: Occasion;
    /** The processes that have a committed location. */
    private readonly committing: readonly number[];

    // The question at hand.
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

    constructor(private readonly shop: Workshop) {
        this.alone = shop.network.edges.map(() => undefined);
        this.ranks = new Float64Array(shop.network.processes.length);
        const { initiatives } = shop.index;
        this.committing = [...initiatives.keys()].filter(process =>
            initiatives[process].some(({ isCommitted }) => isCommitted)
        );
        this.internal = { name: undefined, priority: shop.network.defaultPriority };
    }

    /** With `among`, an action that has any other edge may be left out. */
    find(control: Int32Array, admits: Admits, into: Successors, twins?: Twins, among?: ReadonlySet<number>): void {
        const { initiatives, weakMeetings } = this.shop.index;
        this.control = control;
        this.admits = admits;
        this.into = into;
        this.twins = twins;
        this.among = among;
        this.isCommitted = false;
        for (let index = 0; index < this.committing.length; index++) {
            const process = this.committing[index];
            this.isCommitted ||= initiatives[process][control[process]].isCommitted;
        }
        for (let process = 0; process < initiatives.length; process++) {
            const { edges, meetings } = initiatives[process][control[process]];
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

    private start(edge: LiveEdge): void {
        const sends = edge.hasChannel;
        if ((this.isCommitted && !edge.leavesCommitted && !sends) || !this.isWanted(edge)) {
            return;
        }
        const cases = this.casesOf(edge, this.nobody, this.shop.table.anything);
        const { channel } = this;
        for (let index = 0; index < cases.length; index++) {
            const team = this.joined(this.nobody, edge);
            if (!sends) {
                this.perform(team, this.internal, cases[index]);
            } else if (this.shop.network.channels[channel].broadcast) {
                this.broadcast(team, channel, cases[index]);
            } else {
                this.pair(team, channel, cases[index]);
            }
        }
    }

    private pair(sender: Team, channel: number, guard: Conjunction): void {
        const { index, network, table } = this.shop;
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

    private broadcast(sender: Team, channel: number, guard: Conjunction): void {
        const { index, network, table } = this.shop;
        const offers = index.receivers[channel]
            .map(({ process, byLocation }) =>
                process === sender.edges[0].process ? undefined : byLocation[this.control[process]]
            )
            .filter(edges => edges !== undefined);
        const isAllowed = !this.isCommitted || sender.hasCommitted || offers.some(([edge]) => edge.leavesCommitted);
        if (!isAllowed || (guard !== table.anything && !this.admits(guard))) {
            return;
        }
        const answers = offers.map(edges => {
            const joining = this.answersOf(edges, sender, guard, channel);
            const silent = joining.some(answer => answer.guard === table.anything)
                ? NO_CASES
                : joining.reduce((cases, answer) => table.subtract(cases, answer.guard, this.admits), table.always);
            const wanted = this.among ? joining.filter(answer => this.isWanted(answer.edge!)) : joining;
            return [...wanted, ...silent.map(part => ({ process: edges[0].process, edge: undefined, guard: part }))];
        });
        this.ranks.fill(0)[sender.edges[0].process] = Infinity;
        this.gather(sender, network.channels[channel], guard, answers, 0);
    }

    private meet(meeting: LiveMeeting): void {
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
            this.join(meeting, 0, this.nobody, this.shop.table.anything);
        }
    }

    /** Adds the parts of a meeting from number `next` on. */
    private join(meeting: LiveMeeting, next: number, team: Team, guard: Conjunction): void {
        const { parts } = meeting;
        if (next === parts.length) {
            this.perform(team, meeting, guard);
            return;
        }
        const { process, byLocation } = parts[next];
        const edges = byLocation[this.control[process]];
        if (!edges) {
            this.join(meeting, next + 1, team, guard);
            return;
        }
        for (let index = 0; index < edges.length; index++) {
            const cases = this.isWanted(edges[index]) ? this.casesOf(edges[index], team, guard) : NO_CASES;
            for (let which = 0; which < cases.length; which++) {
                const both = this.shop.table.and(guard, cases[which]);
                if (parts.length <= 2 || both === guard || this.admits(both)) {
                    this.join(meeting, next + 1, this.joined(team, edges[index]), both);
                }
            }
        }
    }

    private isWanted(edge: LiveEdge): boolean {
        return this.among === undefined || this.among.has(edge.number);
    }

    private joined(team: Team, edge: LiveEdge): Team {
        return team === this.nobody ? (this.alone[edge.number] ??= team.with(edge)) : team.with(edge);
    }

    private answersOf(edges: readonly LiveEdge[], sender: Team, guard: Conjunction, channel: number): Answer[] {
        const answers: Answer[] = [];
        for (const edge of edges) {
            const cases = this.casesOf(edge, sender, guard);
            for (const own of this.channel === channel ? cases : NO_CASES) {
                answers.push({ process: edge.process, edge, guard: own });
            }
        }
        return answers;
    }

    /** Picks an answer for each receiver from number `next` on, and drops at once what no clock value allows. */
    private gather(
        team: Team,
        occasion: Occasion,
        guard: Conjunction,
        answers: readonly Answer[][],
        next: number
    ): void {
        if (next === answers.length) {
            this.perform(team, occasion, guard);
            return;
        }
        spend(answers[next].length);
        for (const answer of answers[next]) {
            if (this.twins && !this.followsTwin(answer, this.twins)) {
                continue;
            }
            const both = this.shop.table.and(guard, answer.guard);
            if (both === guard || this.admits(both)) {
                this.gather(answer.edge ? team.with(answer.edge) : team, occasion, both, answers, next + 1);
            }
        }
    }

    /** Among twins it only matters how many give each answer, so they answer in falling ranks. */
    private followsTwin({ process, edge }: Answer, { before, edgeRoles }: Twins): boolean {
        this.ranks[process] = (edge && edgeRoles[edge.number]?.rank) ?? 0;
        return before[process] < 0 || this.ranks[process] <= this.ranks[before[process]];
    }

    /** Reads the guard and the channel of an edge that is to join the team. A fault becomes an action of its own. */
    private casesOf(edge: LiveEdge, team: Team, guard: Conjunction): Cases {
        spend(1);
        try {
            const cases = edge.guard(this.control);
            this.channel = cases.length > 0 && edge.hasChannel ? edge.channelAt(this.control) : -1;
            return cases;
        } catch (error) {
            const fault = faultOrThrow(error);
            for (const reached of this.shop.guards.casesBeforeFault(edge.edge.guard, this.control)) {
                this.crash(team.with(edge), UNRANKED, this.shop.table.and(guard, reached), fault);
            }
            return NO_CASES;
        }
    }

    private perform(team: Team, occasion: Occasion, guard: Conjunction): void {
        const { edges } = team;
        if (edges.length === 0 || (this.isCommitted && !team.hasCommitted)) {
            return;
        }
        spend(edges.length);
        const { machine, invariants, actions } = this.shop;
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
                this.into.add(actions.intern(team, occasion, guard, machine.clockWrites));
            }
        } catch (error) {
            this.crash(team, occasion, guard, faultOrThrow(error));
        }
    }

    private crash(team: Team, occasion: Occasion, guard: Conjunction, fault: RuntimeFault): void {
        this.into.prepare(this.control).fill(CRASHED, 0, this.shop.network.processes.length);
        this.into.add(this.shop.actions.intern(team, occasion, guard, [], fault));
    }
}

function faultOrThrow(error: unknown): RuntimeFault {
    if (error instanceof RuntimeFault) {
        return error;
    }
    throw error;
}
