import { readFileSync, statSync } from 'node:fs';
import { URI } from 'langium';
import { refuseIfTooLarge } from '../language/encoding.js';

/** Throws if the file cannot be read. */
export function readDisk(uri: string): Uint8Array {
    const { fsPath } = URI.parse(uri);
    refuseIfTooLarge(statSync(fsPath).size);
    return readFileSync(fsPath);
}
