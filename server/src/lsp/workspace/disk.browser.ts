import { UnreadableFile } from '../../language/common/encoding.js';

export function readDisk(uri: string): Uint8Array {
    throw new UnreadableFile(`In a browser, only the editor can read ${uri}.`);
}

export function stampOnDisk(uri: string): string {
    throw new UnreadableFile(`In a browser, only the editor can look at ${uri}.`);
}

export const identityOnDisk: (uri: string) => string | undefined = () => undefined;
