import { randomUUID } from 'node:crypto';
import {
    accessSync,
    closeSync,
    constants,
    existsSync,
    fchmodSync,
    fchownSync,
    fsyncSync,
    openSync,
    realpathSync,
    renameSync,
    rmSync,
    statSync,
    writeFileSync
} from 'node:fs';
import { dirname, join } from 'node:path';

/** Gives a file all of the new content, or throws and leaves it as it was. Its mode and the symbolic links to it stay. */
export function replaceFile(path: string, content: Uint8Array | readonly Uint8Array[]): void {
    const target = existsSync(path) ? realpathSync(path) : path;
    const old = statSync(target, { throwIfNoEntry: false });
    if (old) {
        // Replacing a file needs no permission to write it, but a read-only file is meant to stay.
        accessSync(target, constants.W_OK);
    }
    const draft = join(dirname(target), `.pes-${randomUUID()}`);
    const descriptor = openSync(draft, 'wx', old ? 0o600 : 0o666);
    try {
        try {
            // Unlike writeSync, this goes on after a short write, and so meets the error behind it.
            [content].flat().forEach(piece => writeFileSync(descriptor, piece));
            if (old) {
                ifPermitted(() => fchownSync(descriptor, old.uid, old.gid));
                ifPermitted(() => fchmodSync(descriptor, old.mode));
            }
            fsyncSync(descriptor);
        } finally {
            closeSync(descriptor);
        }
        renameSync(draft, target);
    } finally {
        rmSync(draft, { force: true });
    }
}

/** Only root may give a file away, and some file systems have no owners or modes. */
function ifPermitted(change: () => void): void {
    try {
        change();
    } catch (error) {
        if (!['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code ?? '')) {
            throw error;
        }
    }
}
