import { readFileSync, statSync } from 'node:fs';
import { URI } from 'langium';
import { refuseIfTooLarge } from '../language/encoding.js';

/** Throws if the file cannot be read. */
export function readDisk(uri: string): Uint8Array {
    const { fsPath } = URI.parse(uri);
    const stats = statSync(fsPath);
    if (!stats.isFile()) {
        throw new Error(stats.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.');
    }
    refuseIfTooLarge(stats.size);
    return readFileSync(fsPath);
}
