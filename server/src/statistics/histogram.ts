import type { Histogram } from './result.js';

const MAX_FINE_BINS = 4000;
/** Narrower bins, relative to the values, would only tell rounding errors apart. */
const RELATIVE_PRECISION = 1e-9;
const FIRST_EXPONENT = -30;
const MIN_BINS = 10;
const MAX_BINS = 50;

/**
 * Counts values of an unknown range in bounded memory. It keeps fine bins whose width is a power of ten, and makes them
 * ten times wider whenever the range outgrows them.
 */
export class HistogramBuilder {
    /** By the number of widths from 0 to the start of the bin. */
    private bins = new Map<number, number>();
    private exponent = FIRST_EXPONENT;
    private width = 10 ** FIRST_EXPONENT;
    private least = Infinity;
    private greatest = -Infinity;
    private count = 0;
    private isWhole = true;

    add(value: number): void {
        if (value < this.least || value > this.greatest) {
            this.cover(value);
        }
        const widths = value / this.width;
        // The quotient may fall just short of a whole number, as 0.3 / 0.1 does.
        const bin = Math.floor(widths + 1e-14 * Math.abs(widths));
        this.bins.set(bin, (this.bins.get(bin) ?? 0) + 1);
        this.count++;
        this.isWhole &&= Number.isInteger(value);
    }

    /** With bins of a round width, and more of them the more values there are. Undefined if there are none. */
    build(label: string): Histogram | undefined {
        const { count, isWhole } = this;
        if (count === 0) {
            return undefined;
        }
        const fineBinsInOne = this.fineBinsInOne();
        const bins = merged(this.bins, fineBinsInOne);
        const first = Math.min(...bins.keys());
        const length = Math.max(...bins.keys()) - first + 1;
        const width = Number((fineBinsInOne * this.width).toPrecision(1));
        const from = Number((first * width).toPrecision(14));
        const counts = Array.from({ length }, (_, index) => bins.get(first + index) ?? 0);
        return { label, from, width, counts, ...(isWhole ? { isWhole } : {}) };
    }

    private cover(value: number): void {
        this.least = Math.min(this.least, value);
        this.greatest = Math.max(this.greatest, value);
        const narrowest = Math.max(
            this.greatest / MAX_FINE_BINS - this.least / MAX_FINE_BINS,
            RELATIVE_PRECISION * Math.abs(value)
        );
        while (this.width < narrowest) {
            this.exponent++;
            this.width = Number(`1e${this.exponent}`);
            this.bins = merged(this.bins, 10);
        }
    }

    /** 1, 2 or 5 times a power of ten. */
    private fineBinsInOne(): number {
        const { least, greatest, count, isWhole, width } = this;
        const wanted = isWhole ? MAX_BINS : Math.max(MIN_BINS, Math.min(MAX_BINS, 1.5 * Math.sqrt(count)));
        const isOneValue = greatest - least <= RELATIVE_PRECISION * Math.abs(greatest);
        const spread = isOneValue && !isWhole ? Math.abs(greatest) / 1000 : greatest / wanted - least / wanted;
        const needed = Math.max(1, Math.max(spread, isWhole ? 1 : 0) / width) * (1 - 1e-12);
        const power = 10 ** Math.floor(Math.log10(needed));
        return Math.round([1, 2, 5, 10].find(digit => digit * power >= needed)! * power);
    }
}

function merged(bins: ReadonlyMap<number, number>, factor: number): Map<number, number> {
    const wider = new Map<number, number>();
    for (const [bin, count] of bins) {
        const widerBin = Math.floor(bin / factor);
        wider.set(widerBin, (wider.get(widerBin) ?? 0) + count);
    }
    return wider;
}
