import { tally } from '../../../model/heap-tally.js';
import type { ClockCopy } from '../../../model/automaton.js';
import type { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Action } from '../../action.js';
import type { LiveEdge, Occasion } from './edge-index.js';
import type { Conjunction } from '../compile/guard-table.js';

/** An action's bytes include those of its move. */
const [TEAM_BYTES, ACTION_BYTES] = [200, 500];

export interface NetworkAction extends Action {
    readonly team: Team;
    readonly conjunction: Conjunction;
    /** The machine's `clockWrites`. */
    readonly writes: readonly number[];
    readonly occasion: Occasion;
    /** Higher goes first. */
    readonly priority: number;
}

/** A list of edges that move together, as a node of the tree of all such lists met so far. */
export class Team {
    readonly hasCommitted: boolean;
    latest: NetworkAction | undefined;
    actions: Map<string, NetworkAction> | undefined;
    /** The larger team that was last asked for, and all of them by the edge that they add. */
    private lastLarger: Team | undefined;
    private larger: Map<number, Team> | undefined;

    constructor(readonly edges: readonly LiveEdge[] = []) {
        this.hasCommitted = edges.some(edge => edge.leavesCommitted);
        tally(TEAM_BYTES + 4 * edges.length);
    }

    with(edge: LiveEdge): Team {
        let team = this.lastLarger?.edges[this.edges.length] === edge ? this.lastLarger : this.larger?.get(edge.number);
        if (!team) {
            team = new Team([...this.edges, edge]);
            (this.larger ??= new Map()).set(edge.number, team);
        }
        return (this.lastLarger = team);
    }
}

/** Numbers actions as they are met. */
export class ActionTable {
    private size = 0;
    private readonly priorityStep: number;

    constructor(private readonly processPriorities: readonly number[]) {
        this.priorityStep = Math.max(0, ...processPriorities) - Math.min(0, ...processPriorities) + 1;
    }

    intern(
        team: Team,
        occasion: Occasion,
        conjunction: Conjunction,
        writes: readonly number[],
        fault?: RuntimeFault
    ): NetworkAction {
        const { latest } = team;
        if (
            latest?.conjunction === conjunction &&
            latest.channel === occasion.name &&
            latest.fault === fault &&
            isSame(latest.writes, writes)
        ) {
            return latest;
        }
        const key = `${conjunction.id} ${writes.join()} ${occasion.name} ${fault ? fault.span.offset + fault.message : ''}`;
        let action = team.actions?.get(key);
        if (!action) {
            const processPriority = Math.max(...team.edges.map(edge => this.processPriorities[edge.process]));
            action = {
                id: this.size++,
                edges: team.edges.map(edge => edge.number),
                channel: occasion.name,
                guard: conjunction.constraints,
                copies: simultaneous(writes),
                fault,
                team,
                conjunction,
                occasion,
                writes: [...writes],
                priority: occasion.priority * this.priorityStep + processPriority
            };
            tally(ACTION_BYTES + 4 * team.edges.length + 16 * writes.length);
            (team.actions ??= new Map()).set(key, action);
        }
        return (team.latest = action);
    }
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
    let index = 0;
    while (index < a.length && a[index] === b[index]) {
        index++;
    }
    return index === a.length && index === b.length;
}

/** Writes that ran one after another, as copies that all read the state before them. */
function simultaneous(writes: readonly number[]): ClockCopy[] {
    const copies = new Map<number, ClockCopy>();
    for (let index = 0; index < writes.length; index += 3) {
        const [clock, from, added] = writes.slice(index, index + 3);
        const earlier = copies.get(from);
        const [source, offset] = [earlier?.source ?? from, (earlier?.offset ?? 0) + added];
        copies.set(clock, offset === 0 ? { clock, source } : { clock, source, offset });
    }
    return [...copies.values()];
}
