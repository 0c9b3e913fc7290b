import { tally } from '../model/heap-tally.js';
import { IntList } from '../model/int-list.js';

/** Numbers integer vectors of one width from 0, in the order in which they are first seen. */
export class VectorTable {
    size: number = 0;
    private readonly vectors = new IntList();
    /** Open addressing: each slot holds a hash, then a number plus one. */
    private slots = new Int32Array(128);

    constructor(readonly width: number) { }

    intern(vector: Int32Array): number {
        const { width, slots } = this;
        const stored = this.vectors.items;
        let hash = 0;
        for (let index = 0; index < width; index++) {
            hash = Math.imul(hash ^ vector[index], 0x9e3779b1);
            hash ^= hash >>> 15;
        }
        const mask = slots.length - 2;
        let slot = (hash << 1) & mask;
        for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
            if (slots[slot] === hash) {
                const start = (slots[slot + 1] - 1) * width;
                let index = 0;
                while (index < width && stored[start + index] === vector[index]) {
                    index++;
                }
                if (index === width) {
                    return slots[slot + 1] - 1;
                }
            }
        }
        return this.add(vector, hash, slot);
    }

    read(number: number, into: Int32Array): Int32Array {
        const stored = this.vectors.items;
        for (let index = 0, start = number * this.width; index < this.width; index++) {
            into[index] = stored[start + index];
        }
        return into;
    }

    get(number: number, index: number): number {
        return this.vectors.items[number * this.width + index];
    }

    private add(vector: Int32Array, hash: number, slot: number): number {
        const start = this.vectors.length;
        this.vectors.extend(start + this.width);
        for (let index = 0; index < this.width; index++) {
            this.vectors.items[start + index] = vector[index];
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
