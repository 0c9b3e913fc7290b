import { readFileSync, statSync, type BigIntStats } from 'node:fs';
import { URI } from 'langium';
import { refuseIfTooLarge } from '../../language/common/encoding.js';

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

/** A text that changes when the file does. Throws if the file cannot be found. */
export function stampOnDisk(uri: string): string {
    return stampOf(statSync(URI.parse(uri).fsPath, { bigint: true }));
}

function stampOf({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
    return [dev, ino, size, mtimeNs, ctimeNs].join();
}

/**
 * What all names of one file share: those in another case on a disk that ignores case, and links.
 * It holds only for the moment, since it includes the file's times: some network drives give many files one number.
 */
export function identityOnDisk(uri: string): string | undefined {
    try {
        const { scheme, fsPath } = URI.parse(uri);
        const stats = scheme === 'file' ? statSync(fsPath, { bigint: true }) : undefined;
        // A disk that does not number its files gives 0.
        return stats?.ino ? stampOf(stats) : undefined;
    } catch {
        return undefined;
    }
}
