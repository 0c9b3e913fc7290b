import { tally } from '../../../model/heap-tally.js';
import type { ClockCopy } from '../../../model/automaton.js';
import type { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Action } from '../../action.js';
import type { IndexedEdge, ActionLabel } from './edge-index.js';
import type { Conjunction } from '../compile/guard-table.js';

// Rough sizes, for the tally of the heap. That of an action includes what the checker keeps for it.
const PARTICIPANTS_BYTES = 200;
const ACTION_BYTES = 500;

export interface NetworkAction extends Action {
    readonly participants: Participants;
    readonly conjunction: Conjunction;
    /** A (clock, source, offset) triple for each clock that the updates set, in their order. */
    readonly writes: readonly number[];
    readonly label: ActionLabel;
    /** Higher goes first. */
    readonly priority: number;
}

/**
 * The edges that take part in an action. Each list is made only once, as a node in a trie of all lists met so far, so
 * it can hold the actions that were found for it.
 */
export class Participants {
    readonly hasCommitted: boolean;
    /** The action that was last asked for, and all of them by a key. Only `ActionTable` uses these. */
    latest: NetworkAction | undefined;
    actions: Map<string, NetworkAction> | undefined;
    /** The longer list that was last asked for, and all of them by the edge that they add. */
    private lastLonger: Participants | undefined;
    private longer: Map<number, Participants> | undefined;

    constructor(readonly edges: readonly IndexedEdge[] = []) {
        this.hasCommitted = edges.some(edge => edge.leavesCommitted);
        tally(PARTICIPANTS_BYTES + 4 * edges.length);
    }

    with(edge: IndexedEdge): Participants {
        let participants =
            this.lastLonger?.edges[this.edges.length] === edge ? this.lastLonger : this.longer?.get(edge.number);
        if (!participants) {
            participants = new Participants([...this.edges, edge]);
            this.longer ??= new Map();
            this.longer.set(edge.number, participants);
        }
        this.lastLonger = participants;
        return participants;
    }
}

/** Numbers actions as they are met. */
export class ActionTable {
    private size = 0;
    /** Wider than the range of the processes' priorities, so that those only break ties between channels. */
    private readonly priorityStep: number;

    constructor(private readonly processPriorities: readonly number[]) {
        this.priorityStep = Math.max(0, ...processPriorities) - Math.min(0, ...processPriorities) + 1;
    }

    intern(
        participants: Participants,
        label: ActionLabel,
        conjunction: Conjunction,
        writes: readonly number[],
        fault?: RuntimeFault
    ): NetworkAction {
        const { latest } = participants;
        if (
            latest?.conjunction === conjunction &&
            latest.channel === label.name &&
            latest.fault === fault &&
            isSame(latest.writes, writes)
        ) {
            return latest;
        }
        const key = `${conjunction.id} ${writes.join()} ${label.name} ${fault ? fault.span.offset + fault.message : ''}`;
        let action = participants.actions?.get(key);
        if (!action) {
            const processPriority = Math.max(...participants.edges.map(edge => this.processPriorities[edge.process]));
            action = {
                id: this.size++,
                edges: participants.edges.map(edge => edge.number),
                channel: label.name,
                guard: conjunction.constraints,
                copies: simultaneous(writes),
                fault,
                participants,
                conjunction,
                label,
                writes: [...writes],
                priority: label.priority * this.priorityStep + processPriority
            };
            tally(ACTION_BYTES + 4 * participants.edges.length + 16 * writes.length);
            participants.actions ??= new Map();
            participants.actions.set(key, action);
        }
        participants.latest = action;
        return action;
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
        const source = earlier?.source ?? from;
        const offset = (earlier?.offset ?? 0) + added;
        copies.set(clock, offset === 0 ? { clock, source } : { clock, source, offset });
    }
    return [...copies.values()];
}
