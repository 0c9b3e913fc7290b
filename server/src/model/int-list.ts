import { tally } from './heap-tally.js';

/**
 * A list grows eightfold up to this many items, and twofold after that. Pages that are never written cost no memory,
 * while each copy does, so few large steps are cheaper.
 */
const FAST_GROWTH_LIMIT = 1 << 21;

/** A growing array of 32-bit integers that reads as 0 where nothing was written. */
export class IntList {
    length: number = 0;
    items: Int32Array = new Int32Array(64);

    get(index: number): number {
        return index < this.length ? this.items[index] : 0;
    }

    set(index: number, value: number): void {
        if (index >= this.length) {
            this.extend(index + 1);
        }
        this.items[index] = value;
    }

    push(value: number): void {
        this.set(this.length, value);
    }

    extend(length: number): void {
        if (length > this.items.length) {
            const capacity = this.items.length;
            const grown = Math.max(2 * capacity, Math.min(FAST_GROWTH_LIMIT, 8 * capacity));
            const larger = new Int32Array(Math.max(length, grown));
            tally(larger.byteLength - this.items.byteLength);
            larger.set(this.items);
            this.items = larger;
        }
        this.length = length;
    }
}
