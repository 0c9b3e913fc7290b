import { UNBOUNDED } from './bounds.js';
import { Form, type Address, type Zone } from './kernels.js';
import type { Packing } from './packed-zones.js';
import { ENTRY_WORDS, PACKED_WORD, EntryLists, type OnEvict } from './entry-lists.js';
import type { ZonePool } from './zone-pool.js';

/** A list with more entries is split. */
export const LEAF_SIZE = 96;
const SAMPLE_SIZE = 12;
/** A node is built anew once it has doubled, if one side holds this share of it. */
const LOPSIDED = 0.7;

interface Node {
    /** The least and the greatest value that each matrix entry has had below this node. */
    readonly low: Address;
    readonly high: Address;
    readonly sizeWhenBuilt: number;
    size: number;
    /** The number of its list in `leaves` if it is a leaf, and else -1. */
    readonly list: number;
    readonly split: Split | undefined;
    readonly sides: Node[];
}

/** A zone goes to side 1 if this word of its matrix exceeds the threshold. */
interface Split {
    readonly word: number;
    /** The index of the same entry in a whole matrix. */
    readonly wholeWord: number;
    readonly threshold: number;
}

/**
 * The zones of a discrete state that has many, as a k-d tree over their matrix entries. Covering is monotone in each entry, so a
 * node's `high` covers whatever a member does, and whatever covers a member covers its `low`.
 */
export class ZoneTree {
    private readonly leaves: EntryLists;
    private readonly spareLists: number[] = [];
    private listCount = 0;
    private root: Node;

    /** `entries` are the words of a list. */
    constructor(
        private readonly pool: ZonePool,
        private readonly packing: Packing,
        entries: Int32Array,
        onEvict: OnEvict
    ) {
        this.leaves = new EntryLists(pool, onEvict);
        this.root = this.build(entries, startsOf(entries));
    }

    findCovering(entry: Address, zone: Zone, node: Node = this.root): number {
        if (node.size === 0 || !this.pool.kernels.simulates(node.high, zone, this.packing.address, Form.Whole)) {
            return -1;
        }
        if (!node.split) {
            return this.leaves.findCovering(node.list, entry, this.packing);
        }
        const nearer = this.pool.words[(zone >>> 2) + node.split.wholeWord] > node.split.threshold ? 1 : 0;
        const found = this.findCovering(entry, zone, node.sides[nearer]);
        return found >= 0 ? found : this.findCovering(entry, zone, node.sides[1 - nearer]);
    }

    evictCovered(entry: Address, packed: Address, node: Node = this.root): number {
        if (node.size === 0 || !this.pool.kernels.simulates(packed, node.low, this.packing.address, Form.Packed)) {
            return 0;
        }
        const count = node.split
            ? this.evictCovered(entry, packed, node.sides[0]) + this.evictCovered(entry, packed, node.sides[1])
            : this.leaves.evictCovered(node.list, entry, this.packing);
        node.size -= count;
        return count;
    }

    add(entry: Address, packed: Address): void {
        this.root = this.addBelow(this.root, entry, packed);
    }

    /** Gives the node, or the one that replaces it. */
    private addBelow(node: Node, entry: Address, packed: Address): Node {
        const { split, sides } = node;
        this.pool.kernels.stretch(node.low, node.high, packed, packed, this.packing.packedBytes);
        node.size++;
        if (split) {
            const side = this.sideOf(packed, split);
            sides[side] = this.addBelow(sides[side], entry, packed);
        } else {
            this.leaves.append(node.list, entry);
        }
        const isUnbalanced =
            node.size > LEAF_SIZE && (!split || Math.max(sides[0].size, sides[1].size) > LOPSIDED * node.size);
        if (!isUnbalanced || node.size < 2 * node.sizeWhenBuilt) {
            return node;
        }
        const entries = new Int32Array(node.size * ENTRY_WORDS);
        this.dismantle(node, entries, 0);
        return this.build(entries, startsOf(entries));
    }

    /** Frees a subtree, and copies its entries into `into`, from the word `at` on. */
    private dismantle(node: Node, into: Int32Array, at: number): void {
        this.pool.free(node.low, this.packing.packedBytes);
        this.pool.free(node.high, this.packing.packedBytes);
        if (node.split) {
            this.dismantle(node.sides[0], into, at);
            this.dismantle(node.sides[1], into, at + node.sides[0].size * ENTRY_WORDS);
        } else {
            into.set(this.leaves.takeAll(node.list), at);
            this.spareLists.push(node.list);
        }
    }

    /** Builds a subtree of those `entries` whose first words have the indices `starts`. */
    private build(entries: Int32Array, starts: readonly number[]): Node {
        const { pool, leaves } = this;
        const { packedBytes } = this.packing;
        const packedAt = (start: number): Address => entries[start + PACKED_WORD] >>> 0;
        const [low, high] = [UNBOUNDED, -UNBOUNDED].map(extreme => {
            const matrix = pool.allocate(packedBytes);
            pool.words.fill(extreme, matrix >>> 2, (matrix + packedBytes) >>> 2);
            return matrix;
        });
        const sample = Array.from({ length: SAMPLE_SIZE }, (_, index) =>
            packedAt(starts[Math.floor(((index + 0.5) * starts.length) / SAMPLE_SIZE)])
        );
        const split = starts.length > (LEAF_SIZE * 2) / 3 ? this.widestSplit(sample) : undefined;
        const list = split ? -1 : this.unusedList();
        const parts: number[][] = split ? [[], []] : [];
        for (const start of starts) {
            if (split) {
                parts[this.sideOf(packedAt(start), split)].push(start);
            } else {
                const to = leaves.extend(list);
                for (let word = 0; word < ENTRY_WORDS; word++) {
                    pool.words[to + word] = entries[start + word];
                }
                pool.kernels.stretch(low, high, packedAt(start), packedAt(start), packedBytes);
            }
        }
        const sides = parts.map(part => this.build(entries, part));
        sides.forEach(side => pool.kernels.stretch(low, high, side.low, side.high, packedBytes));
        return { low, high, size: starts.length, sizeWhenBuilt: starts.length, list, split, sides };
    }

    private unusedList(): number {
        return this.spareLists.pop() ?? this.listCount++;
    }

    /**
     * A split at the mean of the matrix entry that varies most in the sample, if any varies. Entries are first clamped
     * to the LU bounds, beyond which a difference does not matter.
     */
    private widestSplit(sample: readonly Address[]): Split | undefined {
        const { words, stride } = this.pool;
        const { address, packedBytes } = this.packing;
        const lu = address >>> 2;
        const values = new Float64Array(sample.length);
        let best: Split | undefined;
        let widest = 0;
        for (let word = 0; word < packedBytes / 4; word++) {
            const row = Math.floor(word / stride);
            const clock = address ? words[lu + 2 * stride + 1 + row] : row;
            const most = address ? 2 * words[lu + clock] + 2 : Infinity;
            const least = address ? -2 * words[lu + stride + (word % stride)] - 2 : -Infinity;
            let sum = 0;
            for (let index = 0; index < sample.length; index++) {
                values[index] = Math.max(least, Math.min(most, words[(sample[index] >>> 2) + word]));
                sum += values[index];
            }
            const mean = sum / sample.length;
            let spread = 0;
            for (let index = 0; index < sample.length; index++) {
                spread += Math.abs(values[index] - mean);
            }
            if (spread > widest) {
                widest = spread;
                best = { word, wholeWord: clock * stride + (word % stride), threshold: Math.floor(mean) };
            }
        }
        return best;
    }

    private sideOf(packed: Address, { word, threshold }: Split): number {
        return this.pool.words[(packed >>> 2) + word] > threshold ? 1 : 0;
    }
}

function startsOf(entries: Int32Array): number[] {
    return Array.from({ length: entries.length / ENTRY_WORDS }, (_, index) => index * ENTRY_WORDS);
}
