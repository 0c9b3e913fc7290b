import { tally } from '../model/heap-tally.js';
import { IntList } from '../model/int-list.js';

/** Numbers integer vectors of one width from 0, in the order in which they are first seen. */
export class VectorTable {
    size: number = 0;
    /** The bits of each entry: 8, 16 or 32, whichever all entries so far fit in. Fresh memory is dearer than packing. */
    private bits = 8;
    /** The packed form of the vector at hand. */
    private packed: Int32Array;
    private vectors = new IntList();
    /** Open addressing: each slot holds a hash, then a number plus one. */
    private slots = new Int32Array(128);

    constructor(readonly width: number) {
        this.packed = new Int32Array(Math.ceil(width * this.bits / 32));
    }

    intern(vector: Int32Array): number {
        while (!this.pack(vector)) {
            this.widen();
        }
        const { packed, slots } = this;
        const { length } = packed;
        const stored = this.vectors.items;
        let hash = 0;
        for (let index = 0; index < length; index++) {
            hash = Math.imul(hash ^ packed[index], 0x9e3779b1);
            hash ^= hash >>> 15;
        }
        hash = Math.imul(hash, 0x85ebca6b);
        hash ^= hash >>> 16;
        const mask = slots.length - 2;
        let slot = (hash << 1) & mask;
        for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
            if (slots[slot] === hash) {
                const start = (slots[slot + 1] - 1) * length;
                let index = 0;
                while (index < length && stored[start + index] === packed[index]) {
                    index++;
                }
                if (index === length) {
                    return slots[slot + 1] - 1;
                }
            }
        }
        return this.add(hash, slot);
    }

    read(number: number, into: Int32Array): Int32Array {
        const { bits, width } = this;
        const stored = this.vectors.items;
        for (let index = 0, word = number * this.packed.length; index < width; word++) {
            for (let above = 32 - bits; above >= 0 && index < width; above -= bits) {
                into[index++] = (stored[word] << above) >> (32 - bits);
            }
        }
        return into;
    }

    get(number: number, index: number): number {
        const { bits } = this;
        const word = this.vectors.items[number * this.packed.length + (index * bits >> 5)];
        return (word << (32 - bits - (index * bits & 31))) >> (32 - bits);
    }

    /** False if an entry does not fit. */
    private pack(vector: Int32Array): boolean {
        const { bits, width, packed } = this;
        const spare = 32 - bits;
        let lost = 0;
        for (let index = 0, place = 0; index < width; place++) {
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
        wider.packed = new Int32Array(Math.ceil(this.width * wider.bits / 32));
        const vector = new Int32Array(this.width);
        for (let number = 0; number < this.size; number++) {
            wider.intern(this.read(number, vector));
        }
        ({ bits: this.bits, packed: this.packed, vectors: this.vectors, slots: this.slots } = wider);
    }

    private add(hash: number, slot: number): number {
        const { packed, vectors } = this;
        const start = vectors.length;
        vectors.extend(start + packed.length);
        for (let index = 0; index < packed.length; index++) {
            vectors.items[start + index] = packed[index];
        }
        this.slots[slot] = hash;
        this.slots[slot + 1] = ++this.size;
        if (this.size * 3 > this.slots.length) {
            this.rehash();
        }
        return this.size - 1;
    }

    private rehash(): void {
        const old = this.slots;
        tally(old.byteLength);
        const slots = this.slots = new Int32Array(2 * old.length);
        const mask = slots.length - 2;
        for (let from = 0; from < old.length; from += 2) {
            if (old[from + 1] !== 0) {
                let slot = (old[from] << 1) & mask;
                while (slots[slot + 1] !== 0) {
                    slot = (slot + 2) & mask;
                }
                slots[slot] = old[from];
                slots[slot + 1] = old[from + 1];
            }
        }
    }
}
