import { MAX_FILE_BYTES } from '../../model/limits.js';

/** How a file was saved, so that it can be saved the same way. */
export interface Encoding {
    readonly name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
    readonly bom: boolean;
}

export class UnreadableFile extends Error {
    constructor(
        message: string,
        readonly code: 'unreadable-file' | 'limit-exceeded' = 'unreadable-file'
    ) {
        super(message);
    }
}

const MAX_CONTROL_SHARE = 0.03;

export const FILE_TOO_LARGE = `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB, which is the limit.`;

export function refuseIfTooLarge(bytes: number): void {
    if (bytes > MAX_FILE_BYTES) {
        throw new UnreadableFile(FILE_TOO_LARGE, 'limit-exceeded');
    }
}

export function decodeSource(bytes: Uint8Array): { text: string; encoding: Encoding } {
    refuseIfTooLarge(bytes.length);
    const encoding = detect(bytes);
    const text = decode(bytes, encoding.name);
    // A stray control character in a text is better reported at its place.
    const sample = text.slice(0, 8192);
    if (sample.replace(/[^\p{Cc}]|\s/gu, '').length > MAX_CONTROL_SHARE * sample.length) {
        const isWide = /^(?:[^\0]\0){8}|^(?:\0[^\0]){8}/.test(text);
        throw new UnreadableFile(
            isWide
                ? 'The file looks like UTF-16 without a byte-order mark, or UTF-32. Save it as UTF-8.'
                : 'This is a binary file, not PES text.'
        );
    }
    return { text, encoding };
}

/** Throws a RangeError for an encoding that is not known. */
export function decode(bytes: Uint8Array, name: string): string {
    const decoder = new TextDecoder(name);
    // Unless it streams, some versions of Node read windows-1252 as Latin-1.
    return decoder.encoding === 'windows-1252' ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
}

/** The text must have only characters that the encoding has. */
export function encodeSource(text: string, { name, bom }: Encoding): Uint8Array {
    const marked = bom ? `\uFEFF${text}` : text;
    if (name === 'utf-8') {
        return new TextEncoder().encode(marked);
    }
    if (name === 'windows-1252') {
        const alphabet = decode(
            Uint8Array.from({ length: 256 }, (_, byte) => byte),
            name
        );
        return new Uint8Array(text.length).map((_, index) => alphabet.indexOf(text[index]));
    }
    const units = new DataView(new ArrayBuffer(2 * marked.length));
    for (let index = 0; index < marked.length; index++) {
        units.setUint16(2 * index, marked.charCodeAt(index), name === 'utf-16le');
    }
    return new Uint8Array(units.buffer);
}

function isUtf8(bytes: Uint8Array): boolean {
    try {
        new TextDecoder('utf-8', { fatal: true }).decode(bytes);
        return true;
    } catch {
        return false;
    }
}

function detect(bytes: Uint8Array): Encoding {
    const startsWith = (...prefix: number[]): boolean => prefix.every((byte, index) => bytes[index] === byte);
    if (startsWith(0xff, 0xfe) || startsWith(0xfe, 0xff)) {
        return { name: bytes[0] === 0xff ? 'utf-16le' : 'utf-16be', bom: true };
    }
    const bom = startsWith(0xef, 0xbb, 0xbf);
    return { name: bom || isUtf8(bytes) ? 'utf-8' : 'windows-1252', bom };
}
