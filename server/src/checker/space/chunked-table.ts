// Stores long vectors by their parts. A step of a large model changes few variables, so most states share most of their
// chunks with others, and a state needs only a number for each. This is the collapse compression of Holzmann, "State
// Compression in SPIN" (1997).
import { VectorTable } from '../../system/vector-table.js';
import type { Address } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';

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
    /** Copies in the kernels' memory, where they are compared fast: of `latest`, and of the vector that is being numbered. */
    private readonly mirror: Address;
    private readonly incoming: Address;

    constructor(
        readonly width: number,
        private readonly pool: ZonePool
    ) {
        this.chunkWidth = 4 * Math.ceil(Math.sqrt(width) / 3);
        this.latest = new Int32Array(width);
        for (let start = 0; start < width; start += this.chunkWidth) {
            const values = this.latest.subarray(start, start + this.chunkWidth);
            this.chunks.push({ start, end: start + values.length, table: new VectorTable(values.length), values });
        }
        // The kernels read whole chunks, so the last one is padded.
        const zeros = new Int32Array(this.chunks.length * this.chunkWidth);
        this.mirror = pool.storeWords(zeros);
        this.incoming = pool.storeWords(zeros);
        this.wholes = new VectorTable(this.chunks.length);
        this.latestNumbers = Int32Array.from(this.chunks, ({ table, values }) => table.intern(values));
        this.numbers = new Int32Array(this.chunks.length);
    }

    intern(vector: Int32Array): number {
        const { chunks, latest, latestNumbers, mirror, incoming } = this;
        const { kernels, words } = this.pool;
        const chunkBytes = 4 * this.chunkWidth;
        const bytes = chunks.length * chunkBytes;
        words.set(vector, incoming >>> 2);
        for (let at = kernels.firstDifference(mirror, incoming, 0, bytes); at < bytes;) {
            const place = (at / chunkBytes) | 0;
            const { start, end, table, values } = chunks[place];
            for (let index = start; index < end; index++) {
                latest[index] = vector[index];
                words[(mirror >>> 2) + index] = vector[index];
            }
            latestNumbers[place] = table.intern(values);
            at = kernels.firstDifference(mirror, incoming, (place + 1) * chunkBytes, bytes);
        }
        return this.wholes.intern(latestNumbers);
    }

    read(number: number, into: Int32Array): Int32Array {
        const { chunks, latestNumbers, numbers } = this;
        this.wholes.read(number, numbers);
        for (let place = 0; place < chunks.length; place++) {
            if (numbers[place] !== latestNumbers[place]) {
                latestNumbers[place] = numbers[place];
                const { start, table, values } = chunks[place];
                this.pool.words.set(table.read(numbers[place], values), (this.mirror >>> 2) + start);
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
