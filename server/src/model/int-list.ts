import { tally } from './heap-tally.js';

/** Room that is never written costs no memory, and a copy does. So a list grows in leaps, up to this many items. */
const LAST_LEAP = 1 << 21;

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
            const larger = new Int32Array(
                Math.max(length, 2 * this.items.length, Math.min(LAST_LEAP, 8 * this.items.length))
            );
            tally(larger.byteLength - this.items.byteLength);
            larger.set(this.items);
            this.items = larger;
        }
        this.length = length;
    }
}
