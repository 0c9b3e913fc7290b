import { LimitReached } from '../model/limits.js';
import type { DifferenceBound } from './bounds.js';
import { instantiateKernels, type Address, type BoundList, type Kernels, type Zone } from './kernels.js';

const PAGE_BYTES = 65536;
const MAX_PAGES = 65535;
const FIRST_ADDRESS = 1024;
const DRAFTS_PER_TICK = 256;
/**
 * So many comparisons of zones count as one unit of work. The portfolio shares its time out by work, and with a smaller
 * number the convex-hull search gets too little of it on models of periodic tasks.
 */
const COMPARISONS_PER_DRAFT = 64;
/** The room for a header that a block may have before its zone. See packed-zones.ts. */
export const HEADER_BYTES = 16;

class WorkSpent extends Error {}

/**
 * The memory of all zones of one dimension. A draft is a temporary zone. Drafts form a stack: note `draftCount`,
 * compute, and pass that mark to `discardDrafts`, so that set operations need not free anything. `keep` makes a copy
 * that lives until it is freed.
 */
export class ZonePool {
    readonly kernels: Kernels = instantiateKernels();
    /** A view of the memory. Any allocation may replace it. */
    words: Int32Array = new Int32Array(this.kernels.memory.buffer);
    /** The words in one row of a matrix, with its padding. */
    readonly stride: number;
    readonly zoneBytes: number;
    readonly universe: Zone;
    /** The number of live drafts: the mark to give to `discardDrafts`. */
    draftCount: number = 0;
    /** The drafts ever made, plus a share of the comparisons: a measure of work that is the same on every machine. */
    work: number = 0;

    /** Up to this size, each multiple of 16 bytes has a free list. Above it, only the powers of two have. */
    private readonly largestSmallBlock: number;
    private workLimit = Infinity;
    private nextTick = DRAFTS_PER_TICK;
    private top: Address = FIRST_ADDRESS;
    /** By size class, the first free block. Each holds the address of the next. */
    private readonly freeBlocks: Address[];
    private readonly drafts: Zone[] = [];

    /** `tick` is called every few operations, and may throw to stop a long computation. */
    constructor(
        readonly dimension: number,
        private readonly tick: () => void = () => {}
    ) {
        this.kernels.configure(dimension);
        this.stride = (dimension + 3) & ~3;
        this.zoneBytes = 4 * this.stride * dimension;
        this.largestSmallBlock = HEADER_BYTES + this.zoneBytes;
        this.freeBlocks = new Array<Address>(this.largestSmallBlock / 16 + 33).fill(0);
        this.universe = this.allocate(this.zoneBytes);
        this.kernels.setUniverse(this.universe);
    }

    /** The bytes that have ever been in use. */
    get bytes(): number {
        return this.top;
    }

    /** `bytes` must be a multiple of 16, and if the block is larger than a zone with its header and will be freed, a power of two. */
    allocate(bytes: number): Address {
        const sizeClass = this.sizeClassOf(bytes);
        const hasFreeList = bytes <= this.largestSmallBlock || (bytes & (bytes - 1)) === 0;
        const reused = hasFreeList ? this.freeBlocks[sizeClass] : 0;
        if (reused !== 0) {
            this.freeBlocks[sizeClass] = this.words[reused >>> 2] >>> 0;
            return reused;
        }
        const address = this.top;
        this.top += bytes;
        if (this.top > this.words.byteLength) {
            this.grow();
        }
        return address;
    }

    free(address: Address, bytes: number = this.zoneBytes): void {
        const sizeClass = this.sizeClassOf(bytes);
        this.words[address >>> 2] = this.freeBlocks[sizeClass];
        this.freeBlocks[sizeClass] = address;
    }

    /** Room for one zone, with undefined contents. */
    draft(): Zone {
        this.work++;
        if (this.work >= this.nextTick) {
            this.catchUpOnTicks();
        }
        if (this.draftCount === this.drafts.length) {
            this.drafts.push(this.allocate(this.zoneBytes));
        }
        return this.drafts[this.draftCount++];
    }

    /** Counts comparisons of zones as work. They make no draft, but among many zones they take most of the time. */
    countComparisons(count: number): void {
        this.work += Math.floor(count / COMPARISONS_PER_DRAFT);
        this.catchUpOnTicks();
    }

    /**
     * The result of `compute`, or undefined if that takes more than about `maxWork` units of work. The drafts that it
     * makes are discarded either way.
     */
    withinWork<T>(maxWork: number, compute: () => T): T | undefined {
        const mark = this.draftCount;
        this.workLimit = this.work + maxWork;
        try {
            return compute();
        } catch (error) {
            if (error instanceof WorkSpent) {
                return undefined;
            }
            throw error;
        } finally {
            this.workLimit = Infinity;
            this.discardDrafts(mark);
        }
    }

    draftOf(zone: Zone): Zone {
        const draft = this.draft();
        this.kernels.copy(draft, zone);
        return draft;
    }

    discardDrafts(mark: number): void {
        this.draftCount = mark;
    }

    keep(zone: Zone): Zone {
        const kept = this.allocate(this.zoneBytes);
        this.kernels.copy(kept, zone);
        return kept;
    }

    storeWords(values: ArrayLike<number>): Address {
        const address = this.allocate(16 * Math.ceil(values.length / 4));
        this.words.set(values, address >>> 2);
        return address;
    }

    storeBounds(bounds: readonly DifferenceBound[]): BoundList {
        const address = this.allocate(16 * Math.ceil((1 + 3 * bounds.length) / 4));
        const { words } = this;
        let at = address >>> 2;
        words[at++] = bounds.length;
        for (const bound of bounds) {
            words[at++] = bound[0];
            words[at++] = bound[1];
            words[at++] = bound[2];
        }
        return address;
    }

    boundOf(zone: Zone, i: number, j: number): number {
        return this.words[(zone >>> 2) + i * this.stride + j];
    }

    /** The part of a zone within the bounds: the zone itself, a draft, or 0 if it is empty. */
    restrict(zone: Zone, bounds: BoundList): Zone {
        if (this.kernels.satisfies(zone, bounds)) {
            return zone;
        }
        const draft = this.draft();
        return this.kernels.restrict(draft, zone, bounds) ? draft : this.abandonDraft();
    }

    /** The common part: one of the two, a draft, or 0 if it is empty. */
    intersect(a: Zone, b: Zone): Zone {
        if (this.kernels.includes(a, b)) {
            return b;
        }
        if (this.kernels.includes(b, a)) {
            return a;
        }
        const draft = this.draft();
        return this.kernels.intersect(draft, a, b) ? draft : this.abandonDraft();
    }

    private catchUpOnTicks(): void {
        while (this.work >= this.nextTick) {
            this.nextTick += DRAFTS_PER_TICK;
            this.tick();
            if (this.work > this.workLimit) {
                throw new WorkSpent();
            }
        }
    }

    private sizeClassOf(bytes: number): number {
        return bytes <= this.largestSmallBlock ? bytes >> 4 : (this.largestSmallBlock >> 4) + 32 - Math.clz32(bytes);
    }

    private abandonDraft(): 0 {
        this.draftCount--;
        return 0;
    }

    private grow(): void {
        const pages = this.words.byteLength / PAGE_BYTES;
        const wanted = Math.max(Math.ceil(this.top / PAGE_BYTES), Math.min(MAX_PAGES, Math.ceil(pages * 1.5)));
        try {
            this.kernels.memory.grow(wanted - pages);
        } catch {
            const megabytes = Math.round(this.words.byteLength / 2 ** 20);
            const isFull = wanted > MAX_PAGES;
            throw new LimitReached(
                'memory',
                isFull
                    ? 'the zones need more memory than one check can have (4 GB at most)'
                    : `the system refused the zones more than ${megabytes} MB of memory`
            );
        }
        this.words = new Int32Array(this.kernels.memory.buffer);
    }
}
