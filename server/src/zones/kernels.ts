// Loads the WebAssembly module of zone operations that is compiled from server/kernels, and gives it types.
import { LimitReached } from '../model/limits.js';
import { KERNEL_BINARY } from './generated/kernel-binary.js';

/** A byte address in the kernels' memory. 0 stands for none. */
export type Address = number;
/** A canonical, non-empty difference-bound matrix, or 0 where a function says that its result may be empty. */
export type Zone = Address;
/** A count, then an (i, j, bound) triple for each bound on clock i minus clock j. */
export type BoundList = Address;
/** For each clock, the clock whose value it takes. */
export type ClockMap = Address;

type Flag = 0 | 1;

/** Whether a zone has all its rows, or only those that `pack` keeps. */
export const enum Form {
    Packed,
    Whole
}

/** The functions of `server/kernels`, which states their contracts. */
export interface Kernels {
    readonly memory: WebAssembly.Memory;
    configure(dimension: number): void;
    copy(target: Zone, source: Zone): void;
    setUniverse(zone: Zone): void;
    constrain(zone: Zone, i: number, j: number, bound: number): Flag;
    restrict(target: Zone, source: Zone, bounds: BoundList): Flag;
    satisfies(zone: Zone, bounds: BoundList): Flag;
    includes(outer: Zone, inner: Zone): Flag;
    separated(a: Zone, b: Zone, slack: 0 | 2): Flag;
    intersect(target: Zone, a: Zone, b: Zone): Flag;
    findCut(zone: Zone, other: Zone): number;
    hull(target: Zone, a: Zone, b: Zone): void;
    keepWholePoints(zone: Zone): Flag;
    delay(zone: Zone, invariant: BoundList): void;
    past(zone: Zone): void;
    reset(zone: Zone, clock: number): void;
    assign(zone: Zone, clock: number, source: number): void;
    release(zone: Zone, origin: number): void;
    mergeIntoZero(zone: Zone, firstOrigin: number): Flag;
    closeThrough(zone: Zone, pivot: number): Flag;
    shift(zone: Zone, clock: number, amount: number): void;
    image(target: Zone, source: Zone, sources: ClockMap): void;
    preimage(target: Zone, source: Zone, sources: ClockMap): Flag;
    clockRank(zone: Zone, clock: number): number;
    extrapolate(zone: Zone, lu: Address): void;
    widen(zone: Zone, earlier: Zone): void;
    exceeds(zone: Zone, magnitude: number): Flag;
    pack(packed: Address, zone: Zone, lu: Address): void;
    unpack(zone: Zone, packed: Address, lu: Address): void;
    hash(block: Address, bytes: number): number;
    equals(a: Address, b: Address, bytes: number): Flag;
    firstDifference(a: Address, b: Address, from: number, bytes: number): number;
    sign(entry: Address, zone: Address, lu: Address, form: Form, tag: number): void;
    simulates(outer: Address, inner: Address, lu: Address, form: Form): Flag;
    stretch(low: Address, high: Address, least: Address, most: Address, bytes: number): void;
    findCovering(entry: Address, list: Address, count: number, lu: Address): number;
    evictCovered(entry: Address, list: Address, count: number, lu: Address): number;
}

let compiled: WebAssembly.Module | undefined;

function overflow(): never {
    throw new LimitReached('arithmetic', 'a difference of clocks grew beyond 536 million time units');
}

type Wrapper = (instantiate: () => WebAssembly.Instance) => WebAssembly.Instance;
let wrapper: Wrapper = instantiate => instantiate();

/** Lets the host steer how each new memory is reserved. */
export function wrapInstantiation(wrap: Wrapper): void {
    wrapper = wrap;
}

/** A new instance, with a memory of its own. */
export function instantiateKernels(): Kernels {
    compiled ??= new WebAssembly.Module(KERNEL_BINARY);
    const module = compiled;
    try {
        return wrapper(() => new WebAssembly.Instance(module, { matrix: { overflow } })).exports as unknown as Kernels;
    } catch (error) {
        const reason = 'the system refused the address space for the zones, as it does under a low ulimit -v';
        throw error instanceof RangeError ? new LimitReached('memory', reason) : error;
    }
}
