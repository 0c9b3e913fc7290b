// The receivers of a broadcast run their updates in the order of the processes, which matters where they use the same
// cell. A sender often passes its id in a variable, and each receiver then uses `a[sender]` and `a[own]`. Those are
// different cells, but only a look at one sender at a time shows it.
import { jointMode, modesByCell, type CellUse, type Mode } from '../../../analysis/commutation.js';
import { isFixed, variableOf, type Expression, type Range } from '../../../model/expression.js';
import type { Edge } from '../../../model/network.js';
import { remembered } from '../remembered.js';

export interface EdgeUses {
    readonly edge: Edge;
    /** By update. */
    readonly usesByUpdate: readonly (readonly CellUse[])[];
}

/** By cell, how each process uses it. */
export type UsersByCell = Map<number, Map<number, Mode>>;

/** What is known when the receivers' turn comes. */
interface Occasion {
    /** Set if it is told apart, and so is known not to receive. */
    readonly sender?: number;
    readonly values: ReadonlyMap<number, number>;
}

export class BroadcastUses {
    /** `rangeOf` holds every value that a variable can have. `spend` is told of work. */
    constructor(
        private readonly rangeOf: (variable: number) => Range,
        private readonly spend: () => void
    ) {}

    /** The uses by the receivers of one channel, once for each occasion. Every broadcast on it fits one of them. */
    on(senders: readonly EdgeUses[], receivers: readonly EdgeUses[]): UsersByCell[] {
        const uses = receivers.flatMap(({ usesByUpdate }) => usesByUpdate.flat());
        const written = new Set(uses.flatMap(({ cells, mode }) => (mode === 'read' ? [] : cells)));
        const pickers = new Set(uses.flatMap(({ pickedBy }) => pickedBy?.variable ?? []));
        const steady = [...pickers].filter(variable => !written.has(variable));
        const occasions = new Map<string, Occasion>();
        for (const sender of senders) {
            const values = new Map<number, number>();
            for (const variable of steady) {
                this.spend();
                const value = this.valueAfter(sender, variable);
                if (value !== undefined) {
                    values.set(variable, value);
                }
            }
            const occasion = { sender: values.size > 0 ? sender.edge.process : undefined, values };
            occasions.set(`${occasion.sender} ${[...values]}`, occasion);
        }
        return [...occasions.values()].map(occasion => this.usersOn(occasion, receivers));
    }

    private usersOn({ sender, values }: Occasion, receivers: readonly EdgeUses[]): UsersByCell {
        const narrowed = (use: CellUse): CellUse => {
            const { cells, mode, pickedBy } = use;
            const value = pickedBy && (values.get(pickedBy.variable) ?? this.onlyValueOf(pickedBy.variable));
            const cell = value === undefined ? undefined : cells[value - pickedBy!.low];
            return cell === undefined ? use : { cells: [cell], mode };
        };
        const byCell: UsersByCell = new Map();
        for (const { edge, usesByUpdate } of receivers.filter(({ edge }) => edge.process !== sender)) {
            modesByCell(usesByUpdate.flat().map(narrowed)).forEach((mode, cell) => {
                const users = remembered(byCell, cell, () => new Map<number, Mode>());
                users.set(edge.process, jointMode(users.get(edge.process), mode));
                this.spend();
            });
        }
        return byCell;
    }

    /** Known if the last update that may write the variable plainly assigns it a known value. */
    private valueAfter({ edge, usesByUpdate }: EdgeUses, variable: number): number | undefined {
        const writes = ({ cells, mode }: CellUse): boolean => mode !== 'read' && cells.includes(variable);
        const last: Expression | undefined = edge.updates[usesByUpdate.findLastIndex(uses => uses.some(writes))];
        if (last?.kind !== 'assign' || last.op || !isFixed(last.place)) {
            return undefined;
        }
        // A number or a plain read writes nothing, so the place that is assigned is the variable.
        const source = variableOf(last.value);
        if (source !== undefined) {
            return this.onlyValueOf(source);
        }
        return last.value.kind === 'number' ? last.value.value : undefined;
    }

    private onlyValueOf(variable: number): number | undefined {
        const { min, max } = this.rangeOf(variable);
        return min === max ? min : undefined;
    }
}
