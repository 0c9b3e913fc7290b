// TChecker's `sync` lines as channels. Each line gets one, and stays a single action.
//
// - Two strong parts meet on a binary channel, and the first sends.
// - Otherwise they meet on a broadcast. A strong part sends, or any part if all are weak. A weak part has no guard, and
//   joins whenever it has an edge, just as a receiver does.
// - A broadcast neither waits for a strong receiver, nor runs the updates in the order of the line. Where that matters,
//   the meeting is refereed: each part only records the edge that it takes. The referee, an extra process that comes
//   last, receives too. It runs the updates in the right order, and clears the records. If a strong part is missing, it
//   runs none and breaks its own invariant instead, which blocks the broadcast.

import type { DraftEdge, DraftLocation, DraftTemplate } from '../../diagram/draft.js';
import type { Meeting } from '../../model/network.js';
import { asLines, indented } from '../text-blocks.js';
import type { Names } from './names.js';

type Part = Meeting['parts'][number];

/** An edge of a process, with its update in the language of networks. */
export interface EventEdge {
    readonly event: string;
    readonly update: string;
}

/** The labels of one of the edges that an edge of TChecker's becomes. */
export interface Role {
    readonly sync: string;
    readonly update: string;
}

interface Plan {
    readonly parts: readonly Part[];
    readonly channel: string;
    readonly senders: readonly Part[];
    readonly isBinary: boolean;
    /** For a refereed meeting, the function that completes it. */
    readonly completion?: string;
}

export class Meetings {
    private readonly plans: readonly Plan[];
    /** By `process@event`. */
    private readonly plansByPart = new Map<string, Plan[]>();
    private readonly taken: string;
    private readonly isIncomplete: string;

    /** `edges` lists those of each process. */
    constructor(
        meetings: readonly Meeting[],
        private readonly edges: readonly (readonly EventEdge[])[],
        private readonly names: Names
    ) {
        this.plans = meetings.map(({ parts }) => this.planOf(parts));
        for (const plan of this.plans) {
            for (const key of plan.parts.map(({ process, event }) => `${process}@${event}`)) {
                this.plansByPart.set(key, [...(this.plansByPart.get(key) ?? []), plan]);
            }
        }
        this.taken = names.fresh('taken');
        this.isIncomplete = names.fresh('incomplete');
    }

    /** One for each way in which the edge can be taken. */
    rolesOf(process: number, edge: number): Role[] {
        const { event, update } = this.edges[process][edge];
        const plans = this.plansByPart.get(`${process}@${event}`);
        if (!plans) {
            return [{ sync: '', update }];
        }
        return plans.flatMap(({ channel, senders, completion }) => {
            const sends = senders.some(sender => sender.process === process);
            const receives = senders.some(sender => sender.process !== process);
            const directions = [...(sends ? ['!'] : []), ...(receives ? ['?'] : [])];
            const effect = completion ? `${this.taken}[${process}] = ${edge + 1}` : update;
            return directions.map(direction => ({ sync: channel + direction, update: effect }));
        });
    }

    channelDeclarations(): string {
        const declarations = this.plans.map(({ parts, channel, isBinary }) => {
            const line = parts.map(
                ({ process, event, weak }) => `${this.names.processes[process]}@${event}${weak ? '?' : ''}`
            );
            return `${isBinary ? '' : 'broadcast '}chan ${channel}; // sync:${line.join(':')}`;
        });
        if (this.plans.some(({ completion }) => completion)) {
            const most = this.edges.reduce((largest, own) => Math.max(largest, own.length), 0);
            declarations.push(
                '// By process, the number of the edge that it takes in the present broadcast. It is 0 in every state.',
                `int[0, ${most}] ${this.taken}[${this.edges.length}];`
            );
        }
        return declarations.join('\n');
    }

    /** Undefined if no meeting needs one. */
    referee(): DraftTemplate | undefined {
        const plans = this.plans.filter(({ completion }) => completion);
        if (plans.length === 0) {
            return undefined;
        }
        const labels = { name: { text: this.names.fresh('ready') }, invariant: { text: `!${this.isIncomplete}` } };
        const ready: DraftLocation = { isBranchpoint: false, labels };
        const edges = plans.map(({ channel, completion }): DraftEdge => ({
            from: ready,
            to: ready,
            nails: [],
            isEnvironment: false,
            labels: { sync: { text: `${channel}?` }, update: { text: `${completion}()` } }
        }));
        const declarations = asLines(
            '// Runs the updates of a sync in its order, and blocks it by the invariant if a strong part is missing.',
            '// This process must come last in the system line.',
            `bool ${this.isIncomplete};`,
            ...plans.map(plan => this.completionOf(plan))
        );
        const name = this.names.fresh('Referee');
        return { name, parameters: '', preamble: '', declarations, locations: [ready], initial: ready, edges };
    }

    private planOf(parts: readonly Part[]): Plan {
        const strong = parts.filter(({ weak }) => !weak);
        const senders = strong.length > 0 ? [strong[0]] : parts;
        const isBinary = parts.length === 2 && strong.length === 2;
        const isDirect = isBinary || (strong.length <= 1 && senders.every(sender => this.keepsOrder(parts, sender)));
        const channel = this.names.fresh([...new Set(parts.map(({ event }) => event))].slice(0, 3).join('_'));
        return {
            parts,
            channel,
            senders,
            isBinary,
            completion: isDirect ? undefined : this.names.fresh(`complete_${channel}`)
        };
    }

    /** A broadcast runs the sender's update first, and the others in the order of their processes. */
    private keepsOrder(parts: readonly Part[], sender: Part): boolean {
        const updating = parts.filter(part =>
            this.edges[part.process].some(({ event, update }) => event === part.event && update)
        );
        const ranks = updating.map(part => (part === sender ? -1 : part.process));
        return ranks.every((rank, index) => index === 0 || ranks[index - 1] < rank);
    }

    private completionOf({ parts, senders, completion }: Plan): string {
        const record = ({ process }: Part): string => `${this.taken}[${process}]`;
        const missing = parts.filter(part => !part.weak && !senders.includes(part)).map(part => `${record(part)} == 0`);
        const updates = parts.flatMap(part =>
            this.edges[part.process].flatMap(({ event, update }, edge) =>
                event === part.event && update
                    ? [`if (${record(part)} == ${edge + 1}) { ${update.replaceAll(',', ';')}; }`]
                    : []
            )
        );
        const body = asLines(
            missing.length > 0 ? `if (${missing.join(' || ')}) { ${this.isIncomplete} = true; return; }` : '',
            ...updates,
            parts.map(part => `${record(part)} = 0;`).join(' ')
        );
        return `void ${completion}() {\n${indented(body)}\n}`;
    }
}
