import { UnreadableFile } from '../language/encoding.js';

export function readDisk(_uri: string): Uint8Array {
    throw new UnreadableFile('In a browser, files can be read only through the editor.');
}
