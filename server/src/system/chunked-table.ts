// Stores long vectors by their parts. A step of a large model changes few variables, so most states share most of their
// chunks with others, and a state needs only a number for each. This is the collapse compression of Holzmann, "State
// Compression in SPIN" (1997).
import { VectorTable } from './vector-table.js';

/** Shorter vectors are stored more quickly whole. */
export const MIN_CHUNKED_WIDTH = 64;

interface Chunk {
    readonly start: number;
    readonly end: number;
    readonly table: VectorTable;
    /** Its part of the table's `latest`. */
    readonly values: Int32Array;
}

/** Numbers vectors just as a `VectorTable` does. */
export class ChunkedTable {
    private readonly chunkWidth: number;
    private readonly chunks: Chunk[] = [];
    /** For each vector, the numbers of its chunks. */
    private readonly wholes: VectorTable;
    /** The vector that was last read or numbered, and the numbers of its chunks. The next one is mostly the same. */
    private readonly latest: Int32Array;
    private readonly latestNumbers: Int32Array;
    private readonly numbers: Int32Array;

    constructor(readonly width: number) {
        this.chunkWidth = 4 * Math.ceil(Math.sqrt(width) / 3);
        this.latest = new Int32Array(width);
        for (let start = 0; start < width; start += this.chunkWidth) {
            const values = this.latest.subarray(start, start + this.chunkWidth);
            this.chunks.push({ start, end: start + values.length, table: new VectorTable(values.length), values });
        }
        this.wholes = new VectorTable(this.chunks.length);
        this.latestNumbers = Int32Array.from(this.chunks, ({ table, values }) => table.intern(values));
        this.numbers = new Int32Array(this.chunks.length);
    }

    intern(vector: Int32Array): number {
        const { chunks, latest, latestNumbers } = this;
        for (let place = 0; place < chunks.length; place++) {
            const { start, end } = chunks[place];
            if (differ(vector, latest, start, end)) {
                for (let index = start; index < end; index++) {
                    latest[index] = vector[index];
                }
                latestNumbers[place] = chunks[place].table.intern(chunks[place].values);
            }
        }
        return this.wholes.intern(latestNumbers);
    }

    read(number: number, into: Int32Array): Int32Array {
        const { chunks, latestNumbers, numbers } = this;
        this.wholes.read(number, numbers);
        for (let place = 0; place < chunks.length; place++) {
            if (numbers[place] !== latestNumbers[place]) {
                latestNumbers[place] = numbers[place];
                chunks[place].table.read(numbers[place], chunks[place].values);
            }
        }
        into.set(this.latest);
        return into;
    }

    get(number: number, index: number): number {
        const place = (index / this.chunkWidth) | 0;
        const { start, table } = this.chunks[place];
        return table.get(this.wholes.get(number, place), index - start);
    }

    differences(a: number, b: number): number {
        let count = 0;
        this.chunks.forEach(({ table }, place) => {
            const first = this.wholes.get(a, place);
            const second = this.wholes.get(b, place);
            count += first === second ? 0 : table.differences(first, second);
        });
        return count;
    }
}

/** Nearly all chunks are equal, so this reads four entries between two branches. */
function differ(a: Int32Array, b: Int32Array, start: number, end: number): boolean {
    let bits = 0;
    let at = start;
    for (; at + 3 < end; at += 4) {
        bits |= (a[at] ^ b[at]) | (a[at + 1] ^ b[at + 1]) | (a[at + 2] ^ b[at + 2]) | (a[at + 3] ^ b[at + 3]);
    }
    for (; at < end; at++) {
        bits |= a[at] ^ b[at];
    }
    return bits !== 0;
}
