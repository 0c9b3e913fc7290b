import type { SymmetricProcess, ProcessGroup } from '../../reductions/reductions.js';

/** A variable that may hold the id of a process of one group, as the lock of a mutual exclusion protocol does. */
interface IdVariable {
    readonly variable: number;
    /** By id, the place of its process. */
    readonly places: ReadonlyMap<number, number>;
    /** Its index in the `ids` of each process of the group. */
    readonly part: number;
    /** What it adds to the `mentions` of the process whose id it holds. */
    readonly weight: number;
}

/** What an id counts as in a process's own variable. No value of a variable is as large. */
const OWN_ID = 2 ** 32;
const OTHER_ID = 2 ** 33;

/** Compares and permutes the control values of interchangeable processes, which it knows by their places in one list. */
export class ProcessData {
    readonly processes: readonly SymmetricProcess[];
    /** Whether some process has a variable for ids. */
    readonly hasOwnIdVariables: boolean;
    private readonly idVariables: IdVariable[] = [];
    /** By the variable of a process, the place that each id in it names. */
    private readonly ownIds: (Map<number, number> | undefined)[] = [];
    /**
     * By place, a sort key for how id variables point at the process: the weight of the first shared one that does,
     * plus the number of those that belong to processes.
     */
    private readonly mentions: Float64Array;
    private readonly unsorted: number[] = [];
    private readonly destinations: Int32Array;
    private values: Int32Array = new Int32Array(0);

    constructor(groups: readonly ProcessGroup[]) {
        this.processes = groups.flat();
        this.mentions = new Float64Array(this.processes.length);
        this.destinations = new Int32Array(this.processes.length);
        const owned = new Set(this.processes.flatMap(process => process.variables));
        for (const group of groups) {
            const first = this.processes.indexOf(group[0]);
            group[0].ids.forEach(({ variable }, part, { length }) => {
                const places = new Map(group.map((process, index) => [process.ids[part].value, first + index]));
                this.idVariables.push({
                    variable,
                    places,
                    part,
                    weight: owned.has(variable) ? 1 : (length - part) * OWN_ID
                });
                if (owned.has(variable)) {
                    this.ownIds[variable] = new Map([...(this.ownIds[variable] ?? []), ...places]);
                }
            });
        }
        this.hasOwnIdVariables = this.ownIds.length > 0;
    }

    /** Makes these the values that `compare` speaks of. */
    load(values: Int32Array): void {
        const { mentions, idVariables } = this;
        this.values = values;
        mentions.fill(0);
        for (let index = 0; index < idVariables.length; index++) {
            const { variable, places, weight } = idVariables[index];
            const place = places.get(values[variable]);
            if (place !== undefined && (weight === 1 || mentions[place] < OWN_ID)) {
                mentions[place] += weight;
            }
        }
    }

    /** Above 0 if `a` belongs after `b`. The answer does not depend on how the processes are numbered. */
    compare(a: number, b: number): number {
        const { values } = this;
        const first = this.processes[a].variables;
        const second = this.processes[b].variables;
        for (let part = 0; part < first.length; part++) {
            const difference = this.hasOwnIdVariables
                ? this.anonymous(second[part], b) - this.anonymous(first[part], a)
                : values[second[part]] - values[first[part]];
            if (difference !== 0) {
                return difference;
            }
        }
        return this.mentions[b] - this.mentions[a];
    }

    /** `order` gives, for each place, the process that moves there. */
    permute(values: Int32Array, order: Int32Array): void {
        const { unsorted, processes, destinations } = this;
        for (let variable = 0; variable < values.length; variable++) {
            unsorted[variable] = values[variable];
        }
        for (let place = 0; place < order.length; place++) {
            const to = processes[place].variables;
            const from = processes[order[place]].variables;
            destinations[order[place]] = place;
            for (let part = 0; part < to.length; part++) {
                values[to[part]] = unsorted[from[part]];
            }
        }
        for (const { variable, places, part } of this.idVariables) {
            const place = places.get(values[variable]);
            if (place !== undefined) {
                values[variable] = processes[destinations[place]].ids[part].value;
            }
        }
    }

    /**
     * The variable's value, with an id reduced to whether it is the owner's, so that it does not depend on the
     * numbering.
     */
    private anonymous(variable: number, owner: number): number {
        const value = this.values[variable];
        const named = this.ownIds[variable]?.get(value);
        if (named === undefined) {
            return value;
        }
        return named === owner ? OWN_ID : OTHER_ID;
    }
}
