import { UnreadableFile } from '../language/encoding.js';

export function readDisk(uri: string): Uint8Array {
    throw new UnreadableFile(`In a browser, only the editor can read ${uri}.`);
}
