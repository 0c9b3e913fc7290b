import { decode, decodeSource, refuseIfTooLarge, UnreadableFile } from '../common/encoding.js';

const DECLARATION = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;

/** The text of a file of any format. Throws `UnreadableFile`. */
export function decodeFile(bytes: Uint8Array): string {
    refuseIfTooLarge(bytes.length);
    return decodeDeclared(bytes) ?? decodeSource(bytes).text;
}

/** The text of XML that names its own encoding. Undefined for Unicode with a byte-order mark, UTF-8, and other files. */
function decodeDeclared(bytes: Uint8Array): string | undefined {
    const start = String.fromCharCode(...bytes.subarray(0, 200));
    if (start.startsWith('<\0') || start.startsWith('\0<')) {
        return new TextDecoder(start[0] === '<' ? 'utf-16le' : 'utf-16be').decode(bytes);
    }
    const name = DECLARATION.exec(start)?.[1];
    // A declaration that reads as single bytes is not UTF-16, whatever it says.
    if (name === undefined || /^(?:utf|ucs|unicode)/i.test(name)) {
        return undefined;
    }
    try {
        return decode(bytes, name);
    } catch {
        throw new UnreadableFile(`The file declares the encoding '${name}', which is not known. Save it as UTF-8.`);
    }
}
