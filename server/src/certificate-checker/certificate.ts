// A certificate, and the reading of its file. docs/certificates.md describes the format.
import type { Model } from '../model/model.js';
import { Refusal } from './refusal.js';

export const FORMAT = 'pes-certificate';
export const FORMAT_VERSION = 1;
export const CHECKSUM_START = 0x811c9dc5;
const MAX_HEADER_BYTES = 1 << 20;
const NEWLINE = 10;

/** What a certificate says of which model. */
export interface Subject {
    /** The `fingerprintOf` the model. It serves only to name a mix-up: no proof rests on it. */
    readonly model: string;
    /** The name of the equation, and its text if it is a query. */
    readonly property: string;
    readonly query?: string;
    readonly verdict: 'valid' | 'invalid';
    /** If there are any, each listed state stands for all its images too. */
    readonly swaps?: readonly Swap[];
}

/** Lets two processes of a flat automaton trade places. */
export interface Swap {
    /** For each control variable, and for each clock, the one that it trades places with, or itself. */
    readonly variables: readonly number[];
    readonly clocks: readonly number[];
    /** The two values by which a variable, such as a lock, names the processes. They are swapped too. */
    readonly values: readonly (readonly [variable: number, first: number, second: number])[];
}

/**
 * Says that each goal holds in the zones that are listed for it. A state is a control state with a goal, and has some
 * entries, each a zone with a rank. Both `…Ends` give, for each item, the index after its last part.
 */
export interface Certificate extends Subject {
    /** For each state, the value of each control variable, and then the number of the goal. */
    readonly states: Int8Array | Int16Array | Int32Array;
    readonly stateEnds: Int32Array;
    /** For each entry, the number of its zone, and its rank. */
    readonly entries: Int32Array;
    readonly zoneEnds: Int32Array;
    /** For each bound, its index in the matrix, and the bound, as zones.ts encodes them. */
    readonly bounds: Int32Array;
}

export const SECTIONS = ['states', 'stateEnds', 'entries', 'zoneEnds', 'bounds'] as const;

/** The first line of the file, in JSON. */
export interface Header extends Subject {
    readonly format: typeof FORMAT;
    readonly version: number;
    /** The size of each number in `states`. */
    readonly valueBytes: number;
    /** How many numbers each of the `SECTIONS` has. */
    readonly lengths: readonly number[];
    readonly checksum: number;
}

/** The hash FNV-1a, continued over more numbers. */
export function checksumOf(numbers: ArrayLike<number>, start: number = CHECKSUM_START): number {
    let hash = start;
    for (let index = 0; index < numbers.length; index++) {
        hash = Math.imul(hash ^ numbers[index], 0x01000193);
    }
    return hash >>> 0;
}

/** A hash of the model's text, without its white space. */
export function fingerprintOf({ source }: Model): string {
    const text = source.replace(/\s+/g, '');
    return checksumOf(new TextEncoder().encode(text)).toString(16).padStart(8, '0');
}

export function damaged(cause: string): never {
    throw new Refusal('input', `the certificate is damaged: ${cause}`);
}

/** Reads a file piece by piece. One for another model, or of more than `maxBytes`, is refused at its first line. */
export function readCertificate(chunks: Iterable<Uint8Array>, model: Model, maxBytes: number): Certificate {
    const input = new ByteStream(chunks[Symbol.iterator]());
    const header = readHeader(input);
    const { property, query, verdict, swaps, lengths, valueBytes } = header;
    if (header.model !== fingerprintOf(model)) {
        throw new Refusal('input', 'the certificate is for another model, or for another version of this one');
    }
    const bytes = lengths.reduce((total, length, section) => total + length * (section === 0 ? valueBytes : 4), 0);
    if (bytes > maxBytes) {
        const [needed, limit] = [bytes, maxBytes].map(size => Math.ceil(size / 2 ** 20));
        throw new Refusal('input', `the certificate needs ${needed} MB, but the memory limit is ${limit} MB`);
    }
    const states = allocate<Certificate['states']>(
        [Int8Array, Int16Array, Int32Array][Math.log2(valueBytes)],
        lengths[0]
    );
    const [stateEnds, entries, zoneEnds, bounds] = lengths.slice(1).map(length => allocate(Int32Array, length));
    let checksum = CHECKSUM_START;
    for (const section of [states, stateEnds, entries, zoneEnds, bounds]) {
        if (!input.fill(new Uint8Array(section.buffer))) {
            throw new Refusal('input', 'the certificate is cut short');
        }
        checksum = checksumOf(section, checksum);
    }
    if (input.fill(new Uint8Array(1))) {
        damaged('it goes on after its end');
    }
    if (checksum !== header.checksum) {
        damaged('its checksum is wrong');
    }
    return { model: header.model, property, query, verdict, swaps, states, stateEnds, entries, zoneEnds, bounds };
}

function allocate<T>(type: new (length: number) => T, length: number): T {
    try {
        return new type(length);
    } catch {
        throw new Refusal('input', 'the certificate needs more memory than the system gives');
    }
}

function readHeader(input: ByteStream): Header {
    const start = `{"format":"${FORMAT}"`;
    const line: number[] = [];
    for (const byte = new Uint8Array(1); line.at(-1) !== NEWLINE; line.push(byte[0])) {
        if (!input.fill(byte)) {
            throw new Refusal('input', line.length > 0 ? 'the certificate is cut short' : 'the certificate is empty');
        }
        if (line.length < start.length ? byte[0] !== start.charCodeAt(line.length) : line.length > MAX_HEADER_BYTES) {
            throw new Refusal('input', 'this is not a certificate');
        }
    }
    let header: Header;
    try {
        header = JSON.parse(new TextDecoder().decode(Uint8Array.from(line))) as Header;
    } catch {
        damaged('its first line is not JSON');
    }
    const { version, property, query = '', verdict, swaps = [], valueBytes, lengths } = header;
    if (Number.isInteger(version) && version > FORMAT_VERSION) {
        throw new Refusal('input', `the certificate has format version ${version}, which needs a later PES Tools`);
    }
    const hasLengths = areIntegers(lengths, SECTIONS.length) && lengths.every(length => length >= 0);
    const hasSubject =
        typeof property === 'string' && typeof query === 'string' && (verdict === 'valid' || verdict === 'invalid');
    if (
        version !== FORMAT_VERSION ||
        !hasLengths ||
        !hasSubject ||
        !isListOf(swaps, isSwap) ||
        ![1, 2, 4].includes(valueBytes)
    ) {
        damaged('a field of its first line is missing or wrong');
    }
    return header;
}

function isListOf(list: unknown, test: (item: unknown) => boolean): boolean {
    return Array.isArray(list) && list.every(test);
}

function areIntegers(list: unknown, count?: number): boolean {
    return isListOf(list, Number.isInteger) && (count === undefined || (list as unknown[]).length === count);
}

function isSwap(item: unknown): boolean {
    const { variables, clocks, values } = (item ?? {}) as Partial<Swap>;
    return areIntegers(variables) && areIntegers(clocks) && isListOf(values, entry => areIntegers(entry, 3));
}

class ByteStream {
    private rest: Uint8Array = new Uint8Array(0);

    constructor(private readonly chunks: Iterator<Uint8Array>) {}

    /** False if the input ends first. */
    fill(target: Uint8Array): boolean {
        for (let filled = 0; filled < target.length;) {
            if (this.rest.length === 0) {
                const next = this.chunks.next();
                if (next.done) {
                    return false;
                }
                this.rest = next.value;
            }
            const piece = this.rest.subarray(0, target.length - filled);
            target.set(piece, filled);
            filled += piece.length;
            this.rest = this.rest.subarray(piece.length);
        }
        return true;
    }
}
