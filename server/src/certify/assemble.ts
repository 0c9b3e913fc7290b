// Lays out what a search has found as a certificate, and a certificate as a file.
import {
    CHECKSUM_START,
    checksumOf,
    FORMAT,
    FORMAT_VERSION,
    SECTIONS,
    type Certificate,
    type Header,
    type Subject
} from '../certificate-checker/certificate.js';
import { sum, type Zone, type ZoneAlgebra } from '../certificate-checker/zones.js';
import { IntList } from '../model/int-list.js';
import type { VectorTable } from '../system/vector-table.js';
import type { KernelZones } from './kernel-zones.js';

export interface FoundEntry {
    /** Its number in the table of states. */
    readonly state: number;
    /** Its address in the kernels' memory. */
    readonly zone: number;
    readonly rank: number;
}

/** `found` is gone through twice: to count the entries of each state, and to place them. */
export function assemble(
    subject: Subject,
    table: VectorTable,
    found: () => Iterable<FoundEntry>,
    zones: KernelZones,
    algebra: ZoneAlgebra
): Certificate {
    // Until the entries are placed, this says for each state where its next one goes.
    const stateEnds = new Int32Array(table.size);
    for (const { state } of found()) {
        stateEnds[state]++;
    }
    let total = 0;
    stateEnds.forEach((count, state) => {
        stateEnds[state] = total;
        total += count;
    });

    const entries = new Int32Array(2 * total);
    const zoneNumbers = new Map<number, number>();
    const zoneEnds = new IntList();
    const bounds = new IntList();
    for (const { state, zone, rank } of found()) {
        algebra.spend(1);
        if (!zoneNumbers.has(zone)) {
            zoneNumbers.set(zone, zoneEnds.length);
            listBounds(zones.read(zone), algebra, bounds);
            zoneEnds.push(bounds.length / 2);
        }
        entries[2 * stateEnds[state]] = zoneNumbers.get(zone)!;
        entries[2 * stateEnds[state] + 1] = rank;
        stateEnds[state]++;
    }
    const trimmed = ({ items, length }: IntList): Int32Array => items.slice(0, length);
    const states = valuesOf(table);
    return { ...subject, states, stateEnds, entries, zoneEnds: trimmed(zoneEnds), bounds: trimmed(bounds) };
}

/** The pieces of the file, in their order. All but the first are views of the certificate. */
export function fileOf(certificate: Certificate): Uint8Array[] {
    const { model, property, query, verdict, swaps, states } = certificate;
    const sections = SECTIONS.map(name => certificate[name]);
    const header: Header = {
        format: FORMAT,
        version: FORMAT_VERSION,
        model,
        property,
        query,
        verdict,
        swaps,
        valueBytes: states.BYTES_PER_ELEMENT,
        lengths: sections.map(({ length }) => length),
        checksum: sections.reduce((checksum, section) => checksumOf(section, checksum), CHECKSUM_START)
    };
    return [
        new TextEncoder().encode(`${JSON.stringify(header)}\n`),
        ...sections.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength))
    ];
}

/** Leaves out each bound that two others, which are still there, add up to. */
function listBounds(zone: Zone, { dimension, universe }: ZoneAlgebra, into: IntList): void {
    const kept = zone.slice();
    for (let at = kept.length - 1; at >= 0; at--) {
        const i = Math.floor(at / dimension);
        const j = at % dimension;
        let isImplied = kept[at] >= universe[at];
        for (let via = 0; via < dimension && !isImplied; via++) {
            isImplied = via !== i && via !== j && sum(kept[i * dimension + via], kept[via * dimension + j]) <= kept[at];
        }
        if (isImplied) {
            kept[at] = universe[at];
        } else {
            into.push(at);
            into.push(kept[at]);
        }
    }
}

/** All vectors of the table, in the narrowest type that holds them. */
function valuesOf(table: VectorTable): Certificate['states'] {
    const vector = new Int32Array(table.width);
    let magnitudes = 0;
    for (let state = 0; state < table.size; state++) {
        for (const value of table.read(state, vector)) {
            magnitudes |= value < 0 ? ~value : value;
        }
    }
    const fitting = [Int8Array, Int16Array].find(type => magnitudes < 2 ** (8 * type.BYTES_PER_ELEMENT - 1));
    const values = new (fitting ?? Int32Array)(table.size * table.width);
    for (let state = 0; state < table.size; state++) {
        values.set(table.read(state, vector), state * table.width);
    }
    return values;
}
