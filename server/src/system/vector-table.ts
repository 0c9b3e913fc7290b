import { tally } from '../model/heap-tally.js';
import { IntList } from '../model/int-list.js';

/** Numbers integer vectors of one width from 0, in the order in which they are first seen. */
export class VectorTable {
    size: number = 0;
    /**
     * The bits of each entry: the least of 8, 16 and 32 that all entries so far fit in. Packing takes less time than
     * touching more memory would.
     */
    private bits = 8;
    /** The packed form of the vector at hand. */
    private packed: Int32Array;
    private vectors = new IntList();
    /**
     * A hash table with open addressing. A slot is 0, or has a vector's number plus one in its low bits, and the high
     * bits of that vector's hash above them.
     */
    private slots = new Int32Array(128);

    constructor(readonly width: number) {
        this.packed = new Int32Array(Math.ceil((width * this.bits) / 32));
    }

    /** The number of the vector. A new one gets the next number. */
    intern(vector: Int32Array): number {
        while (!this.pack(vector)) {
            this.widen();
        }
        const { packed, slots } = this;
        const { length } = packed;
        const stored = this.vectors.items;
        const hash = hashOf(packed, 0, length);
        const mask = slots.length - 1;
        let slot = hash & mask;
        for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
            if (((slots[slot] ^ hash) & ~mask) === 0) {
                const number = (slots[slot] & mask) - 1;
                let index = 0;
                while (index < length && stored[number * length + index] === packed[index]) {
                    index++;
                }
                if (index === length) {
                    return number;
                }
            }
        }
        return this.add(hash, slot);
    }

    read(number: number, into: Int32Array): Int32Array {
        const { bits, width } = this;
        const stored = this.vectors.items;
        let index = 0;
        let word = number * this.packed.length;
        for (; bits === 8 && index + 3 < width; index += 4) {
            const bytes = stored[word++];
            into[index] = (bytes << 24) >> 24;
            into[index + 1] = (bytes << 16) >> 24;
            into[index + 2] = (bytes << 8) >> 24;
            into[index + 3] = bytes >> 24;
        }
        for (; index < width; word++) {
            for (let above = 32 - bits; above >= 0 && index < width; above -= bits) {
                into[index++] = (stored[word] << above) >> (32 - bits);
            }
        }
        return into;
    }

    get(number: number, index: number): number {
        const { bits } = this;
        const word = this.vectors.items[number * this.packed.length + ((index * bits) >> 5)];
        return (word << (32 - bits - ((index * bits) & 31))) >> (32 - bits);
    }

    /** The number of entries in which two vectors differ. */
    differences(a: number, b: number): number {
        let count = 0;
        for (let index = 0; index < this.width; index++) {
            count += Number(this.get(a, index) !== this.get(b, index));
        }
        return count;
    }

    /** False if an entry does not fit. */
    private pack(vector: Int32Array): boolean {
        const { bits, width, packed } = this;
        const spare = 32 - bits;
        let lost = 0;
        let index = 0;
        let place = 0;
        // Nearly all tables have bytes, which go twice as fast four at a time.
        for (; bits === 8 && index + 3 < width; index += 4) {
            const a = vector[index];
            const b = vector[index + 1];
            const c = vector[index + 2];
            const d = vector[index + 3];
            lost |= ((a + 128) | (b + 128) | (c + 128) | (d + 128)) >> 8;
            packed[place++] = (a & 255) | ((b & 255) << 8) | ((c & 255) << 16) | (d << 24);
        }
        for (; index < width; place++) {
            let word = 0;
            for (let below = 0; below < 32 && index < width; below += bits) {
                const value = vector[index++];
                lost |= ((value << spare) >> spare) ^ value;
                word |= ((value << spare) >>> spare) << below;
            }
            packed[place] = word;
        }
        return lost === 0;
    }

    private widen(): void {
        const wider = new VectorTable(this.width);
        wider.bits = 2 * this.bits;
        wider.packed = new Int32Array(Math.ceil((this.width * wider.bits) / 32));
        const vector = new Int32Array(this.width);
        for (let number = 0; number < this.size; number++) {
            wider.intern(this.read(number, vector));
        }
        this.bits = wider.bits;
        this.packed = wider.packed;
        this.vectors = wider.vectors;
        this.slots = wider.slots;
    }

    private add(hash: number, slot: number): number {
        const { packed, vectors } = this;
        const start = vectors.length;
        vectors.extend(start + packed.length);
        for (let index = 0; index < packed.length; index++) {
            vectors.items[start + index] = packed[index];
        }
        this.size++;
        this.slots[slot] = (hash & -this.slots.length) | this.size;
        if (this.size * 2 > this.slots.length) {
            this.rehash();
        }
        return this.size - 1;
    }

    private rehash(): void {
        const { length } = this.packed;
        tally(3 * this.slots.byteLength);
        // Filling is not needless: a fresh page that is first read and then written costs two page faults.
        const slots = new Int32Array(4 * this.slots.length).fill(0);
        this.slots = slots;
        const mask = slots.length - 1;
        for (let number = 0; number < this.size; number++) {
            const hash = hashOf(this.vectors.items, number * length, length);
            let slot = hash & mask;
            while (slots[slot] !== 0) {
                slot = (slot + 1) & mask;
            }
            slots[slot] = (hash & ~mask) | (number + 1);
        }
    }
}

function hashOf(words: Int32Array, start: number, length: number): number {
    let hash = 0;
    for (let index = start; index < start + length; index++) {
        hash = Math.imul(hash ^ words[index], 0x9e3779b1);
        hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 16);
}
