import { ANY_INTEGER, type Index, type Range, type Space } from '../../../model/expression.js';
import type { Model } from '../../../model/model.js';
import type { Network } from '../../../model/network.js';
import { remembered } from '../remembered.js';
import { bagOf, list, TooIntricate, PLAIN, Sorts, type CodeTree, type Sort } from './code-tree.js';

/** The cells that a place can be, as a tree that pairs each index with what it picks. */
export interface CellChoice {
    readonly tree: CodeTree;
    readonly cells: readonly number[];
    /** The sort and the range of what they hold. */
    readonly sort: Sort;
    readonly range: Range;
    /** The sort of each index. */
    readonly axes: readonly Sort[];
}

export type Axis = Pick<Index, 'low' | 'high' | 'stride'>;

/** In parts of trees. The search for symmetry should never be the larger part of a check. */
const MAX_WORK = 400_000;
const WORK_PER_TICK = 4096;

const SPACES: readonly Space[] = ['state', 'constant', 'local', 'clock', 'channel'];

/** One row of addresses for all that a renaming can move. A control variable's address is its number. */
export class Cells {
    readonly sorts: Sorts = new Sorts();
    /** The cells that some tree has. */
    readonly used: Map<number, { readonly tree: CodeTree; readonly sort: Sort }> = new Map();
    private readonly firsts: Readonly<Record<Space, number>>;
    private readonly tables = new Map<number | string, CellChoice>();
    private work = 0;

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        private readonly tick: () => void
    ) {
        const constant = model.controls.length;
        const local = constant + network.constants.length;
        const clock = local + network.locals.length;
        this.firsts = { state: 0, constant, local, clock, channel: clock + model.clocks.length };
    }

    addressOf(space: Space, offset: number): number {
        return this.firsts[space] + offset;
    }

    spaceOf(address: number): Space {
        return SPACES.findLast(space => this.firsts[space] <= address)!;
    }

    offsetOf(address: number): number {
        return address - this.firsts[this.spaceOf(address)];
    }

    /** Counts work, and gives up with `TooIntricate` once there was too much. */
    spend(amount: number = 1): void {
        if ((this.work % WORK_PER_TICK) + amount >= WORK_PER_TICK) {
            this.tick();
        }
        this.work += amount;
        if (this.work > MAX_WORK) {
            throw new TooIntricate();
        }
    }

    cell(address: number): { readonly tree: CodeTree; readonly sort: Sort } {
        return remembered(this.used, address, () => ({
            tree: { kind: 'cell', address },
            sort: address < this.network.processes.length ? PLAIN : this.sorts.fresh()
        }));
    }

    areLocal(addresses: readonly number[]): boolean {
        return addresses.every(address => this.spaceOf(address) === 'local');
    }

    rangeOf(address: number): Range {
        const offset = this.offsetOf(address);
        switch (this.spaceOf(address)) {
            case 'state':
                return this.model.controls[offset].range ?? ANY_INTEGER;
            case 'local':
                return this.network.locals[offset];
            case 'constant':
                return { min: this.network.constants[offset], max: this.network.constants[offset] };
            default:
                return ANY_INTEGER;
        }
    }

    /** A cell with all that its declaration says. */
    declaration(address: number): CodeTree {
        const { tree, sort } = this.cell(address);
        const space = this.spaceOf(address);
        if (space === 'channel') {
            const { broadcast, urgent, priority } = this.network.channels[this.offsetOf(address)];
            return list(`channel ${broadcast} ${urgent} ${priority}`, tree);
        }
        const { min, max } = this.rangeOf(address);
        return list(space === 'constant' ? `constant ${address}` : space, tree, { kind: 'range', sort, min, max });
    }

    /** With several `origins`, a reference picks one of them. With `givesAddress`, what the cells hold plays no part. */
    table(origins: readonly number[], shift: number, axes: readonly Axis[], givesAddress: boolean): CellChoice {
        const key =
            origins.length === 1 && axes.length === 0 && !givesAddress
                ? origins[0] + shift
                : `${origins.join()} ${shift} ${axes.map(({ low, high, stride }) => [low, high, stride]).join()} ${givesAddress}`;
        const table = remembered(this.tables, key, () => this.tableAfresh(origins, shift, axes, givesAddress));
        this.spend(table.cells.length >> 3);
        return table;
    }

    private tableAfresh(
        origins: readonly number[],
        shift: number,
        axes: readonly Axis[],
        givesAddress: boolean
    ): CellChoice {
        const { sorts } = this;
        this.spend(3 * axes.reduce((size, { low, high }) => size * (high - low + 1), origins.length));
        const sort = sorts.fresh();
        const axisSorts = axes.map(() => sorts.fresh());
        const cells: number[] = [];
        const range = { min: Infinity, max: -Infinity };
        const leaf = (address: number): CodeTree => {
            const { min, max } = this.rangeOf(address);
            cells.push(address);
            range.min = Math.min(range.min, min);
            range.max = Math.max(range.max, max);
            if (!givesAddress && this.spaceOf(address) === 'constant') {
                return { kind: 'value', sort, value: min };
            }
            const cell = this.cell(address);
            sorts.join(givesAddress ? cell.sort : sort, cell.sort);
            return cell.tree;
        };
        const along = (axis: number, address: number): CodeTree => {
            if (axis === axes.length) {
                return leaf(address);
            }
            const { low, high, stride } = axes[axis];
            return bagOf(
                'array',
                Array.from({ length: high - low + 1 }, (_, step) => {
                    const index: CodeTree = { kind: 'value', sort: axisSorts[axis], value: low + step };
                    return list('at', index, along(axis + 1, address + step * stride));
                })
            );
        };
        const tree =
            origins.length === 1
                ? along(0, origins[0] + shift)
                : bagOf(
                      'reference',
                      origins.map(origin => list('at', this.cell(origin).tree, along(0, origin + shift)))
                  );
        return { tree, cells, sort, range, axes: axisSorts };
    }
}
